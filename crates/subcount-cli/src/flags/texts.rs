//! The words to evaluate on.

use std::path::PathBuf;

use clap::Args;
use subcount::Source;

use crate::context::Context;
use crate::error::Result;

/// Words from the command line, or one long word from a file.
#[derive(Args)]
pub(crate) struct Texts {
    /// The words, which may have powers, as in 'a^3 (ab)^2'
    #[arg(value_name = "WORD", required_unless_present = "text")]
    words: Vec<String>,
    /// Take one long word from a file, whose line breaks are ignored, or each record of FASTA
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
}

impl Texts {
    pub(crate) fn sources(&self, context: &mut Context) -> Result<Vec<Source>> {
        let mut sources: Vec<Source> = self
            .words
            .iter()
            .map(|word| Source::new("the word", word))
            .collect();
        if let Some(path) = &self.text {
            sources.push(context.open(path)?);
        }
        Ok(sources)
    }
}
