//! The fuzzing loop. Cases run on all cores and are counted in order, so the report does not depend
//! on the cores.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use subcount_core::limits::{count_cases, is_stopped};
use subcount_core::{Error, Limits, Progress, Result};

use crate::automata::{AutomatonCase, AutomatonGenerator};
use crate::case::Case;
use crate::failure::{Failure, FailureKind};
use crate::generate::Generator;
use crate::target::{Outcome, Target};
use crate::trial::Trial;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Tests a [`Target`] on cases with a known answer, and shrinks each failure.
///
/// ```
/// use subcount::{Fuzzer, Progress, Target};
///
/// // A solver that takes only the zero function for bounded.
/// let solver = Target::closure(|f, _| Some(f.terms().next().is_none()));
/// let report = Fuzzer::new(solver).with_seed(1).run(&Progress::default())?;
/// assert!(report.failures[0].case.is_bounded());
/// assert_eq!(report.failures[0].case.function().terms().count(), 2);
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fuzzer {
    target: Target,
    generator: Generator,
    seed: u64,
    cases: Option<u64>,
    time: Option<Duration>,
    timeout: Duration,
    keep_going: bool,
    folder: Option<PathBuf>,
}

/// What a run found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report<C = Case> {
    /// The number of cases that were judged.
    pub cases: u64,
    /// How many of them were answered *unknown*.
    pub unknown: u64,
    /// How many of them failed.
    pub failed: u64,
    /// The failures, shrunk. Those that shrink to the same case are listed once.
    pub failures: Vec<Failure<C>>,
}

impl<C> Report<C> {
    fn empty() -> Report<C> {
        Report {
            cases: 0,
            unknown: 0,
            failed: 0,
            failures: Vec::new(),
        }
    }
}

// If this were for every kind of case, a plain `Report::default()` would need its type named.
impl Default for Report {
    fn default() -> Report {
        Report::empty()
    }
}

/// Makes the case with a number, under some limits.
type Maker<'a, C> = dyn Fn(u64, &Limits) -> Result<C> + Sync + 'a;

/// What it takes to run a [`Fuzzer`]'s cases again.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The seed.
    pub seed: u64,
    /// The flags of `subcount fuzz` for the target and the time-out, unless only the library has
    /// that target.
    pub flags: Option<Vec<(&'static str, String)>>,
}

impl Setup {
    /// That of `fuzzer`.
    pub fn of(fuzzer: &Fuzzer) -> Setup {
        let mut flags = fuzzer.target.flags();
        if let Some(flags) = &mut flags
            && fuzzer.timeout != DEFAULT_TIMEOUT
        {
            flags.push(("--timeout", fuzzer.timeout.as_secs_f64().to_string()));
        }
        Setup {
            seed: fuzzer.seed,
            flags,
        }
    }
}

impl Fuzzer {
    /// A run of 1,000 cases with the seed 0 and a time-out of 10 seconds, which stops at its first
    /// failure.
    pub fn new(target: Target) -> Fuzzer {
        let (generator, timeout) = (Generator::new(), DEFAULT_TIMEOUT);
        Fuzzer {
            target,
            generator,
            seed: 0,
            cases: None,
            time: None,
            timeout,
            keep_going: false,
            folder: None,
        }
    }

    /// Sets the generator, and with it the domain and the limits.
    #[must_use]
    pub fn with_generator(self, generator: Generator) -> Fuzzer {
        Fuzzer { generator, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Fuzzer {
        Fuzzer { seed, ..self }
    }

    /// Sets the most cases.
    #[must_use]
    pub fn with_cases(self, cases: u64) -> Fuzzer {
        Fuzzer {
            cases: Some(cases),
            ..self
        }
    }

    /// Starts no case after this long. Unless their number is set too, there is then no end to the
    /// cases.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Fuzzer {
        Fuzzer {
            time: Some(time),
            ..self
        }
    }

    /// Sets how long an outside program may take on one case.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Fuzzer {
        Fuzzer { timeout, ..self }
    }

    /// Sets whether the run goes on after a failure.
    #[must_use]
    pub fn with_keep_going(self, keep_going: bool) -> Fuzzer {
        Fuzzer { keep_going, ..self }
    }

