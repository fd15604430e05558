//! The two ways in for every question: one gives the request's report, and one the value that it
//! makes.

use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use subcount::report::Unknown;
use subcount::request::{self, Ask, Held, Reply, Request, invalid, unknown};
use subcount::{Domain, Files, Result};

use crate::arguments::Attachments;
use crate::automaton::Automaton;
use crate::certificate::Certificate;
use crate::export::Export;
use crate::function::Function;
use crate::host::{Handed, JobHost};
use crate::job;
use crate::limits::GivenLimits;
use crate::report::Report;
use crate::routine;
use crate::values::Exact;
use crate::workers::Workers;

/// The report of `request`. *Unknown* is a report too.
#[pyfunction]
pub(crate) fn ask(request: &Bound<'_, PyAny>, limits: GivenLimits) -> PyResult<Report> {
    run(request, limits, None, |reply, notes| {
        let report = match reply {
            Ok(Reply::Report(report) | Reply::Certified(report, _)) => report,
            Ok(_) => return Err(invalid("this request has no report")),
            Err(error) => Unknown::of(&error).ok_or(error)?.into(),
        };
        Ok(Report::new(report, notes))
    })
}

#[derive(IntoPyObject)]
pub(crate) enum Made {
    Function(Function),
    Automaton(Automaton),
    Certificate(Certificate),
    Export(Export),
    Number(Exact),
}

/// The value that `request` makes, or that its report is about. `encoding` is that of its files.
#[pyfunction]
pub(crate) fn make(
    request: &Bound<'_, PyAny>,
    limits: GivenLimits,
    encoding: Option<String>,
) -> PyResult<Option<Made>> {
    run(request, limits, encoding, |reply, notes| {
        Ok(Some(match reply? {
            Reply::Function(formula) => Made::Function(Function::new(formula, notes)),
            Reply::Automaton(automaton) => Made::Automaton(Automaton::found(automaton, notes)),
            Reply::Certified(_, proof) => Made::Certificate(Certificate(Arc::new(proof))),
            Reply::Export(export) => Made::Export(Export(Arc::new(export))),
            Reply::Report(report) => return value_in(report, notes),
        }))
    })
}

fn value_in(report: request::Report, notes: &[String]) -> Result<Option<Made>> {
    use request::Report::*;

    let number = |value| Made::Number(Exact(value));
    Ok(match report {
        Values(mut report) => report.values.pop().map(number),
        AutomatonValues(mut report) => report.values.pop().flatten().map(number),
        Recovery(report) => {
            let domain = Domain::monoid(&report.alphabet);
            let found = report
                .function
                .map(|function| Function::found(&function, &domain, notes));
            found.transpose()?.map(Made::Function)
        }
        NormalForm(report) => {
            let found = Function::found(&report.terms, &report.setting.domain, notes)?;
            Some(Made::Function(found))
        }
        GeneratedFunction(report) => {
            let case = report.case;
            Some(Made::Function(Function::found(
                case.function(),
                case.domain(),
                notes,
            )?))
        }
        GeneratedAutomaton(report) => {
            let automaton = report.case.automaton().clone();
            Some(Made::Automaton(Automaton::found(automaton, notes)))
        }
        // It would have come with a certificate if it had a verdict.
        AutomatonBounded(report) => return Err(unknown(report.to_string())),
        _ => return Err(invalid("this request makes no value")),
    })
}

/// Runs `request` as a job, and in the same job `finish` on its reply and its notes.
fn run<T: Send + 'static>(
    request: &Bound<'_, PyAny>,
    limits: GivenLimits,
    encoding: Option<String>,
    finish: fn(Result<Reply>, &[String]) -> Result<T>,
) -> PyResult<T> {
    let py = request.py();
    let mut attachments = Attachments::default();
    let json = attachments.json(request, 0)?;
    let Attachments {
        mut handed,
        routine,
    } = attachments;
    // On one thread a callable gets its cases in order, and none after a failure.
    let workers = match routine {
        Some(_) => Workers::single(py)?,
        None => Workers::take(py)?,
    };
    let (routine_number, routine) = routine.unzip();
    let routine = routine.unwrap_or_else(|| py.None().into_bound(py));
    let outcome = job::run_on(workers, limits.0, &routine, move |job| {
        let request: Request = match serde_json::from_value(json) {
            Ok(request) => request,
            Err(error) if is_wrong_type(&error) => return Ok(Err(error.to_string())),
            Err(error) => return Err(invalid(error.to_string())),
        };
        if let Some(number) = routine_number {
            let value = Held::Target(routine::target(job.caller.clone()));
            handed[number] = Some(Handed {
                value,
                notes: Vec::new(),
            });
        }
        let mut files = Files::new().with_limits(&job.limits);
        if let Some(label) = &encoding {
            files = files.with_encoding(label);
        }
        let reply = request.ask(&mut JobHost { job, files, handed });
        finish(reply, &job.notes).map(Ok)
    })?;
    outcome.map_err(PyTypeError::new_err)
}

/// serde tells a wrong type from a wrong value only in its message.
fn is_wrong_type(error: &serde_json::Error) -> bool {
    let message = error.to_string();
    message.starts_with("invalid type") || message.starts_with("data did not match")
}
