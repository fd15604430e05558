//! Runs a call of the library beside the interpreter.
//!
//! The work is done on other threads, and owns all that it uses. The caller only waits, without the
//! interpreter's lock. So it can look for Ctrl-C, show progress, and leave at once whatever the work
//! is doing. All Python code runs on the caller's thread, since Sage's objects need that.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use subcount::{Error, Limit, Limits, Progress, Result};

use crate::errors::exception;
use crate::memory;
use crate::workers::Workers;

/// A small job is over sooner than another thread would give the interpreter's lock back.
const HELD: Duration = Duration::from_micros(200);
const POLL: Duration = Duration::from_millis(50);
/// How long a job runs before it shows progress.
const QUIET: Duration = Duration::from_secs(1);

type Call = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

enum Event {
    Call(Call),
    Ended,
}

/// The thread that waits for a job.
#[derive(Clone)]
pub(crate) struct Caller(Sender<Event>);

impl Caller {
    /// Runs `action` there. If that raises, so does the caller, and the job is stopped.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        action: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, replied) = channel();
        let call: Call = Box::new(move |py| {
            let _ = reply.send(action(py)?);
            Ok(())
        });
        self.0.send(Event::Call(call)).map_err(|_| Error::Stopped)?;
        replied.recv().map_err(|_| Error::Stopped)
    }
}

/// What the work has at hand.
pub(crate) struct Job {
    pub(crate) limits: Limits,
    pub(crate) progress: Progress,
    pub(crate) caller: Caller,
    /// The notes on all its input so far.
    pub(crate) notes: Vec<String>,
}

impl Job {
    /// Takes over the notes of an object. They were shown when it was made.
    pub(crate) fn inherit(&mut self, notes: &[String]) {
        for note in notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
            }
        }
    }

    /// Shows each new note as a warning.
    pub(crate) fn note(&mut self, notes: &[String]) -> Result<()> {
        for note in notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
                self.warn(note)?;
            }
        }
        Ok(())
    }

    /// Shows a warning that no report lists.
    pub(crate) fn warn(&self, warning: &str) -> Result<()> {
        let warning = warning.to_owned();
        self.caller.run(move |py| {
            let errors = py.import("subcount._errors")?;
            errors.call_method1("warn", (warning,)).map(drop)
        })
    }
}

/// The limits for showing, comparing or adding what Python holds already. No number is too long.
pub(crate) fn generous() -> Limits {
    Limits::default()
        .with(Limit::Digits, u64::MAX)
        .with(Limit::Storage, u64::MAX)
        .with(Limit::Letters, u64::MAX)
        .with(Limit::States, u64::MAX)
        .with(Limit::Transitions, u64::MAX)
}

/// Runs `work` under `limits`, and gives its result or raises its error.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    limits: Limits,
    work: impl FnOnce(&mut Job) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    run_on(py, Workers::take(py)?, limits, work)
}

/// As [`run`], on these threads.
pub(crate) fn run_on<T: Send + 'static>(
    py: Python<'_>,
    workers: Workers,
    limits: Limits,
    work: impl FnOnce(&mut Job) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let progress = Progress::default();
    let ((sender, events), (finish, finished)) = (channel(), channel());
    let mut job = Job {
        limits: limits.with_progress(&progress),
        progress: progress.clone(),
        caller: Caller(sender),
        notes: Vec::new(),
    };
    workers.spawn(move || {
        // Nobody listens any more if the job was interrupted.
        let _ = finish.send(catch_unwind(AssertUnwindSafe(|| work(&mut job))));
        let _ = job.caller.0.send(Event::Ended);
    });

    let mut meter = None;
    let waited = wait(py, events, &workers, &progress, &mut meter);
    if waited.is_ok() {
        workers.give_back(py);
    } else {
        progress.stop();
        workers.discard();
    }
    let cleared = meter.map(|meter| meter.call_method0("clear"));
    waited?;
    cleared.transpose()?;
    match finished.try_recv() {
        Ok(Ok(result)) => result.map_err(|error| exception(py, error)),
        _ => Err(PyRuntimeError::new_err(
            "a fault in subcount ended this call; please report it with its input",
        )),
    }
}

fn wait<'py>(
    py: Python<'py>,
    mut events: Receiver<Event>,
    workers: &Workers,
    progress: &Progress,
    meter: &mut Option<Bound<'py, PyAny>>,
) -> PyResult<()> {
    let started = Instant::now();
    let mut next_showing = QUIET;
    loop {
        let event = if started.elapsed() < HELD {
            std::thread::yield_now();
            events.try_recv().ok()
        } else {
            let events = &mut events;
            py.detach(move || events.recv_timeout(POLL).ok())
        };
        match event {
            Some(Event::Ended) => return Ok(()),
            Some(Event::Call(call)) => call(py)?,
            None if workers.is_starved() => {
                memory::free_reserve();
                return Err(PyMemoryError::new_err(
                    "this call needs more memory than the system's limit allows",
                ));
            }
            None if !workers.is_alive() => {
                return Err(PyRuntimeError::new_err(
                    "this call began before a fork, and goes on only in the parent",
                ));
            }
            None => {}
        }
        py.check_signals()?;
        if started.elapsed() >= next_showing {
            next_showing = started.elapsed() + 4 * POLL;
            let meter = match meter {
                Some(meter) => meter,
                None => meter.insert(py.import("subcount._progress")?.call_method0("Meter")?),
            };
            let seconds = started.elapsed().as_secs();
            meter.call_method1("show", (progress.cases(), progress.stage(), seconds))?;
        }
    }
}
