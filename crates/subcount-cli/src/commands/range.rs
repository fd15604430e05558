use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::request::function;

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};
use crate::paths;

/// Find the exact minimum and maximum, and the extreme growth rates
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount range '[a] - [ab]'
  subcount range '[p] - [n]' --within '(z*pz*n)*z*'")]
pub(crate) struct Range {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    function: OsString,
    /// Write a proof of each number, which `verify` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Range {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let request = function::Range {
            function: paths::function(self.function)?,
            reading: self.table.beside(self.words.reading()),
            certify: self.certificate.is_some(),
        };
        context.certified(request, self.certificate.as_deref())
    }
}
