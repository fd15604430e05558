//! Tells on which side an unbounded linear recurrent sequence s has no bound.
//!
//! Let P/Q be its generating function. If s has an upper bound, then by Pringsheim's theorem
//! (1 − z)·P/Q tends to −∞ at its first pole in (0, 1]. So s has no upper bound if there is no such pole,
//! or if P is positive there. The interval is halved until the Bernstein coefficients show those signs.

use subcount_core::limits::Budget;
use subcount_core::{Limits, Number, Result};

use super::roots::{quotient, squarefree};
use crate::measure::rounding::over;
use crate::model::evaluate::cost;

/// The side on which values are to be unbounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Either,
    Up,
    Down,
}

impl Direction {
    /// Whether the test shows that an unbounded sequence is so in this direction. `recurrence` is its
    /// monic minimal polynomial, and `values` a positive multiple of its first terms.
    pub(super) fn admits(
        self,
        recurrence: &[Number],
        values: &[Number],
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<bool> {
        if self == Direction::Either {
            return Ok(true);
        }
        let numerator: Vec<Number> = (1..recurrence.len())
            .map(|count| {
                let products = values[..count].iter().rev().zip(recurrence.iter().rev());
                products.fold(Number::ZERO, |sum, (value, coefficient)| {
                    &sum + &(value * coefficient)
                })
            })
            .collect();
        let mut rest = recurrence.to_vec();
        if rest
            .iter()
            .fold(Number::ZERO, |sum, coefficient| &sum + coefficient)
            .is_zero()
        {
            rest = quotient(&rest, &[-Number::ONE, Number::ONE], budget)?;
        }
        let mut poles = squarefree(&rest, budget, limits)?;
        poles.reverse();
        let falls = is_negative_at_first_root(&numerator, &poles, budget)?;
        Ok(falls.is_none_or(|falls| falls == (self == Direction::Down)))
    }
}

/// Whether p is negative at the first root of q in (0, 1], if q has one. The polynomial q is positive at
/// 0 and squarefree, and p is not 0 at any of its roots.
fn is_negative_at_first_root(
    p: &[Number],
    q: &[Number],
    budget: &mut Budget,
) -> Result<Option<bool>> {
    let is_positive = |coefficient: &Number| *coefficient > Number::ZERO;
    let mut intervals = vec![(bernstein(p, budget)?, bernstein(q, budget)?)];
    while let Some((p, q)) = intervals.pop() {
        if q.iter().all(is_positive) {
            continue;
        }
        let has_one_sign = p.iter().all(is_positive) || p.iter().all(Number::is_negative);
        if has_one_sign && !is_positive(&q[q.len() - 1]) {
            return Ok(Some(p[0].is_negative()));
        }
        let ([p_left, p_right], [q_left, q_right]) = (halves(p, budget)?, halves(q, budget)?);
        intervals.extend([(p_right, q_right), (p_left, q_left)]);
    }
    Ok(None)
}

/// The Bernstein coefficients on [0, 1]. The values there lie between the least and the greatest, and the
/// first and the last are the values at the ends.
fn bernstein(polynomial: &[Number], budget: &mut Budget) -> Result<Vec<Number>> {
    let (degree, mut binomial) = (polynomial.len() - 1, Number::ONE);
    let mut coefficients = Vec::new();
    for (power, coefficient) in polynomial.iter().enumerate() {
        coefficients.push(over(coefficient, &binomial));
        binomial = over(&(&binomial * &(degree - power).into()), &(power + 1).into());
    }
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            coefficients[index] = &coefficients[index] + &coefficients[index - 1];
            budget.spend(cost(&coefficients[index]))?;
        }
    }
    Ok(coefficients)
}

/// The coefficients on the two halves of the interval, by de Casteljau's algorithm.
fn halves(mut right: Vec<Number>, budget: &mut Budget) -> Result<[Vec<Number>; 2]> {
    let mut left = Vec::new();
    for count in (0..right.len()).rev() {
        left.push(right[0].clone());
        for index in 0..count {
            right[index] = over(&(&right[index] + &right[index + 1]), &2.into());
            budget.spend(2 * cost(&right[index]))?;
        }
    }
    Ok([left, right])
}
