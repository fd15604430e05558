//! The report of `fuzz`.

use std::borrow::Cow;
use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::{Limits, Progress, printable};
use subcount_fuzz::{
    AutomatonCase, Case, Failure, Fuzzer, Report, Setup, excerpt, notes_on_returned,
};

use super::answer::{Answer, Outcome};
use super::automaton::AutomatonBounded;
use super::automaton::listing::{description, listing};
use super::phrases;
use super::saved_case::{SavedAutomaton, SavedFunction};
use super::unknown::LimitMember;

/// Starts a line that continues the one above it.
const INDENT: &str = "\n    ";

/// What a run of the fuzzer found, with the command that replays each failure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fuzz<C = Case> {
    /// The counts and the failures.
    pub found: Report<C>,
    /// Whether the run was stopped before its end.
    pub interrupted: bool,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
    setup: Setup,
}

/// How the report shows a kind of case. Nothing outside this crate can name it.
pub trait Shown {
    fn expected(&self) -> &'static str;

    /// The case and its answer, as a sentence. An automaton follows it on indented lines.
    fn claim(&self) -> String;

    /// An object whose one member is the case.
    fn member(&self) -> impl Serialize;
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Member<T> {
    Function(T),
    Automaton(T),
}

impl Shown for Case {
    fn expected(&self) -> &'static str {
        self.answer()
    }

    fn claim(&self) -> String {
        format!(
            "{} is {} {}",
            self.function(),
            self.answer(),
            phrases::domain(self.domain())
        )
    }

    fn member(&self) -> impl Serialize {
        Member::Function(SavedFunction::of(self))
    }
}

impl Shown for AutomatonCase {
    fn expected(&self) -> &'static str {
        self.answer()
    }

    fn claim(&self) -> String {
        let automaton = self.automaton();
        format!(
            "this {} is {} over {}:{INDENT}{}",
            description(automaton),
            self.answer(),
            automaton.alphabet(),
            listing(automaton).join(INDENT)
        )
    }

    fn member(&self) -> impl Serialize {
        Member::Automaton(SavedAutomaton(self.automaton()))
    }
}

impl<C> Fuzz<C> {
    /// The report on what `fuzzer` has `found`, in a run or a replay that `progress` watched.
    pub fn new(fuzzer: &Fuzzer, found: Report<C>, progress: &Progress) -> Fuzz<C> {
        Fuzz {
            notes: found.notes.clone(),
            found,
            interrupted: progress.is_stopped(),
            setup: Setup::of(fuzzer),
        }
    }

    /// The report of `automaton bounded` on the automaton that a wrong reduction gave.
    #[doc(hidden)]
    pub fn ruling_of(failure: &Failure<C>) -> Option<AutomatonBounded> {
        // The limits only word the advice on an unknown, which is no failure.
        let (ruling, limits) = (failure.ruling()?.clone(), Limits::default());
        let mut report = AutomatonBounded::new(failure.returned()?, None, ruling, &limits);
        report.notes = notes_on_returned(failure).to_vec();
        Some(report)
    }

    /// Writes what the target gave back. All of that is untrusted, and may be of any length.
    fn write_evidence(failure: &Failure<C>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(automaton), Some(report)) = (failure.returned(), Self::ruling_of(failure)) {
            let alphabet = excerpt(&automaton.alphabet().to_string());
            if let Some(function) = failure.computes() {
                let function = excerpt(&function.to_string());
                write!(out, "\n  its automaton computes {function} over {alphabet}")?;
            } else {
                let (kind, lines) = (description(automaton), listing(automaton).join(INDENT));
                write!(
                    out,
                    "\n  it gave this {kind} over {alphabet}:{INDENT}{lines}"
                )?;
                write!(out, "\n  {}", excerpt(&report.ruling.reason))?;
            }
            if let Some(words) = report.growing_words() {
                write!(
                    out,
                    "\n  its values are unbounded on the words {}",
                    excerpt(&words)
                )?;
            }
        }
        if let Some(errors) = failure.stderr() {
            write!(
                out,
                "\n  its standard error:{INDENT}{}",
                errors.replace('\n', INDENT)
            )?;
        }
        Ok(())
    }

    fn right(&self) -> u64 {
        self.found
            .cases
            .saturating_sub(self.found.unknown)
            .saturating_sub(self.found.failed)
    }

    /// There is none unless the failure was saved, and the command can run the target.
    fn replay_command(&self, failure: &Failure<C>) -> Option<String> {
        let path = failure.path.as_ref()?.to_string_lossy();
        let mut command = format!("subcount fuzz --replay {}", shlex::try_quote(&path).ok()?);
        for argument in self.setup.arguments.as_ref()? {
            command += &format!(" {}", shlex::try_quote(argument).ok()?);
        }
        Some(command)
    }
}

impl<C> Outcome for Fuzz<C> {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.notes
    }

    fn outcome(&self) -> Answer {
        if !self.found.failures.is_empty() {
            Answer::No
        } else if self.interrupted || self.right() == 0 {
            Answer::Unknown
        } else {
            Answer::Yes
        }
    }
}

impl<C: Shown> fmt::Display for Fuzz<C> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report {
            cases,
            unknown,
            failed,
            failures,
            ..
        } = &self.found;
        write!(
            out,
            "{}: {} right, {unknown} unknown, {failed} failed",
            phrases::count(*cases, "case"),
            self.right()
        )?;
        if self.interrupted {
            out.write_str(", then interrupted")?;
        }
        if failures.is_empty() && self.right() == 0 {
            out.write_str("\n  no case was answered, so nothing was tested")?;
        }
        for failure in failures {
            let detail = excerpt(failure.detail()).replace('\n', INDENT);
            write!(out, "\n\n{}: {detail}", failure.kind)?;
            write!(out, "\n  {}", failure.case.claim())?;
            Self::write_evidence(failure, out)?;
            if let Some(command) = self.replay_command(failure) {
                write!(out, "\n  to replay it: {}", printable(command))?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a, T> {
    cases: u64,
    unknown: u64,
    failed: u64,
    seed: u64,
    interrupted: bool,
    failures: Vec<FailureMembers<'a, T>>,
    #[serde(flatten)]
    limit: Option<LimitMember>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct FailureMembers<'a, T> {
    kind: String,
    expected: &'static str,
    #[serde(flatten)]
    subject: T,
    path: Option<Cow<'a, str>>,
    case: u64,
    detail: &'a str,
    replay: Option<String>,
    stderr: Option<&'a str>,
    ruling: Option<AutomatonBounded>,
    computes: Option<SavedFunction<'a>>,
}

impl<C: Shown> Serialize for Fuzz<C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Report {
            cases,
            unknown,
            failed,
            ..
        } = self.found;
        let mut failures = Vec::new();
        for failure in &self.found.failures {
            failures.push(FailureMembers {
                kind: failure.kind.to_string(),
                expected: failure.case.expected(),
                subject: failure.case.member(),
                path: failure.path.as_ref().map(|path| path.to_string_lossy()),
                case: failure.index,
                detail: failure.detail(),
                replay: self.replay_command(failure),
                stderr: failure.stderr(),
                ruling: Self::ruling_of(failure),
                computes: failure.computes().map(SavedFunction::on_all_words),
            });
        }
        Members {
            cases,
            unknown,
            failed,
            seed: self.setup.seed,
            interrupted: self.interrupted,
            failures,
            limit: LimitMember::of_many_runs(self.outcome()),
            notes: &self.notes,
        }
        .serialize(serializer)
    }
}
