//! The rules for the values on x·uⁿ·y, as a linear recurrent sequence.
//!
//! For large n, such a sequence is Σ qᵢ(n)·zᵢⁿ. Here zᵢ runs over the roots other than 0 of its
//! minimal polynomial, and the degree of the polynomial qᵢ is one less than the multiplicity of zᵢ.
//! So the sequence is bounded exactly when each root lies inside the unit circle, or lies on it and
//! is simple.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};
use subcount_core::{BigInt, Letter, Number, Word};

use super::hankel;
use super::roots::{self, Farthest};
use super::work::Work;
use crate::automaton::checking::rule;
use crate::automaton::weighted::{Weighted, entry, positions};
use crate::rules::Checked;

/// Proves *bounded*. The minimal polynomial of the values divides `inside`·`circle`, so it inherits
/// the condition on the roots.
pub(super) fn one_letter(
    automaton: &Weighted,
    inside: &[Number],
    circle: &[Number],
    work: &mut Work<'_>,
) -> Checked {
    // A word with any other letter has the value 0.
    let letter = automaton
        .edges
        .first()
        .map_or(Letter::new(0), |edge| edge.letter);
    rule!(
        "one-letter",
        automaton.edges.iter().all(|edge| edge.letter == letter),
        "the automaton has transitions on more than one letter"
    );
    let (inside, circle) = (polynomial(inside, work)?, polynomial(circle, work)?);
    let mut product = vec![BigInt::ZERO; inside.len() + circle.len() - 1];
    for (low, left) in inside.iter().enumerate() {
        for (sum, right) in product[low..].iter_mut().zip(&circle) {
            *sum += work.product(left, right)?;
        }
    }
    recurring_values(automaton, &[vec![], vec![letter], vec![]], &product, work)?;
    rule!(
        "roots-inside",
        roots::farthest(&inside, work)? == Some(Farthest::Inside),
        "the factor `inside` has a root of modulus at least 1"
    );
    simple_on_circle(&circle, work)
}

/// By Cohn's theorem, the roots of a polynomial that is self-reciprocal up to sign are on the circle
/// and simple exactly when those of its derivative are inside.
pub(super) fn simple_on_circle(circle: &[BigInt], work: &mut Work<'_>) -> Checked {
    let mirrored: Vec<BigInt> = circle.iter().rev().cloned().collect();
    let is_negated = mirrored
        .iter()
        .zip(circle)
        .all(|(left, right)| *left == -right);
    rule!(
        "roots-mirrored",
        mirrored == circle || is_negated,
        "the factor `circle` is not self-reciprocal, even up to sign"
    );
    rule!(
        "roots-simple",
        circle.len() == 1 || roots::farthest(&derivative(circle), work)? == Some(Farthest::Inside),
        "the roots of the factor `circle` are not all simple and of modulus 1"
    );
    Ok(())
}

/// Proves *unbounded*. The minimal polynomial of the values on `words` is `recurrence`, and has a
/// root outside the unit circle or a repeated root on it. Returns a positive multiple of the first
/// values.
pub(super) fn growth(
    automaton: &Weighted,
    words: &[Word; 3],
    recurrence: &[Number],
    repeated: Option<&[Number]>,
    work: &mut Work<'_>,
) -> Checked<Vec<BigInt>> {
    let recurrence = polynomial(recurrence, work)?;
    let values = recurring_values(automaton, words, &recurrence, work)?;
    rule!(
        "recurrence-least",
        hankel::is_invertible(&values, recurrence.len() - 1, work)?,
        "the Hankel matrix of the values is singular, so the recurrence is not minimal"
    );
    let Some(factor) = repeated else {
        rule!(
            "root-outside",
            roots::farthest(&recurrence, work)? == Some(Farthest::Outside),
            "no root of the recurrence has modulus greater than 1"
        );
        return Ok(values);
    };
    // A common root of a polynomial and its derivative is a repeated root. The moduli of the roots
    // of `factor` multiply to |constant / leading| ≥ 1, so one of them is at least 1.
    let factor = polynomial(factor, work)?;
    rule!(
        "factor-large",
        factor.len() > 1 && factor[0].abs() >= factor[factor.len() - 1].abs(),
        "the factor `repeated` is constant, or the product of its roots has modulus less than 1"
    );
    rule!(
        "factor-repeated",
        divides(&factor, derivative(&recurrence), work)? && divides(&factor, recurrence, work)?,
        "the factor `repeated` does not divide both the polynomial of the recurrence and its \
         derivative"
    );
    Ok(values)
}

/// Checks that the leading coefficient is not 0, and clears the denominators.
pub(super) fn polynomial(coefficients: &[Number], work: &mut Work<'_>) -> Checked<Vec<BigInt>> {
    rule!(
        "polynomial",
        coefficients
            .last()
            .is_some_and(|leading| !leading.is_zero()),
        "a polynomial has no coefficients, or its last coefficient is 0"
    );
    Ok(work.integers(coefficients.iter())?.0)
}

