use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::request::{Given, function};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};
use crate::paths;

/// Check a certificate, without running any of the methods that find one
#[derive(Args)]
#[command(after_help = "\
Example:
  subcount check '[ab] - [ba]' --certificate proof.json
  subcount verify proof.json '[ab] - [ba]'")]
pub(crate) struct Verify {
    /// The file that `check`, `equiv` or `range` wrote
    certificate: PathBuf,
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    first: OsString,
    /// The other function, if the certificate is of `equiv`
    #[arg(value_name = "G", allow_hyphen_values = true)]
    second: Option<OsString>,
    /// The certificate is of `equiv --cohomologous`
    #[arg(long)]
    cohomologous: bool,
    #[command(flatten)]
    words: Words,
    #[command(flatten)]
    table: Table,
}

impl Verify {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let functions = [self.first].into_iter().chain(self.second);
        context.report(function::Verify {
            certificate: Given::File(self.certificate),
            functions: functions.map(paths::function).collect::<Result<_>>()?,
            reading: self.table.beside(self.words.reading()),
            cohomologous: self.cohomologous,
        })
    }
}
