//! What a `subcount.Report` holds: any report of the library.

use std::sync::Arc;

use pyo3::prelude::*;
use serde_content::{Serializer, Value};
use subcount::Result;
use subcount::host::invalid;
use subcount::report::{self, Answer, Answered, Unknown};

use crate::job::{self, Job, generous};
use crate::members;

/// [`Answered`], in a shape that can stand behind a pointer.
trait Shown: Send + Sync {
    fn text(&self) -> String;
    fn json(&self) -> String;
    fn members(&self) -> Result<Value<'static>>;
}

impl<R: Answered + Send + Sync> Shown for R {
    fn text(&self) -> String {
        self.to_string()
    }

    fn json(&self) -> String {
        self.to_json()
    }

    fn members(&self) -> Result<Value<'static>> {
        Serializer::new()
            .serialize(self)
            .map_err(|error| invalid(error.to_string()))
    }
}

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Report {
    report: Arc<dyn Shown>,
    answer: Answer,
    /// The same report, if it has a drawing.
    basis: Option<Arc<report::Basis>>,
}

impl Report {
    /// The report that `job` has come to, with the job's notes.
    pub(crate) fn of(
        job: &Job,
        outcome: Result<impl Answered + Send + Sync + 'static>,
    ) -> Result<Report> {
        match outcome {
            Ok(report) => Ok(Report::new(Arc::new(report.with_notes(&job.notes)))),
            Err(error) => {
                let unknown = Unknown::of(&error).ok_or(error)?;
                Ok(Report::new(Arc::new(unknown.with_notes(&job.notes))))
            }
        }
    }

    pub(crate) fn of_basis(job: &Job, basis: report::Basis) -> Report {
        let basis = Arc::new(basis.with_notes(&job.notes));
        Report {
            basis: Some(basis.clone()),
            ..Report::new(basis)
        }
    }

    fn new(report: Arc<impl Answered + Send + Sync + 'static>) -> Report {
        Report {
            answer: report.answer(),
            report,
            basis: None,
        }
    }
}

#[pymethods]
impl Report {
    fn answer(&self) -> Option<bool> {
        match self.answer {
            Answer::Yes => Some(true),
            Answer::No => Some(false),
            Answer::Unknown => None,
        }
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        let report = self.report.clone();
        job::run(py, generous(), move |_| Ok(report.text()))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        let report = self.report.clone();
        job::run(py, generous(), move |_| Ok(report.json()))
    }

    fn members<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let report = self.report.clone();
        members::to_python(py, job::run(py, generous(), move |_| report.members())?)
    }

    /// The number of edges in its drawing, if it has one.
    fn edges(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        let Some(report) = self.basis.clone() else {
            return Ok(None);
        };
        job::run(py, generous(), move |_| {
            Ok(Some(report.basis.dimension() + report.basis.tree().count()))
        })
    }

    fn dot(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let report = self.basis.clone();
        job::run(py, generous(), move |_| {
            Ok(report.map(|report| report.basis.to_dot()))
        })
    }
}
