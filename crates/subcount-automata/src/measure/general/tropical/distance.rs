//! From a min-plus automaton to a *distance automaton*, whose transitions are free or costly.
//!
//! A run takes fewer transitions between strongly connected components than there are components,
//! so those count as free. Within a component, let π(q) be the least weight of a path that ends in
//! q. A transition of weight w then has the reduced weight w + π(source) − π(target) ≥ 0, and is
//! free if that is 0. Along a path π cancels, so the weight of a run is within a constant of the
//! sum of its reduced weights. If π does not exist, there is a negative cycle.

use subcount_core::{Limits, Number, Result};
use subcount_verify::automaton::{Levelling, Tropical};

use crate::model::automaton::{Automaton, Transition};
use crate::model::shortest::{Shortest, from_anywhere};

pub(super) enum Levelled {
    /// The states of a negative cycle, in order.
    NegativeCycle(Vec<usize>),
    Distance(Box<Distance>),
}

pub(super) struct Distance {
    /// The useful states, numbered from 0. A transition weighs 0 if it is free, and else 1.
    pub(super) automaton: Automaton,
    /// For each state of `automaton`, its number in the given automaton.
    given: Vec<usize>,
    levelling: Levelling,
}

/// Whether a transition of a distance automaton is free.
pub(super) fn is_free(step: &Transition) -> bool {
    step.weight.is_zero()
}

impl Distance {
    pub(super) fn of(useful: &Automaton, limits: &Limits) -> Result<Levelled> {
        let components = useful.components();
        let is_inside =
            |step: &Transition| components.of[step.source] == components.of[step.target];
        let leaving = |state: usize| {
            let inside = useful.leaving(state).iter().filter(|step| is_inside(step));
            inside.map(|step| (step.target, &step.weight))
        };
        let potential = match from_anywhere(
            useful.states(),
            leaving,
            limits,
            "looking for a negative cycle",
        )? {
            Shortest::Distances(distances) => distances,
            Shortest::NegativeCycle(states) => {
                return Ok(Levelled::NegativeCycle(states));
            }
        };
        let mut levelled = useful.clone();
        for step in &mut levelled.transitions {
            let is_costly =
                is_inside(step) && &potential[step.source] + &step.weight != potential[step.target];
            step.weight = if is_costly { Number::ONE } else { Number::ZERO };
        }
        let (given, automaton) = levelled.compacted(limits)?;
        let count = components.members.len();
        let levels = components
            .of
            .iter()
            .map(|number| (count - 1 - number) as u64)
            .collect();
        Ok(Levelled::Distance(Box::new(Distance {
            automaton,
            given,
            levelling: Levelling { levels, potential },
        })))
    }

    /// Renumbers the states in a proof about the distance automaton. With the levels and the
    /// potential, it is then a proof about the given automaton.
    pub(super) fn for_given_states(self, mut proof: Tropical) -> (Levelling, Tropical) {
        let rename = |state: &mut usize| *state = self.given[*state];
        match &mut proof {
            Tropical::NoFreeCycle(lasso) | Tropical::Loop(lasso) => {
                for state in &mut lasso.run {
                    rename(state);
                }
            }
            Tropical::Family(_) | Tropical::AllFree => {}
            Tropical::Costs(entries) => {
                for entry in entries {
                    let with_costs = entry.costs.iter_mut().map(|(state, _)| state);
                    for state in entry.states.iter_mut().flatten().chain(with_costs) {
                        rename(state);
                    }
                }
            }
            Tropical::Antichain(members) => {
                for member in members {
                    for (from, to) in member
                        .free
                        .iter_mut()
                        .chain(&mut member.cheap)
                        .chain([&mut member.ends])
                    {
                        rename(from);
                        rename(to);
                    }
                }
            }
        }
        (self.levelling, proof)
    }
}
