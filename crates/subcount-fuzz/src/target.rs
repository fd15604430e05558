//! What is being fuzzed, and how its answer on one case is judged.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use subcount_automata::{Automaton, AutomatonInput, Encoding, Format};
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Domain, Error, Limit, Limits, Result, Source, Verdict};
use subcount_crosscheck::{Opinion, crosscheck, divided_limits};

use crate::automata::AutomatonCase;
use crate::case::Case;
use crate::excerpt::excerpt;
use crate::failure::{Evidence, FailureKind, Judged};
use crate::outside::{ANSWER_KEPT, files, last_line, run};
use crate::process::Program;
use crate::reduction::{AUTOMATON_KEPT, OutputReader, rule_on};
use crate::trial::Subject;

type Closure = dyn Fn(&CountingFunction, &Domain) -> Option<bool> + Send + Sync;

type AutomatonClosure = dyn Fn(&Automaton) -> Option<bool> + Send + Sync;

type Hosted = dyn Fn(Subject<'_>) -> Result<Reply> + Send + Sync;

/// What a routine in another language made of a case.
#[derive(Debug)]
pub enum Reply {
    /// It is a solver, and said true for bounded or `None` for unknown.
    Said(Option<bool>),
    /// It is a reduction, and gave this automaton, which was read with these notes.
    Reduced(Arc<Automaton>, Vec<String>),
    /// It failed, in the way that this text describes. That may have several lines.
    Crashed(String),
}

/// A solver or a reduction in this process, for functions and automata alike. Its error ends the
/// run.
pub fn hosted_target(
    routine: impl Fn(Subject<'_>) -> Result<Reply> + Send + Sync + 'static,
) -> Target {
    Target(Kind::Hosted(Arc::new(routine)))
}

#[derive(Clone, Default)]
enum Kind {
    #[default]
    Own,
    Solver(Program, Option<(Format, Encoding)>),
    Reduction(Program, Arc<OutputReader>),
    Closure(Arc<Closure>),
    AutomatonClosure(Arc<AutomatonClosure>),
    Hosted(Arc<Hosted>),
}

/// What a [`Fuzzer`](crate::Fuzzer) tests. The default is subcount's own methods, against each
/// other and the planted answer.
///
/// A command is split into words as a shell would, but no shell runs it. `{}` stands for the file
/// with the case.
#[derive(Clone, Default)]
pub struct Target(Kind);

/// How a target did on one case.
pub(crate) enum Outcome {
    /// It was right, or its answer is unknown. The notes are those on a reduction's automaton.
    Passed {
        is_unknown: bool,
        notes: Vec<String>,
    },
    Failed(FailureKind, Box<Evidence>),
}

impl Outcome {
    pub(crate) fn notes(&self) -> &[String] {
        match self {
            Outcome::Passed { notes, .. } => notes,
            Outcome::Failed(_, evidence) => &evidence.notes,
        }
    }
}

impl Target {
    /// A program that gets the function as JSON. The first word of its last line is `bounded`,
    /// `unbounded` or `unknown`.
    ///
    /// # Errors
    /// If the command is empty, or its quotes do not match.
    pub fn function_solver(command: &str) -> Result<Target> {
        Ok(Target(Kind::Solver(Program::parse(command)?, None)))
    }

    /// A program that gets an encoding of the function, and answers as a
    /// [`function_solver`](Self::function_solver). If the case is an automaton, it gets that.
    ///
    /// # Errors
    /// If the command is malformed, or the format cannot hold the encoding.
    pub fn automaton_solver(command: &str, encoding: Encoding, format: Format) -> Result<Target> {
        Ok(Target(Kind::Solver(
            Program::parse(command)?,
            Some(Format::pair(Some(format), Some(encoding))?),
        )))
    }

    /// A program that gets the case as JSON, and prints an automaton that is bounded exactly when
    /// the case is.
    ///
    /// # Errors
    /// If the command is malformed.
    pub fn reduction(command: &str) -> Result<Target> {
        Target::reduction_read_by(command, &AutomatonInput::new(), None)
    }

    /// A [`reduction`](Self::reduction) whose output is read by `input`, with the symbol table
    /// `symbols` if it is OpenFst's and has one.
    ///
    /// # Errors
    /// If the command is malformed, or the symbol table cannot be read.
    pub fn reduction_read_by(
        command: &str,
        input: &AutomatonInput,
        symbols: Option<&Source>,
    ) -> Result<Target> {
        let reader = Arc::new(OutputReader::new(input, symbols)?);
        Ok(Target(Kind::Reduction(Program::parse(command)?, reader)))
    }

    /// A solver in this process, which gives true for bounded and `None` for unknown. A panic is a
    /// crash, and no time-out applies.
    pub fn closure(
        solver: impl Fn(&CountingFunction, &Domain) -> Option<bool> + Send + Sync + 'static,
    ) -> Target {
        Target(Kind::Closure(Arc::new(solver)))
    }

    /// The same for [`Fuzzer::run_automata`](crate::Fuzzer::run_automata).
    pub fn automaton_closure(
        solver: impl Fn(&Automaton) -> Option<bool> + Send + Sync + 'static,
    ) -> Target {
        Target(Kind::AutomatonClosure(Arc::new(solver)))
    }

    /// The arguments of `subcount fuzz` that ask for this target, unless only the library has it.
    pub(crate) fn arguments(&self) -> Option<Vec<String>> {
        let mut arguments = Vec::new();
        match &self.0 {
            Kind::Own => {}
            Kind::Closure(_) | Kind::AutomatonClosure(_) | Kind::Hosted(_) => return None,
            Kind::Reduction(program, reader) => {
                arguments.extend(["--reduction", &program.command]);
                arguments.extend(reader.arguments());
            }
            Kind::Solver(program, None) => {
                arguments.extend(["--solver", &program.command, "--as", "function"]);
            }
            Kind::Solver(program, Some((format, encoding))) => {
                arguments.extend(["--solver", &program.command]);
                let is_implied = Format::pair(Some(*format), None)
                    .is_ok_and(|(_, implied)| implied == *encoding);
                if !is_implied {
                    arguments.extend(["--as", encoding.name()]);
                }
                if *format != Format::Json {
                    arguments.extend(["--to", format.name()]);
                }
            }
        }
        Some(arguments.into_iter().map(str::to_owned).collect())
    }

    pub(crate) fn is_outside(&self) -> bool {
        matches!(self.0, Kind::Solver(..) | Kind::Reduction(..))
    }

    pub(crate) fn judge(
        &self,
        case: Subject<'_>,
        timeout: Duration,
        limits: &Limits,
        is_stopped: impl Fn() -> bool,
    ) -> Result<Outcome> {
        let mut evidence = Evidence::default();
        let expected = case.is_bounded();
        let said = match (&self.0, case) {
            (Kind::Hosted(routine), _) => match routine(case)? {
                Reply::Said(answer) => Ok(answer),
                Reply::Crashed(detail) => Err((FailureKind::Crash, detail)),
                Reply::Reduced(automaton, notes) => {
                    evidence.notes = notes;
                    Ok(rule_on(automaton, expected, &mut evidence, limits)?)
                }
            },
            (Kind::Own, Subject::Function(case)) => caught(|| own_answer(case, limits))?,
            (Kind::Own, Subject::Automaton(case)) => caught(|| own_ruling(case, limits))?,
            (Kind::Closure(solver), Subject::Function(case)) => {
                caught(|| Ok(Ok(solver(&case.function, &case.domain))))?
            }
            (Kind::AutomatonClosure(solver), Subject::Automaton(case)) => {
                caught(|| Ok(Ok(solver(case.automaton()))))?
            }
            (Kind::Closure(_) | Kind::Solver(_, None), Subject::Automaton(_)) => {
                return Err(invalid(
                    "this solver takes functions, and the cases are automata",
                ));
            }
            (Kind::AutomatonClosure(_), Subject::Function(_)) => {
                return Err(invalid(
                    "this solver takes automata, and the cases are functions",
                ));
            }
            (Kind::Solver(program, form), _) => {
                evidence.inputs = files(case, *form, limits)?;
                run(program, &mut evidence, timeout, ANSWER_KEPT, is_stopped)?
                    .and_then(|run| last_line(&run))
            }
            (Kind::Reduction(program, reader), _) => {
                evidence.inputs = files(case, None, limits)?;
                match run(program, &mut evidence, timeout, AUTOMATON_KEPT, is_stopped)? {
                    Ok(run) => reader.answer(run, expected, &mut evidence, limits)?,
                    Err(failed) => Err(failed),
                }
            }
        };
        let (kind, detail) = match said {
            Ok(Some(bounded)) if bounded != expected => {
                let subject = if evidence.reduced.is_some() {
                    "its automaton is"
                } else {
                    "it said"
                };
                (
                    FailureKind::Wrong,
                    format!(
                        "{subject} {}",
                        if bounded { "bounded" } else { "unbounded" }
                    ),
                )
            }
            Ok(answer) => {
                return Ok(Outcome::Passed {
                    is_unknown: answer.is_none(),
                    notes: evidence.notes,
                });
            }
            Err(failed) => failed,
        };
        Ok(Outcome::Failed(
            kind,
            Box::new(Evidence { detail, ..evidence }),
        ))
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Own => out.write_str("subcount's own methods"),
            Kind::Solver(program, _) | Kind::Reduction(program, _) => program.fmt(out),
            Kind::Closure(_) | Kind::AutomatonClosure(_) | Kind::Hosted(_) => {
                out.write_str("a closure")
            }
        }
    }
}

/// A panic is a crash.
fn caught(answer: impl FnOnce() -> Result<Judged<Option<bool>>>) -> Result<Judged<Option<bool>>> {
    catch_unwind(AssertUnwindSafe(answer)).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let detail = match formatted.or(panic.downcast_ref::<&str>().copied()) {
            Some(message) => format!("it panicked: {}", excerpt(message)),
            None => "it panicked".to_owned(),
        };
        Ok(Err((FailureKind::Crash, detail)))
    })
}

