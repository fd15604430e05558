//! The rules for min-plus automata.
//!
//! A transition of weight w that stays in its level has the *reduced weight* w + π(source) −
//! π(target), which must be at least 0. It is *costly* if that is positive. Every other transition
//! is *free*. A run changes its level fewer times than there are states, and within a level the
//! potential π cancels. So the weight of an accepting run is within a constant of the sum of its
//! reduced weights. That sum lies between m·k and M·k, where k is the number of costly transitions
//! in the run, and m and M are the least and the greatest positive reduced weight. The automaton is
//! therefore bounded exactly when, for some K, every accepted word has an accepting run with at
//! most K costly transitions.

mod costs;
mod distance;
mod lasso;
mod monoid;
mod relation;
mod side;

use distance::{distance_automaton, is_free};
pub(super) use side::{below_by_costs, below_by_runs, rising, value};
use subcount_core::Limits;
use subcount_core::number::Sum;

use super::checking::rule;
use super::proof::{Lasso, Levelling, Tropical};
use super::weighted::{Kind, Weighted, has_cycle};
use crate::rules::Checked;

/// Negates the transitions of a max-plus automaton. Initial and final weights move a value by a
/// bounded amount, and no rule reads them.
fn as_min_plus(mut automaton: Weighted) -> Weighted {
    if automaton.kind == Kind::MaxPlus {
        for edge in &mut automaton.edges {
            edge.weight = -&edge.weight;
        }
    }
    automaton
}

/// The value of x·uⁿ·y is at most the weight of the run that takes the cycle n times. If the cycle
/// has a negative weight, that tends to −∞.
pub(super) fn negative_cycle(automaton: Weighted, lasso: &Lasso, limits: &Limits) -> Checked {
    let automaton = as_min_plus(automaton);
    let cycle = lasso::cycle(&automaton, lasso)?;
    let weight = Sum::of(cycle.iter().map(|edge| &edge.weight), limits)?;
    rule!(
        "negative",
        weight.is_negative(),
        "the weight of the cycle is not negative (for max-plus: not positive)"
    );
    Ok(())
}

pub(super) fn check(
    automaton: Weighted,
    levelling: &Levelling,
    proof: &Tropical,
    limits: &Limits,
) -> Checked {
    let automaton = &distance_automaton(as_min_plus(automaton), levelling, limits)?;
    match proof {
        // The lasso gives arbitrarily long accepted words. With s states, any s consecutive
        // transitions contain a cycle, and so a costly transition.
        Tropical::NoFreeCycle(lasso) => {
            lasso::cycle(automaton, lasso)?;
            let free = automaton.edges.iter().filter(|edge| is_free(edge));
            let arrows = free.map(|edge| (edge.source, edge.target)).collect();
            rule!(
                "no-free-cycle",
                !has_cycle(automaton.states, arrows),
                "some cycle consists of free transitions only"
            );
            Ok(())
        }
        Tropical::Loop(lasso) => lasso::no_free_cycle_on_loop(automaton, lasso, limits),
        Tropical::Family(family) => monoid::family(automaton, family, limits),
        Tropical::AllFree => {
            rule!(
                "all-free",
                automaton.edges.iter().all(is_free),
                "some transition has a reduced weight other than 0"
            );
            Ok(())
        }
        Tropical::Costs(entries) => costs::check(automaton, entries, None, limits),
        Tropical::Antichain(members) => monoid::antichain(automaton, members, limits),
    }
}
