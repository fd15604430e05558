//! The report of a command that has written an automaton to a file.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use subcount_automata::Automaton;
use subcount_core::{Alphabet, printable};

use crate::report::answer::Outcome;
use crate::report::phrases;

/// Where an automaton was saved, and how large it is as a weighted automaton.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Written {
    /// The file.
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    /// The automaton's alphabet.
    pub alphabet: Alphabet,
    /// The number of its states.
    pub states: usize,
    /// The number of its transitions.
    pub transitions: usize,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    #[serde(skip)]
    registers: Option<usize>,
}

impl Written {
    /// The report on `automaton`, which the caller has saved at `path`.
    pub fn new(path: impl Into<PathBuf>, automaton: &Automaton) -> Written {
        let (states, transitions) = (automaton.states(), automaton.transitions().len());
        Written {
            path: path.into(),
            alphabet: automaton.alphabet().clone(),
            states,
            transitions,
            notes: Vec::new(),
            registers: automaton.registers(),
        }
    }
}

/// serde would refuse a name that is not Unicode.
fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

impl Outcome for Written {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }
}

impl fmt::Display for Written {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = phrases::count(self.states as u64, "state");
        let transitions = phrases::count(self.transitions as u64, "transition");
        write!(out, "wrote {}: ", printable(self.path.display()))?;
        if let Some(registers) = self.registers {
            let registers = phrases::count(registers as u64, "register");
            write!(out, "{registers}, or as a weighted automaton ")?;
        }
        write!(out, "{states} and {transitions} over {}", self.alphabet)
    }
}
