//! The report of `generate`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::json;
use subcount_fuzz::Case;

use super::answer::{Noted, Outcome};
use super::members::SavedFunction;
use super::phrases;

/// A function whose answer is planted. Its text and its JSON read back as that function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The function, with its domain and its answer.
    pub case: Case,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
}

impl Generated {
    /// The report on a case from a [`Generator`](crate::Generator).
    pub fn new(case: Case) -> Generated {
        Generated {
            case,
            notes: Vec::new(),
        }
    }
}

impl Outcome for Generated {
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
        writeln!(out, "{}", phrases::declaration(case.domain().alphabet()))?;
        if !case.domain().is_monoid() {
            writeln!(out, "# domain: {}", json::domain(case.domain()))?;
        }
        write!(out, "{}", case.function())
    }
}

impl Serialize for Generated {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (members, notes) = (SavedFunction::of(&self.case), &self.notes);
        // Without a note, a seed gives the same bytes in every release.
        if notes.is_empty() {
            return members.serialize(serializer);
        }
        Noted { members, notes }.serialize(serializer)
    }
}
