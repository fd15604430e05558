//! The report of any question that turns out to be past what can be decided.

use std::fmt;

use serde::Serialize;
use subcount_core::Error;

use super::answer::{Answer, Outcome};

/// The answer *unknown*, where a call gave [`Error::Unknown`] and so no report of its own.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "verdict", rename = "unknown")]
#[non_exhaustive]
pub struct Unknown {
    /// Why, as a phrase for people.
    pub reason: String,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
}

impl Unknown {
    /// The report for `error`, if that stands for *unknown* and not for a failure.
    pub fn of(error: &Error) -> Option<Unknown> {
        match error {
            Error::Unknown { reason, .. } => Some(Unknown {
                reason: reason.clone(),
                notes: Vec::new(),
            }),
            _ => None,
        }
    }
}

impl Outcome for Unknown {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        Answer::Unknown
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "unknown\n  {}", self.reason)
    }
}
