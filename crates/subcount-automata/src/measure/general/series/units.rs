//! Looks for a vector d > 0 with |μ(x)|·d ≤ d for each letter x, where |μ(x)| has the absolute
//! values of the entries.
//!
//! Then no letter expands the norm Σ dₚ·|vₚ|, whose unit ball has the vertices ±eₚ/dₚ. With d = 1
//! this is the test that every absolute row sum is at most 1. Other d cover rewards that are
//! collected until a process stops and, on the reversed automaton, discounted sums.

use subcount_core::limits::Budget;
use subcount_core::number::{Sum, bits};
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::{Sparse, collected, kernel};
use subcount_verify::automaton::{Polytope, Rational};

use super::view::View;
use crate::measure::decision::{Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::measure::rounding::ceiling;
use crate::model::automaton::{Automaton, Transition};
use crate::model::evaluate::cost;

/// Looks for d with at most three sweeps over each strongly connected component.
pub(super) fn in_linear_time(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let limits = attempts.limits;
    let scale = attempts.run(u64::MAX, |budget| {
        by_value_iteration(&view.automaton, 3, budget, limits)
    })?;
    Ok(scale.map(|scale| ruling(view, &scale)))
}

/// Looks for d by policy iteration. If that runs out of steps, it tries value iteration.
pub(super) fn within_budget(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let limits = attempts.limits;
    let (automaton, steps) = (&view.automaton, attempts.sixteenth() / 2);
    // `Some(None)` means that there is no d, and `None` that the attempt was given up.
    let scale = match attempts.run(steps, |budget| {
        by_policy_iteration(automaton, budget, &attempts.for_elimination(steps)).map(Some)
    })? {
        Some(settled) => settled,
        None => attempts.run(steps, |budget| {
            by_value_iteration(automaton, usize::MAX, budget, limits)
        })?,
    };
    Ok(scale.map(|scale| ruling(view, &scale)))
}

/// For each letter x on which `state` has transitions, the row `state` of μ(x).
fn rows(automaton: &Automaton, state: usize) -> impl Iterator<Item = &[Transition]> {
    automaton
        .leaving(state)
        .chunk_by(|left, right| left.letter == right.letter)
}

/// The letter x with the largest entry (|μ(x)|·d)ₚ, and that entry, for p = `state` and d =
/// `scale`. Returns `None` if no letter has an entry above dₚ.
fn worst_letter(
    automaton: &Automaton,
    state: usize,
    scale: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<(Letter, Number)>> {
    let mut largest: Option<(Letter, Number)> = None;
    for row in rows(automaton, state) {
        let mut sum = Sum::default();
        for step in row {
            let product = &step.weight.abs() * &scale[step.target];
            budget.spend(cost(&product))?;
            sum.add(&product);
        }
        let total = sum.total(limits)?;
        if total > *largest.as_ref().map_or(&scale[state], |(_, most)| most) {
            largest = Some((row[0].letter, total));
        }
    }
    Ok(largest)
}

/// Starts from d = 1, and sweeps over the states, setting dₚ to ⌈maxₓ (|μ(x)|·d)ₚ⌉ wherever that is
/// larger. It settles the strongly connected components in reverse topological order, and gives up
/// after `most` sweeps over one of them. If any d exists, then a multiple of a rational one is
/// integral, and enough sweeps reach the least integral d.
fn by_value_iteration(
    automaton: &Automaton,
    most: usize,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Number>>> {
    /// An entry with more bits is taken as a sign that the iteration diverges.
    const MOST_BITS: u64 = 512;
    let mut scale = vec![Number::ONE; automaton.states()];
    for members in automaton.components().members.iter().rev() {
        let (mut sweeps, mut has_risen) = (0, true);
        while has_risen {
            if sweeps == most {
                return Ok(None);
            }
            (sweeps, has_risen) = (sweeps + 1, false);
            for &state in members {
                if let Some((_, needed)) = worst_letter(automaton, state, &scale, budget, limits)? {
                    scale[state] = ceiling(&needed);
                    has_risen = true;
                    if bits(&scale[state]) > MOST_BITS {
                        return Ok(None);
                    }
                }
            }
        }
    }
    Ok(Some(scale))
}

/// Finds the least d with dₚ = max(1, maxₓ (|μ(x)|·d)ₚ) exactly, or returns `None` if there is
/// none.
///
/// A policy chooses for each state p either to stop, with the equation dₚ = 1, or a letter x, with
/// the equation dₚ = (|μ(x)|·d)ₚ. Each round switches every state that violates the inequality to
/// its worst letter, and solves the equations. If a d exists, they have one solution, which is
/// nowhere below the previous one.
fn by_policy_iteration(
    automaton: &Automaton,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Number>>> {
    let states = automaton.states();
    let mut scale = vec![Number::ONE; states];
    // The last unknown stands for the constant 1.
    let stop = |state: usize| vec![(state, Number::ONE), (states, -Number::ONE)];
    let mut equations: Vec<Sparse<Number>> = (0..states).map(stop).collect();
    loop {
        let mut has_switched = false;
        for (state, equation) in equations.iter_mut().enumerate() {
            if let Some((letter, _)) = worst_letter(automaton, state, &scale, budget, limits)? {
                let row = automaton
                    .steps(state, letter)
                    .iter()
                    .map(|step| (step.target, step.weight.abs()));
                *equation = collected(row.chain([(state, -Number::ONE)]).collect());
                has_switched = true;
            }
        }
        if !has_switched {
            return Ok(Some(scale));
        }
        budget.spend(500 + states.saturating_pow(3) / 8)?;
        let solutions = kernel(equations.clone(), states + 1, limits)?;
        let [solution] = &solutions[..] else {
            return Ok(None);
        };
        let is_higher = solution.len() == states + 1
            && solution
                .iter()
                .zip(&scale)
                .all(|((_, new), old)| new >= old);
        if !is_higher {
            return Ok(None);
        }
        scale = solution[..states]
            .iter()
            .map(|(_, value)| value.clone())
            .collect();
    }
}

/// The polytope with the vertices ±eₚ/dₚ, for d = `scale`. A letter x maps vertex p to the
/// combination with the coefficient μ(x)(p, q)·d(q)/d(p) on vertex q.
fn ruling(view: &View, scale: &[Number]) -> Ruling {
    let mut polytope = Polytope::default();
    for (state, own) in scale.iter().enumerate() {
        let length = Number::ONE.checked_div(own).expect("d is at least 1");
        let coefficient =
            |step: &Transition| (step.target, &(&step.weight * &scale[step.target]) * &length);
        let image = |row: &[Transition]| (row[0].letter, row.iter().map(coefficient).collect());
        polytope
            .images
            .push(rows(&view.automaton, state).map(image).collect());
        polytope.vertices.push(vec![(state, length)]);
    }
    let scaling = if scale.iter().all(|entry| *entry == Number::ONE) {
        ""
    } else {
        "after scaling the states, "
    };
    let line = if view.is_transposed() {
        "column"
    } else {
        "row"
    };
    let reason = format!(
        "{scaling}every matrix of {} has absolute {line} sums at most 1",
        view.name()
    );
    view.ruling(RulingOutcome::Bounded, reason, Rational::Polytope(polytope))
}
