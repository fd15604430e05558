//! Locates the roots of the minimal polynomial p of a linear recurrent sequence. The sequence is
//! bounded exactly when each root is inside the unit circle, or on it and simple. A polynomial is a
//! list of coefficients with the constant first.
//!
//! Let p* be p with its coefficients reversed, whose roots are the reciprocals. A root of p on the
//! circle is a root of p* with the same multiplicity. So p = c·s, where c = gcd(p, p*) and s has no
//! root on the circle. The factor c is self-reciprocal, so by Cohn's theorem its roots are on the
//! circle and simple exactly when those of its derivative c′ are inside. It is therefore enough to
//! decide whether all roots of s, and all roots of c′, are inside. The Schur–Cohn test does that.

use subcount_core::limits::Budget;
use subcount_core::{Limits, Number, Result};
use subcount_linear::Sparse;

use super::integral::clear_denominators;
use super::recurrence::least_recurrence;
use super::schur_cohn::{Location, locate};
use crate::model::evaluate::cost;

/// What the roots of a minimal polynomial say about its sequence.
pub(super) enum Roots {
    /// p = `inside`·`circle`.
    Bounded {
        /// A factor whose roots are inside the unit circle.
        inside: Vec<Number>,
        /// The other factor, whose roots are on the circle and simple.
        circle: Vec<Number>,
    },
    /// `repeated` is a factor whose roots are all repeated roots of p, and not all inside the
    /// circle. If it is `None`, p has a root outside the circle.
    Unbounded { repeated: Option<Vec<Number>> },
}

