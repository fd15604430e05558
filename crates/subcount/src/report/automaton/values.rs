//! The report of `automaton eval`.

use std::fmt;

use serde::Serialize;
use subcount_automata::Semiring;
use subcount_core::{Alphabet, Number, Word};

use crate::report::answer::Outcome;
use crate::report::phrases;

/// The values of an automaton on some words.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AutomatonValues {
    /// The words.
    #[serde(skip)]
    pub words: Vec<Word>,
    /// The value on each, or `None` where a min-plus or max-plus automaton has no run.
    pub values: Vec<Option<Number>>,
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) semiring: Semiring,
}

pub(super) fn shown(value: &Option<Number>, semiring: Semiring) -> String {
    match value {
        Some(value) => value.to_string(),
        None if semiring == Semiring::MaxPlus => "-∞ (no run)".to_owned(),
        None => "∞ (no run)".to_owned(),
    }
}

impl Outcome for AutomatonValues {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }
}

impl fmt::Display for AutomatonValues {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "values over {}", self.alphabet)?;
        for (word, value) in self.words.iter().zip(&self.values) {
            write!(
                out,
                "\n  A({}) = {}",
                phrases::word_start(&self.alphabet, word),
                shown(value, self.semiring)
            )?;
        }
        Ok(())
    }
}
