//! How a function on a free group behaves under inversion.
//!
//! With f* the function g ↦ f(g⁻¹), f is a quasimorphism exactly when f + f* is bounded. It then
//! has the homogenisation of its antisymmetric part (f − f*)/2.

use subcount_checker::Checker;
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::group::{inverse, inverse_word};
use subcount_core::number::from_words;
use subcount_core::{CountingFunction, Result, Term, Verdict, Witness, combine};

/// The antisymmetric part of a quasimorphism.
pub(crate) struct Antisymmetric {
    /// Distinct reduced words, none empty. Beside each is its inverse, with the opposite
    /// coefficient.
    pub(crate) terms: Vec<Term>,
    /// Whether the quasimorphism is equal to this part on every element.
    pub(crate) is_whole: bool,
}

pub(crate) fn require_group(checker: &Checker) -> Result<()> {
    if checker.domain().is_group() {
        return Ok(());
    }
    Err(invalid(format!(
        "quasimorphisms are of a free group, not of {}",
        checker.domain()
    )))
}

/// The antisymmetric part of `function`, or else a witness that f + f* is unbounded.
pub(crate) fn antisymmetric_part(
    checker: &Checker,
    function: &CountingFunction,
) -> Result<Result<Antisymmetric, Witness>> {
    require_group(checker)?;
    require_alphabet(checker.domain(), function.alphabet())?;
    let half = from_words(1, 2);
    let (mut symmetric, mut antisymmetric) = (Vec::new(), Vec::new());
    let (terms, has_constant) = independent_terms(checker, function)?;
    for (word, coefficient) in terms {
        let (mirror, halved) = (inverse_word(&word), &coefficient * &half);
        antisymmetric.extend([(mirror.clone(), -&halved), (word.clone(), halved)]);
        symmetric.extend([(mirror, coefficient.clone()), (word, coefficient)]);
    }
    let symmetric = combine(symmetric, checker.limits())?;
    let is_whole = symmetric.is_empty() && !has_constant;
    let symmetric = CountingFunction::new(function.alphabet(), symmetric)?;
    if let Verdict::Unbounded(witness) = checker.check(&symmetric)? {
        return Ok(Err(witness));
    }
    let terms = combine(antisymmetric, checker.limits())?;
    Ok(Ok(Antisymmetric { terms, is_whole }))
}

/// The same function of group elements on reduced words that are not empty, and whether that leaves
/// out a constant. The counts of those words are linearly independent, so equal functions get equal
/// terms.
fn independent_terms(checker: &Checker, function: &CountingFunction) -> Result<(Vec<Term>, bool)> {
    let (mut terms, mut has_constant) = (Vec::new(), false);
    for (word, coefficient) in combine(function.terms().collect(), checker.limits())? {
        let is_reduced = word.windows(2).all(|pair| pair[0] != inverse(pair[1]));
        if word.is_empty() {
            // [ε] is the length, plus 1.
            has_constant = true;
            for letter in function.alphabet().letters() {
                terms.push((vec![letter], coefficient.clone()));
            }
        } else if is_reduced {
            terms.push((word, coefficient));
        }
    }
    Ok((terms, has_constant))
}