/// Locates the roots of the monic `polynomial`.
pub(super) fn classify(
    polynomial: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Roots> {
    let integers = clear_denominators(polynomial.iter(), limits)?.0;
    match locate(integers, first_precision(polynomial), budget)? {
        Location::AllInside => {
            return Ok(Roots::Bounded {
                inside: polynomial.to_vec(),
                circle: vec![Number::ONE],
            });
        }
        Location::OneOutside => return Ok(Roots::Unbounded { repeated: None }),
        Location::NotAllInside | Location::TooCoarse => {}
    }
    let inside = without_reciprocal_roots(polynomial, budget, limits)?;
    if !are_inside(&inside, budget, limits)? {
        return Ok(Roots::Unbounded { repeated: None });
    }
    let circle = quotient(polynomial, &inside, budget)?;
    let derivative = derivative(&circle);
    if derivative.is_empty() || are_inside(&derivative, budget, limits)? {
        return Ok(Roots::Bounded { inside, circle });
    }
    let simple = without_common_factor(&circle, &derivative, budget, limits)?;
    let repeated = quotient(&circle, &simple, budget)?;
    Ok(Roots::Unbounded {
        repeated: (repeated.len() > 1).then_some(repeated),
    })
}

fn derivative(polynomial: &[Number]) -> Vec<Number> {
    let terms = polynomial.iter().enumerate().skip(1);
    terms
        .map(|(power, value)| Number::from(power) * value)
        .collect()
}

/// The monic polynomial that has each root of the monic p once.
pub(super) fn squarefree(
    p: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Number>> {
    if p.len() == 1 {
        return Ok(p.to_vec());
    }
    without_common_factor(p, &derivative(p), budget, limits)
}

/// The factors of a polynomial that has no root outside the unit circle.
pub(super) struct UnitRoots {
    /// The factor whose roots are inside the circle.
    pub(super) inside: Vec<Number>,
    /// The polynomial that has each root on the circle once.
    pub(super) circle: Vec<Number>,
    /// Whether one of those is a repeated root.
    pub(super) has_repeated: bool,
}

/// Returns `None` if the monic p has a root outside the unit circle.
pub(super) fn unit_roots(
    p: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<UnitRoots>> {
    let inside = without_reciprocal_roots(p, budget, limits)?;
    if !are_inside(&inside, budget, limits)? {
        return Ok(None);
    }
    let mirrored = quotient(p, &inside, budget)?;
    let circle = squarefree(&mirrored, budget, limits)?;
    let is_on_circle = circle.len() == 1 || are_inside(&derivative(&circle), budget, limits)?;
    let has_repeated = circle.len() < mirrored.len();
    Ok(is_on_circle.then_some(UnitRoots {
        inside,
        circle,
        has_repeated,
    }))
}

/// s = p / gcd(p, p*), for a monic p. It has no root on the unit circle.
pub(super) fn without_reciprocal_roots(
    polynomial: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Number>> {
    let mirrored: Vec<Number> = polynomial.iter().rev().cloned().collect();
    without_common_factor(polynomial, &mirrored, budget, limits)
}

/// p / gcd(p, q), for a monic p and a q of no higher degree. That is the monic s of the least
/// degree for which s·q is a multiple of p. So its coefficients are those of q, z·q, z²·q, … in the
/// first linear relation among p, q, z·p, z·q, z²·p, …
fn without_common_factor(
    p: &[Number],
    q: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Number>> {
    let mut multiples: Vec<Sparse<Number>> = Vec::new();
    for shift in 0..p.len() {
        for factor in [p, q] {
            budget.spend(factor.len())?;
            let terms = (shift..).zip(factor.iter().cloned());
            multiples.push(terms.filter(|(_, value)| !value.is_zero()).collect());
        }
    }
    let relation = least_recurrence(&multiples, budget, limits)?.expect("p·q is a multiple of p");
    Ok(relation.into_iter().skip(1).step_by(2).collect())
}

/// `polynomial` / `divisor`, where `divisor` is a monic factor.
pub(super) fn quotient(
    polynomial: &[Number],
    divisor: &[Number],
    budget: &mut Budget,
) -> Result<Vec<Number>> {
    let (mut rest, mut quotient) = (polynomial.to_vec(), Vec::new());
    while rest.len() >= divisor.len() {
        let top = rest.pop().expect("a divisor has a leading coefficient");
        for (own, term) in rest.iter_mut().rev().zip(divisor.iter().rev().skip(1)) {
            *own -= &(&top * term);
            budget.spend(3 * cost(own))?;
        }
        quotient.push(top);
    }
    quotient.reverse();
    Ok(quotient)
}

/// The bits that the first run of the Schur–Cohn test keeps.
fn first_precision(polynomial: &[Number]) -> u64 {
    256 + 16 * polynomial.len() as u64
}

/// Whether all roots are strictly inside the unit circle. The precision rises until the test has an
/// answer, which it has at the latest when no coefficient is rounded.
pub(super) fn are_inside(
    polynomial: &[Number],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<bool> {
    let integers = clear_denominators(polynomial.iter(), limits)?.0;
    let mut precision = first_precision(polynomial);
    loop {
        match locate(integers.clone(), precision, budget)? {
            Location::TooCoarse => precision *= 4,
            found => return Ok(matches!(found, Location::AllInside)),
        }
    }
}

#[cfg(test)]
mod tests {
    use subcount_core::Limit;

    use super::*;

    #[test]
    fn the_root_condition_matches_every_product_of_known_factors() {
        // Each factor with where its roots lie: inside the circle, on it, or some outside.
        let factors = [
            ("0 1", -1),
            ("-1/2 1", -1),
            ("99/100 0 1", -1),
            ("-1 1", 0),
            ("1 1", 0),
            ("1 1 1", 0),
            ("1 -6/5 1", 0),
            ("-2 1", 1),
            ("101/100 0 1", 1),
            ("1 -3 1", 1),
            ("1 -1 -1 -1 1", 1),
        ];
        let limits = Limits::default();
        for code in 0..factors.len().pow(3) {
            let chosen = [code % 11, code / 11 % 11, code / 121];
            let mut product = vec![Number::ONE];
            for index in chosen {
                let factor: Vec<Number> = factors[index]
                    .0
                    .split(' ')
                    .map(|text| text.parse().unwrap())
                    .collect();
                let mut next = vec![Number::ZERO; product.len() + factor.len() - 1];
                for (i, left) in product.iter().enumerate() {
                    for (j, right) in factor.iter().enumerate() {
                        next[i + j] += &(left * right);
                    }
                }
                product = next;
            }
            let times = |index| chosen.iter().filter(|&&other| other == index).count();
            let expected = chosen
                .iter()
                .all(|&index| factors[index].1 < 0 || (factors[index].1 == 0 && times(index) == 1));
            let budget = &mut Budget::new(&limits, Limit::Search, "");
            let found = classify(&product, budget, &limits).unwrap();
            assert_eq!(
                matches!(found, Roots::Bounded { .. }),
                expected,
                "{chosen:?}"
            );
        }
    }
}
