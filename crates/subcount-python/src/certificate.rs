//! What a `subcount.Certificate` holds.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyString;
use subcount::request::Proof;
use subcount::request::file_names::Content;
use subcount::{Files, Source};

use crate::host::as_file;
use crate::job::{self, generous};
use crate::limits::GivenLimits;
use crate::saving;
use crate::values::copied;

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Certificate(pub(crate) Arc<Proof>);

#[pymethods]
impl Certificate {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, limits: GivenLimits) -> PyResult<Certificate> {
        job::run(py, limits.0, move |job| {
            let source = Files::new().with_limits(&job.limits).open(as_file(&path))?;
            job.note(&source.notes())?;
            Ok(Certificate(Arc::new(Proof::read(&source, &job.limits)?)))
        })
    }

    /// Without limits, the text is one that [`json`](Self::json) gave.
    #[staticmethod]
    fn parse(text: &Bound<'_, PyString>, limits: Option<GivenLimits>) -> PyResult<Certificate> {
        let limits = limits.map_or_else(generous, |given| given.0);
        let source = Source::new("the certificate", copied(text)?);
        job::run(text.py(), limits, move |job| {
            Ok(Certificate(Arc::new(Proof::read(&source, &job.limits)?)))
        })
    }

    #[getter]
    fn claim(&self) -> &'static str {
        self.0.claim()
    }

    #[getter]
    fn is_about_automaton(&self) -> bool {
        self.0.is_about_automaton()
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        let proof = self.0.clone();
        job::run(py, generous(), move |_| Ok(proof.to_json()))
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let proof = self.0.clone();
        saving::save(py, &path, move |files, path, _| {
            Content::Certificate.save(files, path, &proof.to_json())
        })
    }
}
