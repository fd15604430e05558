//! The rule that makes an unbounded linear recurrent sequence s unbounded *above*.
//!
//! Its generating function is G = P/Q, where Q is the minimal polynomial read backwards. If s had an
//! upper bound K, then by Pringsheim's theorem for K − s, G would have a pole in (0, 1], and
//! (1 − z)·G(z) would tend to −∞ at the first one. Sturm's theorem finds the sign of P there.

use subcount_core::number::from_integer;
use subcount_core::{BigInt, Number};

use super::work::Work;
use crate::automaton::checking::rule;
use crate::rules::Checked;

/// The coefficients, with the constant first and no 0 at the end.
type Polynomial = Vec<Number>;

/// `recurrence` is the minimal polynomial, and `values` a positive multiple of the first terms.
pub(super) fn check(recurrence: &[Number], values: &[BigInt], work: &mut Work<'_>) -> Checked {
    let order = recurrence.len() - 1;
    let mut denominator = Polynomial::new();
    for coefficient in recurrence.iter().rev() {
        // This makes Q(0) positive.
        denominator.push(work.times(coefficient, &recurrence[order])?);
    }
    let mut numerator = vec![Number::ZERO; order];
    for (power, value) in values[..order].iter().enumerate() {
        for (sum, coefficient) in numerator[power..].iter_mut().zip(&denominator) {
            work.add_product(sum, coefficient, &from_integer(value.clone()))?;
        }
    }
    rule!(
        "pole",
        !falls(&trimmed(numerator), &trimmed(denominator), work)?,
        "the generating function of the values tends to minus infinity at its first positive pole, \
         so they may have an upper bound"
    );
    Ok(())
}

/// Whether (1 − z)·P/Q tends to −∞ at the first root of Q in (0, 1]. P and Q have no common root.
fn falls(p: &Polynomial, q: &Polynomial, work: &mut Work<'_>) -> Checked<bool> {
    let (of_p, of_q) = (Sturm::new(p, work)?, Sturm::new(q, work)?);
    let (mut low, mut high) = (Number::ZERO, Number::ONE);
    let poles = of_q.roots(&low, &high, work)?;
    let is_simple_at_one =
        at(q, &high, work)?.is_zero() && !at(&derivative(q), &high, work)?.is_zero();
    if poles == 0 || (poles == 1 && is_simple_at_one) {
        return Ok(false);
    }
    // The first root of Q stays in (low, high].
    while of_p.roots(&low, &high, work)? > 0 {
        let middle = (&low + &high).checked_div(&2.into()).expect("2 is not 0");
        if of_q.roots(&low, &middle, work)? > 0 {
            high = middle;
        } else {
            low = middle;
        }
    }
    Ok(at(p, &high, work)?.is_negative())
}

/// The Sturm sequence of the squarefree part of a polynomial other than 0.
struct Sturm(Vec<Polynomial>);

impl Sturm {
    fn new(polynomial: &Polynomial, work: &mut Work<'_>) -> Checked<Sturm> {
        let mut chain = vec![polynomial.clone()];
        let mut next = derivative(polynomial);
        while let Some(leading) = next.last() {
            // A positive factor changes no sign, and this one keeps the numbers short.
            let normal = divide(next.clone(), &[leading.abs()], work)?.0;
            let remainder = divide(chain[chain.len() - 1].clone(), &normal, work)?.1;
            next = remainder.iter().map(|coefficient| -coefficient).collect();
            chain.push(normal);
        }
        let common = chain[chain.len() - 1].clone();
        for member in &mut chain {
            *member = divide(member.clone(), &common, work)?.0;
        }
        Ok(Sturm(chain))
    }

    /// The number of different roots in (low, high].
    fn roots(&self, low: &Number, high: &Number, work: &mut Work<'_>) -> Checked<usize> {
        Ok(self.sign_changes(low, work)? - self.sign_changes(high, work)?)
    }

    fn sign_changes(&self, point: &Number, work: &mut Work<'_>) -> Checked<usize> {
        let mut signs = Vec::new();
        for member in &self.0 {
            let value = at(member, point, work)?;
            if !value.is_zero() {
                signs.push(value.is_negative());
            }
        }
        Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
    }
}

fn trimmed(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.last().is_some_and(Number::is_zero) {
        polynomial.pop();
    }
    polynomial
}

fn derivative(polynomial: &Polynomial) -> Polynomial {
    (1..polynomial.len())
        .map(|power| &Number::from(power) * &polynomial[power])
        .collect()
}

fn at(polynomial: &Polynomial, point: &Number, work: &mut Work<'_>) -> Checked<Number> {
    let mut value = Number::ZERO;
    for coefficient in polynomial.iter().rev() {
        value = &work.times(&value, point)? + coefficient;
    }
    Ok(value)
}

/// The quotient and the remainder.
fn divide(
    mut rest: Polynomial,
    divisor: &[Number],
    work: &mut Work<'_>,
) -> Checked<(Polynomial, Polynomial)> {
    let inverse = Number::ONE
        .checked_div(&divisor[divisor.len() - 1])
        .expect("it ends with no 0");
    let mut quotient = vec![Number::ZERO; (rest.len() + 1).saturating_sub(divisor.len())];
    for power in (0..quotient.len()).rev() {
        quotient[power] = work.times(&rest[power + divisor.len() - 1], &inverse)?;
        for (own, coefficient) in rest[power..].iter_mut().zip(divisor) {
            work.add_product(own, &-&quotient[power], coefficient)?;
        }
    }
    Ok((quotient, trimmed(rest)))
}
