//! Lower bounds on the degree, from words x₁u₁ⁿx₂u₂ⁿ…y with any signs.
//!
//! Say that a vector has the *degree* d if nᵈ times it is a bounded combination of vectors λ·μ(w) with
//! |w| = O(n). So λ has the degree 0, and the vectors of each degree form an invariant subspace. Let M be
//! the matrix of a word, let c have its eigenvalues inside the unit circle as its roots, and let q have
//! each of the others once. If v has the degree d, and v·c(M)·q(M)ᵏ is the last such vector that is not 0,
//! then it has the degree d + k. In a minimal automaton, some suffix gives it a value other than 0.

use std::ops::Range;

use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Result, Word, next_word};
use subcount_linear::{Echelon, Field};
use subcount_verify::automaton::Loop;

use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::algebra::{Row, applied};
use crate::measure::general::series::cycles::Cycles;
use crate::measure::general::series::floats::Trend;
use crate::measure::general::series::recurrence::Powers;
use crate::measure::general::series::roots::{UnitRoots, unit_roots};
use crate::measure::general::series::view::View;
use crate::model::automaton::Automaton;

/// A vector, with the loops and then the word that lead to it from λ.
#[derive(Clone)]
struct Traced {
    vector: Row,
    loops: Vec<Loop>,
    tail: Word,
}

/// Loops whose powers add up to more than `wanted.start`, and the suffix. The search tries ever longer
/// words as loops, until the sum reaches `wanted.end` or the budget is spent.
pub(super) fn highest(
    minimal: &View,
    wanted: Range<u64>,
    attempts: &Attempts<'_>,
) -> Result<Option<(Vec<Loop>, Word)>> {
    let (automaton, limits) = (&minimal.automaton, attempts.limits);
    let (mut best, mut degree) = (None, wanted.start);
    attempts.run(4 * attempts.sixteenth(), |budget| {
        let cycles = Cycles::new(minimal, limits)?;
        let (mut word, mut growing) = (vec![Letter::new(0)], Vec::new());
        while degree < wanted.end.min(automaton.states() as u64 - 1) {
            let (length, known) = (word.len(), growing.len());
            while word.len() == length {
                if cycles.trend(&word, budget)? != Trend::Contracts
                    && let Some(roots) =
                        roots_of(&cycles, &word, budget, limits)?.filter(|roots| roots.has_repeated)
                {
                    growing.push((word.clone(), roots));
                }
                word = next_word(word, automaton.alphabet.rank());
            }
            if growing.len() > known {
                let (found, top) = levels(automaton, &growing, budget, limits)?;
                if found > degree {
                    (best, degree) = (with_suffix(&cycles, top, budget, limits)?, found);
                }
            }
            // The powers of the one letter add nothing.
            if automaton.alphabet.rank() == 1 {
                break;
            }
        }
        Ok(Some(()))
    })?;
    Ok(best)
}

