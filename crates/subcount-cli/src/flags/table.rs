//! The flags that settle how a table is read.

use clap::Args;
use subcount::Input;

/// The header and the columns.
#[derive(Args)]
#[command(next_help_heading = "Tables")]
pub(crate) struct Table {
    /// The first row is a header
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is a term like the others
    #[arg(long)]
    no_header: bool,
    /// The two columns to read, by name or by number from 1
    #[arg(long, value_name = "WORD,COEFFICIENT", value_parser = columns)]
    columns: Option<(String, String)>,
}

impl Table {
    pub(crate) fn apply(&self, mut input: Input) -> Input {
        if self.header || self.no_header {
            input = input.with_header(self.header);
        }
        match &self.columns {
            Some((word, coefficient)) => input.with_columns(word, coefficient),
            None => input,
        }
    }
}

fn columns(text: &str) -> Result<(String, String), &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [word, coefficient]
            if !word.is_empty() && !coefficient.is_empty() && word != coefficient =>
        {
            Ok((word.to_owned(), coefficient.to_owned()))
        }
        _ => Err("expected two different columns, as in kmer,weight or 3,1"),
    }
}
