//! What a `subcount.Automaton` holds.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyString;
use subcount::request::{Held, plain_dot};
use subcount::{Format, Limits, Result, Source};

use crate::host::Handed;
use crate::job::{self, Job, generous};
use crate::values::{copied, names};

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Automaton {
    pub(crate) automaton: Arc<subcount::Automaton>,
    /// What had to be assumed in reading it.
    pub(crate) notes: Vec<String>,
}

impl Automaton {
    pub(crate) fn found(
        automaton: impl Into<Arc<subcount::Automaton>>,
        notes: &[String],
    ) -> Automaton {
        Automaton {
            automaton: automaton.into(),
            notes: notes.to_vec(),
        }
    }

    /// The automaton, for a request that then has its notes.
    pub(crate) fn handed(&self) -> Handed {
        Handed {
            value: Held::Automaton(self.automaton.clone()),
            notes: self.notes.clone(),
        }
    }

    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: Limits,
        work: impl FnOnce(&subcount::Automaton, &mut Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let automaton = self.automaton.clone();
        job::run(py, limits, move |job| work(&automaton, job))
    }
}

#[pymethods]
impl Automaton {
    /// The automaton that gave this text as its [`json`](Self::json).
    #[staticmethod]
    fn restored(text: &Bound<'_, PyString>, notes: Vec<String>) -> PyResult<Automaton> {
        let source = Source::new("the saved automaton", copied(text)?);
        job::run(text.py(), generous(), move |job| {
            let import = subcount::Automaton::read(&source, None, &job.limits)?;
            Ok(Automaton::found(import.automaton, &notes))
        })
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    #[getter]
    fn semiring(&self) -> &'static str {
        self.automaton.semiring().name()
    }

    #[getter]
    fn alphabet(&self) -> Vec<String> {
        names(self.automaton.alphabet())
    }

    #[getter]
    fn states(&self) -> usize {
        self.automaton.states()
    }

    #[getter]
    fn transitions(&self) -> usize {
        self.automaton.transitions().len()
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, generous(), |automaton, job| {
            Ok(automaton.export(Format::Json, &job.limits)?.text)
        })
    }

    fn plain_dot(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, Limits::default(), |automaton, job| {
            plain_dot(automaton, &job.limits)
        })
    }
}
