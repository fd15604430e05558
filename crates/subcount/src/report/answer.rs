//! What all reports have in common.

use std::fmt::Display;

use serde::Serialize;

/// What a report comes to. The command exits with 0, 1 or 3 on these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// Bounded, equivalent, valid or agreed. A report without a question of yes or no has this too.
    Yes,
    /// The opposite.
    No,
    /// Neither was shown.
    Unknown,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}

/// Any report. Only the types of this module implement it, so that it can grow.
pub trait Answered: Display + Serialize + Outcome {
    /// What it comes to.
    fn answer(&self) -> Answer {
        self.outcome()
    }

    /// Its JSON on one line, exactly as the command prints it.
    fn to_json(&self) -> String {
        subcount_core::json::line(self)
    }

    /// The report with `notes` before its own, such as those of the [`Import`](crate::Import) that
    /// it is about. No note is listed twice.
    #[must_use]
    fn with_notes(mut self, notes: &[String]) -> Self
    where
        Self: Sized,
    {
        let own = std::mem::replace(self.notes_mut(), notes.to_vec());
        let others = own.into_iter().filter(|note| !notes.contains(note));
        self.notes_mut().extend(others);
        self
    }
}

impl<R: Display + Serialize + Outcome> Answered for R {}

/// Makes a type a report. Users cannot name it, which seals [`Answered`].
pub trait Outcome {
    fn outcome(&self) -> Answer {
        Answer::Yes
    }

    fn notes_mut(&mut self) -> &mut Vec<String>;
}

/// The members of a report, and then its notes.
#[derive(Serialize)]
pub(super) struct Noted<'a, M> {
    #[serde(flatten)]
    pub(super) members: M,
    pub(super) notes: &'a [String],
}
