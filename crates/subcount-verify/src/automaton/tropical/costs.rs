//! The rules for a finite table of costs.
//!
//! An entry is *true of* a word w if, for each pair (q, k) in its costs, w has a run from an
//! initial state to q of weight at most k. In a distance automaton that weight is the number of costly
//! transitions. The invariant is that whenever w has a run to a state q, some entry that answers for q is true of w.
//! - `costs-start` gives the invariant for the empty word.
//! - Suppose that w·x has a run to r whose last transition leaves q, and take the entry for w and
//!   q. By `costs-true`, each of its followers on x is true of w·x. By `costs-closed`, one of them
//!   answers for r.
//! - If q is final, then by `costs-final` the entry has a cost for some final state.
//!
//! So the largest number in the table bounds the cost of every accepted word.

use foldhash::{HashMap, HashSet};
use subcount_core::limits::Budget;
use subcount_core::number::long_bytes;
use subcount_core::{Letter, Limit, Limits, Number};

use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::proof::CostEntry;
use crate::automaton::weighted::{Weighted, entry as weight_of, equal_range, positions};
use crate::rules::Checked;

/// About how many steps it takes to look up a state.
const LOOKUP: usize = 32;

/// The states that some entries answer for together.
#[derive(Default)]
struct Answered {
    all: bool,
    some: HashSet<usize>,
}

impl Answered {
    fn add(&mut self, entry: &CostEntry) {
        match &entry.states {
            None => self.all = true,
            Some(states) => self.some.extend(states),
        }
    }

    fn has(&self, state: usize) -> bool {
        self.all || self.some.contains(&state)
    }
}

/// With a `bound`, it also checks that no accepted word has a value above that.
pub(super) fn check(
    automaton: &Weighted,
    entries: &[CostEntry],
    bound: Option<&Number>,
    limits: &Limits,
) -> Checked {
    let is_start = |(state, cost): &(usize, Number)| {
        weight_of(&automaton.initial, *state).is_some_and(|weight| weight <= cost)
    };
    let mut at_start = Answered::default();
    for entry in entries {
        if entry.costs.iter().all(is_start) {
            at_start.add(entry);
        }
    }
    for state in positions(&automaton.initial) {
        rule!(
            "costs-start",
            at_start.has(state),
            "no entry that has costs for initial states only answers for the initial state \
             {state}"
        );
    }

    let mut steps = Budget::new(limits, Limit::Steps, CHECKING);
    for (number, entry) in entries.iter().enumerate() {
        let may_end = match &entry.states {
            None => true,
            Some(states) => states.iter().any(|&state| automaton.is_final(state)),
        };
        rule!(
            "costs-final",
            !may_end || positions(&entry.costs).any(|state| automaton.is_final(state)),
            "entry {number} answers for a final state, but gives no cost for any final state"
        );
        let ends = entry
            .costs
            .iter()
            .filter_map(|(state, cost)| Some(cost + weight_of(&automaton.finals, *state)?));
        rule!(
            "costs-bound",
            !may_end || bound.is_none_or(|bound| ends.min().is_some_and(|value| value <= *bound)),
            "entry {number} answers for a final state, but allows a value past the bound"
        );
        for letter in automaton.alphabet.letters() {
            let costs = costs_after(automaton, entry, letter, &mut steps)?;
            let mut answered = Answered::default();
            for &(_, next) in equal_range(&entry.next, letter, |(letter, _)| *letter) {
                rule!(
                    "costs-next",
                    next < entries.len(),
                    "entry {number} is followed by entry {next}, which does not exist"
                );
                let follower = &entries[next];
                steps.spend(LOOKUP * size(follower))?;
                let is_true = |(state, claimed): &(usize, Number)| {
                    costs.get(state).is_some_and(|cost| cost <= claimed)
                };
                rule!(
                    "costs-true",
                    follower.costs.iter().all(is_true),
                    "entry {next} claims a cost that no transition attains from the costs of \
                     entry {number}"
                );
                answered.add(follower);
            }
            let mut is_followed = entry.states.is_some() || answered.all;
            for &state in entry.states.iter().flatten() {
                let edges = automaton.on(state, letter);
                steps.spend(LOOKUP * (1 + edges.len()))?;
                is_followed &= edges.iter().all(|edge| answered.has(edge.target));
            }
            rule!(
                "costs-closed",
                is_followed,
                "the followers of entry {number} on the letter {} do not answer for all \
                 successors of its states",
                automaton.alphabet.name(letter)
            );
        }
    }
    Ok(())
}

fn size(entry: &CostEntry) -> usize {
    1 + entry.costs.len() + entry.states.as_ref().map_or(0, Vec::len)
}

/// For each state that `letter` leads to from the costs of `entry`, the least cost of getting
/// there.
fn costs_after(
    automaton: &Weighted,
    entry: &CostEntry,
    letter: Letter,
    steps: &mut Budget,
) -> Checked<HashMap<usize, Number>> {
    steps.spend(LOOKUP)?;
    let mut costs = HashMap::default();
    for (state, before) in &entry.costs {
        let edges = automaton.on(*state, letter);
        steps.spend(LOOKUP * (1 + edges.len()))?;
        for edge in edges {
            let cost = before + &edge.weight;
            steps.spend(long_bytes(&cost))?;
            if costs.get(&edge.target).is_none_or(|least| cost < *least) {
                costs.insert(edge.target, cost);
            }
        }
    }
    Ok(costs)
}
