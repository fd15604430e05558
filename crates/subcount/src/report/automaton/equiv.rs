//! The report of `automaton equiv`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::{Automaton, Difference, Semiring};
use subcount_core::{Alphabet, Number};

use super::values::shown;
use crate::report::answer::{Answer, Noted, Outcome};
use crate::report::phrases;

/// Whether two automata have exactly the same values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonEquiv {
    /// The first automaton's alphabet.
    pub alphabet: Alphabet,
    /// A word on which they differ, unless they are equal.
    pub difference: Option<Difference>,
    /// What had to be assumed.
    pub notes: Vec<String>,
    semirings: [Semiring; 2],
}

impl AutomatonEquiv {
    pub(crate) fn new(automata: [&Automaton; 2], difference: Option<Difference>) -> AutomatonEquiv {
        let [first, second] = automata.map(Automaton::alphabet);
        let mut notes = Vec::new();
        let have_same_letters = first.rank() == second.rank()
            && second.names().all(|name| first.letter(name).is_some());
        if !have_same_letters {
            notes.push(format!(
                "the alphabets {first} and {second} differ; an automaton has no run on a letter \
                 that it lacks"
            ));
        }
        AutomatonEquiv {
            alphabet: first.clone(),
            difference,
            notes,
            semirings: automata.map(Automaton::semiring),
        }
    }
}

impl Outcome for AutomatonEquiv {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        self.difference.is_none().into()
    }
}

impl fmt::Display for AutomatonEquiv {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Difference {
            alphabet,
            word,
            values,
            ..
        }) = &self.difference
        else {
            return write!(out, "equal on every word over {}", self.alphabet);
        };
        let word = phrases::word(alphabet, word);
        let [first, second] = [0, 1].map(|side| shown(&values[side], self.semirings[side]));
        write!(
            out,
            "not equal over {alphabet}\n  on {word}, the first gives {first} and the second \
             {second}"
        )
    }
}

#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
enum Members<'a> {
    Equivalent {
        alphabet: &'a Alphabet,
    },
    Inequivalent {
        alphabet: &'a Alphabet,
        word: String,
        values: &'a [Option<Number>],
    },
}

impl Serialize for AutomatonEquiv {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let members = match &self.difference {
            None => Members::Equivalent {
                alphabet: &self.alphabet,
            },
            Some(Difference {
                alphabet,
                word,
                values,
                ..
            }) => Members::Inequivalent {
                alphabet,
                word: alphabet.spell(word),
                values,
            },
        };
        let notes = &self.notes;
        Noted { members, notes }.serialize(serializer)
    }
}
