//! The flags for writing an automaton.

use std::path::{Path, PathBuf};

use clap::Args;
use subcount::report::{Answer, Written};
use subcount::{Automaton, AutomatonQuestion, Export, Format, Input, Source, Word};

use super::choice::one_of;
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::paths;

/// Where an automaton goes, and in which format.
#[derive(Args)]
pub(crate) struct Destination {
    /// The format; openfst is text, and fst is binary [default: the one that the extension of OUT implies, or else json]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    to: Option<Format>,
    /// Write to this file; openfst also writes OUT.syms
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
    /// In DOT, highlight the runs on a witness of unboundedness
    #[arg(long, conflicts_with = "highlight")]
    witness: bool,
    /// In DOT, highlight the runs on this word
    #[arg(long, value_name = "WORD")]
    highlight: Option<String>,
}

impl Destination {
    pub(crate) fn format(&self) -> Option<Format> {
        self.to.or_else(|| Format::of_path(self.out.as_deref()?))
    }

    pub(crate) fn reject_picture(&self) -> Result<()> {
        self.out.as_deref().map_or(Ok(()), paths::reject_picture)
    }

    /// Writes `automaton`. If that has the values of the one in the file `original`, it may take
    /// its place.
    pub(crate) fn write(
        &self,
        automaton: &Automaton,
        original: Option<&Path>,
        context: &Context,
    ) -> Result<Answer> {
        self.reject_picture()?;
        let export = self.export(automaton, context)?;
        for warning in &export.warnings {
            context.console.warn(warning);
        }
        let Some(path) = self
            .out
            .as_deref()
            .filter(|path| !paths::is_standard_output(path))
        else {
            if export.is_binary() {
                context.console.print_binary(export.bytes())?;
                return Ok(Answer::Yes);
            }
            if export.symbols.is_some() {
                context.console.inform(
                    "the labels number the letters from 1; with -o, a symbol table is written too",
                );
            }
            context.console.print(&export.text)?;
            return Ok(Answer::Yes);
        };
        context.files.save_export(path, &export, original)?;
        context.console.report(Written::new(path, automaton))
    }

    fn export(&self, automaton: &Automaton, context: &Context) -> Result<Export> {
        let format = self.format().unwrap_or(Format::Json);
        if !self.witness && self.highlight.is_none() {
            return Ok(automaton.export(format, &context.limits)?);
        }
        if format != Format::Dot {
            return refuse("only a picture can highlight a word: add --to dot");
        }
        Ok(automaton.picture(&self.highlighted(automaton, context)?, &context.limits)?)
    }

    fn highlighted(&self, automaton: &Automaton, context: &Context) -> Result<Word> {
        if let Some(word) = &self.highlight {
            let input = Input::new()
                .with_alphabet(automaton.alphabet())
                .with_limits(&context.limits);
            return Ok(input
                .read([], [Source::new("the word", word)])?
                .words
                .remove(0));
        }
        let report = AutomatonQuestion::new(automaton)
            .with_limits(&context.limits)
            .bounded()?;
        if let Some(word) = report.example() {
            return Ok(word);
        }
        let verdict = report.ruling.name();
        context.console.inform(&format!(
            "there is no witness to highlight: the verdict is {verdict}"
        ));
        Ok(Word::new())
    }
}
