//! The lower bound that one quasimorphism gives on stable commutator length.
//!
//! A *chain* is a sum of elements. If it is trivial in homology, Bavard's duality says that its
//! stable commutator length is at least |f̄(chain)| / 2D(f̄), where f̄ is the homogenisation and
//! D(f̄) its defect. Any other chain has infinite length.

use subcount_checker::Checker;
use subcount_core::domain::require_letters;
use subcount_core::group::inverse;
use subcount_core::number::Sum;
use subcount_core::{CountingFunction, Number, Result, Witness, Word};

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

/// Whether each letter occurs in `chain` as often as its inverse.
pub fn is_trivial_in_homology(checker: &Checker, chain: &[Word]) -> Result<bool> {
    require_group(checker)?;
    let alphabet = checker.domain().alphabet();
    let mut counts = vec![0_usize; alphabet.rank()];
    for word in chain {
        require_letters(checker.domain(), word)?;
        for letter in word {
            counts[letter.index()] += 1;
        }
    }
    let mut letters = alphabet.letters();
    Ok(letters.all(|letter| counts[letter.index()] == counts[inverse(letter).index()]))
}

/// The bound of `function` on `chain`, which is trivial in homology. If the function is no
/// quasimorphism, the inner result is a witness that f(g) + f(g⁻¹) is unbounded.
pub fn bound(
    checker: &Checker,
    function: &CountingFunction,
    chain: &[Word],
) -> Result<Result<Bound, Witness>> {
    let part = match antisymmetric_part(checker, function)? {
        Ok(part) => part,
        Err(witness) => return Ok(Err(witness)),
    };
    let homogeneous_defect = defect(checker, function, &part, Kind::Homogeneous)?.value;
    let value = Sum::of(&checker.values(function, chain, true)?, checker.limits())?;
    // Without a defect it is a homomorphism, which is 0 on the chain and shows nothing.
    let twice_defect = &homogeneous_defect + &homogeneous_defect;
    let lower_bound = value.abs().checked_div(&twice_defect);
    Ok(Ok(Bound {
        lower_bound: lower_bound.unwrap_or(Number::ZERO),
        value,
        homogeneous_defect,
    }))
}
