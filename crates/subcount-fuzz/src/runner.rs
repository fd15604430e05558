//! The fuzzing loop. Cases run on all cores and are counted in order, so the report does not depend
//! on the cores.

use std::collections::HashSet;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use rayon::prelude::*;
use subcount_core::limits::{count_cases, is_stopped};
use subcount_core::{Error, Limits, Progress, Result};

use crate::automata::{AutomatonCase, AutomatonGenerator};
use crate::case::Case;
use crate::failure::{Failure, FailureKind};
use crate::fuzzer::Fuzzer;
use crate::target::Outcome;
use crate::trial::Trial;

/// The most notes of a run. A note may quote a number, and so differ from case to case.
const MOST_NOTES: usize = 20;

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
    /// What had to be assumed in reading the automata of a reduction: the first 20 distinct notes.
    pub notes: Vec<String>,
}

impl<C> Report<C> {
    fn empty() -> Report<C> {
        Report {
            cases: 0,
            unknown: 0,
            failed: 0,
            failures: Vec::new(),
            notes: Vec::new(),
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

/// Runs a [`Fuzzer`] for a front end, which sees each note as it arises.
pub struct Runner<'a> {
    /// What watches and stops the run.
    pub progress: &'a Progress,
    /// Gets each new note, on the calling thread. Its error ends the run.
    pub on_note: &'a mut dyn FnMut(&str) -> Result<()>,
}

impl Runner<'_> {
    /// As [`Fuzzer::run`].
    pub fn run(&mut self, fuzzer: &Fuzzer) -> Result<Report> {
        let numbered = |index, limits: &Limits| {
            let generator = fuzzer.generator.clone().with_limits(limits);
            generator.numbered(fuzzer.seed, index)
        };
        self.run_cases(fuzzer, &numbered)
    }

    /// As [`Fuzzer::run_automata`].
    pub fn run_automata(
        &mut self,
        fuzzer: &Fuzzer,
        generator: &AutomatonGenerator,
    ) -> Result<Report<AutomatonCase>> {
        let numbered = |index, limits: &Limits| {
            generator
                .clone()
                .with_limits(limits)
                .numbered(fuzzer.seed, index)
        };
        let functions = fuzzer.generator.clone().with_limits(&generator.limits);
        self.run_cases(&fuzzer.clone().with_generator(functions), &numbered)
    }

    /// As [`Fuzzer::replay`].
    pub fn replay(&mut self, fuzzer: &Fuzzer, case: &Case) -> Result<Report> {
        self.replay_case(fuzzer, case)
    }

    /// As [`Fuzzer::replay_automaton`].
    pub fn replay_automaton(
        &mut self,
        fuzzer: &Fuzzer,
        case: &AutomatonCase,
    ) -> Result<Report<AutomatonCase>> {
        self.replay_case(fuzzer, case)
    }

    fn run_cases<C: Trial>(
        &mut self,
        fuzzer: &Fuzzer,
        numbered: &Maker<'_, C>,
    ) -> Result<Report<C>> {
        let progress = self.progress;
        let total = fuzzer.cases.unwrap_or(if fuzzer.time.is_some() {
            u64::MAX
        } else {
            1_000
        });
        let batch =
            rayon::current_num_threads() as u64 * if fuzzer.target.is_outside() { 4 } else { 128 };
        let (watched, started) = (fuzzer.watched_by(progress), Instant::now());
        let mut report = Report::empty();
        while report.cases < total {
            let first_failure = AtomicU64::new(u64::MAX);
            let attempt = |index: u64| {
                let is_late = fuzzer.time.is_some_and(|time| started.elapsed() >= time);
                let may_start = !is_late && !is_stopped(&fuzzer.generator.limits);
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
                        if progress.is_stopped() || !is_stopped(&fuzzer.generator.limits) =>
                    {
                        return Ok(report);
                    }
                    judged => judged?,
                };
                self.note(&mut report, outcome.notes())?;
                if let Some(failure) = fuzzer.count(&mut report, case, index, outcome) {
                    let failure = watched.shrunk(failure)?;
                    self.note(&mut report, &failure.evidence.notes)?;
                    fuzzer.keep(&mut report, failure)?;
                    if !fuzzer.keep_going {
                        return Ok(report);
                    }
                }
                count_cases(progress, report.cases);
            }
        }
        Ok(report)
    }

    fn replay_case<C: Trial>(&mut self, fuzzer: &Fuzzer, case: &C) -> Result<Report<C>> {
        let mut report = Report::empty();
        let outcome = match fuzzer.watched_by(self.progress).judge(case, || false) {
            Err(Error::Stopped) => return Ok(report),
            outcome => outcome?,
        };
        self.note(&mut report, outcome.notes())?;
        report.failures = Vec::from_iter(fuzzer.count(&mut report, case.clone(), 0, outcome));
        Ok(report)
    }

    fn note<C>(&mut self, report: &mut Report<C>, notes: &[String]) -> Result<()> {
        for note in notes {
            if report.notes.len() < MOST_NOTES && !report.notes.contains(note) {
                (self.on_note)(note)?;
                report.notes.push(note.clone());
            }
        }
        Ok(())
    }
}

/// Runs `work` with a runner that only collects the notes.
fn silently<T>(progress: &Progress, work: impl FnOnce(&mut Runner<'_>) -> T) -> T {
    work(&mut Runner {
        progress,
        on_note: &mut |_| Ok(()),
    })
}

impl Fuzzer {
    /// Runs the cases. If `progress` is stopped, the report has what was found until then.
    ///
    /// # Errors
    /// If an outside program cannot be started, or a failure cannot be saved. A [`Progress`] in the
    /// generator's limits is looked at between cases, and gives [`Error::Stopped`].
    pub fn run(&self, progress: &Progress) -> Result<Report> {
        silently(progress, |runner| runner.run(self))
    }

    /// Runs one case as it stands, such as a saved one. Nothing is shrunk or saved.
    ///
    /// # Errors
    /// If an outside program cannot be started.
    pub fn replay(&self, case: &Case, progress: &Progress) -> Result<Report> {
        silently(progress, |runner| runner.replay(self, case))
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
        silently(progress, |runner| runner.run_automata(self, generator))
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
        silently(progress, |runner| runner.replay_automaton(self, case))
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
        report.unknown += u64::from(matches!(
            outcome,
            Outcome::Passed {
                is_unknown: true,
                ..
            }
        ));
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
