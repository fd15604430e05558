//! A file with a question of its own on each line.

use rayon::prelude::*;
use subcount_checker::Method;
use subcount_core::{Result, Source};

use crate::input::Input;
use crate::problem::Problem;
use crate::question::Question;
use crate::report;

impl Input {
    /// Checks the expression on each line of `source`, as [`read_batch`](Self::read_batch) reads it, by `method` or
    /// else the fastest. The reports come in the order of the lines.
    ///
    /// # Errors
    /// If there is no such line, or what the source declares cannot be read. A line's own error is in its place.
    pub fn check_lines<'a>(
        &'a self,
        source: &'a Source,
        method: Option<Method>,
    ) -> Result<impl Iterator<Item = Result<report::Check>> + 'a> {
        let reports: Vec<_> = self.read_batch(source)?.into_par_iter().map(|problem| check(problem, method)).collect();
        Ok(reports.into_iter())
    }
}

fn check(problem: Problem, method: Option<Method>) -> Result<report::Check> {
    match method {
        Some(method) => Question::new(problem).with_method(method).check(),
        None => Question::new(problem).check(),
    }
}
