//! The rules for one side of the range of a min-plus or max-plus automaton.

use std::collections::BTreeMap;

use foldhash::HashSet;
use subcount_core::limits::Budget;
use subcount_core::number::{long_bytes, require_digits};
use subcount_core::{Letter, Limit, Limits, Number};

use super::{costs, lasso};
use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::proof::{CostEntry, Lasso};
use crate::automaton::weighted::{Kind, Weighted, positions};
use crate::rules::Checked;

/// The best weight of a run to each state that a word reaches.
type Weights = BTreeMap<usize, Number>;

/// Follows words through one automaton.
struct Walk<'a> {
    automaton: &'a Weighted,
    steps: Budget,
    limits: &'a Limits,
}

impl<'a> Walk<'a> {
    fn new(automaton: &'a Weighted, limits: &'a Limits) -> Walk<'a> {
        let steps = Budget::new(limits, Limit::Steps, CHECKING);
        Walk {
            automaton,
            steps,
            limits,
        }
    }

    fn sum(&mut self, left: &Number, right: &Number) -> Checked<Number> {
        let sum = left + right;
        self.steps.spend(32 + long_bytes(&sum))?;
        require_digits(&sum, self.limits)?;
        Ok(sum)
    }

    fn offer(&self, weights: &mut Weights, state: usize, weight: Number) {
        let is_better = |old: &Number| (weight < *old) == (self.automaton.kind == Kind::MinPlus);
        if weights.get(&state).is_none_or(is_better) {
            weights.insert(state, weight);
        }
    }

    fn after(&mut self, mut weights: Weights, word: &[Letter]) -> Checked<Weights> {
        for &letter in word {
            let mut next = Weights::new();
            self.steps.spend(32 * (1 + weights.len()))?;
            for (state, weight) in &weights {
                for edge in self.automaton.on(*state, letter) {
                    let sum = self.sum(weight, &edge.weight)?;
                    self.offer(&mut next, edge.target, sum);
                }
            }
            weights = next;
        }
        Ok(weights)
    }

    fn after_start(&mut self, word: &[Letter]) -> Checked<Weights> {
        self.after(self.automaton.initial.iter().cloned().collect(), word)
    }
}

/// The value on `word`, if it has an accepting run.
pub(in crate::automaton) fn value(
    automaton: &Weighted,
    word: &[Letter],
    limits: &Limits,
) -> Checked<Option<Number>> {
    let mut walk = Walk::new(automaton, limits);
    let (weights, mut best) = (walk.after_start(word)?, Weights::new());
    for (state, ending) in &automaton.finals {
        if let Some(weight) = weights.get(state) {
            let total = walk.sum(weight, ending)?;
            walk.offer(&mut best, 0, total);
        }
    }
    Ok(best.remove(&0))
}

/// By induction, no run to a state weighs more than its potential. A value is the weight of some
/// accepting run, so it is at most the bound.
pub(in crate::automaton) fn below_by_runs(
    automaton: &Weighted,
    potential: &[Number],
    bound: &Number,
    limits: &Limits,
) -> Checked {
    let (states, mut walk) = (automaton.states, Walk::new(automaton, limits));
    rule!(
        "states",
        potential.len() == states,
        "the automaton has {states} states, and each needs a potential"
    );
    for (state, weight) in &automaton.initial {
        rule!(
            "runs-start",
            *weight <= potential[*state],
            "the initial weight of state {state} passes its potential"
        );
    }
    for edge in &automaton.edges {
        let (p, q) = (edge.source, edge.target);
        rule!(
            "runs-step",
            walk.sum(&potential[p], &edge.weight)? <= potential[q],
            "a transition from state {p} to state {q} passes the potential"
        );
    }
    for (state, weight) in &automaton.finals {
        rule!(
            "runs-final",
            walk.sum(&potential[*state], weight)? <= *bound,
            "a run that ends in state {state} may pass the bound"
        );
    }
    Ok(())
}

pub(in crate::automaton) fn below_by_costs(
    automaton: &Weighted,
    entries: &[CostEntry],
    bound: &Number,
    limits: &Limits,
) -> Checked {
    costs::check(automaton, entries, Some(bound), limits)
}

/// Let T be the states from which some uⁿ·y is accepted. A run on u into T starts in T. So if one copy of
/// u makes every state of T dearer by at least δ > 0, each further copy does too.
pub(in crate::automaton) fn rising(
    automaton: &Weighted,
    lasso: &Lasso,
    limits: &Limits,
) -> Checked {
    lasso::cycle(automaton, lasso)?;
    let [prefix, cycle, suffix] = &lasso.words;
    let mut reversal = automaton.clone();
    reversal.reverse();
    let mut backwards = Walk::new(&reversal, limits);
    let mut before = |states: Vec<usize>, word: &[Letter]| -> Checked<Vec<usize>> {
        let weights = states
            .into_iter()
            .map(|state| (state, Number::ZERO))
            .collect();
        let word: Vec<Letter> = word.iter().rev().copied().collect();
        Ok(backwards.after(weights, &word)?.into_keys().collect())
    };
    let mut fresh = before(positions(&automaton.finals).collect(), suffix)?;
    let mut useful: HashSet<usize> = fresh.iter().copied().collect();
    while !fresh.is_empty() {
        fresh = before(fresh, cycle)?;
        fresh.retain(|state| useful.insert(*state));
    }
    let mut walk = Walk::new(automaton, limits);
    let first = walk.after_start(prefix)?;
    for (state, weight) in walk.after(first.clone(), cycle)? {
        rule!(
            "rising",
            !useful.contains(&state) || first.get(&state).is_some_and(|old| *old < weight),
            "a copy of the cycle does not raise the least weight of a run to state {state}"
        );
    }
    Ok(())
}
