//! The range of a min-plus or max-plus automaton.
//!
//! The greatest value of a max-plus automaton is the weight of its heaviest run, and so is that of an
//! unambiguous min-plus one. For any other min-plus automaton, [`highest`] finds it if it is bounded.
//! With a negative cycle it is undecidable whether there is one. The least value is the greatest of the
//! negated automaton.

use foldhash::{HashMap, HashSet};
use subcount_core::limits::Budget;
use subcount_core::{Domain, Limits, Number, Result};
use subcount_linear::Sparse;
use subcount_verify::automaton::{Ascent, Ceiling, Lasso, Proof, Tropical};

use super::highest::Cap;
use super::{highest, lasso, spread};
use crate::measure::decision::{AutomatonWitness, Pump};
use crate::measure::extremes::{Attained, Found, Summit};
use crate::measure::general::attempts::Attempts;
use crate::measure::vectors::{Vectors, near_linear};
use crate::model::automaton::Automaton;
use crate::model::heaviest::{Heaviest, heaviest_runs};
use crate::model::semiring::Semiring;

pub(in crate::measure) fn find(useful: &Automaton, attempts: &Attempts<'_>) -> Result<Found> {
    let is_min_plus = useful.semiring == Semiring::MinPlus;
    let least = if is_min_plus {
        useful.clone()
    } else {
        useful.clone().negated()
    };
    let mut summits = [below(&least, attempts.limits)?, above(&least, attempts)?];
    let mut values = match &summits {
        [Summit::Empty, _] => Some(Vec::new()),
        [Summit::Bounded(..), Summit::Bounded(_, bound, _)] => values(&least, bound, attempts)?,
        _ => None,
    };
    if !is_min_plus {
        summits.reverse();
        values = values.map(|values| values.into_iter().rev().map(|value| -value).collect());
    }
    Ok(Found { summits, values })
}

fn on_loop(lasso: &Lasso) -> AutomatonWitness {
    AutomatonWitness::tropical(Pump::of(lasso.words.clone()))
}

/// The greatest value of the negation of the min-plus automaton `useful`.
fn below(useful: &Automaton, limits: &Limits) -> Result<Summit> {
    let negated = useful.clone().negated();
    Ok(match heaviest_runs(&negated, limits)? {
        Heaviest::PositiveCycle(states) => {
            let lasso = lasso::lightest(useful, states);
            Summit::Unbounded(
                on_loop(&lasso),
                Ascent::Unbounded(Proof::NegativeCycle(lasso)),
            )
        }
        Heaviest::Runs(runs) => match runs.accepting(&negated) {
            Some((word, value)) => Summit::Bounded(
                Attained {
                    word,
                    value: value.clone(),
                },
                value,
                Ceiling::Runs(runs.potential()),
            ),
            None => Summit::Empty,
        },
    })
}

/// The greatest value of the min-plus automaton `useful`.
pub(in crate::measure) fn above(useful: &Automaton, attempts: &Attempts<'_>) -> Result<Summit> {
    let limits = attempts.limits;
    if useful.initial.is_empty() {
        return Ok(Summit::Empty);
    }
    let attained = |word: Vec<_>| -> Result<Attained> {
        let value = useful.value(&word, limits)?.expect("the word is accepted");
        Ok(Attained { word, value })
    };
    let starts = useful.initial.iter().map(|entry| entry.0);
    let mut summit = Summit::Unknown(attained(
        useful.word_between(starts, |state| useful.final_weight(state).is_some()),
    )?);
    match heaviest_runs(useful, limits)? {
        Heaviest::Runs(runs) => {
            let (word, bound) = runs.accepting(useful).expect("some word is accepted");
            summit.offer_word(attained(word)?);
            summit.offer_bound(bound, Ceiling::Runs(runs.potential()));
        }
        Heaviest::PositiveCycle(states) => {
            let lasso = lasso::lightest(&useful.clone().negated(), states);
            if let Some(lasso) = attempts.run(near_linear(useful), |budget| {
                rising(useful, lasso, budget, limits)
            })? {
                return Ok(Summit::Unbounded(on_loop(&lasso), Ascent::Rising(lasso)));
            }
            let ruling = super::decide(useful, Semiring::MinPlus, attempts)?;
            match (ruling.proof(), ruling.witness()) {
                (Some(proof @ Proof::Tropical(..)), Some(witness)) => {
                    return Ok(Summit::Unbounded(
                        witness.clone(),
                        Ascent::Unbounded(proof.clone()),
                    ));
                }
                (Some(Proof::Tropical(levelling, Tropical::Costs(entries))), _) => {
                    if let Some((bound, entries)) = spread::weighed(useful, levelling, entries) {
                        summit.offer_bound(bound, Ceiling::Costs(entries));
                    }
                }
                (Some(Proof::NegativeCycle(_)), _) => {
                    return with_negative_cycle(useful, summit, attempts);
                }
                _ => {}
            }
        }
    }
    if !summit.is_settled() {
        attempts.run(attempts.all_steps(), |budget| {
            highest::search(useful, &mut summit, budget, limits).map(Some)
        })?;
    }
    Ok(summit)
}

