//! The report of `normalize` and of `substitute`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_basis::shorthand::Sigma;
use subcount_core::read::Origin;
use subcount_core::{Alphabet, CountingFunction, FormalSum, Letter, Number};

use super::answer::Outcome;
use super::members::Terms;
use super::phrases;
use super::setting::Setting;

/// A function modulo bounded functions: in a basis, or after a substitution. Its text and its JSON
/// read back as a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForm {
    /// The domain and the alphabet.
    pub setting: Setting,
    /// The coordinates at the words of the basis, or the terms after the substitution.
    pub terms: CountingFunction,
    /// In the shorthand basis, the coordinates at the σ sums.
    pub sigma: Option<Vec<Sigma>>,
}

impl Outcome for NormalForm {
    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alphabet = self.setting.alphabet();
        if self.setting.origin == Origin::Inferred {
            writeln!(out, "# over the letters that appear")?;
        }
        write!(
            out,
            "{}\n{}",
            phrases::heading(&self.setting.domain),
            self.terms
        )?;
        let has_plain_names = phrases::has_plain_names(alphabet);
        let argument = |word: &[Letter]| {
            if has_plain_names {
                return phrases::word(alphabet, word);
            }
            // Square brackets keep a letter such as `,` apart from the commas of the sum.
            let mut bracketed = FormalSum::new(alphabet);
            bracketed.push(&Number::ONE, "", word);
            bracketed.to_string()
        };
        for Sigma {
            left,
            k,
            core,
            m,
            right,
            coefficient,
            ..
        } in self.sigma.iter().flatten()
        {
            let sign = if coefficient.is_negative() { '-' } else { '+' };
            let [core, left, right] = [&core[..], &[*left], &[*right]].map(argument);
            // All on one line, so that `span` and a batch take it for one function.
            write!(
                out,
                " {sign} {} σ_{k}^{m}({core}, {left}, {right})",
                coefficient.abs()
            )?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a> {
    #[serde(flatten)]
    setting: &'a Setting,
    terms: Terms<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sigma: Option<Vec<SigmaMembers<'a>>>,
}

#[derive(Serialize)]
struct SigmaMembers<'a> {
    left: &'a str,
    k: usize,
    core: String,
    m: usize,
    right: &'a str,
    coefficient: &'a Number,
}

impl<'a> SigmaMembers<'a> {
    fn of(alphabet: &'a Alphabet, sum: &'a Sigma) -> SigmaMembers<'a> {
        SigmaMembers {
            left: alphabet.name(sum.left),
            k: sum.k,
            core: alphabet.spell(&sum.core),
            m: sum.m,
            right: alphabet.name(sum.right),
            coefficient: &sum.coefficient,
        }
    }
}

impl Serialize for NormalForm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let alphabet = self.setting.alphabet();
        let sigma = self.sigma.as_ref().map(|sums| {
            sums.iter()
                .map(|sum| SigmaMembers::of(alphabet, sum))
                .collect()
        });
        Members {
            setting: &self.setting,
            terms: Terms(&self.terms),
            sigma,
        }
        .serialize(serializer)
    }
}
