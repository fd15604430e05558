//! The flags for the alphabet and the domain.

use clap::Args;
use subcount::Input;

use super::Att;
use crate::context::Context;
use crate::error::{Result, refuse};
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
    pub(crate) group: bool,
    /// Let spaces separate the letters, as in word n-grams, so that any token is a letter
    #[arg(long)]
    tokens: bool,
}

impl Letters {
    pub(crate) fn input(&self, context: &Context) -> Result<Input> {
        let mut input = Input::new().with_limits(&context.limits);
        if let Some(alphabet) = &self.alphabet {
            input = input.with_letters(alphabet)?;
        }
        if self.tokens {
            input = input.with_tokens();
        }
        Ok(if self.group { input.in_group() } else { input })
    }
}

/// The words on which a question is asked.
#[derive(Args)]
pub(crate) struct Words {
    #[command(flatten)]
    letters: Letters,
    /// Keep only the words without these subwords
    #[arg(
        long,
        value_name = "W,W",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    forbid: Vec<String>,
    /// Keep only the words that a regular expression matches whole, or that the automaton in a file
    /// accepts
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    within: Option<String>,
    #[command(flatten)]
    att: Att,
}

impl Words {
    pub(crate) fn names_letters(&self) -> bool {
        self.letters.alphabet.is_some()
    }

    pub(crate) fn input(&self, context: &mut Context) -> Result<Input> {
        if self.forbid.iter().any(|word| word.trim().is_empty()) {
            return refuse(
                "--forbid has an empty entry; to forbid the empty word, and so every word, write ε",
            );
        }
        let mut input = self.letters.input(context)?;
        for word in &self.forbid {
            input = input.forbidding(word);
        }
        let Some(within) = self.within.as_deref() else {
            return Ok(input);
        };
        if paths::is_readable(within) {
            let automaton = context.automaton(within.as_ref(), None, &self.att.input())?;
            return Ok(input.within_automaton(&automaton));
        }
        if paths::is_mistyped_automaton(within) {
            let absence = paths::absence(within);
            return refuse(format!(
                "cannot read the automaton: {absence}; a regular expression of this shape needs \
                 round brackets"
            ));
        }
        Ok(input.within_regex(within))
    }
}
