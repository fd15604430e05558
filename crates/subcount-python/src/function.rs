//! What a `subcount.Function` holds.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use subcount::request::file_names::Content;
use subcount::request::{Formula, Held, Numbers, invalid};
use subcount::{CountingFunction, Domain, Result};

use crate::host::Handed;
use crate::job::{self, generous};
use crate::saving;
use crate::values::{coefficient, fraction, letters, names};

#[pyclass(frozen, module = "subcount._native")]
#[derive(Clone)]
pub(crate) struct Function {
    formula: Formula,
    /// What had to be assumed in reading it.
    notes: Vec<String>,
}

/// The letters of a word, and the text of its coefficient.
type ShownTerm = (Vec<String>, String);

impl Function {
    pub(crate) fn new(formula: Formula, notes: &[String]) -> Function {
        Function {
            formula,
            notes: notes.to_vec(),
        }
    }

    /// A function that the library has made, with the notes on what it was made from.
    pub(crate) fn found(
        function: &CountingFunction,
        domain: &Domain,
        notes: &[String],
    ) -> Result<Function> {
        Ok(Function::new(Formula::new(function, domain)?, notes))
    }

    /// The formula, for a request that then has its notes.
    pub(crate) fn handed(&self) -> Handed {
        Handed {
            value: Held::Function(self.formula.clone()),
            notes: self.notes.clone(),
        }
    }

    /// Runs `work` on the terms, with each word once.
    fn with_terms<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(CountingFunction) -> T + Send + 'static,
    ) -> PyResult<T> {
        let formula = self.formula.clone();
        job::run(py, generous(), move |job| {
            formula.function(&job.limits).map(work)
        })
    }
}

#[pymethods]
impl Function {
    /// The sum of each function times its factor, and all that over `divisor`.
    #[staticmethod]
    fn combination(
        py: Python<'_>,
        summands: Vec<(Bound<'_, PyAny>, Py<Function>)>,
        divisor: &Bound<'_, PyAny>,
    ) -> PyResult<Function> {
        let divisor = coefficient(divisor)?;
        let mut given = Vec::new();
        for (factor, function) in summands {
            given.push((coefficient(&factor)?, function.get().clone()));
        }
        job::run(py, generous(), |job| {
            let usual = subcount::Limits::default();
            let mut numbers = Numbers::new(&usual);
            let divisor = divisor.read(&mut numbers, "the divisor")?;
            let mut summands = Vec::new();
            for (factor, function) in given {
                let factor = factor.read(&mut numbers, "the factor")?;
                let factor = factor
                    .checked_div(&divisor)
                    .ok_or_else(|| invalid("the divisor is 0"))?;
                job.inherit(&function.notes);
                summands.push((factor, function.formula));
            }
            job.note(numbers.note().map(str::to_owned).as_slice())?;
            Ok(Function {
                formula: Formula::combination(summands, &job.limits)?,
                notes: job.notes.clone(),
            })
        })
    }

    #[staticmethod]
    fn restored(
        py: Python<'_>,
        origin: String,
        files: [String; 3],
        notes: Vec<String>,
    ) -> PyResult<Function> {
        job::run(py, generous(), move |job| {
            let formula = Formula::restored(&origin, files, &job.limits)?;
            Ok(Function { formula, notes })
        })
    }

    fn saved(&self, py: Python<'_>) -> PyResult<(&'static str, [String; 3], Vec<String>)> {
        let formula = self.formula.clone();
        let (origin, files) = job::run(py, generous(), move |_| Ok(formula.saved()))?;
        Ok((origin, files, self.notes.clone()))
    }

    #[getter]
    fn alphabet(&self) -> Vec<String> {
        names(self.formula.domain().alphabet())
    }

    #[getter]
    fn domain(&self) -> &'static str {
        match self.formula.domain() {
            domain if domain.is_monoid() => "monoid",
            domain if domain.is_group() => "group",
            _ => "language",
        }
    }

    /// The domain, as a phrase for people.
    #[getter]
    fn description(&self) -> String {
        self.formula.domain().to_string()
    }

    fn terms<'py>(&self, py: Python<'py>, as_tuples: bool) -> PyResult<Bound<'py, PyDict>> {
        let function = self.with_terms(py, |function| function)?;
        let (alphabet, terms) = (function.alphabet(), PyDict::new(py));
        for (word, coefficient) in function.terms() {
            let coefficient = fraction(py, &coefficient)?;
            if as_tuples {
                terms.set_item(PyTuple::new(py, letters(alphabet, &word))?, coefficient)?;
            } else {
                terms.set_item(alphabet.spell(&word), coefficient)?;
            }
        }
        Ok(terms)
    }

    /// The first `most_terms` terms with the first `most_letters` letters of each, and how many
    /// terms there are.
    fn first_terms(
        &self,
        py: Python<'_>,
        most_terms: usize,
        most_letters: usize,
    ) -> PyResult<(Vec<ShownTerm>, usize)> {
        self.with_terms(py, move |function| {
            let mut shown = Vec::new();
            for (mut word, coefficient) in function.terms().take(most_terms) {
                word.truncate(most_letters);
                let word = letters(function.alphabet(), &word);
                let word = word.into_iter().map(str::to_owned).collect();
                shown.push((word, coefficient.to_string()));
            }
            (shown, function.terms().count())
        })
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.with_terms(py, |function| function.to_string())
    }

    fn digest(&self, py: Python<'_>) -> PyResult<u64> {
        self.with_terms(py, |function| {
            let mut hasher = DefaultHasher::new();
            function.hash(&mut hasher);
            hasher.finish()
        })
    }

    fn equals(&self, py: Python<'_>, other: &Function) -> PyResult<bool> {
        let (own, other) = (self.formula.clone(), other.formula.clone());
        job::run(py, generous(), move |job| own.equals(&other, &job.limits))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        let formula = self.formula.clone();
        job::run(py, generous(), move |job| formula.to_json(&job.limits))
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let formula = self.formula.clone();
        saving::save(py, &path, move |files, path, limits| {
            Content::Function.save(files, path, &formula.to_json(limits)?)
        })
    }
}
