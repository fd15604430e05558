//! Exact numbers for the solver's proposals.
//!
//! The solver is believed only in *which* unknowns and tripods matter. Their values then follow
//! from linear equations in integers.

use subcount_core::number::{Sum, common_denominator, from_words};
use subcount_core::{Limits, Number, Result};
use subcount_linear::{Sparse, kernel};

use super::programme::{Form, Programme};
use super::solver::Proposal;

/// Integers in the proportions of the proposed coefficients.
pub(super) fn coefficients(proposal: &Proposal, limits: &Limits) -> Result<Sparse<Number>> {
    let unknowns = Vec::from_iter(proposal.coefficients.iter().map(|&(unknown, _)| unknown));
    let mut equations = Vec::new();
    for tripod in &proposal.tight {
        let mut equation = Sparse::new();
        for (unknown, count) in tripod {
            if let Ok(position) = unknowns.binary_search(unknown) {
                equation.push((position, Number::from(*count)));
            }
        }
        equation.push((unknowns.len(), -Number::ONE));
        equations.push(equation);
    }
    let fractions = match only_solution(equations, unknowns.len(), limits)? {
        Some(solution) => solution,
        // Any function gives a true bound, if not the best.
        None => rounded(&proposal.coefficients),
    };
    let scale = common_denominator(fractions.iter().map(|(_, value)| value), limits)?;
    let scaled = |(position, value): (usize, Number)| (unknowns[position], &value * &scale);
    Ok(fractions.into_iter().map(scaled).collect())
}

/// What no lower bound can pass, if the objective is a combination of `tripods` with no negative
/// share.
pub(super) fn ceiling(
    programme: &Programme,
    tripods: &[Form],
    limits: &Limits,
) -> Result<Option<Number>> {
    let mut equations = vec![Sparse::new(); programme.objective.len()];
    for (position, tripod) in tripods.iter().enumerate() {
        for &(unknown, count) in tripod {
            equations[unknown].push((position, Number::from(count)));
        }
    }
    for (equation, value) in equations.iter_mut().zip(&programme.objective) {
        if !value.is_zero() {
            equation.push((tripods.len(), -value));
        }
    }
    let Some(shares) = only_solution(equations, tripods.len(), limits)? else {
        return Ok(None);
    };
    if shares.iter().any(|(_, share)| share.is_negative()) {
        return Ok(None);
    }
    let total = Sum::of(shares.iter().map(|(_, share)| share), limits)?;
    Ok(Some(&total * &from_words(1, 4)))
}

/// Solves equations whose constant term is at the position `unknowns`, if they have exactly one
/// solution.
fn only_solution(
    equations: Vec<Sparse<Number>>,
    unknowns: usize,
    limits: &Limits,
) -> Result<Option<Sparse<Number>>> {
    let Ok([mut solution]) = <[_; 1]>::try_from(kernel(equations, unknowns + 1, limits)?) else {
        return Ok(None);
    };
    let has_constant = solution.pop().is_some_and(|(last, _)| last == unknowns);
    Ok(has_constant.then_some(solution))
}

/// Each number by its position in the list, as a multiple of 1/720720. Every integer up to 16
/// divides that denominator.
#[allow(clippy::float_arithmetic, reason = "the result is confirmed exactly")]
fn rounded(coefficients: &Sparse<f64>) -> Sparse<Number> {
    const DENOMINATOR: i32 = 720_720;
    let mut fractions = Sparse::new();
    for (position, (_, value)) in coefficients.iter().enumerate() {
        let numerator = (value * f64::from(DENOMINATOR)).round() as i128;
        fractions.push((position, from_words(numerator, DENOMINATOR.into())));
    }
    fractions
}
