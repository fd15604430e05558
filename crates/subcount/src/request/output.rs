//! The options that say how to write an automaton.

use std::path::PathBuf;

use serde::Deserialize;
use subcount_automata::{Automaton, Export, Format};
use subcount_core::error::invalid;
use subcount_core::{Result, Word};

use super::choice;
use super::file_names::Content;
use super::host::Host;
use super::reading::words_of;
use super::words::Spelling;
use crate::automaton_question::AutomatonQuestion;

/// How to write an automaton. The front end saves the result.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Output {
    /// The format. By default it is the one that the extension of `name` implies, or else JSON.
    #[serde(deserialize_with = "choice::optional")]
    pub to: Option<Format>,
    /// The name under which it is going to be saved.
    pub name: Option<PathBuf>,
    /// Whether to highlight, in DOT, the runs on a witness of unboundedness.
    pub witness: bool,
    /// Or else the word whose runs to highlight.
    pub highlight: Option<Spelling>,
}

impl Output {
    /// The format that was named, or that the name implies.
    ///
    /// # Errors
    /// If the options do not fit together. So a front end can call this before any costly work.
    pub fn format(&self) -> Result<Option<Format>> {
        if let Some(name) = &self.name {
            self.content().check_name(name)?;
        }
        if self.witness && self.highlight.is_some() {
            return Err(invalid("give --witness or --highlight, not both"));
        }
        let format = self.to.or_else(|| Format::of_path(self.name.as_deref()?));
        if self.highlights() && format != Some(Format::Dot) {
            return Err(invalid("only a picture can highlight a word: add --to dot"));
        }
        Ok(format)
    }

    /// Writes `automaton`, and shows what the format loses.
    pub fn export(self, automaton: &Automaton, host: &mut dyn Host) -> Result<Export> {
        let format = self.format()?.unwrap_or_default();
        if let Some(name) = &self.name
            && let Some(remark) = self.content().remark_on_name(name)
        {
            host.inform(&remark);
        }
        let export = if self.highlights() {
            automaton.picture(&self.highlighted(automaton, host)?, host.limits())?
        } else {
            automaton.export(format, host.limits())?
        };
        for warning in &export.warnings {
            host.warn(warning)?;
        }
        Ok(export)
    }

    fn content(&self) -> Content {
        self.to.map_or(Content::Automaton, Content::Named)
    }

    fn highlights(&self) -> bool {
        self.witness || self.highlight.is_some()
    }

    fn highlighted(self, automaton: &Automaton, host: &mut dyn Host) -> Result<Word> {
        if let Some(word) = self.highlight {
            return Ok(words_of(automaton, &[word.source("the word")?], host)?.remove(0));
        }
        let report = AutomatonQuestion::new(automaton)
            .with_limits(host.limits())
            .bounded()?;
        if let Some(word) = report.example() {
            return Ok(word);
        }
        let verdict = report.ruling.name();
        host.inform(&format!(
            "there is no witness to highlight: the verdict is {verdict}"
        ));
        Ok(Word::new())
    }
}
