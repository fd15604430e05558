//! Proves the bound 0: every accepted word has an accepting run of free transitions only.
//!
//! That is an inclusion of languages, which the subset construction decides. It is tried in three
//! ways, each for near-linear time:
//! 1. follow one free run through the [`safe_states`], which accepts every word;
//! 2. follow the set of all free runs, and require it to accept every word;
//! 3. follow that set together with any one run, and require it to accept where that run does.

use std::rc::Rc;

use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_verify::automaton::{CostEntry, Tropical};

use super::distance::is_free;
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;
use crate::model::graph::Search;

pub(super) fn proof(
    distance: &Automaton,
    steps: u64,
    attempts: &Attempts<'_>,
) -> Result<Option<Tropical>> {
    let limits = attempts.limits;
    let initial = || distance.initial.iter().map(|entry| entry.0);
    let is_safe = safe_states(distance, limits)?;
    if let Some(start) = initial().find(|&state| is_safe[state]) {
        // One safe successor is enough, so every subset is a single state.
        let next = |states: &[usize], letter| {
            let mut targets = free_targets(distance, states, letter).into_iter();
            Vec::from_iter(targets.find(|&target| is_safe[target]))
        };
        let starts = vec![(None, Rc::from([start]))];
        return attempts.run(u64::MAX, |budget| follow(distance, starts, next, budget));
    }
    let all: Rc<[usize]> = initial().collect();
    for followed in [vec![None], initial().map(Some).collect()] {
        let starts = followed
            .into_iter()
            .map(|state| (state, all.clone()))
            .collect();
        let next = |states: &[usize], letter| free_targets(distance, states, letter);
        if let Some(proof) = attempts.run(steps, |budget| follow(distance, starts, next, budget))? {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

fn free_targets(distance: &Automaton, states: &[usize], letter: Letter) -> Vec<usize> {
    let steps = states
        .iter()
        .flat_map(|&state| distance.steps(state, letter));
    let mut targets: Vec<usize> = steps
        .filter(|step| is_free(step))
        .map(|step| step.target)
        .collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}

/// The largest set of final states in which every state has, on every letter, a free transition
/// into the set.
fn safe_states(distance: &Automaton, limits: &Limits) -> Result<Vec<bool>> {
    let (states, rank) = (distance.states(), distance.alphabet.rank());
    let mut choices: foldhash::HashMap<(usize, Letter), usize> = Default::default();
    let mut letters = vec![0; states];
    for step in distance.transitions.iter().filter(|step| is_free(step)) {
        let count = choices.entry((step.source, step.letter)).or_default();
        letters[step.source] += usize::from(*count == 0);
        *count += 1;
    }
    let may_be_safe =
        |state: usize| letters[state] == rank && distance.final_weight(state).is_some();
    let mut is_safe: Vec<bool> = (0..states).map(may_be_safe).collect();
    let mut lost: Vec<usize> = (0..states).filter(|&state| !is_safe[state]).collect();
    let reversed = distance.reversed(limits)?;
    while let Some(state) = lost.pop() {
        for back in reversed.leaving(state).iter().filter(|step| is_free(step)) {
            let count = choices
                .get_mut(&(back.target, back.letter))
                .expect("it was counted");
            *count -= 1;
            if *count == 0 && is_safe[back.target] {
                is_safe[back.target] = false;
                lost.push(back.target);
            }
        }
    }
    Ok(is_safe)
}

/// For a word: the state in which one run on it ends, and a set of states in which free runs on it
/// end. `None` stands for every run at once, and counts as final.
type Pair = (Option<usize>, Rc<[usize]>);

/// Explores the pairs from `starts`, where `free_after` maps their sets. Returns the pairs as a
/// table of costs, or `None` if one has a final state and a set without any.
fn follow(
    distance: &Automaton,
    starts: Vec<Pair>,
    free_after: impl Fn(&[usize], Letter) -> Vec<usize>,
    budget: &mut Budget,
) -> Result<Option<Tropical>> {
    let is_final = |state: usize| distance.final_weight(state).is_some();
    budget.spend(starts.iter().map(|start| start.1.len()).sum::<usize>())?;
    let (mut search, mut entries) = (Search::new(starts), Vec::new());
    while let Some((number, (followed, free))) = search.next() {
        if followed.is_none_or(is_final) && !free.iter().copied().any(is_final) {
            return Ok(None);
        }
        let mut next = Vec::new();
        for letter in distance.alphabet.letters() {
            let targets: Vec<Option<usize>> = match followed {
                None => vec![None],
                Some(state) => distance
                    .steps(state, letter)
                    .iter()
                    .map(|step| Some(step.target))
                    .collect(),
            };
            let after: Rc<[usize]> = free_after(&free, letter).into();
            budget.spend(free.len() + targets.len() * (1 + after.len()))?;
            for target in targets {
                next.push((
                    letter,
                    search.offer(number, letter, (target, after.clone())),
                ));
            }
        }
        let costs = free.iter().map(|&state| (state, Number::ZERO)).collect();
        entries.push(CostEntry {
            states: followed.map(|state| vec![state]),
            costs,
            next,
        });
    }
    Ok(Some(Tropical::Costs(entries)))
}