/// The oracle's verdict, once the verifier has accepted its certificate.
fn own_ruling(case: &AutomatonCase, limits: &Limits) -> Result<Judged<Option<bool>>> {
    match AutomatonCase::proved(case.automaton(), limits) {
        Ok(certificate) => Ok(Ok(certificate.map(|proof| proof.claims_bounded()))),
        Err(Error::Invalid { cause, .. }) => Ok(Err((FailureKind::Wrong, cause))),
        Err(error) => Err(error),
    }
}

fn own_answer(case: &Case, limits: &Limits) -> Result<Judged<Option<bool>>> {
    // Many quick cases find more than a few slow ones, so the costly methods get very little room.
    let costly = divided_limits(limits, 4_000).with(Limit::Search, limits.get(Limit::Search) / 400);
    let crosscheck = crosscheck(&case.function, &case.domain, limits, &costly)?;
    let describe = |opinion: &Opinion| match (&opinion.verdict, &opinion.remark) {
        (None, _) => format!("{} skipped", opinion.name),
        (Some(Verdict::Bounded), _) => format!("{} bounded", opinion.name),
        (Some(_), None) => format!("{} unbounded", opinion.name),
        (Some(_), Some(fault)) => format!("{} unbounded, but {fault}", opinion.name),
    };
    Ok(crosscheck.bounded().map(Some).ok_or_else(|| {
        let answers = crosscheck
            .opinions
            .iter()
            .map(describe)
            .chain(crosscheck.certificate_fault.clone());
        (
            FailureKind::Wrong,
            format!(
                "the methods disagree: {}",
                answers.collect::<Vec<_>>().join("; ")
            ),
        )
    }))
}
