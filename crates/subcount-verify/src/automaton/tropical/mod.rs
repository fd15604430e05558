//! The rules for min-plus automata.
//!
//! A transition that stays in its level has the *reduced weight* w + π(source) − π(target), which
//! is at least 0. It is *costly* if that is positive. Every other transition is *free*. A run
//! changes its level only a bounded number of times, and within a level the potential π cancels.
//! So its weight is the sum of its reduced weights, give or take a constant. The automaton is
//! therefore bounded exactly when each accepted word has a run with a bounded number of costly
//! transitions.

mod costs;
mod lasso;
mod monoid;
mod relation;

use subcount_core::limits::Budget;
use subcount_core::number::{Sum, bits};
use subcount_core::{Limit, Limits, Number};

use super::proof::{Lasso, Levelling, Tropical};
use super::weighted::{Edge, Kind, Weighted, has_cycle};
use super::{CHECKING, rule};
use crate::rules::Checked;

/// The values of a max-plus automaton are the negatives of those of this min-plus one.
fn as_min_plus(mut automaton: Weighted) -> Weighted {
    if automaton.kind == Kind::MaxPlus {
        for edge in &mut automaton.edges {
            edge.weight = -&edge.weight;
        }
    }
    automaton
}

/// The value of a word is at most the weight of any one run on it.
pub(super) fn negative_cycle(automaton: Weighted, lasso: &Lasso, limits: &Limits) -> Checked {
    let automaton = as_min_plus(automaton);
    let cycle = lasso::cycle(&automaton, lasso)?;
    let weight = Sum::of(cycle.iter().map(|edge| &edge.weight), limits)?;
    rule!(
        "negative",
        weight.is_negative(),
        "its cycle does not make the run ever better"
    );
    Ok(())
}

pub(super) fn check(
    automaton: Weighted,
    levelling: &Levelling,
    proof: &Tropical,
    limits: &Limits,
) -> Checked {
    let automaton = &reduced(as_min_plus(automaton), levelling, limits)?;
    match proof {
        // The words of the lasso are ever longer, and a run pays at least once for each so many
        // letters as there are states.
        Tropical::NoFreeCycle(lasso) => {
            lasso::cycle(automaton, lasso)?;
            let free = automaton.edges.iter().filter(|edge| is_free(edge));
            let arrows = free.map(|edge| (edge.source, edge.target)).collect();
            rule!(
                "no-free-cycle",
                !has_cycle(automaton.states, arrows),
                "a cycle is free"
            );
            Ok(())
        }
        Tropical::Loop(lasso) => lasso::no_free_way_round(automaton, lasso, limits),
        Tropical::Family(family) => monoid::family(automaton, family, limits),
        Tropical::AllFree => {
            rule!(
                "all-free",
                automaton.edges.iter().all(is_free),
                "a transition is costly"
            );
            Ok(())
        }
        Tropical::Costs(entries) => costs::check(automaton, entries, limits),
        Tropical::Antichain(members) => monoid::antichain(automaton, members, limits),
    }
}

/// In the automaton that [`reduced`] gives.
fn is_free(edge: &Edge) -> bool {
    edge.weight.is_zero()
}

/// The automaton in which a free transition weighs 0, and a costly one 1.
fn reduced(mut automaton: Weighted, levelling: &Levelling, limits: &Limits) -> Checked<Weighted> {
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
            "the level rises from the state {source} to {target}"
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
            "the potential rises by more than the weight from the state {source} to {target}"
        );
        *weight = if slack.is_zero() {
            Number::ZERO
        } else {
            Number::ONE
        };
    }
    Ok(automaton)
}
