//! The keywords for the alphabet, the domain and the limits, and the functions that are read under
//! them.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use subcount::host::{self, Entries, invalid};
use subcount::{Alphabet, Files, Input, Limit, Limits, Problem, Result, Source};

use crate::automaton::Automaton;
use crate::errors::{exception, named};
use crate::function::Function;
use crate::job::{self, Job};
use crate::values::{Spelling, entries};

/// Pairs of a limit's name and its value.
pub(crate) struct GivenLimits(pub(crate) Limits);

impl FromPyObject<'_, '_> for GivenLimits {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<GivenLimits> {
        let py = given.py();
        let mut limits = Limits::default();
        for (name, value) in given.extract::<Vec<(String, u64)>>()? {
            let limit = named("a limit", &name, Limit::ALL, |limit| limit.to_string())
                .map_err(|error| exception(py, error))?;
            if value > limit.ceiling() {
                let ceiling = limit.ceiling();
                let warning =
                    format!("the limit {limit} goes no higher than {ceiling}, so that is used");
                py.import("subcount._errors")?
                    .call_method1("warn", (warning,))?;
            }
            limits = limits.with(limit, value);
        }
        Ok(GivenLimits(limits))
    }
}

#[derive(FromPyObject)]
pub(crate) enum Within {
    Regex(PyBackedStr),
    Automaton(Py<Automaton>),
}

/// The attributes of `Setting` in `_setting.py`.
#[derive(FromPyObject)]
pub(crate) struct Setting {
    pub(crate) alphabet: Option<Spelling>,
    group: bool,
    tokens: bool,
    forbid: Vec<Spelling>,
    within: Option<Within>,
    header: Option<bool>,
    columns: Option<(String, String)>,
    encoding: Option<String>,
    /// They are extracted on their own, since a derived extraction would hide their errors.
    limits: Py<PyAny>,
}

/// A function as an argument.
pub(crate) enum Operand {
    Function(Py<Function>),
    Expression(PyBackedStr),
    File(PathBuf),
    Entries(Entries),
}

impl FromPyObject<'_, '_> for Operand {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> PyResult<Operand> {
        if let Ok(function) = given.cast::<Function>() {
            Ok(Operand::Function(function.to_owned().unbind()))
        } else if given.is_instance_of::<pyo3::types::PyString>() {
            Ok(Operand::Expression(given.extract()?))
        } else if given.hasattr("__fspath__")? {
            Ok(Operand::File(given.extract()?))
        } else {
            Ok(Operand::Entries(entries(&given)?))
        }
    }
}

/// `path`, so spelled that it never means a standard stream.
pub(crate) fn as_file(path: PathBuf) -> PathBuf {
    if path == Path::new("-") {
        Path::new(".").join(path)
    } else {
        path
    }
}

impl Setting {
    /// Runs `work` as a job under these limits.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Setting, &mut Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        job::run(py, self.limits(py)?, move |job| work(&self, job))
    }

    pub(crate) fn limits(&self, py: Python<'_>) -> PyResult<Limits> {
        Ok(self.limits.extract::<GivenLimits>(py)?.0)
    }

    pub(crate) fn files(&self, job: &Job) -> Files {
        let files = Files::new().with_limits(&job.limits);
        match &self.encoding {
            Some(label) => files.with_encoding(label),
            None => files,
        }
    }

    pub(crate) fn input(&self, job: &mut Job) -> Result<Input> {
        let mut input = Input::new().with_limits(&job.limits);
        match &self.alphabet {
            Some(Spelling::Text(letters)) => input = input.with_letters(letters)?,
            Some(Spelling::Letters(names)) => {
                input = input.with_alphabet(&Alphabet::new(names.iter().map(|name| &**name))?);
            }
            None => {}
        }
        if self.group {
            input = input.in_group();
        }
        if self.tokens {
            input = input.with_tokens();
        }
        if let Some(has_header) = self.header {
            input = input.with_header(has_header);
        }
        if let Some((word, coefficient)) = &self.columns {
            input = input.with_columns(word, coefficient);
        }
        for word in &self.forbid {
            input = host::forbidding(input, word.source("the forbidden word")?);
        }
        match &self.within {
            Some(Within::Regex(regex)) if subcount_cli::is_mistyped_automaton(regex) => {
                return Err(invalid(format!(
                    "`{:.200}` looks like the name of a file: give a pathlib.Path for that, or put \
                     round brackets round a regular expression",
                    &**regex
                )));
            }
            Some(Within::Regex(regex)) => input = input.within_regex(regex),
            Some(Within::Automaton(automaton)) => {
                input = input.within_automaton(automaton.get().opened(job));
            }
            None => {}
        }
        Ok(input)
    }

    pub(crate) fn operands(
        &self,
        job: &mut Job,
        input: &Input,
        functions: Vec<Operand>,
    ) -> Result<Vec<host::Operand>> {
        let mut operands = Vec::new();
        for function in functions {
            operands.push(match function {
                Operand::Function(function) => {
                    host::Operand::Formula(function.get().opened(job).clone())
                }
                Operand::Expression(text) => {
                    host::Operand::Text(Source::new("the expression", &*text).into())
                }
                Operand::File(path) => {
                    host::Operand::Text(self.files(job).stream(as_file(path), input)?)
                }
                Operand::Entries(entries) => host::Operand::Entries(entries),
            });
        }
        Ok(operands)
    }

    /// Reads `functions` and `words` as one problem, and shows its notes.
    pub(crate) fn problem(
        &self,
        job: &mut Job,
        functions: Vec<Operand>,
        words: &[Spelling],
    ) -> Result<Problem> {
        let input = self.input(job)?;
        let operands = self.operands(job, &input, functions)?;
        let problem = host::read_problem(&input, operands, &sources(words)?)?;
        job.note(&problem.notes)?;
        Ok(problem)
    }
}

fn sources(words: &[Spelling]) -> Result<Vec<Source>> {
    words.iter().map(|word| word.source("the word")).collect()
}

/// Reads `words` in `alphabet`, as the words of a free group if `in_group`.
pub(crate) fn words_over(
    job: &mut Job,
    alphabet: &Alphabet,
    in_group: bool,
    words: &[Spelling],
) -> Result<Vec<subcount::Word>> {
    let mut input = Input::new()
        .with_alphabet(alphabet)
        .with_limits(&job.limits);
    if in_group {
        input = input.in_group();
    }
    let problem = input.read([], sources(words)?)?;
    job.note(&problem.notes)?;
    Ok(problem.words)
}
