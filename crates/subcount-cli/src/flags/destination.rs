//! The flags for writing an automaton.

use std::path::{Path, PathBuf};

use clap::Args;
use subcount::report::{Answer, Written};
use subcount::request::{Output, Spelling};
use subcount::{Automaton, Format};

use super::choice::one_of;
use crate::context::Context;
use crate::error::Result;
use crate::paths;

/// Where an automaton goes, and in which format.
#[derive(Args)]
pub(crate) struct Destination {
    /// The format; openfst is text, and fst is binary [default: the one that the extension of OUT implies, or else json]
    #[arg(long, value_name = "FORMAT", value_parser = one_of::<Format>())]
    to: Option<Format>,
    /// Write to this file; openfst also writes OUT.syms
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
    /// In DOT, highlight the runs on a witness of unboundedness
    #[arg(long)]
    witness: bool,
    /// In DOT, highlight the runs on this word
    #[arg(long, value_name = "WORD")]
    highlight: Option<String>,
}

impl Destination {
    fn output(&self) -> Output {
        Output {
            to: self.to,
            name: self.out.clone(),
            witness: self.witness,
            highlight: self.highlight.clone().map(Spelling::Text),
        }
    }

    /// The format that was named or implied. It fails if these flags do not fit together.
    pub(crate) fn format(&self) -> Result<Option<Format>> {
        Ok(self.output().format()?)
    }

    /// Writes `automaton`. If that has the values of the one in the file `original`, it may take
    /// its place.
    pub(crate) fn write(
        &self,
        automaton: &Automaton,
        original: Option<&Path>,
        context: &mut Context,
    ) -> Result<Answer> {
        let export = self.output().export(automaton, context)?;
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
        context.saving(|files| files.save_export(path, &export, original))?;
        context.console.report(Written::new(path, automaton))
    }
}
