use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use subcount::report::{self, Answer};
use subcount::{AutomatonCase, Case, Encoding, Format, Fuzzer, Report, Target};

use crate::context::Context;
use crate::error::{Result, refuse};
use crate::flags::{Shape, one_of};
use crate::signals;

const KINDS: [&str; 4] = ["ambiguous", "deterministic", "cra", "function"];

/// Test subcount's methods, or an outside solver or reduction, on cases with a known answer
#[derive(Args)]
#[command(after_help = "\
CMD is split into words as a shell would, but no shell runs it. {} is the file with the case.

Examples:
  subcount fuzz --cases 10000
  subcount fuzz --solver 'python3 solver.py {}' --as function
  subcount fuzz --reduction './reduce {}'
  subcount fuzz --automata min-plus --states 5 --solver './limited {}'")]
pub(crate) struct Fuzz {
    /// A program whose last line of output starts with the word bounded, unbounded or unknown
    #[arg(long, value_name = "CMD", conflicts_with = "reduction")]
    solver: Option<String>,
    /// What the solver gets [default: ambiguous]
    #[arg(long = "as", value_name = "KIND", requires = "solver", conflicts_with = "automata", value_parser = KINDS)]
    kind: Option<String>,
    /// The format that the solver gets [default: json]
    #[arg(long, value_name = "FORMAT", requires = "solver", value_parser = one_of(Format::ALL, Format::name))]
    to: Option<Format>,
    /// A program that gets the case as JSON, and prints an automaton that is bounded exactly when
    /// the case is
    #[arg(long, value_name = "CMD")]
    reduction: Option<String>,
    /// The seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most cases [default: 1000, or no end with --time]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// Start no case after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// How long the program may take on one case
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// Go on after a failure
    #[arg(long)]
    keep_going: bool,
    /// The folder in which failures are saved
    #[arg(long, value_name = "DIR", default_value = "subcount-failures")]
    out: PathBuf,
    /// Run only this saved case
    #[arg(long, value_name = "CASE", conflicts_with_all = ["cases", "time"])]
    replay: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a positive number of seconds, such as 10 or 0.3")
}

/// Replays a saved failure, whose file tells whether it is a function or an automaton.
fn replay(fuzzer: &Fuzzer, path: &Path, context: &mut Context) -> Result<Answer> {
    fn saved_at<C>(mut found: Report<C>, path: &Path) -> Report<C> {
        for failure in &mut found.failures {
            failure.path = Some(path.to_owned());
        }
        found
    }
    let file = if path.is_dir() {
        path.join("case.json")
    } else {
        path.to_owned()
    };
    let source = context.open_saved(&file)?;
    let Context {
        console,
        limits,
        progress,
        ..
    } = context;
    if AutomatonCase::is_saved_in(&source) {
        let found = fuzzer.replay_automaton(&AutomatonCase::read(&source, limits)?, progress)?;
        return console.report(report::Fuzz::new(fuzzer, saved_at(found, path), progress));
    }
    let found = fuzzer.replay(&Case::read(&source, limits)?, progress)?;
    console.report(report::Fuzz::new(fuzzer, saved_at(found, path), progress))
}

impl Fuzz {
    pub(crate) fn run(self, context: &mut Context) -> Result<Answer> {
        let fuzzer = self.fuzzer(context)?;
        let progress = &context.progress.clone();
        signals::stop_on_interrupt(progress.clone())?;
        if let Some(path) = &self.replay {
            return replay(&fuzzer, path, context);
        }
        if let Some(generator) = self.shape.automata(context)? {
            let found = fuzzer.run_automata(&generator, progress)?;
            return context
                .console
                .report(report::Fuzz::new(&fuzzer, found, progress));
        }
        let found = fuzzer.run(progress)?;
        context
            .console
            .report(report::Fuzz::new(&fuzzer, found, progress))
    }

    fn fuzzer(&self, context: &mut Context) -> Result<Fuzzer> {
        let mut fuzzer = Fuzzer::new(self.target()?)
            .with_generator(self.shape.generator(context)?)
            .with_seed(self.seed)
            .with_timeout(self.timeout)
            .with_keep_going(self.keep_going)
            .with_folder(&self.out);
        if let Some(cases) = self.cases {
            fuzzer = fuzzer.with_cases(cases);
        }
        if let Some(time) = self.time {
            fuzzer = fuzzer.with_time(time);
        }
        Ok(fuzzer)
    }

    fn target(&self) -> Result<Target> {
        if let Some(command) = &self.reduction {
            return Ok(Target::reduction(command)?);
        }
        let Some(command) = &self.solver else {
            return Ok(Target::default());
        };
        let kind = self.kind.as_deref();
        if kind == Some("function") {
            if self.to.is_some_and(|format| format != Format::Json) {
                return refuse("a function is given only as json; the other formats hold automata");
            }
            return Ok(Target::function_solver(command)?);
        }
        let encoding = Encoding::ALL
            .iter()
            .copied()
            .find(|encoding| Some(encoding.name()) == kind);
        let (format, encoding) = Format::pair(self.to, encoding)?;
        Ok(Target::automaton_solver(command, encoding, format)?)
    }
}
