//! Witnesses x·uⁿ·y with one loop, on automata of any size.
//!
//! The runs on uⁿ are the paths in the graph whose vertices are pairs of a state and a position in
//! u. Keep the vertices that a run on x·uⁿ can reach, and from which it can go on to accept after
//! y. If they carry no cycle of free transitions, the cost of x·uⁿ·y tends to infinity. In an
//! unambiguous automaton they carry just one cycle, so every cycle with a costly transition is a
//! witness.

use foldhash::HashSet;
use subcount_core::limits::Budget;
use subcount_core::number::Sum;
use subcount_core::{Letter, Limits, Number, Result, Word};
use subcount_verify::automaton::{Lasso, Tropical};

use super::distance::is_free;
use crate::model::automaton::{Automaton, Transition};
use crate::model::graph::{Components, Search};
use crate::model::semiring::Semiring;

/// Extends a cycle to an accepting run. The cycle reads the word `cycle` and visits `states`, whose
/// first and last are equal.
fn around(useful: &Automaton, cycle: Word, states: &[usize]) -> Lasso {
    let starts = useful.initial.iter().map(|entry| entry.0);
    let (prefix, before) = useful.run_between(starts, |state| state == states[0]);
    let (suffix, after) =
        useful.run_between([states[0]], |state| useful.final_weight(state).is_some());
    Lasso {
        words: [prefix, cycle, suffix],
        run: [&before, &states[1..], &after[1..]].concat(),
    }
}

/// An accepting run round the cycle that visits `states` in order. Between two of them it takes the
/// transition of the least weight.
pub(super) fn lightest(useful: &Automaton, mut states: Vec<usize>) -> Lasso {
    let cycle = useful.lightest_word_round(&states);
    states.push(states[0]);
    around(useful, cycle, &states)
}

/// The weight of the lasso's cycle, with the sign that it has in the user's `semiring`.
pub(super) fn weight(
    useful: &Automaton,
    lasso: &Lasso,
    semiring: Semiring,
    limits: &Limits,
) -> Result<Number> {
    let mut sum = Sum::default();
    for (&letter, pair) in lasso.words[1]
        .iter()
        .zip(lasso.run[lasso.words[0].len()..].windows(2))
    {
        let step = useful
            .steps(pair[0], letter)
            .iter()
            .find(|step| step.target == pair[1]);
        sum.add(&step.expect("the run has this step").weight);
    }
    let weight = sum.total(limits)?;
    Ok(if semiring == Semiring::MaxPlus {
        -weight
    } else {
        weight
    })
}

/// Tries as the word u the shortest cycle through each of a few costly transitions, self-loops
/// first.
pub(super) fn through_costly(
    distance: &Automaton,
    budget: &mut Budget,
) -> Result<Option<Tropical>> {
    const TRIED: usize = 8;
    let free = distance.transitions.iter().filter(|step| is_free(step));
    let free_part = Components::new(
        distance.states(),
        free.map(|step| (step.source, step.target)),
    );
    let mut costly: Vec<&Transition> = distance
        .transitions
        .iter()
        .filter(|step| !is_free(step))
        .collect();
    costly.sort_by_key(|step| step.source != step.target);
    for step in costly.into_iter().take(TRIED) {
        let (word, states) = distance.run_between([step.target], |state| state == step.source);
        let cycle = [&[step.letter], &word[..]].concat();
        let lasso = around(distance, cycle, &[&[step.source], &states[..]].concat());
        if !free_part.has_cycle.contains(&true) {
            return Ok(Some(Tropical::NoFreeCycle(lasso)));
        }
        if !Unrolled::new(distance, &lasso, budget)?.has_free_cycle {
            return Ok(Some(Tropical::Loop(lasso)));
        }
    }
    Ok(None)
}

/// The cycles in the graph of the accepting runs on x·uⁿ·y, as the header of this file defines it.
pub(super) struct Unrolled {
    has_free_cycle: bool,
    /// Whether the lasso's own cycle is the only one. Its weight is then the slope.
    pub(super) is_only_run: bool,
}

