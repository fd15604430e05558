//! The heaviest run to each state, where the weights along a run add up.
//!
//! This is Johnson's method. Bellman and Ford give a potential under which no transition gains, and then
//! Dijkstra's algorithm finds the runs. Among equally heavy ones it takes a shortest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use subcount_core::number::Holding;
use subcount_core::{Letter, Limits, Number, Result, Word};

use crate::model::automaton::Automaton;
use crate::model::shortest::{Shortest, from_anywhere};

const WHAT: &str = "looking for the heaviest runs";

pub(crate) enum Heaviest {
    Runs(Runs),
    /// The states of a cycle of positive weight, in order.
    PositiveCycle(Vec<usize>),
}

/// For each state that can be reached, the last step of a heaviest run to it.
pub(crate) struct Runs(Vec<Option<Arrival>>);

#[derive(Clone)]
struct Arrival {
    weight: Number,
    length: usize,
    from: Option<(usize, Letter)>,
}

pub(crate) fn heaviest_runs(automaton: &Automaton, limits: &Limits) -> Result<Heaviest> {
    let negated = automaton.reweighted(|step| Some(-&step.weight));
    let leaving = |state: usize| {
        negated
            .leaving(state)
            .iter()
            .map(|step| (step.target, &step.weight))
    };
    let offsets = match from_anywhere(automaton.states(), leaving, limits, WHAT)? {
        Shortest::Distances(distances) => distances,
        Shortest::NegativeCycle(states) => return Ok(Heaviest::PositiveCycle(states)),
    };
    let mut arrivals: Vec<Option<Arrival>> = vec![None; automaton.states()];
    let mut holding = Holding::new(limits, WHAT);
    let mut heap = BinaryHeap::new();
    for (state, weight) in automaton.initial_weights() {
        heap.push((weight + &offsets[state], Reverse((0, state, None))));
    }
    while let Some((shifted, Reverse((length, state, from)))) = heap.pop() {
        if arrivals[state].is_some() {
            continue;
        }
        let weight = holding.kept(&shifted - &offsets[state])?;
        for step in automaton
            .leaving(state)
            .iter()
            .filter(|step| arrivals[step.target].is_none())
        {
            let shifted = holding.kept(&(&weight + &step.weight) + &offsets[step.target])?;
            heap.push((
                shifted,
                Reverse((length + 1, step.target, Some((state, step.letter)))),
            ));
        }
        arrivals[state] = Some(Arrival {
            weight,
            length,
            from,
        });
    }
    Ok(Heaviest::Runs(Runs(arrivals)))
}

impl Runs {
    /// The weight of the heaviest run to each state, or 0 if there is none.
    pub(crate) fn potential(self) -> Vec<Number> {
        self.0
            .into_iter()
            .map(|arrival| arrival.map_or(Number::ZERO, |found| found.weight))
            .collect()
    }

    /// The word and the weight of a heaviest accepting run, if there is one.
    pub(crate) fn accepting(&self, automaton: &Automaton) -> Option<(Word, Number)> {
        let ends = automaton.final_weights().filter_map(|(state, weight)| {
            let arrival = self.0[state].as_ref()?;
            Some((&arrival.weight + weight, Reverse((arrival.length, state))))
        });
        let (weight, Reverse((_, last))) = ends.max()?;
        let from = |state: usize| self.0[state].as_ref()?.from;
        let steps = std::iter::successors(from(last), |&(state, _)| from(state));
        let mut word: Word = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        Some((word, weight))
    }
}
