//! The rules for the levels and the potential, which make each transition free or costly.

use subcount_core::limits::Budget;
use subcount_core::number::bits;
use subcount_core::{Limit, Limits, Number};

use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::proof::Levelling;
use crate::automaton::weighted::{Edge, Weighted};
use crate::rules::Checked;

/// Whether a transition of the [`distance_automaton`] is free.
pub(super) fn is_free(edge: &Edge) -> bool {
    edge.weight.is_zero()
}

/// Checks the levels and the potential. Returns the automaton in which a free transition weighs 0,
/// a costly one 1, and the start of a run 0.
pub(super) fn distance_automaton(
    mut automaton: Weighted,
    levelling: &Levelling,
    limits: &Limits,
) -> Checked<Weighted> {
    let Levelling { levels, potential } = levelling;
    let states = automaton.states;
    rule!(
        "states",
        levels.len() == states && potential.len() == states,
        "the automaton has {states} states, and each needs a level and a potential"
    );
    let mut steps = Budget::new(limits, Limit::Steps, CHECKING);
    for Edge {
        source,
        target,
        weight,
        ..
    } in &mut automaton.edges
    {
        rule!(
            "levels",
            levels[*target] <= levels[*source],
            "the level rises along a transition from state {source} to state {target}"
        );
        if levels[*target] != levels[*source] {
            *weight = Number::ZERO;
            continue;
        }
        let (before, after) = (&potential[*source], &potential[*target]);
        let words = (bits(before) + bits(after) + bits(weight)) / 64;
        let needs_gcd = [before, after, weight]
            .iter()
            .any(|number| !number.is_integer());
        steps.spend(if needs_gcd { words * words } else { words })?;
        let slack = &(before + &*weight) - after;
        rule!(
            "potential",
            !slack.is_negative(),
            "a transition from state {source} to state {target} weighs less than the potential \
             rises along it"
        );
        *weight = if slack.is_zero() {
            Number::ZERO
        } else {
            Number::ONE
        };
    }
    for (_, weight) in &mut automaton.initial {
        *weight = Number::ZERO;
    }
    Ok(automaton)
}
