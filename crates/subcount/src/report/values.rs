//! The report of `eval`.

use std::fmt;

use serde::Serialize;
use subcount_core::{Number, Word, brief};

use super::answer::Outcome;
use super::phrases;
use super::setting::Setting;

/// The values of a function on some words.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Values {
    /// The words.
    #[serde(skip)]
    pub words: Vec<Word>,
    /// The name of each one's FASTA record, if it has one.
    #[serde(skip_serializing_if = "has_no_names")]
    pub names: Vec<Option<String>>,
    /// The value on each.
    pub values: Vec<Number>,
    /// Whether they were taken as cyclic words.
    #[serde(skip)]
    pub cyclic: bool,
    /// The domain and the alphabet.
    #[serde(flatten)]
    pub setting: Setting,
}

fn has_no_names(names: &[Option<String>]) -> bool {
    names.iter().all(Option::is_none)
}

impl Outcome for Values {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Values {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "values {}", self.setting)?;
        let kind = if self.cyclic { "cyclic " } else { "" };
        for (index, (word, value)) in self.words.iter().zip(&self.values).enumerate() {
            let argument = match self.names.get(index) {
                Some(Some(name)) => format!(">{}", brief(name)),
                _ => phrases::word_start(self.setting.alphabet(), word),
            };
            write!(out, "\n  f({kind}{argument}) = {value}")?;
        }
        Ok(())
    }
}