fn derivative(polynomial: &[BigInt]) -> Vec<BigInt> {
    let terms = polynomial.iter().enumerate().skip(1);
    terms
        .map(|(power, coefficient)| coefficient * power)
        .collect()
}

/// Whether `divisor` divides the polynomial `rest` over ℚ. This is pseudo-division: each step first
/// multiplies `rest` by the leading coefficient of `divisor`.
fn divides(divisor: &[BigInt], mut rest: Vec<BigInt>, work: &mut Work<'_>) -> Checked<bool> {
    let (leading, lower) = divisor.split_last().expect("it has a leading coefficient");
    while rest.len() > lower.len() {
        let top = rest.pop().expect("it is longer than another list");
        for coefficient in &mut rest {
            *coefficient = work.product(coefficient, leading)?;
        }
        for (coefficient, own) in rest.iter_mut().rev().zip(lower.iter().rev()) {
            *coefficient -= work.product(own, &top)?;
        }
    }
    Ok(rest.iter().all(BigInt::is_zero))
}

/// Checks that the values s(n) on x·uⁿ·y satisfy the recurrence p of degree d. Returns the first
/// states + d of them, all times the same positive integer.
///
/// The residual t(n) = Σ pᵢ·s(n + i) has the form a·μ(u)ⁿ·b. By the Cayley–Hamilton theorem, it
/// satisfies a monic recurrence whose order is the number of states. So if that many first terms of
/// t are 0, all are.
fn recurring_values(
    automaton: &Weighted,
    words: &[Word; 3],
    recurrence: &[BigInt],
    work: &mut Work<'_>,
) -> Checked<Vec<BigInt>> {
    let states = automaton.states;
    rule!(
        "recurrence-order",
        recurrence.len() <= states + 1,
        "the order of the recurrence exceeds the number of states, which is {states}"
    );
    let values = values(automaton, words, states + recurrence.len() - 1, work)?;
    for window in values.windows(recurrence.len()) {
        let mut sum = BigInt::ZERO;
        for (coefficient, value) in recurrence.iter().zip(window) {
            sum += work.product(coefficient, value)?;
        }
        rule!(
            "recurrence",
            sum.is_zero(),
            "the values do not satisfy the recurrence"
        );
    }
    Ok(values)
}

/// The first `count` values on x·uⁿ·y, all times the same positive integer.
fn values(
    automaton: &Weighted,
    [prefix, cycle, suffix]: &[Word; 3],
    count: usize,
    work: &mut Work<'_>,
) -> Checked<Vec<BigInt>> {
    type Integers = BTreeMap<usize, BigInt>;
    let (weights, denominator) = work.integers(automaton.edges.iter().map(|edge| &edge.weight))?;
    let mut scaled = |vector: &[(usize, Number)]| -> Checked<Vec<(usize, BigInt)>> {
        let integers = work.integers(vector.iter().map(|(_, value)| value))?.0;
        Ok(positions(vector).zip(integers).collect())
    };
    let (initial, finals) = (scaled(&automaton.initial)?, scaled(&automaton.finals)?);
    let after = |mut vector: Integers, word: &Word, work: &mut Work<'_>| -> Checked<Integers> {
        for &letter in word {
            work.pay(1 + vector.len())?;
            let mut next = Integers::new();
            for (state, value) in &vector {
                let first = automaton
                    .edges
                    .partition_point(|edge| (edge.source, edge.letter) < (*state, letter));
                for (edge, weight) in automaton.on(*state, letter).iter().zip(&weights[first..]) {
                    *next.entry(edge.target).or_default() += work.product(value, weight)?;
                    work.require_storage(next.len(), value.bits() + weight.bits())?;
                }
            }
            vector = next;
        }
        Ok(vector)
    };

    let mut vector = after(initial.into_iter().collect(), prefix, work)?;
    let mut values = Vec::new();
    while values.len() < count {
        let mut value = BigInt::ZERO;
        for (state, reached) in after(vector.clone(), suffix, work)? {
            if let Some(weight) = entry(&finals, state) {
                value += work.product(&reached, weight)?;
            }
        }
        work.pay(1 + vector.len())?;
        work.require_storage(values.len(), value.bits())?;
        values.push(value);
        vector = after(vector, cycle, work)?;
    }
    // Each letter has multiplied its value by the denominator D. Multiplying value n by
    // D^(|u|·(count − 1 − n)) puts them all on one scale.
    let mut factor = BigInt::from(1);
    for value in values.iter_mut().rev() {
        *value = work.product(value, &factor)?;
        for _ in cycle {
            factor = work.product(&factor, &denominator)?;
        }
        work.require_storage(count, factor.bits())?;
    }
    Ok(values)
}