    /// Saves each failure under `folder` as soon as it is shrunk.
    #[must_use]
    pub fn with_folder(self, folder: impl Into<PathBuf>) -> Fuzzer {
        Fuzzer {
            folder: Some(folder.into()),
            ..self
        }
    }

    /// Runs the cases. If `progress` is stopped, the report has what was found until then.
    ///
    /// # Errors
    /// If an outside program cannot be started, or a failure cannot be saved. A [`Progress`] in the
    /// generator's limits is looked at between cases, and gives [`Error::Stopped`].
    pub fn run(&self, progress: &Progress) -> Result<Report> {
        let numbered = |index, limits: &Limits| {
            self.generator
                .clone()
                .with_limits(limits)
                .numbered(self.seed, index)
        };
        self.run_cases(&numbered, progress)
    }

    /// Runs one case as it stands, such as a saved one. Nothing is shrunk or saved.
    ///
    /// # Errors
    /// If an outside program cannot be started.
    pub fn replay(&self, case: &Case, progress: &Progress) -> Result<Report> {
        self.replay_case(case, progress)
    }

    /// As [`run`](Self::run), on the automata of `generator` and under its limits. An outside program
    /// gets each in the target's format.
    ///
    /// # Errors
    /// As for [`run`](Self::run), or if the target takes only functions.
    pub fn run_automata(
        &self,
        generator: &AutomatonGenerator,
        progress: &Progress,
    ) -> Result<Report<AutomatonCase>> {
        let numbered = |index, limits: &Limits| {
            generator
                .clone()
                .with_limits(limits)
                .numbered(self.seed, index)
        };
        let functions = self.generator.clone().with_limits(&generator.limits);
        self.clone()
            .with_generator(functions)
            .run_cases(&numbered, progress)
    }

    /// As [`replay`](Self::replay), for an automaton.
    ///
    /// # Errors
    /// As for [`run_automata`](Self::run_automata).
    pub fn replay_automaton(
        &self,
        case: &AutomatonCase,
        progress: &Progress,
    ) -> Result<Report<AutomatonCase>> {
        self.replay_case(case, progress)
    }

    fn run_cases<C: Trial>(
        &self,
        numbered: &Maker<'_, C>,
        progress: &Progress,
    ) -> Result<Report<C>> {
        let total = self
            .cases
            .unwrap_or(if self.time.is_some() { u64::MAX } else { 1_000 });
        let batch =
            rayon::current_num_threads() as u64 * if self.target.is_outside() { 4 } else { 128 };
        let (watched, started) = (self.watched_by(progress), Instant::now());
        let mut report = Report::empty();
        while report.cases < total {
            let first_failure = AtomicU64::new(u64::MAX);
            let attempt = |index: u64| {
                let is_late = self.time.is_some_and(|time| started.elapsed() >= time);
                let may_start = !is_late && !is_stopped(&self.generator.limits);
                (
                    index,
                    if may_start {
                        watched.attempt(numbered, index, &first_failure)
                    } else {
                        Err(Error::Stopped)
                    },
                )
            };
            // A bridge hands out the cases in order, so those that were judged have no gap between
            // them.
            let indices = report.cases..total.min(report.cases.saturating_add(batch));
            let mut outcomes: Vec<_> = indices.par_bridge().map(attempt).collect();
            outcomes.sort_by_key(|(index, _)| *index);
            for (index, judged) in outcomes {
                let (case, outcome) = match judged {
                    Err(Error::Stopped)
                        if progress.is_stopped() || !is_stopped(&self.generator.limits) =>
                    {
                        return Ok(report);
                    }
                    judged => judged?,
                };
                if let Some(failure) = self.count(&mut report, case, index, outcome) {
                    self.keep(&mut report, watched.shrunk(failure)?)?;
                    if !self.keep_going {
                        return Ok(report);
                    }
                }
                count_cases(progress, report.cases);
            }
        }
        Ok(report)
    }

    fn replay_case<C: Trial>(&self, case: &C, progress: &Progress) -> Result<Report<C>> {
        let mut report = Report::empty();
        match self.watched_by(progress).judge(case, || false) {
            Err(Error::Stopped) => {}
            outcome => {
                report.failures = Vec::from_iter(self.count(&mut report, case.clone(), 0, outcome?))
            }
        }
        Ok(report)
    }

