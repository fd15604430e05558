use std::ffi::OsString;

use clap::Args;
use subcount::Question;
use subcount::report::Answer;

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};

/// Find the exact minimum and maximum, and the extreme growth rates
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount range '[a] - [ab]'
  subcount range '[p] - [n]' --within '(z*pz*n)*z*'")]
pub(crate) struct Range {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Range {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let input = self.table.apply(self.words.input(context)?);
        let problem = context.problem(&input, &[self.function], Vec::new())?;
        context.console.report(Question::new(problem).range()?)
    }
}