/// The search for the greatest value need not end here, so it is short. If it fails, the loops in its best
/// word are tried as witnesses.
fn with_negative_cycle(
    useful: &Automaton,
    mut summit: Summit,
    attempts: &Attempts<'_>,
) -> Result<Summit> {
    let (limits, steps) = (attempts.limits, attempts.sixteenth() / 4);
    attempts.run(steps, |budget| {
        highest::search(useful, &mut summit, budget, limits).map(Some)
    })?;
    let Summit::Unknown(best) = &summit else {
        return Ok(summit);
    };
    let found = attempts.run(steps, |budget| {
        let run = lasso::accepting_run(useful, &best.word, budget)?;
        for length in 1..run.len() {
            for start in (0..run.len() - length).filter(|&start| run[start] == run[start + length])
            {
                let words = [
                    0..start,
                    start..start + length,
                    start + length..best.word.len(),
                ]
                .map(|part| best.word[part].to_vec());
                if let Some(lasso) = rising(
                    useful,
                    Lasso {
                        words,
                        run: run.clone(),
                    },
                    budget,
                    limits,
                )? {
                    return Ok(Some(lasso));
                }
            }
            budget.spend(run.len())?;
        }
        Ok(None)
    })?;
    Ok(found.map_or(summit, |lasso| {
        Summit::Unbounded(on_loop(&lasso), Ascent::Rising(lasso))
    }))
}

/// `lasso`, if one copy of its cycle raises the least weight at each state from which further copies and
/// the suffix are accepted. Every further copy then does so too.
fn rising(
    useful: &Automaton,
    lasso: Lasso,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Lasso>> {
    let [prefix, cycle, suffix] = &lasso.words;
    let before = useful.after_word(&useful.initial, prefix, budget, limits)?;
    let after = useful.after_word(&before, cycle, budget, limits)?;
    let before: HashMap<usize, Number> = before.into_iter().collect();
    let mut fresh: Sparse<Number> = after
        .into_iter()
        .filter(|(state, weight)| before.get(state).is_none_or(|old| old >= weight))
        .collect();
    let mut seen = HashSet::default();
    while !fresh.is_empty() {
        if useful
            .output(&useful.after_word(&fresh, suffix, budget, limits)?, limits)?
            .is_some()
        {
            return Ok(None);
        }
        fresh = useful.after_word(&fresh, cycle, budget, limits)?;
        fresh.retain(|(state, _)| seen.insert(*state));
    }
    Ok(Some(lasso))
}

/// All values of the min-plus automaton `useful`, which has no negative cycle and no value above `bound`.
fn values(
    useful: &Automaton,
    bound: &Number,
    attempts: &Attempts<'_>,
) -> Result<Option<Vec<Number>>> {
    let (limits, all_words) = (attempts.limits, Domain::monoid(&useful.alphabet));
    attempts.run(attempts.sixteenth(), |budget| {
        let values =
            capped_vectors(useful, bound, budget, limits)?.values(useful, &all_words, limits)?;
        Ok(Some(values.into_iter().map(|(value, _)| value).collect()))
    })
}

/// The vectors of the same automaton, without the weights that can only end above `bound`.
pub(in crate::measure) fn capped_vectors(
    useful: &Automaton,
    bound: &Number,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vectors> {
    let cap = Cap::new(useful, bound.clone(), limits)?;
    let simplify = |vector: &mut Sparse<Number>| {
        cap.apply(vector);
        Number::ZERO
    };
    Vectors::new(
        useful,
        &Domain::monoid(&useful.alphabet),
        simplify,
        budget,
        limits,
    )
}
