//! The class of automata that a case belongs to. Shrinking stays inside it.

use subcount_automata::{Ambiguity, Automaton};
use subcount_core::{Limits, Number};

/// The most ambiguity that a generated automaton may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AmbiguityBound {
    /// The number of runs on a word is bounded.
    Finite,
    /// It is at most a polynomial in the length of the word.
    Polynomial,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Class {
    /// Whether it has only copyless cost-register automata with non-negative coefficients.
    pub(super) is_copyless: bool,
    pub(super) ambiguity: Option<AmbiguityBound>,
}

impl Class {
    /// The user's limits must not change what a seed gives, so this runs under the default ones.
    pub(super) fn has(self, automaton: &Automaton) -> bool {
        let ends = automaton
            .initial_weights()
            .chain(automaton.final_weights())
            .map(|(_, weight)| weight);
        let mut weights = ends.chain(automaton.transitions().map(|step| &step.weight));
        if self.is_copyless
            && (automaton.is_copyless() != Some(true) || weights.any(Number::is_negative))
        {
            return false;
        }
        self.ambiguity
            .is_none_or(|most| match automaton.ambiguity(&Limits::default()) {
                Ok(Ambiguity::Unambiguous | Ambiguity::Finite { .. }) => true,
                Ok(Ambiguity::Polynomial { .. }) => most == AmbiguityBound::Polynomial,
                _ => false,
            })
    }
}
