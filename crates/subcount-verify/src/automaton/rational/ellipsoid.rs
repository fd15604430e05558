//! The rules for an ellipsoid.
//!
//! If Q is positive definite, then ‖v‖ = √(v·Q·vᵀ) is a norm. If Q − μ(x)·Q·μ(x)ᵀ is positive
//! semidefinite, then ‖v·μ(x)‖ ≤ ‖v‖ for every v. If it is positive definite, then ‖v·μ(x)‖ ≤ c·‖v‖
//! for some c < 1, since the unit sphere is compact.

use num_traits::{Signed, Zero};
use subcount_core::{BigInt, Letter, Number};

use super::work::Work;
use crate::automaton::checking::rule;
use crate::automaton::weighted::{Edge, Weighted, entry};
use crate::rules::Checked;

/// A symmetric matrix, of which row i has the columns up to i.
type Triangle = Vec<Vec<BigInt>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Definite,
    Semidefinite,
    Neither,
}

pub(super) fn non_expanding(
    automaton: &Weighted,
    form: &[Vec<Number>],
    work: &mut Work<'_>,
) -> Checked {
    for (letter, sign) in losses(automaton, form, work)? {
        let name = automaton.alphabet.name(letter);
        rule!(
            "ellipsoid-kept",
            sign != Sign::Neither,
            "Q - M Q M^T is not positive semidefinite for the matrix M of the letter {name}"
        );
    }
    Ok(())
}

pub(super) fn contracting(
    automaton: &Weighted,
    form: &[Vec<Number>],
    work: &mut Work<'_>,
) -> Checked {
    for (letter, sign) in losses(automaton, form, work)? {
        let name = automaton.alphabet.name(letter);
        rule!(
            "fading",
            sign == Sign::Definite,
            "Q - M Q M^T is not positive definite for the matrix M of the letter {name} on the \
             quotient"
        );
    }
    Ok(())
}

/// Whether `factor`·Q − γ·γᵀ is positive semidefinite, so that (v·γ)² ≤ `factor`·v·Q·vᵀ for every v.
/// The triangle `form` has a row for each state.
pub(super) fn bounds_the_output(
    automaton: &Weighted,
    form: &[Vec<Number>],
    factor: &Number,
    work: &mut Work<'_>,
) -> Checked<bool> {
    let mut rest = Vec::new();
    for (row, entries) in form.iter().enumerate() {
        for (column, own) in entries.iter().enumerate() {
            let mut value = work.times(factor, own)?;
            if let (Some(left), Some(right)) = (
                entry(&automaton.finals, row),
                entry(&automaton.finals, column),
            ) {
                work.add_product(&mut value, &-left, right)?;
            }
            rest.push(value);
        }
    }
    let rest = triangle(work.integers(rest.iter())?.0, form.len());
    Ok(sign(rest, work)? != Sign::Neither)
}

fn triangle(entries: Vec<BigInt>, size: usize) -> Triangle {
    let mut entries = entries.into_iter();
    (1..=size)
        .map(|length| entries.by_ref().take(length).collect())
        .collect()
}

/// Checks that Q = `form` is positive definite, and returns the sign of Q − μ(x)·Q·μ(x)ᵀ for each
/// letter x.
fn losses(
    automaton: &Weighted,
    form: &[Vec<Number>],
    work: &mut Work<'_>,
) -> Checked<Vec<(Letter, Sign)>> {
    let size = automaton.states;
    let is_triangle = form.len() == size
        && form
            .iter()
            .zip(1..)
            .all(|(row, length)| row.len() == length);
    rule!(
        "ellipsoid-size",
        is_triangle,
        "the matrix Q of the ellipsoid is not given as a lower triangle with {size} rows"
    );
    let form = triangle(work.integers(form.iter().flatten())?.0, size);
    rule!(
        "ellipsoid-definite",
        sign(form.clone(), work)? == Sign::Definite,
        "the matrix Q of the ellipsoid is not positive definite"
    );
    let mut signs = Vec::new();
    for letter in automaton.alphabet.letters() {
        let loss = loss(automaton, letter, &form, work)?;
        signs.push((letter, sign(loss, work)?));
    }
    Ok(signs)
}

