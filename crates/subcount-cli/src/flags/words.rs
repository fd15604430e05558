//! The flags for the alphabet and the domain.

use clap::Args;
use subcount::request::{Reading, Restriction, Spelling, WordList};

use super::att::Att;
use crate::paths;

/// The letters, and whether they generate a monoid or a group.
#[derive(Args)]
pub(crate) struct Letters {
    /// The letters, as `abc` or `up,down` [default: those that the input declares, or else those
    /// that appear]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// Work in the free group, where A is the inverse of a
    #[arg(long)]
    group: bool,
    /// Let spaces separate the letters, as in word n-grams, so that any token is a letter
    #[arg(long)]
    tokens: bool,
}

impl Letters {
    pub(crate) fn reading(self) -> Reading {
        Reading {
            alphabet: self.alphabet.map(Spelling::Text),
            group: self.group,
            tokens: self.tokens,
            ..Reading::default()
        }
    }
}

/// The flags that narrow the words down to a language.
#[derive(Args)]
struct Language {
    /// Keep only the words without these subwords
    #[arg(long, value_name = "W,W", allow_hyphen_values = true)]
    forbid: Vec<String>,
    /// Keep only the words that a regular expression matches whole, or that the automaton in a file
    /// accepts
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    within: Option<String>,
}

/// The words on which a question about functions is asked.
#[derive(Args)]
pub(crate) struct Words {
    #[command(flatten)]
    letters: Letters,
    #[command(flatten)]
    language: Language,
    #[command(flatten)]
    att: Att,
}

impl Words {
    pub(crate) fn reading(self) -> Reading {
        Reading {
            forbid: WordList::Joined(self.language.forbid),
            within: self.language.within.map(paths::file_or_text),
            att: self.att.options(),
            ..self.letters.reading()
        }
    }
}

/// The words on which an automaton keeps its runs.
#[derive(Args)]
pub(crate) struct Domain {
    /// Keep only the reduced words of the free group, where A is the inverse of a
    #[arg(long)]
    group: bool,
    #[command(flatten)]
    language: Language,
}

impl Domain {
    pub(crate) fn is_set(&self) -> bool {
        self.group || !self.language.forbid.is_empty() || self.language.within.is_some()
    }

    pub(crate) fn restriction(self) -> Restriction {
        Restriction {
            group: self.group,
            forbid: WordList::Joined(self.language.forbid),
            within: self.language.within.map(paths::file_or_text),
        }
    }
}
