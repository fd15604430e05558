//! What a `subcount.Report` holds: any report of the library.

use std::sync::Arc;

use pyo3::prelude::*;
use serde_content::Serializer;
use subcount::report::{Answer, Answered, Fuzz};
use subcount::request::{self, invalid};
use subcount::{Basis, Result};

use crate::automaton::Automaton;
use crate::job::{self, generous};
use crate::members;

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Report(Arc<request::Report>);

impl Report {
    /// `report`, with the notes of the job that made it.
    pub(crate) fn new(report: request::Report, notes: &[String]) -> Report {
        Report(Arc::new(report.with_notes(notes)))
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: fn(&request::Report) -> Result<T>,
    ) -> PyResult<T> {
        let report = self.0.clone();
        job::run(py, generous(), move |_| work(&report))
    }
}

/// The basis that `report` can draw.
fn basis_in(report: &request::Report) -> Option<&Basis> {
    match report {
        request::Report::Basis(report) => Some(&report.basis),
        _ => None,
    }
}

/// The automaton that a wrong reduction gave, and the report on its boundedness.
type Reduced = (Automaton, Report);

fn reduced_in<C>(report: &Fuzz<C>) -> Vec<Option<Reduced>> {
    let reduced = |failure| {
        let ruling = Fuzz::ruling_of(failure)?;
        let automaton = Automaton::found(failure.returned()?.clone(), &ruling.notes);
        Some((automaton, Report::new(ruling.into(), &[])))
    };
    report.found.failures.iter().map(reduced).collect()
}

#[pymethods]
impl Report {
    fn answer(&self) -> Option<bool> {
        match self.0.answer() {
            Answer::Yes => Some(true),
            Answer::No => Some(false),
            Answer::Unknown => None,
        }
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |report| Ok(report.to_string()))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |report| Ok(report.to_json()))
    }

    fn members<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let members = self.run(py, |report| {
            let members = Serializer::new().serialize(report);
            members.map_err(|error| invalid(error.to_string()))
        })?;
        members::to_python(py, members)
    }

    /// For each failure of the fuzzer, what its reduction gave.
    fn reduced(&self, py: Python<'_>) -> PyResult<Vec<Option<Reduced>>> {
        self.run(py, |report| {
            Ok(match report {
                request::Report::FuzzedFunctions(report) => reduced_in(report),
                request::Report::FuzzedAutomata(report) => reduced_in(report),
                _ => Vec::new(),
            })
        })
    }

    /// The number of edges in its drawing, if it has one.
    fn edges(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        self.run(py, |report| {
            Ok(basis_in(report).map(|basis| basis.dimension() + basis.tree().count()))
        })
    }

    fn dot(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.run(py, |report| Ok(basis_in(report).map(Basis::to_dot)))
    }
}
