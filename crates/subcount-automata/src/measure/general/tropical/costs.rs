//! Decides, for K = 0, 1, 2, …, whether every accepted word has an accepting run with at most K
//! costly transitions.
//!
//! A word w leads to a set S(w) of states, and to a vector c(w) with the least cost of reaching
//! each state, where a cost above K counts as ∞. The word *exceeds the bound* if S(w) has a final
//! state, but c(w) is ∞ on every final state. Suppose that q is in both S(v) and S(w), and that
//! c(v) ≥ c(w) everywhere. If w·z exceeds the bound and has an accepting run through q, then v·z
//! exceeds it too. So v *dominates* w at q, and q can be dropped from S(w). For each state, that
//! leaves an antichain of vectors, and the highest are explored first. There are far fewer such
//! vectors than the stabilisation monoid has matrices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::{Letter, Number, Result, Word};
use subcount_verify::automaton::{CostEntry, Tropical};

use super::costly_word;
use super::distance::is_free;
use super::found::Found;
use super::matrix::Matrices;
use super::subsets::{Index, count, has, intersect, members, with_bits};
use crate::model::automaton::Automaton;

/// S(w) and c(w) for a word w.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Reached {
    states: Vec<u64>,
    /// With n states, the bit k·n + q is set if c(w) is at most k at the state q. So c(v) ≥ c(w)
    /// exactly when the bits of v are a subset of those of w.
    costs: Vec<u64>,
    /// For w = v·x, the index of v in `kept`, and the letter x.
    parent: Option<(usize, Letter)>,
}

pub(super) struct Costs<'a> {
    distance: &'a Automaton,
    matrices: Option<&'a Matrices<'a>>,
    finals: Vec<u64>,
    /// The current K.
    bound: usize,
    /// The explored words. Each has only the states at which no earlier one dominates it.
    kept: Vec<Reached>,
    /// The `costs` of the kept words.
    index: Index,
    /// The words to explore: the fewest bits in `costs` first, and then the oldest parent.
    waiting: BinaryHeap<Reverse<(u32, usize, Reached)>>,
}

