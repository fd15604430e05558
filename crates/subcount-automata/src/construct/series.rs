//! Automata of the other semirings as series over (ℚ, +, ×), where linear algebra applies.

use std::borrow::Cow;

use subcount_core::error::unknown;
use subcount_core::{Alphabet, Limits, Number, Result};

use crate::model::automaton::Automaton;
use crate::model::graph::Search;
use crate::model::semiring::Semiring;
use crate::structure::ambiguity::Ambiguity;

impl Automaton {
    /// The same values over (ℚ, +, ×), with 0 where a tropical automaton has none.
    pub(crate) fn as_series(&self, limits: &Limits) -> Result<Cow<'_, Automaton>> {
        match self.semiring {
            Semiring::SumProduct => Ok(Cow::Borrowed(self)),
            Semiring::Boolean => self
                .subset_automaton(limits)?
                .counting_runs(limits)
                .map(Cow::Owned),
            _ if self.is_unambiguous(limits)? => self.summing(limits).map(Cow::Owned),
            tropical => Err(unknown(format!(
                "this {tropical} automaton is ambiguous, so it cannot be turned into an automaton over ℚ"
            ))),
        }
    }

    /// Whether no word has two runs.
    pub(crate) fn is_unambiguous(&self, limits: &Limits) -> Result<bool> {
        Ok(
            !self.is_plainly_ambiguous(limits)?
                && self.ambiguity(limits)? == Ambiguity::Unambiguous,
        )
    }

    /// Whether a look at the first sets of states shows two runs that meet. That takes linear time,
    /// where [`ambiguity`](Self::ambiguity) is quadratic.
    fn is_plainly_ambiguous(&self, limits: &Limits) -> Result<bool> {
        if self.is_deterministic() {
            return Ok(false);
        }
        let useful = self.pruned(limits)?;
        let mut subsets = Search::new([Vec::from_iter(useful.initial.iter().map(|entry| entry.0))]);
        let mut looked_at = 0;
        while let Some((number, subset)) = subsets.next()
            && looked_at <= 16 * useful.transitions.len()
        {
            let leaving = subset.iter().flat_map(|&state| useful.leaving(state));
            let mut steps: Vec<_> = leaving.map(|step| (step.letter, step.target)).collect();
            steps.sort_unstable();
            let finals = subset
                .iter()
                .filter(|&&state| useful.final_weight(state).is_some());
            if finals.count() > 1 || steps.windows(2).any(|pair| pair[0] == pair[1]) {
                return Ok(true);
            }
            looked_at += 1 + steps.len();
            for alike in steps.chunk_by(|left, right| left.0 == right.0) {
                subsets.offer(
                    number,
                    alike[0].0,
                    alike.iter().map(|step| step.1).collect(),
                );
            }
        }
        Ok(false)
    }

    /// The series that is 1 where this automaton, if it is unambiguous or not tropical, has a
    /// value.
    pub(crate) fn defined(&self, limits: &Limits) -> Result<Automaton> {
        if self.semiring.is_tropical() {
            self.counting_runs(limits)
        } else {
            Automaton::one(&self.alphabet, limits)
        }
    }

    /// The series that is 1 on every word.
    pub(crate) fn one(alphabet: &Alphabet, limits: &Limits) -> Result<Automaton> {
        let mut builder = Automaton::builder(Semiring::SumProduct, alphabet);
        for letter in alphabet.letters() {
            builder.transition(0, letter, 0, Number::ONE);
        }
        builder
            .initial_weight(0, Number::ONE)
            .final_weight(0, Number::ONE)
            .build(limits)
    }

    /// The series that counts the runs on a word.
    pub(crate) fn counting_runs(&self, limits: &Limits) -> Result<Automaton> {
        let mut builder = Automaton::builder(Semiring::SumProduct, &self.alphabet);
        for entry in &self.initial {
            builder.initial_weight(entry.0, Number::ONE);
        }
        for entry in &self.finals {
            builder.final_weight(entry.0, Number::ONE);
        }
        for step in &self.transitions {
            builder.transition(step.source, step.letter, step.target, Number::ONE);
        }
        builder.build(limits)
    }

    /// The series that adds up the weights along all runs: a run picks one weight as it passes to a
    /// second copy.
    fn summing(&self, limits: &Limits) -> Result<Automaton> {
        let copy = |state: usize| state + self.states();
        let mut builder = Automaton::builder(Semiring::SumProduct, &self.alphabet);
        for (state, weight) in self.initial_weights() {
            builder
                .initial_weight(state, Number::ONE)
                .initial_weight(copy(state), weight.clone());
        }
        for (state, weight) in self.final_weights() {
            builder
                .final_weight(state, weight.clone())
                .final_weight(copy(state), Number::ONE);
        }
        for step in &self.transitions {
            builder
                .transition(step.source, step.letter, step.target, Number::ONE)
                .transition(
                    step.source,
                    step.letter,
                    copy(step.target),
                    step.weight.clone(),
                )
                .transition(
                    copy(step.source),
                    step.letter,
                    copy(step.target),
                    Number::ONE,
                );
        }
        builder.build(limits)
    }
}