/// A positive multiple of Q − μ(x)·Q·μ(x)ᵀ.
fn loss(
    automaton: &Weighted,
    letter: Letter,
    form: &Triangle,
    work: &mut Work<'_>,
) -> Checked<Triangle> {
    let size = automaton.states;
    let edges: Vec<&Edge> = (0..size)
        .flat_map(|state| automaton.on(state, letter))
        .collect();
    let (weights, denominator) = work.integers(edges.iter().map(|edge| &edge.weight))?;
    work.require_storage(
        size * size,
        longest(form) + 2 * denominator.bits() + 2 * longest(std::slice::from_ref(&weights)),
    )?;
    let mut half = vec![vec![BigInt::ZERO; size]; size];
    for (edge, weight) in edges.iter().zip(&weights) {
        for (column, sum) in half[edge.source].iter_mut().enumerate() {
            *sum += work.product(
                weight,
                &form[edge.target.max(column)][edge.target.min(column)],
            )?;
        }
    }
    let square = &denominator * &denominator;
    let mut loss = form.clone();
    for entry in loss.iter_mut().flatten() {
        *entry = work.product(entry, &square)?;
    }
    for (edge, weight) in edges.iter().zip(&weights) {
        for (column, entry) in loss[edge.source].iter_mut().enumerate() {
            *entry -= work.product(weight, &half[column][edge.target])?;
        }
    }
    Ok(loss)
}

fn longest(rows: &[Vec<BigInt>]) -> u64 {
    rows.iter().flatten().map(BigInt::bits).max().unwrap_or(0)
}

/// The sign of a symmetric matrix M with n rows. It first tries the leading bits alone: M / 2^cut =
/// F + E, where F is integral and E has its entries in [0, 1). Then |v·E·vᵀ| ≤ n·v·vᵀ, so M is
/// positive definite if F − n·I is.
fn sign(matrix: Triangle, work: &mut Work<'_>) -> Checked<Sign> {
    const KEPT_BITS: u64 = 64;
    if let Some(cut) = longest(&matrix).checked_sub(KEPT_BITS) {
        let mut below = matrix.clone();
        for (index, row) in below.iter_mut().enumerate() {
            for entry in row.iter_mut() {
                *entry >>= cut;
            }
            row[index] -= matrix.len();
        }
        if sign_by_elimination(below, work)? == Sign::Definite {
            return Ok(Sign::Definite);
        }
    }
    sign_by_elimination(matrix, work)
}

/// The sign by Bareiss's elimination, from the last row up. Its divisions are exact, and each pivot
/// has the sign that it would have over ℚ. A semidefinite matrix can have a pivot of 0 only in a
/// row of zeros, which is dropped.
fn sign_by_elimination(mut matrix: Triangle, work: &mut Work<'_>) -> Checked<Sign> {
    let (mut sign, mut previous) = (Sign::Definite, BigInt::from(1));
    while let Some(mut last) = matrix.pop() {
        let pivot = last.pop().expect("a row ends on the diagonal");
        if pivot.is_zero() && last.iter().all(BigInt::is_zero) {
            sign = Sign::Semidefinite;
            continue;
        }
        if !pivot.is_positive() {
            return Ok(Sign::Neither);
        }
        work.require_storage(matrix.len() * matrix.len() / 2, 2 * pivot.bits())?;
        for (row, left) in matrix.iter_mut().zip(&last) {
            for (entry, right) in row.iter_mut().zip(&last) {
                *entry = (work.product(entry, &pivot)? - work.product(left, right)?) / &previous;
            }
        }
        previous = pivot;
    }
    Ok(sign)
}
