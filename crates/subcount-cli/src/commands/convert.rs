use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::request::file_names::Content;
use subcount::request::{Ask, function};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};
use crate::paths;

/// Write a counting function and its domain as plain JSON, which the second verifier reads
#[derive(Args)]
#[command(after_help = "\
Example:
  subcount check weights.tsv --certificate proof.json
  subcount convert weights.tsv -o f.json
  python3 subcount_verify.py proof.json f.json")]
pub(crate) struct Convert {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    /// Write to this file
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Convert {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        paths::check_new_output(self.out.as_deref(), Content::Function)?;
        let request = function::Convert {
            function: paths::function(self.function)?,
            reading: self.table.beside(self.words.reading()),
        };
        let mut report = request.ask(context)?;
        let Some(path) = self.out.filter(|path| !paths::is_standard_output(path)) else {
            context.console.print(&report.file())?;
            return Ok(Answer::Yes);
        };
        context.save(&path, Content::Function, &report.file())?;
        report.path = Some(path);
        context.console.report(report)
    }
}
