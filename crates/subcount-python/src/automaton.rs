//! What a `subcount.Automaton` holds.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use subcount::host::{invalid, plain_dot};
use subcount::{
    AutomatonInput, AutomatonQuestion, Dialect, Domain, Files, Format, Limits, Result, Side, Source,
};

use crate::certificate::Certificate;
use crate::errors::named;
use crate::function::Function;
use crate::job::{self, Job, generous};
use crate::report::Report;
use crate::setting::{GivenLimits, as_file, words_over};
use crate::values::{Spelling, fraction, names};

#[pyclass(frozen, module = "subcount._native")]
#[derive(Clone)]
pub(crate) struct Automaton {
    pub(crate) automaton: Arc<subcount::Automaton>,
    /// What had to be assumed in reading it.
    notes: Vec<String>,
}

/// The keywords of `Automaton.read`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    symbols: Option<PathBuf>,
    dialect: Option<String>,
    acceptor: bool,
    project: Option<String>,
    labels: Option<String>,
    encoding: Option<String>,
}

impl Reading {
    fn input(&self) -> Result<AutomatonInput> {
        let mut input = AutomatonInput::new();
        if let Some(name) = &self.dialect {
            input = input.with_dialect(named("the dialect", name, Dialect::ALL, Dialect::name)?);
        }
        if self.acceptor {
            input = input.with_one_label();
        }
        if let Some(name) = &self.project {
            input = input.with_projection(named("the side", name, Side::ALL, Side::name)?);
        }
        if let Some(name) = &self.labels {
            let kind = named("the kind of labels", name, &["names", "numbers"], |kind| {
                kind
            })?;
            input = input.with_named_labels(kind == "names");
        }
        Ok(input)
    }
}

fn ask<'a>(automaton: &'a subcount::Automaton, job: &Job) -> AutomatonQuestion<'a> {
    AutomatonQuestion::new(automaton).with_limits(&job.limits)
}

fn decide(
    automaton: &subcount::Automaton,
    job: &Job,
    method: &str,
) -> Result<subcount::report::AutomatonBounded> {
    match named("the method", method, &["auto", "general"], |name| name)? {
        "auto" => ask(automaton, job).bounded(),
        _ => ask(automaton, job).bounded_by_general_method(),
    }
}

impl Automaton {
    pub(crate) fn found(automaton: subcount::Automaton, notes: &[String]) -> Automaton {
        Automaton {
            automaton: Arc::new(automaton),
            notes: notes.to_vec(),
        }
    }

    /// The automaton, for a job that then has its notes.
    pub(crate) fn opened(&self, job: &mut Job) -> &subcount::Automaton {
        job.inherit(&self.notes);
        &self.automaton
    }

    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: Limits,
        work: impl FnOnce(&subcount::Automaton, &mut Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.clone();
        job::run(py, limits, move |job| work(own.opened(job), job))
    }
}

#[pymethods]
impl Automaton {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        reading: Reading,
        limits: GivenLimits,
    ) -> PyResult<Automaton> {
        job::run(py, limits.0, move |job| {
            let mut files = Files::new().with_limits(&job.limits);
            if let Some(label) = &reading.encoding {
                files = files.with_encoding(label);
            }
            let symbols = reading.symbols.clone().map(as_file);
            let import =
                files.open_automaton_as(as_file(path), symbols.as_deref(), &reading.input()?)?;
            job.note(&import.notes)?;
            Ok(Automaton::found(import.automaton, &job.notes))
        })
    }

    /// The automaton that gave this text as its [`json`](Self::json).
    #[staticmethod]
    fn restored(py: Python<'_>, text: PyBackedStr, notes: Vec<String>) -> PyResult<Automaton> {
        job::run(py, generous(), move |job| {
            let source = Source::new("the saved automaton", &*text);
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

    fn dot(&self, py: Python<'_>, highlighted: Spelling) -> PyResult<String> {
        self.run(py, Limits::default(), |automaton, job| {
            let word = words_over(job, automaton.alphabet(), false, &[highlighted])?.remove(0);
            Ok(automaton.picture(&word, &job.limits)?.text)
        })
    }

    fn plain_dot(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, Limits::default(), |automaton, job| {
            plain_dot(automaton, &job.limits)
        })
    }

    fn write(
        &self,
        py: Python<'_>,
        path: PathBuf,
        format: Option<String>,
        limits: GivenLimits,
    ) -> PyResult<()> {
        self.run(py, limits.0, move |automaton, job| {
            if subcount_cli::names_picture(&path) {
                return Err(invalid(
                    "subcount writes DOT, and Graphviz makes the picture: write a file such as a.gv",
                ));
            }
            let format = match format {
                Some(name) => named("the format", &name, Format::ALL, Format::name)?,
                None => Format::of_path(&path).unwrap_or(Format::Json),
            };
            let export = automaton.export(format, &job.limits)?;
            for warning in &export.warnings {
                job.warn(warning)?;
            }
            Files::new().save_export(as_file(path), &export, None)
        })
    }

    fn value<'py>(
        &self,
        py: Python<'py>,
        word: Spelling,
        limits: GivenLimits,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let value = self.run(py, limits.0, |automaton, job| {
            let word = words_over(job, automaton.alphabet(), false, &[word])?.remove(0);
            automaton.value(&word, &job.limits)
        })?;
        value.map(|value| fraction(py, &value)).transpose()
    }

    fn bounded(&self, py: Python<'_>, method: String, limits: GivenLimits) -> PyResult<Report> {
        self.run(py, limits.0, move |automaton, job| {
            Report::of(job, decide(automaton, job, &method))
        })
    }

    fn certify(
        &self,
        py: Python<'_>,
        method: String,
        limits: GivenLimits,
    ) -> PyResult<Certificate> {
        self.run(py, limits.0, move |automaton, job| {
            let ruling = decide(automaton, job, &method)?.ruling;
            let certificate = automaton.certify(&ruling, &job.limits)?;
            Ok(Certificate::of_automaton(certificate))
        })
    }

    fn verify(
        &self,
        py: Python<'_>,
        certificate: Py<Certificate>,
        limits: GivenLimits,
    ) -> PyResult<Report> {
        self.run(py, limits.0, move |automaton, job| {
            let certificate = certificate.get().for_automaton()?;
            Report::of(job, ask(automaton, job).verify(certificate))
        })
    }

    fn info(&self, py: Python<'_>, limits: GivenLimits) -> PyResult<Report> {
        self.run(py, limits.0, |automaton, job| {
            Report::of(job, ask(automaton, job).info())
        })
    }

    fn equiv(&self, py: Python<'_>, other: Py<Automaton>, limits: GivenLimits) -> PyResult<Report> {
        self.run(py, limits.0, move |automaton, job| {
            let other = other.get().opened(job);
            let report = ask(automaton, job).equiv(other);
            if let Ok(report) = &report {
                job.note(&report.notes)?;
            }
            Report::of(job, report)
        })
    }

    fn minimize(&self, py: Python<'_>, limits: GivenLimits) -> PyResult<Automaton> {
        self.run(py, limits.0, |automaton, job| {
            let minimal = automaton.minimized(&job.limits)?;
            Ok(Automaton::found(minimal, &job.notes))
        })
    }

    fn recover(&self, py: Python<'_>, limits: GivenLimits) -> PyResult<Option<Function>> {
        self.run(py, limits.0, |automaton, job| {
            let domain = Domain::monoid(automaton.alphabet());
            let function = automaton.recover(&job.limits)?;
            let found = function.map(|function| Function::found(&function, &domain, &job.notes));
            found.transpose()
        })
    }
}
