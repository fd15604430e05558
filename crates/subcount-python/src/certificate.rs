//! What a `subcount.Certificate` holds.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use subcount::host::{invalid, is_about_automaton};
use subcount::{AutomatonCertificate, Files, Limits, Result, Source};

use crate::job::{self, generous};
use crate::setting::{GivenLimits, as_file};

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Certificate(About);

enum About {
    Function(subcount::Certificate),
    Automaton(Box<AutomatonCertificate>),
}

impl Certificate {
    pub(crate) fn of_function(certificate: subcount::Certificate) -> Certificate {
        Certificate(About::Function(certificate))
    }

    pub(crate) fn of_automaton(certificate: AutomatonCertificate) -> Certificate {
        Certificate(About::Automaton(Box::new(certificate)))
    }

    pub(crate) fn for_function(&self) -> Result<&subcount::Certificate> {
        match &self.0 {
            About::Function(certificate) => Ok(certificate),
            About::Automaton(_) => Err(invalid(
                "this certificate is about an automaton, not a counting function",
            )),
        }
    }

    pub(crate) fn for_automaton(&self) -> Result<&AutomatonCertificate> {
        match &self.0 {
            About::Automaton(certificate) => Ok(certificate),
            About::Function(_) => Err(invalid(
                "this certificate is about a counting function, not an automaton",
            )),
        }
    }

    fn of_source(source: &Source, limits: &Limits) -> Result<Certificate> {
        if is_about_automaton(source) {
            AutomatonCertificate::read(source, limits).map(Certificate::of_automaton)
        } else {
            subcount::Certificate::read(source, limits).map(Certificate::of_function)
        }
    }

    fn file(&self) -> String {
        match &self.0 {
            About::Function(certificate) => certificate.to_json(),
            About::Automaton(certificate) => certificate.to_json(),
        }
    }
}

#[pymethods]
impl Certificate {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, limits: GivenLimits) -> PyResult<Certificate> {
        job::run(py, limits.0, |job| {
            let source = Files::new().with_limits(&job.limits).open(as_file(path))?;
            job.note(&source.notes())?;
            Certificate::of_source(&source, &job.limits)
        })
    }

    /// Without limits, the text is one that [`json`](Self::json) gave.
    #[staticmethod]
    fn parse(
        py: Python<'_>,
        text: PyBackedStr,
        limits: Option<GivenLimits>,
    ) -> PyResult<Certificate> {
        let limits = limits.map_or_else(generous, |given| given.0);
        job::run(py, limits, move |job| {
            Certificate::of_source(&Source::new("the certificate", &*text), &job.limits)
        })
    }

    #[getter]
    fn claims_bounded(&self) -> bool {
        match &self.0 {
            About::Function(certificate) => certificate.witness().is_none(),
            About::Automaton(certificate) => certificate.claims_bounded(),
        }
    }

    #[getter]
    fn is_about_automaton(&self) -> bool {
        matches!(self.0, About::Automaton(_))
    }

    fn json(certificate: Py<Certificate>, py: Python<'_>) -> PyResult<String> {
        job::run(py, generous(), move |_| Ok(certificate.get().file()))
    }

    fn write(certificate: Py<Certificate>, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        job::run(py, generous(), move |_| {
            Files::new().save(as_file(path), &certificate.get().file())
        })
    }
}
