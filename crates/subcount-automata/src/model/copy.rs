//! Copies of automata: over another alphabet, or two side by side.

use std::borrow::Cow;

use subcount_core::{Alphabet, Letter, Limits, Result};

use crate::model::automaton::Automaton;
use crate::model::builder::Builder;

impl Automaton {
    /// The same automaton over an alphabet that may order its letters otherwise. Those that it
    /// lacks are dropped.
    pub(crate) fn over(&self, alphabet: &Alphabet, limits: &Limits) -> Result<Automaton> {
        let letters: Vec<Option<Letter>> = self
            .alphabet
            .names()
            .map(|name| alphabet.letter(name))
            .collect();
        let mut builder = Automaton::builder(self.semiring, alphabet);
        (builder.initial, builder.finals) = (self.initial.clone(), self.finals.clone());
        for step in &self.transitions {
            if let Some(letter) = letters[step.letter.index()] {
                builder.transition(step.source, letter, step.target, step.weight.clone());
            }
        }
        builder.states(self.states()).build(limits)
    }

    /// The letters of this automaton, then any others of `other`.
    pub(crate) fn alphabet_with(&self, other: &Automaton) -> Result<Alphabet> {
        let is_new = |name: &&str| self.alphabet.letter(name).is_none();
        let added = other.alphabet.names().filter(is_new);
        Alphabet::new(self.alphabet.names().chain(added))
    }

    /// As [`over`](Self::over), without a copy if the alphabet is its own.
    pub(crate) fn viewed_over(
        &self,
        alphabet: &Alphabet,
        limits: &Limits,
    ) -> Result<Cow<'_, Automaton>> {
        if self.alphabet == *alphabet {
            return Ok(Cow::Borrowed(self));
        }
        self.over(alphabet, limits).map(Cow::Owned)
    }

    /// Both automata as one, in which the states of `other` come after these.
    pub(crate) fn beside(&self, other: &Automaton) -> Builder {
        let moved = |state: usize| state + self.states();
        let mut builder = Automaton::builder(self.semiring, &self.alphabet);
        (builder.initial, builder.finals) = (self.initial.clone(), self.finals.clone());
        builder.transitions = self.transitions.clone();
        for (state, weight) in other.initial_weights() {
            builder.initial_weight(moved(state), weight.clone());
        }
        for (state, weight) in other.final_weights() {
            builder.final_weight(moved(state), weight.clone());
        }
        for step in &other.transitions {
            builder.transition(
                moved(step.source),
                step.letter,
                moved(step.target),
                step.weight.clone(),
            );
        }
        builder.states(moved(other.states()));
        builder
    }
}
