//! A function as a value of its own.

use subcount_core::read::{Origin, Parts};
use subcount_core::{CountingFunction, Domain, Limits, Number, Result, Source, Term, json};

use super::{Operand, read_formulas, read_problem};
use crate::input::Input;
use crate::report::function_file;

/// A function with all that its text said, so that it means the same beside further letters.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(super) parts: Parts,
    pub(super) domain: Domain,
    pub(super) origin: Origin,
}

impl Formula {
    /// `function`, whose alphabet is declared and is that of `domain`.
    pub fn new(function: &CountingFunction, domain: &Domain) -> Result<Formula> {
        let no_tests = CountingFunction::new(domain.alphabet(), Vec::<Term>::new())?;
        Ok(Formula {
            parts: Parts {
                counts: function.clone(),
                starts: no_tests.clone(),
                ends: no_tests,
            },
            domain: domain.clone(),
            origin: Origin::Declared,
        })
    }

    /// The domain, which has the alphabet.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// Whether no further letter may join its alphabet.
    pub fn is_declared(&self) -> bool {
        matches!(self.origin, Origin::Given | Origin::Declared)
    }

    /// Its terms over its own alphabet, with each word once.
    pub fn function(&self, limits: &Limits) -> Result<CountingFunction> {
        let input = Input::new().with_limits(limits);
        let problem = read_problem(&input, vec![Operand::Formula(self.clone())], &[])?;
        problem.functions[0].combined(limits)
    }

    /// The sum of each formula times its factor. Inferred alphabets merge.
    pub fn combination(summands: Vec<(Number, Formula)>, limits: &Limits) -> Result<Formula> {
        let (factors, formulas): (Vec<Number>, Vec<Formula>) = summands.into_iter().unzip();
        let operands = formulas.into_iter().map(Operand::Formula).collect();
        let (formulas, _) = read_formulas(&Input::new().with_limits(limits), operands)?;
        let Some(first) = formulas.first() else {
            return Err(super::invalid("a sum needs a function"));
        };
        let sum = |part: fn(&Parts) -> &CountingFunction| {
            let mut terms: Vec<Term> = Vec::new();
            for (factor, formula) in factors.iter().zip(&formulas) {
                for (word, coefficient) in part(&formula.parts).terms() {
                    terms.push((word, &coefficient * factor));
                }
            }
            let terms = subcount_core::combine(terms, limits)?;
            CountingFunction::new(first.domain.alphabet(), terms)
        };
        Ok(Formula {
            parts: Parts {
                counts: sum(|parts| &parts.counts)?,
                starts: sum(|parts| &parts.starts)?,
                ends: sum(|parts| &parts.ends)?,
            },
            domain: first.domain.clone(),
            origin: first.origin,
        })
    }

    /// Whether the two have the same terms, alphabet and domain. The zero function is the same on
    /// all of those.
    pub fn equals(&self, other: &Formula, limits: &Limits) -> Result<bool> {
        let (own, others) = (self.function(limits)?, other.function(limits)?);
        if own.size() == 0 && others.size() == 0 {
            return Ok(true);
        }
        Ok(own == others && json::domain(&self.domain) == json::domain(&other.domain))
    }

    /// The file that `subcount convert` writes.
    pub fn to_json(&self, limits: &Limits) -> Result<String> {
        Ok(function_file(&self.function(limits)?, &self.domain))
    }

    /// A word for where its alphabet came from, and a file for each of its parts.
    pub fn saved(&self) -> (&'static str, [String; 3]) {
        let origin = match self.origin {
            Origin::Inferred => "inferred",
            Origin::Assumed => "assumed",
            _ => "declared",
        };
        let parts = [&self.parts.counts, &self.parts.starts, &self.parts.ends];
        (origin, parts.map(|part| function_file(part, &self.domain)))
    }

    /// The formula that [`saved`](Self::saved) gave these for.
    pub fn restored(origin: &str, files: [String; 3], limits: &Limits) -> Result<Formula> {
        let sources = files.map(|text| Source::new("the saved function", text));
        let problem = Input::new().with_limits(limits).read(sources, [])?;
        let [counts, starts, ends] = [0, 1, 2].map(|index| problem.functions[index].clone());
        Ok(Formula {
            parts: Parts {
                counts,
                starts,
                ends,
            },
            domain: problem.domain,
            origin: match origin {
                "inferred" => Origin::Inferred,
                "assumed" => Origin::Assumed,
                _ => Origin::Declared,
            },
        })
    }
}
