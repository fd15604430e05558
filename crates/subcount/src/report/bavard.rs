//! The report of `bavard`.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::group::inverse_word;
use subcount_core::{CountingFunction, FormalSum, Number, Term, Witness, Word};
use subcount_quasi::{Best, Bound};

use super::answer::{Answer, Outcome};
use super::members::{Pumped, Terms};
use super::phrases;
use super::setting::Setting;

/// A lower bound on the stable commutator length of a chain, by Bavard's duality.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bavard {
    /// The group and the alphabet.
    pub setting: Setting,
    /// The words of the chain.
    pub chain: Vec<Word>,
    /// The coefficient of each of them.
    pub coefficients: Vec<Number>,
    /// Whether the chain is not trivial in homology, so that its length is infinite. Nothing else
    /// is computed then.
    pub infinite: bool,
    /// The lower bound: the size of `value`, over twice `homogeneous_defect`.
    pub lower_bound: Option<Number>,
    /// The value of the function's homogenisation on the chain.
    pub value: Option<Number>,
    /// The defect of that homogenisation.
    pub homogeneous_defect: Option<Number>,
    /// If the best function was asked for, the most letters that its words may have.
    pub length: Option<usize>,
    /// The best function that was found. It is antisymmetric.
    pub terms: Option<CountingFunction>,
    /// Whether it was confirmed exactly that no function of that length gives more.
    pub optimal: Option<bool>,
    /// If a given function is no quasimorphism, a witness that f(g) + f(g⁻¹) is unbounded.
    pub witness: Option<Witness>,
}

impl Bavard {
    /// A report with no bound in it yet.
    pub(crate) fn new(setting: Setting, chain: &[Term], infinite: bool) -> Bavard {
        let (chain, coefficients) = chain.iter().cloned().unzip();
        Bavard {
            setting,
            chain,
            coefficients,
            infinite,
            lower_bound: None,
            value: None,
            homogeneous_defect: None,
            length: None,
            terms: None,
            optimal: None,
            witness: None,
        }
    }

    pub(crate) fn with_bound(self, bound: Bound) -> Bavard {
        Bavard {
            lower_bound: Some(bound.lower_bound),
            value: Some(bound.value),
            homogeneous_defect: Some(bound.homogeneous_defect),
            ..self
        }
    }

    pub(crate) fn with_best(self, best: Best, length: usize) -> Bavard {
        Bavard {
            length: Some(length),
            terms: Some(best.function),
            optimal: Some(best.optimal),
            ..self.with_bound(best.bound)
        }
    }

    fn scl(&self) -> String {
        const SHOWN_WORDS: usize = 10;
        let mut sum = String::new();
        for (word, coefficient) in self.chain.iter().zip(&self.coefficients).take(SHOWN_WORDS) {
            let word = phrases::word_start(self.setting.alphabet(), word);
            phrases::push_summand(&mut sum, coefficient, &word);
        }
        if self.chain.len() > SHOWN_WORDS {
            sum += " + …";
        }
        format!("scl({sum})")
    }
}

/// An antisymmetric function, with each two inverse terms as one `phi`.
fn in_brooks_terms(function: &CountingFunction) -> FormalSum<'_> {
    let mut sum = FormalSum::new(function.alphabet());
    for (word, coefficient) in function.terms() {
        if word < inverse_word(&word) {
            sum.push(&coefficient, "phi", &word);
        }
    }
    sum
}

impl Outcome for Bavard {
    fn outcome(&self) -> Answer {
        self.witness.is_none().into()
    }

    fn notes_mut(&mut self) -> &mut Vec<String> {
        &mut self.setting.notes
    }
}

impl fmt::Display for Bavard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scl, setting) = (self.scl(), &self.setting);
        if let Some(witness) = &self.witness {
            return out.write_str(&setting.no_quasimorphism(witness));
        }
        let Some(lower_bound) = &self.lower_bound else {
            let reason = "the chain is not trivial in homology";
            return write!(out, "{scl} is infinite {setting}\n  {reason}");
        };
        write!(out, "lower bound: {scl} >= {lower_bound} {setting}")?;
        if let Some(function) = &self.terms {
            write!(out, "\n  f = {}", in_brooks_terms(function))?;
        }
        if let (Some(value), Some(defect)) = (&self.value, &self.homogeneous_defect) {
            write!(
                out,
                "\n  the homogenisation of f has the value {value} on the chain, and the defect \
                 {defect}"
            )?;
        }
        if let (Some(length), Some(optimal)) = (self.length, self.optimal) {
            let letters = phrases::count(length as u64, "letter");
            let claim = format!("no function with words of at most {letters} gives more");
            if optimal {
                write!(out, "\n  {claim}")?;
            } else {
                write!(out, "\n  it could not be confirmed that {claim}")?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Members<'a> {
    lower_bound: Option<&'a Number>,
    infinite: bool,
    value: Option<&'a Number>,
    homogeneous_defect: Option<&'a Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<Terms<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Pumped<'a>>,
    #[serde(flatten)]
    setting: &'a Setting,
}

impl Serialize for Bavard {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (alphabet, witness) = (self.setting.alphabet(), self.witness.as_ref());
        Members {
            lower_bound: self.lower_bound.as_ref(),
            infinite: self.infinite,
            value: self.value.as_ref(),
            homogeneous_defect: self.homogeneous_defect.as_ref(),
            optimal: self.optimal,
            terms: self.terms.as_ref().map(Terms),
            witness: witness.map(|witness| Pumped::of_witness(alphabet, witness)),
            setting: &self.setting,
        }
        .serialize(serializer)
    }
}
