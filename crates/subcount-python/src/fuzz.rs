//! Generated cases, and the fuzzer on a Python callable.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use subcount::host::{Reply, Subject, hosted_target};
use subcount::{AutomatonGenerator, Fuzzer, Generator, Result, Semiring, Target, report};

use crate::automaton::Automaton;
use crate::errors::named;
use crate::function::Function;
use crate::job::{self, Caller, Job};
use crate::report::Report;
use crate::setting::Setting;
use crate::workers::Workers;

const SEMIRINGS: &[Semiring] = &[Semiring::MinPlus, Semiring::MaxPlus, Semiring::SumProduct];

/// The attributes of `_Shape` in `_fuzzing.py`.
#[derive(FromPyObject)]
pub(crate) struct Shape {
    terms: Option<usize>,
    length: Option<usize>,
    automata: Option<String>,
    states: Option<usize>,
}

/// The attributes of `_Run` in `_fuzzing.py`.
#[derive(FromPyObject)]
pub(crate) struct Run {
    seed: u64,
    cases: Option<u64>,
    time: Option<Duration>,
    keep_going: bool,
    out: Option<PathBuf>,
}

#[derive(IntoPyObject)]
pub(crate) enum Case {
    Function(Function),
    Automaton(Automaton),
}

/// What the routine gives: a verdict, an automaton, or the story of a crash.
#[derive(FromPyObject)]
enum Returned {
    Said(Option<bool>),
    Reduced(Py<Automaton>),
    Crashed(String),
}

enum Generators {
    Functions(Generator),
    Automata(AutomatonGenerator),
}

impl Shape {
    fn generator(&self, setting: &Setting, job: &mut Job) -> Result<Generators> {
        // A generator has no place for the notes on its domain.
        let domain = setting.problem(job, Vec::new(), &[])?.domain;
        if let Some(name) = &self.automata {
            let semiring = named("the semiring", name, SEMIRINGS, Semiring::name)?;
            let mut generator = AutomatonGenerator::new(semiring).with_limits(&job.limits);
            if setting.alphabet.is_some() {
                generator = generator.with_alphabet(domain.alphabet());
            }
            if let Some(states) = self.states {
                generator = generator.with_states(states);
            }
            return Ok(Generators::Automata(generator));
        }
        let mut generator = setting.input(job)?.generator()?;
        if let Some(terms) = self.terms {
            generator = generator.with_terms(terms);
        }
        if let Some(length) = self.length {
            generator = generator.with_length(length);
        }
        Ok(Generators::Functions(generator))
    }
}

impl Case {
    fn of(subject: Subject<'_>, notes: &[String]) -> Result<Case> {
        Ok(match subject {
            Subject::Function(case) => {
                Case::Function(Function::found(case.function(), case.domain(), notes)?)
            }
            Subject::Automaton(case) => {
                Case::Automaton(Automaton::found(case.automaton().clone(), notes))
            }
        })
    }
}

#[pyfunction]
pub(crate) fn generate(
    py: Python<'_>,
    setting: Setting,
    shape: Shape,
    bounded: bool,
    seed: u64,
) -> PyResult<Case> {
    setting.run(py, move |setting, job| {
        match shape.generator(setting, job)? {
            Generators::Functions(generator) => {
                let plant = if bounded {
                    Generator::bounded
                } else {
                    Generator::unbounded
                };
                Case::of(Subject::Function(&plant(&generator, seed)?), &job.notes)
            }
            Generators::Automata(generator) => {
                let plant = if bounded {
                    AutomatonGenerator::bounded
                } else {
                    AutomatonGenerator::unbounded
                };
                Case::of(Subject::Automaton(&plant(&generator, seed)?), &job.notes)
            }
        }
    })
}

fn target(routine: Py<PyAny>, caller: Caller) -> Target {
    let routine = Arc::new(routine);
    hosted_target(move |subject| {
        let (routine, case) = (routine.clone(), Case::of(subject, &[])?);
        let returned = caller.run(move |py| routine.call1(py, (case,))?.extract(py))?;
        Ok(match returned {
            Returned::Said(answer) => Reply::Said(answer),
            Returned::Reduced(automaton) => Reply::Reduced(automaton.get().automaton.clone()),
            Returned::Crashed(story) => Reply::Crashed(story),
        })
    })
}

impl Run {
    fn fuzzer(&self, target: Target) -> Fuzzer {
        let mut fuzzer = Fuzzer::new(target)
            .with_seed(self.seed)
            .with_keep_going(self.keep_going);
        if let Some(cases) = self.cases {
            fuzzer = fuzzer.with_cases(cases);
        }
        if let Some(time) = self.time {
            fuzzer = fuzzer.with_time(time);
        }
        if let Some(folder) = &self.out {
            fuzzer = fuzzer.with_folder(folder);
        }
        fuzzer
    }
}

fn run_cases(fuzzer: Fuzzer, generator: Generators, job: &Job) -> Result<Report> {
    let progress = &job.progress;
    match generator {
        Generators::Functions(generator) => {
            let fuzzer = fuzzer.with_generator(generator);
            let found = fuzzer.run(progress)?;
            Report::of(job, Ok(report::Fuzz::new(&fuzzer, found, progress)))
        }
        Generators::Automata(generator) => {
            let found = fuzzer.run_automata(&generator, progress)?;
            Report::of(job, Ok(report::Fuzz::new(&fuzzer, found, progress)))
        }
    }
}

/// Without a `routine`, it tests subcount's own methods.
#[pyfunction]
pub(crate) fn fuzz(
    py: Python<'_>,
    setting: Setting,
    shape: Shape,
    run: Run,
    routine: Option<Py<PyAny>>,
) -> PyResult<Report> {
    // On one thread a callable gets its cases in order, and none after a failure.
    let workers = match routine {
        Some(_) => Workers::single(py)?,
        None => Workers::take(py)?,
    };
    job::run_on(py, workers, setting.limits(py)?, move |job| {
        let generator = shape.generator(&setting, job)?;
        let target = match routine {
            Some(routine) => target(routine, job.caller.clone()),
            None => Target::default(),
        };
        run_cases(run.fuzzer(target), generator, job)
    })
}
