//! The questions about counting functions. Each reads its problem and asks it in one job.

use pyo3::prelude::*;
use subcount::host::invalid;
use subcount::{Domain, Encoding, Method, Problem, Question, Result, Source, Tree};

use crate::automaton::Automaton;
use crate::certificate::Certificate;
use crate::errors::named;
use crate::job::Job;
use crate::report::Report;
use crate::setting::{Operand, Setting, as_file, words_over};
use crate::values::Spelling;

/// The question on one function, or on the difference of two.
fn comparison(problem: Problem, method: Option<&str>, cohomologous: bool) -> Result<Question> {
    let question = Question::new(problem).with_cohomologous(cohomologous);
    Ok(match method {
        Some(name) => question.with_method(named("the method", name, Method::ALL, Method::name)?),
        None => question,
    })
}

/// Asks about one function.
fn ask<T: Send + 'static>(
    py: Python<'_>,
    setting: Setting,
    function: Operand,
    answer: impl FnOnce(Question, &mut Job) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    setting.run(py, |setting, job| {
        let problem = setting.problem(job, vec![function], &[])?;
        answer(Question::new(problem), job)
    })
}

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    setting: Setting,
    functions: Vec<Operand>,
    method: Option<String>,
    cohomologous: bool,
) -> PyResult<Report> {
    setting.run(py, move |setting, job| {
        let problem = setting.problem(job, functions, &[])?;
        let question = comparison(problem, method.as_deref(), cohomologous)?;
        Report::of(job, question.check())
    })
}

#[pyfunction]
pub(crate) fn certify(
    py: Python<'_>,
    setting: Setting,
    functions: Vec<Operand>,
    method: Option<String>,
    cohomologous: bool,
) -> PyResult<Certificate> {
    setting.run(py, move |setting, job| {
        let problem = setting.problem(job, functions, &[])?;
        let report = comparison(problem, method.as_deref(), cohomologous)?.certify()?;
        let certificate = report.certificate.expect("`certify` gives a certificate");
        Ok(Certificate::of_function(certificate))
    })
}

#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    setting: Setting,
    certificate: Py<Certificate>,
    functions: Vec<Operand>,
    cohomologous: bool,
) -> PyResult<Report> {
    setting.run(py, move |setting, job| {
        let certificate = certificate.get().for_function()?;
        let problem = setting.problem(job, functions, &[])?;
        let question = comparison(problem, None, cohomologous)?;
        Report::of(job, question.verify(certificate))
    })
}

#[pyfunction]
pub(crate) fn range(py: Python<'_>, setting: Setting, function: Operand) -> PyResult<Report> {
    ask(py, setting, function, |question, job| {
        Report::of(job, question.range())
    })
}

#[pyfunction]
pub(crate) fn crosscheck(py: Python<'_>, setting: Setting, function: Operand) -> PyResult<Report> {
    ask(py, setting, function, |question, job| {
        Report::of(job, question.crosscheck())
    })
}

#[pyfunction]
pub(crate) fn defect(py: Python<'_>, setting: Setting, function: Operand) -> PyResult<Report> {
    ask(py, setting, function, |question, job| {
        Report::of(job, question.defect())
    })
}

#[pyfunction]
pub(crate) fn encode(
    py: Python<'_>,
    setting: Setting,
    function: Operand,
    kind: String,
) -> PyResult<Automaton> {
    ask(py, setting, function, move |question, job| {
        let encoding = named("the kind", &kind, Encoding::ALL, Encoding::name)?;
        Ok(Automaton::found(question.encode(encoding)?, &job.notes))
    })
}

/// With `as_lines`, the one operand is a text or a file with an expression on each line.
#[pyfunction]
pub(crate) fn span(
    py: Python<'_>,
    setting: Setting,
    mut functions: Vec<Operand>,
    as_lines: bool,
    cohomologous: bool,
) -> PyResult<Report> {
    setting.run(py, move |setting, job| {
        let problem = if as_lines {
            let source = match functions.pop() {
                Some(Operand::Expression(text)) => Source::new("the family", &*text),
                Some(Operand::File(path)) => setting.files(job).open(as_file(path))?,
                _ => return Err(invalid("only a text or a file has lines")),
            };
            let problem = setting.input(job)?.read_family(&source)?;
            job.note(&problem.notes)?;
            problem
        } else {
            setting.problem(job, functions, &[])?
        };
        Report::of(job, comparison(problem, None, cohomologous)?.span())
    })
}

#[pyfunction]
pub(crate) fn bavard(
    py: Python<'_>,
    setting: Setting,
    chain: Vec<Spelling>,
    functions: Vec<Operand>,
    length: Option<usize>,
) -> PyResult<Report> {
    setting.run(py, move |setting, job| {
        let question = Question::new(setting.problem(job, functions, &chain)?);
        match length {
            Some(length) => Report::of(job, question.best_bavard(length)),
            None => Report::of(job, question.bavard()),
        }
    })
}

#[derive(FromPyObject)]
pub(crate) enum TreeChoice {
    Named(String),
    Edges(Vec<Spelling>),
}

impl TreeChoice {
    fn tree(&self, job: &mut Job, domain: &Domain, seed: u64) -> Result<Tree> {
        let name = match self {
            TreeChoice::Named(name) => name,
            TreeChoice::Edges(edges) => {
                let edges = words_over(job, domain.alphabet(), domain.is_group(), edges)?;
                return Ok(Tree::Edges(edges));
            }
        };
        let names = ["standard", "bfs", "random"];
        Ok(match named("the tree", name, &names, |name| name)? {
            "standard" => Tree::Standard,
            "bfs" => Tree::BreadthFirst,
            _ => Tree::Random(seed),
        })
    }
}

#[pyfunction]
pub(crate) fn basis(
    py: Python<'_>,
    setting: Setting,
    length: usize,
    tree: TreeChoice,
    seed: u64,
) -> PyResult<Report> {
    setting.run(py, move |setting, job| {
        let problem = setting.problem(job, Vec::new(), &[])?;
        let tree = tree.tree(job, &problem.domain, seed)?;
        let basis = Question::new(problem).basis(length, &tree)?;
        Ok(Report::of_basis(job, basis))
    })
}

#[pyfunction]
pub(crate) fn normalize(
    py: Python<'_>,
    setting: Setting,
    function: Operand,
    basis: Option<String>,
    length: Option<usize>,
    tree: Option<TreeChoice>,
    seed: u64,
) -> PyResult<Report> {
    ask(py, setting, function, move |question, job| {
        let domain = &question.problem().domain;
        let needs_tree = length.is_some() || tree.is_some() || domain.is_group();
        let usual = if needs_tree { "tree" } else { "standard" };
        let names = ["standard", "shorthand", "tree"];
        let basis = named(
            "the basis",
            basis.as_deref().unwrap_or(usual),
            &names,
            |name| name,
        )?;
        let report = match basis {
            "tree" => {
                let tree = tree.map(|tree| tree.tree(job, domain, seed)).transpose()?;
                question.tree_form(length, &tree.unwrap_or(Tree::Standard))
            }
            _ if needs_tree => Err(invalid(
                "a length, a tree and a group go with the basis tree",
            )),
            "standard" => question.standard_form(),
            _ => question.shorthand_form(),
        };
        Report::of(job, report)
    })
}
