use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use subcount::Method;
use subcount::report::{Answer, Answered};
use subcount::request::file_names::Content;
use subcount::request::{Ask, Given, function};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{FUNCTION, Table, Words, one_of};
use crate::lines::Lines;
use crate::paths;

/// Decide whether a counting function is bounded
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount check '[ab] - [ba]' --alphabet abc
  subcount check weights.tsv --certificate proof.json
  subcount check '[a] - [b]' --within '(ab|ba)*'")]
pub(crate) struct Check {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true, required_unless_present = "batch")]
    function: Option<OsString>,
    /// Check the expression on each line of a file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["function", "certificate"])]
    batch: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

/// Decide whether two counting functions differ by a bounded one
#[derive(Args)]
#[command(after_help = "\
Examples:
  subcount equiv '[ab]' '[ba]'
  subcount equiv 'phi[aa] + phi[ab] + phi[aB]' 0 --group --cohomologous")]
pub(crate) struct Equiv {
    #[arg(value_name = "F", help = FUNCTION, allow_hyphen_values = true)]
    first: OsString,
    /// The other function
    #[arg(value_name = "G", allow_hyphen_values = true)]
    second: OsString,
    /// In a free group, also allow a homomorphism: decide equality in bounded cohomology
    #[arg(long)]
    cohomologous: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(Args)]
struct Options {
    #[command(flatten)]
    words: Words,
    /// The method [default: the fastest for the domain]
    #[arg(long, value_parser = one_of::<Method>())]
    method: Option<Method>,
    /// Write a proof of the verdict, which `verify` checks
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    table: Table,
}

impl Check {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        match self.batch {
            Some(path) => self.options.check_lines(path, context),
            None => self.options.check(self.function, false, context),
        }
    }
}

impl Equiv {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        self.options
            .check([self.first, self.second], self.cohomologous, context)
    }
}

impl Options {
    fn check(
        self,
        functions: impl IntoIterator<Item = OsString>,
        cohomologous: bool,
        context: &mut Context,
    ) -> Result<Answer> {
        paths::check_new_output(self.certificate.as_deref(), Content::Certificate)?;
        let functions = functions.into_iter().map(paths::function);
        let request = function::Check {
            functions: functions.collect::<Result<_>>()?,
            reading: self.table.beside(self.words.reading()),
            method: self.method,
            cohomologous,
            certify: self.certificate.is_some(),
        };
        let report = request.ask(context)?;
        if let (Some(path), Some(certificate)) = (self.certificate, &report.certificate) {
            context.save(&path, Content::Certificate, &certificate.to_json())?;
        }
        context.console.report(report)
    }

    fn check_lines(self, path: PathBuf, context: &mut Context) -> Result<Answer> {
        let request = function::CheckLines {
            lines: Given::File(path),
            reading: self.words.reading(),
            method: self.method,
        };
        let batch = request.ask(context)?;
        let console = &context.console;
        let of_domain = console.noted();
        let (mut lines, mut all_bounded) = (Lines::new(console, &context.progress), true);
        for (number, report) in (1_u64..).zip(batch.reports()?) {
            if lines.reader_has_left() {
                // The lines that are left unchecked may be unbounded.
                return Ok(if all_bounded {
                    Answer::Unknown
                } else {
                    Answer::No
                });
            }
            let report = report?.with_notes(&of_domain);
            console.notes(&report.setting.notes)?;
            all_bounded &= report.verdict.is_bounded();
            lines.push(&if console.json {
                report.to_json()
            } else {
                format!("{number}: {}", report.summary())
            })?;
        }
        lines.flush()?;
        Ok(all_bounded.into())
    }
}
