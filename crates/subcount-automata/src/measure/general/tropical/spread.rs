//! The bounds on the values that follow in linear time from a proof of *bounded*.
//!
//! Within a level, a run weighs the rise of the potential plus what its costly transitions add. So one
//! sweep over the levels bounds the weight of every run from below, and that of a run with k costly
//! transitions from above.

use subcount_core::Number;
use subcount_verify::automaton::{CostEntry, Levelling, Tropical};

use crate::model::automaton::{Automaton, Transition};

/// What `step` weighs beyond the rise of the potential.
fn reduced(step: &Transition, levelling: &Levelling) -> Number {
    &(&step.weight + &levelling.potential[step.source]) - &levelling.potential[step.target]
}

/// For each useful state, a bound on the weight of the runs to it, less what their costly transitions
/// add. `pick` is the minimum for a lower bound, and the maximum for an upper one.
fn free_weights(
    useful: &Automaton,
    levelling: &Levelling,
    pick: fn(Number, Number) -> Number,
) -> Vec<Number> {
    let Levelling { levels, potential } = levelling;
    let mut offsets: Vec<Option<Number>> = vec![None; useful.states()];
    let offer = |offsets: &mut [Option<Number>], state: usize, offset: Number| {
        let known = &mut offsets[levels[state] as usize];
        *known = known.take().into_iter().chain([offset]).reduce(pick);
    };
    for (state, weight) in useful.initial_weights() {
        offer(&mut offsets, state, weight - &potential[state]);
    }
    let mut crossings: Vec<&Transition> = useful
        .transitions()
        .filter(|step| levels[step.source] != levels[step.target])
        .collect();
    crossings.sort_by_key(|step| std::cmp::Reverse(levels[step.source]));
    for step in crossings {
        let before = offsets[levels[step.source] as usize]
            .as_ref()
            .expect("the state is useful");
        let offset = before + &reduced(step, levelling);
        offer(&mut offsets, step.target, offset);
    }
    let weight = |(level, potential): (&u64, &Number)| {
        potential + offsets[*level as usize].as_ref().unwrap_or(&Number::ZERO)
    };
    levels.iter().zip(potential).map(weight).collect()
}

/// The most that a costly transition adds.
fn dearest(useful: &Automaton, levelling: &Levelling) -> Number {
    let inside = useful
        .transitions()
        .filter(|step| levelling.levels[step.source] == levelling.levels[step.target]);
    inside
        .map(|step| reduced(step, levelling))
        .max()
        .unwrap_or_default()
}

/// A bound on the absolute values, unless `proof` gives none on the number of costly transitions.
pub(super) fn bound(useful: &Automaton, levelling: &Levelling, proof: &Tropical) -> Option<Number> {
    let most_costly = match proof {
        Tropical::AllFree => Number::ZERO,
        Tropical::Costs(entries) => entries
            .iter()
            .flat_map(|entry| &entry.costs)
            .map(|(_, cost)| cost)
            .max()?
            .clone(),
        _ => return None,
    };
    let [lowest, highest] = [Number::min, Number::max].map(|pick| {
        let weights = free_weights(useful, levelling, pick);
        useful
            .final_weights()
            .map(|(state, weight)| &weights[state] + weight)
            .reduce(pick)
    });
    let highest = &highest? + &(&most_costly * &dearest(useful, levelling));
    Some(lowest?.abs().max(highest.abs()))
}

/// The table `entries`, with weights in place of the numbers of costly transitions, and the upper bound
/// that it proves.
pub(super) fn weighed(
    useful: &Automaton,
    levelling: &Levelling,
    entries: &[CostEntry],
) -> Option<(Number, Vec<CostEntry>)> {
    let (weights, dearest) = (
        free_weights(useful, levelling, Number::max),
        dearest(useful, levelling),
    );
    let mut entries = entries.to_vec();
    for (state, cost) in entries.iter_mut().flat_map(|entry| &mut entry.costs) {
        *cost = &weights[*state] + &(&*cost * &dearest);
    }
    let value = |entry: &CostEntry| {
        entry
            .costs
            .iter()
            .filter_map(|(state, cost)| Some(cost + useful.final_weight(*state)?))
            .min()
    };
    Some((entries.iter().filter_map(value).max()?, entries))
}
