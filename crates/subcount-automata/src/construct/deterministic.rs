//! Deterministic automata: the subset construction, weight pushing, and the merging of states with
//! equal futures.

use subcount_core::limits::{Budget, require};
use subcount_core::number::Holding;
use subcount_core::{Letter, Limit, Limits, Number, Result};

use crate::model::automaton::Automaton;
use crate::model::graph::Search;
use crate::model::semiring::Semiring;

impl Automaton {
    /// A deterministic Boolean automaton for the words on which this one has a run. All its states
    /// are useful.
    pub(crate) fn subset_automaton(&self, limits: &Limits) -> Result<Automaton> {
        let what = "making the automaton deterministic";
        let useful = self.pruned(limits)?;
        let limit = if useful.is_deterministic() {
            Limit::States
        } else {
            Limit::Subsets
        };
        let mut members = Budget::new(limits, Limit::Transitions, what);
        let mut builder = Automaton::builder(Semiring::Boolean, &self.alphabet);
        let start: Vec<usize> = useful.initial.iter().map(|entry| entry.0).collect();
        if start.is_empty() {
            return builder.build(limits);
        }
        builder.initial_weight(0, Number::ONE);
        let mut subsets = Search::new([start]);
        while let Some((number, subset)) = subsets.next() {
            require(limits, limit, subsets.nodes.len(), what)?;
            if subset
                .iter()
                .any(|&state| useful.final_weight(state).is_some())
            {
                builder.final_weight(number, Number::ONE);
            }
            let leaving = subset.iter().flat_map(|&state| useful.leaving(state));
            let mut steps: Vec<(Letter, usize)> =
                leaving.map(|step| (step.letter, step.target)).collect();
            members.spend(steps.len())?;
            steps.sort_unstable();
            steps.dedup();
            for alike in steps.chunk_by(|left, right| left.0 == right.0) {
                let target = subsets.offer(
                    number,
                    alike[0].0,
                    alike.iter().map(|step| step.1).collect(),
                );
                builder.transition(number, alike[0].0, target, Number::ONE);
            }
        }
        builder.build(limits)
    }

    /// Moves the weights of a pruned tropical automaton, so that the first short run that accepts from
    /// each state has the weight 0. Two automata that differ by a potential then are equal. So are
    /// the futures of states in a deterministic one, if they differed by a constant. Shortest distances would not do here, since a cycle may be negative.
    pub(crate) fn pushed(&self, limits: &Limits) -> Result<Automaton> {
        let backwards = self
            .reversed(limits)?
            .search(self.finals.iter().map(|entry| entry.0), |_| true);
        // For each state, the length and the weight of that first word.
        let mut firsts: Vec<Option<(usize, Number)>> = vec![None; self.states()];
        let mut holding = Holding::new(limits, "moving the weights of the automaton");
        for &state in &backwards.nodes {
            let onwards = self
                .leaving(state)
                .iter()
                .filter_map(|step| Some((firsts[step.target].as_ref()?, step)));
            let ranked = onwards.map(|(first, step)| {
                let weight = &first.1 + &step.weight;
                let worse = if self.semiring == Semiring::MaxPlus {
                    -&weight
                } else {
                    weight.clone()
                };
                (first.0 + 1, step.letter, worse, weight)
            });
            let nearest = ranked.min().map(|(length, _, _, weight)| (length, weight));
            firsts[state] = self
                .final_weight(state)
                .map(|weight| (0, weight.clone()))
                .or(nearest);
            if let Some(first) = &firsts[state] {
                holding.keep(&first.1)?;
            }
        }
        // A state that is not useful has no first word, and no weight that could move.
        let offset =
            |first: Option<(usize, Number)>| first.map_or(Number::ZERO, |(_, weight)| weight);
        let offsets: Vec<Number> = firsts.into_iter().map(offset).collect();
        let mut pushed = self.clone();
        for (state, weight) in &mut pushed.initial {
            *weight += &offsets[*state];
        }
        for (state, weight) in &mut pushed.finals {
            *weight -= &offsets[*state];
        }
        for step in &mut pushed.transitions {
            step.weight += &(&offsets[step.target] - &offsets[step.source]);
            holding.keep(&step.weight)?;
        }
        Ok(pushed)
    }

    /// Merges the bisimilar states of an automaton with at most one initial state. The result is
    /// numbered breadth first. For a deterministic automaton it thus depends only on the weights that
    /// each word meets.
    pub(crate) fn quotient(&self, limits: &Limits) -> Result<Automaton> {
        let classes = self.classes(limits)?;
        let mut example = vec![0; self.states()];
        for (state, &class) in classes.iter().enumerate() {
            example[class] = state;
        }
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        for (_, weight) in &self.initial {
            builder.initial_weight(0, weight.clone());
        }
        let mut search = Search::new(self.initial.iter().map(|entry| classes[entry.0]));
        while let Some((number, class)) = search.next() {
            if let Some(weight) = self.final_weight(example[class]) {
                builder.final_weight(number, weight.clone());
            }
            for step in self.leaving(example[class]) {
                let target = search.offer(number, step.letter, classes[step.target]);
                builder.transition(number, step.letter, target, step.weight.clone());
            }
        }
        builder.build(limits)
    }
}
