use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use subcount::report::Answer;
use subcount::{Certificate, Question};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words};

/// Check a certificate, without running any of the methods that find one
#[derive(Args)]
#[command(after_help = "\
Example:
  subcount check '[ab] - [ba]' --certificate proof.json
  subcount verify proof.json '[ab] - [ba]'")]
pub(crate) struct Verify {
    /// The file that `check` or `equiv` wrote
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
        let certificate =
            Certificate::read(&context.open_saved(&self.certificate)?, &context.limits)?;
        let functions: Vec<OsString> = [self.first].into_iter().chain(self.second).collect();
        let input = self.table.apply(self.words.input(context)?);
        let question = Question::new(context.problem(&input, &functions, Vec::new())?);
        context.console.report(
            question
                .with_cohomologous(self.cohomologous)
                .verify(&certificate)?,
        )
    }
}