    /// This fuzzer, with the work inside each case reporting to `progress`.
    fn watched_by(&self, progress: &Progress) -> Fuzzer {
        let limits = self.generator.limits.clone().with_progress(progress);
        self.clone()
            .with_generator(self.generator.clone().with_limits(&limits))
    }

    /// Makes and judges one case. It is [`Error::Stopped`] too once an earlier case has ended the
    /// run.
    fn attempt<C: Trial>(
        &self,
        numbered: &Maker<'_, C>,
        index: u64,
        first_failure: &AtomicU64,
    ) -> Result<(C, Outcome)> {
        let is_needless = || index > first_failure.load(Relaxed);
        if is_needless() {
            return Err(Error::Stopped);
        }
        let case = numbered(index, &self.generator.limits);
        let judged = case.and_then(|case| {
            self.judge(&case, is_needless)
                .map(|outcome| (case, outcome))
        });
        let has_failed = matches!(judged, Ok((_, Outcome::Failed(..))));
        if judged.is_err() || (has_failed && !self.keep_going) {
            first_failure.fetch_min(index, Relaxed);
        }
        judged
    }

    fn judge(&self, case: &impl Trial, is_needless: impl Fn() -> bool) -> Result<Outcome> {
        let limits = &self.generator.limits;
        let should_stop = || is_stopped(limits) || is_needless();
        if should_stop() {
            return Err(Error::Stopped);
        }
        match self
            .target
            .judge(case.subject(), self.timeout, limits, should_stop)?
        {
            // A program that was ended early has not failed.
            Outcome::Failed(FailureKind::Timeout, _) if should_stop() => Err(Error::Stopped),
            outcome => Ok(outcome),
        }
    }

    fn count<C>(
        &self,
        report: &mut Report<C>,
        case: C,
        index: u64,
        outcome: Outcome,
    ) -> Option<Failure<C>> {
        report.cases += 1;
        report.unknown += u64::from(matches!(outcome, Outcome::Unknown));
        let Outcome::Failed(kind, evidence) = outcome else {
            return None;
        };
        report.failed += 1;
        Some(Failure {
            kind,
            case,
            seed: self.seed,
            index,
            path: None,
            evidence,
        })
    }

    fn keep<C: Trial>(&self, report: &mut Report<C>, mut failure: Failure<C>) -> Result<()> {
        let is_known = |known: &Failure<C>| {
            known.kind == failure.kind && known.case.text() == failure.case.text()
        };
        if !report.failures.iter().any(is_known) {
            if let Some(folder) = &self.folder {
                failure.save(folder, &self.generator.limits)?;
            }
            // A long run may keep thousands, and each program may have printed megabytes.
            failure.drop_files();
            report.failures.push(failure);
        }
        Ok(())
    }

    /// Takes the first smaller case that fails in the same way, again and again.
    fn shrunk<C: Trial>(&self, mut failure: Failure<C>) -> Result<Failure<C>> {
        /// The most runs of the target, and the most among them that may each take the whole
        /// time-out.
        const RUNS: usize = 3_000;
        const TIMEOUTS: usize = 100;
        let (mut tried, mut timeouts) = (HashSet::from([failure.case.text()]), 0);
        'descent: loop {
            let (kind, bounded) = (failure.kind, failure.case.subject().is_bounded());
            for case in failure
                .case
                .candidates(&self.generator.limits)
                .filter(|case| kind != FailureKind::Wrong || case.subject().is_bounded() == bounded)
            {
                if tried.len() > RUNS || timeouts > TIMEOUTS || is_stopped(&self.generator.limits) {
                    return Ok(failure);
                }
                // Other parts with the same sum need no run.
                if case.text() == failure.case.text() {
                    failure.case = case;
                    continue 'descent;
                }
                if !tried.insert(case.text()) {
                    continue;
                }
                let outcome = match self.judge(&case, || false) {
                    Err(Error::Stopped) => return Ok(failure),
                    outcome => outcome?,
                };
                if let Outcome::Failed(other, evidence) = outcome {
                    timeouts += usize::from(other == FailureKind::Timeout);
                    if other == kind {
                        failure = Failure {
                            case,
                            evidence,
                            ..failure
                        };
                        continue 'descent;
                    }
                }
            }
            return Ok(failure);
        }
    }
}
