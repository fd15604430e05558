//! The report of `automaton recover`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::{Alphabet, CountingFunction};

use crate::report::answer::{Answer, Outcome};
use crate::report::members::Terms;
use crate::report::phrases;

/// The counting function that an automaton computes. If there is one, the text and the JSON read
/// back as it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The function, if there is one.
    pub function: Option<CountingFunction>,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
}

impl Outcome for Recovery {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        self.function.is_some().into()
    }
}

impl fmt::Display for Recovery {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.function {
            Some(function) => write!(out, "{}\n{function}", phrases::declaration(&self.alphabet)),
            None => write!(
                out,
                "no counting function over {} has these values",
                self.alphabet
            ),
        }
    }
}

#[derive(Serialize)]
struct Members<'a> {
    alphabet: &'a Alphabet,
    terms: Option<Terms<'a>>,
    notes: &'a [String],
}

impl Serialize for Recovery {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Members {
            alphabet: &self.alphabet,
            terms: self.function.as_ref().map(Terms),
            notes: &self.notes,
        }
        .serialize(serializer)
    }
}