impl Unrolled {
    pub(super) fn new(
        automaton: &Automaton,
        lasso: &Lasso,
        budget: &mut Budget,
    ) -> Result<Unrolled> {
        let [prefix, cycle, suffix] = &lasso.words;
        let initial = automaton.initial.iter().map(|entry| entry.0).collect();
        let entered = layers(automaton, initial, prefix, budget)?
            .pop()
            .expect("there is a first layer");
        let mut search = Search::new(entered.into_iter().map(|state| (state, 0)));
        let mut edges = Vec::new();
        while let Some((number, (state, position))) = search.next() {
            let steps = automaton.steps(state, cycle[position]);
            budget.spend(1 + steps.len())?;
            for step in steps {
                let next = search.offer(
                    number,
                    step.letter,
                    (step.target, (position + 1) % cycle.len()),
                );
                edges.push((number, next, is_free(step)));
            }
        }

        let between_turns = search
            .nodes
            .iter()
            .filter(|node| node.1 == 0)
            .map(|node| node.0);
        let leaving = accepting(automaton, between_turns.collect(), suffix, budget)?;
        let all = Components::new(
            search.nodes.len(),
            edges.iter().map(|edge| (edge.0, edge.1)),
        );
        let mut can_accept = vec![false; all.members.len()];
        for (number, (state, position)) in search.nodes.iter().enumerate() {
            can_accept[all.of[number]] |= *position == 0 && leaving.contains(state);
        }
        // No edge leads to an earlier component, so the last ones are settled first.
        edges.sort_unstable_by_key(|edge| all.of[edge.0]);
        for &(from, to, _) in edges.iter().rev() {
            can_accept[all.of[from]] |= can_accept[all.of[to]];
        }
        edges.retain(|edge| can_accept[all.of[edge.1]]);
        let free = edges
            .iter()
            .filter(|edge| edge.2)
            .map(|edge| (edge.0, edge.1));
        let on_cycles = edges.iter().filter(|edge| all.of[edge.0] == all.of[edge.1]);
        Ok(Unrolled {
            has_free_cycle: Components::new(search.nodes.len(), free)
                .has_cycle
                .contains(&true),
            is_only_run: on_cycles.count() == cycle.len(),
        })
    }
}

/// For each i, the states that the first i letters of `word` lead to from the states `first`.
fn layers(
    automaton: &Automaton,
    first: Vec<usize>,
    word: &[Letter],
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>> {
    let mut layers = vec![first];
    for (position, &letter) in word.iter().enumerate() {
        let steps = layers[position]
            .iter()
            .flat_map(|&state| automaton.steps(state, letter));
        let mut next: Vec<usize> = steps.map(|step| step.target).collect();
        budget.spend(1 + layers[position].len() + next.len())?;
        next.sort_unstable();
        next.dedup();
        layers.push(next);
    }
    Ok(layers)
}

/// The states of some accepting run on `word`, which must have one.
pub(super) fn accepting_run(
    automaton: &Automaton,
    word: &[Letter],
    budget: &mut Budget,
) -> Result<Vec<usize>> {
    let mut layers = layers(
        automaton,
        automaton.initial.iter().map(|entry| entry.0).collect(),
        word,
        budget,
    )?;
    let ends = layers.pop().into_iter().flatten();
    let mut run = Vec::from_iter(
        ends.filter(|&state| automaton.final_weight(state).is_some())
            .take(1),
    );
    for (layer, &letter) in layers.into_iter().zip(word).rev() {
        let leads_on = |state: &usize| {
            automaton
                .steps(*state, letter)
                .iter()
                .any(|step| run.last() == Some(&step.target))
        };
        run.push(
            layer
                .into_iter()
                .find(leads_on)
                .expect("the word is accepted"),
        );
    }
    run.reverse();
    Ok(run)
}

/// Those of `states` from which `word` leads to a final state.
fn accepting(
    automaton: &Automaton,
    states: Vec<usize>,
    word: &[Letter],
    budget: &mut Budget,
) -> Result<HashSet<usize>> {
    let mut layers = layers(automaton, states, word, budget)?;
    let last = layers.pop().expect("there is a first layer").into_iter();
    let mut kept: HashSet<usize> = last
        .filter(|&state| automaton.final_weight(state).is_some())
        .collect();
    for (layer, &letter) in layers.into_iter().zip(word).rev() {
        let leads_on = |state: &usize| {
            automaton
                .steps(*state, letter)
                .iter()
                .any(|step| kept.contains(&step.target))
        };
        kept = layer.into_iter().filter(leads_on).collect();
    }
    Ok(kept)
}

/// An accepting run on x·u·y, for `words` = [x, u, y], that is in the same state before and after
/// u. It panics if there is none.
pub(super) fn on_words(automaton: &Automaton, words: [Word; 3]) -> Lasso {
    let word = words.concat();
    let (start, end) = (words[0].len(), words[0].len() + words[1].len());
    // A node is a position in x·u·y, the current state, and within u the state in which u began.
    let node = |position: usize, state: usize, began: Option<usize>| {
        let began = if position == start {
            Some(state)
        } else {
            began
        };
        (position, state, began.filter(|_| position < end))
    };
    let mut search = Search::new(automaton.initial.iter().map(|entry| node(0, entry.0, None)));
    loop {
        let (number, (position, state, began)) = search.next().expect("there is such a run");
        let Some(&letter) = word.get(position) else {
            if automaton.final_weight(state).is_some() {
                let run = search.path(number).into_iter().map(|node| node.1).collect();
                return Lasso { words, run };
            }
            continue;
        };
        for step in automaton.steps(state, letter) {
            if position + 1 != end || began == Some(step.target) {
                search.offer(number, letter, node(position + 1, step.target, began));
            }
        }
    }
}
