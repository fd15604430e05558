use std::path::PathBuf;

use clap::Args;
use subcount::Format;
use subcount::report::Answer;
use subcount::request::cases::{self, Handed};
use subcount::request::{Ask, Given, Report};

use crate::context::Context;
use crate::error::Result;
use crate::flags::{Shape, one_of};
use crate::signals;

/// Test subcount's methods, or an outside solver or reduction, on cases with a known answer
#[derive(Args)]
#[command(after_help = "\
CMD is split into words as a shell would, but no shell runs it. {} is the file with the case.
The flags for OpenFst and HFST apply to what a reduction prints, and to --within.

Examples:
  subcount fuzz --cases 10000
  subcount fuzz --solver 'python3 solver.py {}' --as function
  subcount fuzz --reduction './reduce {}'
  subcount fuzz --automata min-plus --states 5 --solver './limited {}'")]
pub(crate) struct Fuzz {
    /// A program whose last line of output starts with the word bounded, unbounded or unknown
    #[arg(long, value_name = "CMD")]
    solver: Option<String>,
    /// What the solver gets [default: ambiguous]
    #[arg(long = "as", value_name = "KIND", value_parser = one_of::<Handed>())]
    kind: Option<Handed>,
    /// The format that the solver gets [default: json]
    #[arg(long, value_name = "FORMAT", value_parser = one_of::<Format>())]
    to: Option<Format>,
    /// A program that gets the case as JSON, and prints an automaton that is bounded exactly when
    /// the case is
    #[arg(long, value_name = "CMD")]
    reduction: Option<String>,
    /// OpenFst's symbol table for what the reduction prints
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    /// The seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most cases [default: 1000, or no end with --time]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// Start no case after this long
    #[arg(long, value_name = "SECONDS")]
    time: Option<f64>,
    /// How long the program may take on one case [default: 10]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// Go on after a failure
    #[arg(long)]
    keep_going: bool,
    /// The folder in which failures are saved
    #[arg(long, value_name = "DIR", default_value = "subcount-failures")]
    out: PathBuf,
    /// Run only this saved case
    #[arg(long, value_name = "CASE")]
    replay: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
}

impl Fuzz {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        signals::stop_on_interrupt(context.progress.clone())?;
        let request = cases::Fuzz {
            solver: self.solver.map(Given::Text),
            reduction: self.reduction.map(Given::Text),
            symbols: self.symbols.map(Given::File),
            kind: self.kind,
            to: self.to,
            seed: self.seed,
            cases: self.cases,
            time: self.time,
            timeout: self.timeout,
            keep_going: self.keep_going,
            out: Some(Given::File(self.out)),
            replay: self.replay.map(Given::File),
            shape: self.shape.options(),
        };
        let report = Report::from(request.ask(context)?);
        context.console.report(report)
    }
}
