//! The report of `generate`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_automata::json_members;
use subcount_core::json;
use subcount_fuzz::{AutomatonCase, Case};

use super::answer::{Noted, Outcome};
use super::phrases;
use super::saved_case::{SavedAutomaton, SavedFunction};

/// A function or an automaton whose answer is known. Its text and its JSON read back as that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated<C = Case> {
    /// The case, with its answer.
    pub case: C,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
}

impl<C> Generated<C> {
    /// The report on a case from a [`Generator`](crate::Generator) or an
    /// [`AutomatonGenerator`](crate::AutomatonGenerator).
    pub fn new(case: C) -> Generated<C> {
        Generated {
            case,
            notes: Vec::new(),
        }
    }

    fn noted<S: Serializer>(
        &self,
        members: impl Serialize,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        // Without a note, a seed gives the same bytes in every release.
        if self.notes.is_empty() {
            return members.serialize(serializer);
        }
        Noted {
            members,
            notes: &self.notes,
        }
        .serialize(serializer)
    }
}

impl<C> Outcome for Generated<C> {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }
}

impl fmt::Display for Generated {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let case = &self.case;
        writeln!(
            out,
            "# {} on {}, from the family {}",
            case.answer(),
            case.domain(),
            case.family()
        )?;
        write!(
            out,
            "{}\n{}",
            phrases::heading(case.domain()),
            case.function()
        )
    }
}

impl Serialize for Generated {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.noted(SavedFunction::of(&self.case), serializer)
    }
}

impl fmt::Display for Generated<AutomatonCase> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(json::document(json_members(self.case.automaton())).trim_end())
    }
}

impl Serialize for Generated<AutomatonCase> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.noted(SavedAutomaton(self.case.automaton()), serializer)
    }
}
