use std::ffi::OsString;

use clap::Args;
use subcount::Question;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};

/// Put a function to every independent method, and check each witness and the certificate
#[derive(Args)]
#[command(after_help = "Example:\n  subcount crosscheck '[abb] - [bab]'")]
pub(crate) struct Crosscheck {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Crosscheck {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let input = self.table.apply(self.words.input(context)?);
        let problem = context.problem(&input, &[self.function], Vec::new())?;
        context.console.report(Question::new(problem).crosscheck()?)
    }
}
