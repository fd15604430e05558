//! The lower bound that one quasimorphism gives on stable commutator length.
//!
//! A *chain* is a sum of elements with rational coefficients. If it is trivial in homology, Bavard's
//! duality says that its stable commutator length is at least |f̄(chain)| / 2D(f̄), where f̄ is the
//! homogenisation and D(f̄) its defect. Any other chain has infinite length.

use std::collections::BTreeMap;

use foldhash::HashMap;
use subcount_checker::Checker;
use subcount_core::domain::require_letters;
use subcount_core::number::Sum;
use subcount_core::{CountingFunction, Letter, Limits, Number, Result, Term, Witness};
use subcount_linear::Sparse;

use crate::defect::{Kind, defect};
use crate::symmetry::{antisymmetric_part, require_group};

/// What a quasimorphism shows about a chain that is trivial in homology.
#[derive(Clone, Debug, Default)]
pub struct Bound {
    /// The lower bound.
    pub lower_bound: Number,
    /// The value of the homogenisation on the chain.
    pub value: Number,
    /// The defect of the homogenisation.
    pub homogeneous_defect: Number,
}

/// Whether each letter occurs in `chain` as often as its inverse, counted with the coefficients.
pub fn is_trivial_in_homology(checker: &Checker, chain: &[Term]) -> Result<bool> {
    require_group(checker)?;
    let mut exponent_sums = Vec::new();
    for (word, coefficient) in chain {
        require_letters(checker.domain(), word)?;
        // Each generator is followed by its inverse in the alphabet.
        let exponent = |letter: &Letter| {
            (
                letter.index() / 2,
                if letter.index().is_multiple_of(2) {
                    1
                } else {
                    -1
                },
            )
        };
        exponent_sums.push((counted(word.iter().map(exponent)), coefficient));
    }
    Ok(combination(exponent_sums, checker.limits())?.is_empty())
}

/// The total of the signs at each index.
pub(crate) fn counted(signs: impl Iterator<Item = (usize, i64)>) -> HashMap<usize, i64> {
    let mut totals = HashMap::default();
    for (index, sign) in signs {
        *totals.entry(index).or_default() += sign;
    }
    totals
}

/// The entries other than 0 of the sum of integer vectors, each times its coefficient.
pub(crate) fn combination(
    vectors: Vec<(HashMap<usize, i64>, &Number)>,
    limits: &Limits,
) -> Result<Sparse<Number>> {
    let mut sums: BTreeMap<usize, Sum> = BTreeMap::new();
    for (vector, coefficient) in vectors {
        for (index, count) in vector {
            sums.entry(index)
                .or_default()
                .add(&(&Number::from(count) * coefficient));
        }
    }
    let mut entries = Sparse::new();
    for (index, sum) in sums {
        entries.push((index, sum.total(limits)?));
    }
    entries.retain(|(_, total)| !total.is_zero());
    Ok(entries)
}

/// The bound of `function` on `chain`, which is trivial in homology. If the function is no
/// quasimorphism, the inner result is a witness that f(g) + f(g⁻¹) is unbounded.
pub fn bound(
    checker: &Checker,
    function: &CountingFunction,
    chain: &[Term],
) -> Result<Result<Bound, Witness>> {
    let part = match antisymmetric_part(checker, function)? {
        Ok(part) => part,
        Err(witness) => return Ok(Err(witness)),
    };
    let homogeneous_defect = defect(checker, function, &part, Kind::Homogeneous)?.value;
    let words = Vec::from_iter(chain.iter().map(|(word, _)| word.clone()));
    let mut value = Sum::default();
    for (on_word, (_, coefficient)) in checker.values(function, &words, true)?.iter().zip(chain) {
        value.add(&(on_word * coefficient));
    }
    let value = value.total(checker.limits())?;
    // Without a defect it is a homomorphism, which is 0 on the chain and shows nothing.
    let twice_defect = &homogeneous_defect + &homogeneous_defect;
    let lower_bound = value.abs().checked_div(&twice_defect);
    Ok(Ok(Bound {
        lower_bound: lower_bound.unwrap_or(Number::ZERO),
        value,
        homogeneous_defect,
    }))
}