impl<'a> Costs<'a> {
    /// If there are `matrices`, each word that exceeds a bound is searched for a witness.
    pub(super) fn new(distance: &'a Automaton, matrices: Option<&'a Matrices<'a>>) -> Costs<'a> {
        let mut costs = Costs {
            distance,
            matrices,
            finals: with_bits(
                distance.states(),
                distance.finals.iter().map(|entry| entry.0),
            ),
            bound: 0,
            kept: Vec::new(),
            index: Index::default(),
            waiting: BinaryHeap::new(),
        };
        costs.restart(0);
        costs
    }

    fn restart(&mut self, bound: usize) {
        (self.bound, self.index) = (bound, Index::default());
        self.kept.clear();
        let initial = || self.distance.initial.iter().map(|entry| entry.0);
        let start = Reached {
            states: with_bits(self.distance.states(), initial()),
            costs: self.encoded(initial().map(|state| (state, 0))),
            parent: None,
        };
        self.waiting = BinaryHeap::from([Reverse((0, 0, start))]);
    }

    /// Explores words until it has a verdict, or `budget.spent()` reaches `until`.
    pub(super) fn advance(&mut self, until: u64, budget: &mut Budget) -> Result<Option<Found>> {
        while budget.spent() < until {
            let Some(Reverse((_, _, mut reached))) = self.waiting.pop() else {
                return Ok(Some(Found::Bounded(Tropical::Costs(self.entries(budget)?))));
            };
            self.remove_dominated(&mut reached, budget)?;
            if count(&reached.states) == 0 {
                continue;
            }
            self.index.insert(&reached.costs, self.kept.len());
            self.kept.push(reached);
            if let Some(word) = self.extend_last(budget)? {
                if let Some(matrices) = self.matrices
                    && let Some(marks) = costly_word::witness(matrices, &word, budget)?
                {
                    return Ok(Some(Found::Unbounded(marks)));
                }
                let bound = self.bound + 1 + self.bound / 3;
                budget.spend(bound * self.distance.states())?;
                self.restart(bound);
            }
        }
        Ok(None)
    }

    /// Queues w·x for the last kept word w and each letter x. Returns the first of those words that
    /// exceeds the bound.
    fn extend_last(&mut self, budget: &mut Budget) -> Result<Option<Word>> {
        let last = self.kept.len() - 1;
        for letter in self.distance.alphabet.letters() {
            let mut next = self.after(last, letter, budget)?;
            let has_final_cost = |next: &Reached| {
                self.decoded(&next.costs)
                    .any(|(state, _)| self.distance.final_weight(state).is_some())
            };
            if intersect(&next.states, &self.finals) && !has_final_cost(&next) {
                let steps =
                    std::iter::successors(next.parent, |&(parent, _)| self.kept[parent].parent);
                let mut word: Word = steps.map(|(_, letter)| letter).collect();
                word.reverse();
                return Ok(Some(word));
            }
            self.remove_dominated(&mut next, budget)?;
            if count(&next.states) > 0 {
                // This pays for the memory too.
                budget.spend(24 + 2 * (next.costs.len() + next.states.len()))?;
                self.waiting.push(Reverse((count(&next.costs), last, next)));
            }
        }
        Ok(None)
    }

    /// Removes from `reached.states` the states at which a kept word dominates it. Returns the
    /// indices of the kept words that removed some.
    fn remove_dominated(
        &mut self,
        reached: &mut Reached,
        budget: &mut Budget,
    ) -> Result<Vec<usize>> {
        let (kept, states, mut used) = (&self.kept, &mut reached.states, Vec::new());
        if count(states) > 0 {
            self.index.any_subset(&reached.costs, |name| {
                if intersect(states, &kept[name].states) {
                    used.push(name);
                    for (own, answered) in states.iter_mut().zip(&kept[name].states) {
                        *own &= !answered;
                    }
                }
                count(states) == 0
            });
        }
        budget.spend(1 + std::mem::take(&mut self.index.work) / 32)?;
        Ok(used)
    }

    /// S(w·x) and c(w·x), where w is the kept word with the index `kept` and x is `letter`.
    fn after(&self, kept: usize, letter: Letter, budget: &mut Budget) -> Result<Reached> {
        let (distance, from) = (self.distance, &self.kept[kept]);
        let steps = members(&from.states).flat_map(|state| distance.steps(state, letter));
        let targets: Vec<usize> = steps.map(|step| step.target).collect();
        let mut costs = Vec::new();
        for (state, cost) in self.decoded(&from.costs) {
            for step in distance.steps(state, letter) {
                costs.push((step.target, cost + usize::from(!is_free(step))));
            }
        }
        budget
            .spend(4 + (targets.len() + costs.len() * (2 + self.bound) + from.costs.len()) / 16)?;
        Ok(Reached {
            states: with_bits(distance.states(), targets),
            costs: self.encoded(costs.into_iter()),
            parent: Some((kept, letter)),
        })
    }

    /// The bits of [`Reached::costs`] for pairs of a state and a cost.
    fn encoded(&self, costs: impl Iterator<Item = (usize, usize)>) -> Vec<u64> {
        let states = self.distance.states();
        let bits = costs
            .flat_map(|(state, cost)| (cost..=self.bound).map(move |level| level * states + state));
        with_bits((self.bound + 1) * states, bits)
    }

    /// Each state that has a cost, with that cost.
    fn decoded<'s>(&self, costs: &'s [u64]) -> impl Iterator<Item = (usize, usize)> + use<'s> {
        let states = self.distance.states();
        let is_lowest = move |bit: &usize| *bit < states || !has(costs, bit - states);
        members(costs)
            .filter(is_lowest)
            .map(move |bit| (bit % states, bit / states))
    }

    /// The table for the certificate: the empty word, and the kept words that dominate the
    /// successors of an entry.
    fn entries(&mut self, budget: &Budget) -> Result<Vec<CostEntry>> {
        // This repeats work that the search has paid for, so a limit must not lose the verdict now.
        let budget = &mut budget.clone().with_allowance(usize::MAX);
        let (mut needed, mut entries) = (vec![0], Vec::new());
        let mut numbers = HashMap::from_iter([(0, 0)]);
        while let Some(&kept) = needed.get(entries.len()) {
            let mut next = Vec::new();
            for letter in self.distance.alphabet.letters() {
                let mut reached = self.after(kept, letter, budget)?;
                for follower in self.remove_dominated(&mut reached, budget)? {
                    let number = *numbers.entry(follower).or_insert_with(|| {
                        needed.push(follower);
                        needed.len() - 1
                    });
                    next.push((letter, number));
                }
            }
            let decoded = self.decoded(&self.kept[kept].costs);
            let mut costs: Vec<(usize, Number)> =
                decoded.map(|(state, cost)| (state, cost.into())).collect();
            costs.sort_unstable();
            entries.push(CostEntry {
                states: Some(members(&self.kept[kept].states).collect()),
                costs,
                next,
            });
        }
        Ok(entries)
    }
}