/// One loop of `cycle` on which the values of `minimal` do not tend to 0, and the suffix.
pub(super) fn lasting(
    minimal: &View,
    cycle: &Word,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<(Vec<Loop>, Word)>> {
    let (automaton, cycles) = (&minimal.automaton, Cycles::new(minimal, limits)?);
    let Some(roots) =
        roots_of(&cycles, cycle, budget, limits)?.filter(|roots| roots.circle.len() > 1)
    else {
        return Ok(None);
    };
    for index in 0..automaton.states() {
        let tail = cycles.prefixes.word(index);
        let start = Traced {
            vector: automaton.after_word(&automaton.initial, &tail, budget, limits)?,
            loops: Vec::new(),
            tail,
        };
        if let Some(found) = looped(automaton, &start, (cycle, &roots), budget, limits)? {
            return with_suffix(&cycles, found, budget, limits);
        }
    }
    Ok(None)
}

fn roots_of(
    cycles: &Cycles<'_>,
    word: &Word,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<UnitRoots>> {
    let polynomial = Powers::of_random_vector(&cycles.integral, word, budget, limits)?
        .recurrence(budget, limits)?;
    unit_roots(&polynomial, budget, limits)
}

/// The highest degree that the loops `growing` give, with a vector that has it.
fn levels(
    automaton: &Automaton,
    growing: &[(Word, UnitRoots)],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<(u64, Traced)> {
    let start = Traced {
        vector: automaton.initial.clone(),
        loops: Vec::new(),
        tail: Word::new(),
    };
    // A degree is below the number of states.
    let mut seeds: Vec<Vec<Traced>> = vec![Vec::new(); automaton.states()];
    seeds[0].push(start.clone());
    let mut top = (0, start);
    for degree in 0..seeds.len() {
        for known in closure(
            automaton,
            std::mem::take(&mut seeds[degree]),
            budget,
            limits,
        )? {
            for (cycle, roots) in growing {
                let Some(found) = looped(automaton, &known, (cycle, roots), budget, limits)? else {
                    continue;
                };
                let higher = degree + found.loops[found.loops.len() - 1].power as usize;
                if higher as u64 > top.0 {
                    top = (higher as u64, found.clone());
                }
                if let Some(seeds) = seeds.get_mut(higher).filter(|_| higher > degree) {
                    seeds.push(found);
                }
            }
        }
    }
    Ok(top)
}

/// A basis of the least invariant subspace that holds `vectors`. An unlucky prime only makes it smaller.
fn closure(
    automaton: &Automaton,
    vectors: Vec<Traced>,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Traced>> {
    let field = Field::all().next().expect("there are primes");
    let mut echelon = Echelon::new(field, automaton.states(), limits);
    let (mut waiting, mut basis) = (std::collections::VecDeque::from(vectors), Vec::new());
    while let Some(traced) = waiting.pop_front() {
        budget.spend(16 + automaton.states() * basis.len() / 4)?;
        if echelon
            .insert(field.vector(&traced.vector).unwrap_or_default())?
            .is_none()
        {
            continue;
        }
        for letter in automaton.alphabet.letters() {
            let vector = automaton.after(&traced.vector, letter, budget, limits)?;
            waiting.push_back(Traced {
                vector,
                loops: traced.loops.clone(),
                tail: [&traced.tail[..], &[letter]].concat(),
            });
        }
        basis.push(traced);
    }
    Ok(basis)
}

/// v·c(M)·q(M)ᵏ for the greatest k that leaves it other than 0, unless there is none.
fn looped(
    automaton: &Automaton,
    start: &Traced,
    (cycle, roots): (&Word, &UnitRoots),
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Traced>> {
    let mut vector = applied(
        automaton,
        &start.vector,
        (&roots.inside, cycle),
        budget,
        limits,
    )?;
    if vector.is_empty() {
        return Ok(None);
    }
    for power in 0..automaton.states() as u64 {
        let next = applied(automaton, &vector, (&roots.circle, cycle), budget, limits)?;
        if next.is_empty() {
            let last = Loop {
                before: start.tail.clone(),
                cycle: cycle.clone(),
                factor: roots.inside.clone(),
                circle: roots.circle.clone(),
                power,
            };
            return Ok(Some(Traced {
                vector,
                loops: [&start.loops[..], &[last]].concat(),
                tail: Word::new(),
            }));
        }
        vector = next;
    }
    Ok(None)
}

fn with_suffix(
    cycles: &Cycles<'_>,
    traced: Traced,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<(Vec<Loop>, Word)>> {
    let automaton = &cycles.minimal.automaton;
    for index in 0..automaton.states() {
        let mut suffix = cycles.suffixes.word(index);
        suffix.reverse();
        if !automaton
            .series_output(
                &automaton.after_word(&traced.vector, &suffix, budget, limits)?,
                limits,
            )?
            .is_zero()
        {
            return Ok(Some((traced.loops, suffix)));
        }
    }
    Ok(None)
}
