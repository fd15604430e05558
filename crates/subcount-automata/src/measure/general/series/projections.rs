//! An ellipsoid for letters that keep some vectors and shrink the others, as orthogonal projections do.
//!
//! Let L = Q − μ(x)·Q·μ(x)ᵀ. If u is an eigenvector, for an eigenvalue of modulus 1, of a word that begins
//! with x, then x cannot shrink u. So u·L = 0, which is a linear equation for Q and is solved exactly. Among
//! the solutions, floats look for a Q that is positive definite, and makes each L so on a complement of
//! those vectors. That condition is open, so the coefficients of Q can be rounded.
#![allow(
    clippy::float_arithmetic,
    reason = "exact arithmetic confirms all that is proposed here"
)]

use nalgebra::DVector;
use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::{collected, kernel};

use super::algebra::{Row, size, span, times};
use super::definite::Form;
use super::floats::{Floats, Matrix, Trend, to_floats, to_number};
use super::integral::clear_denominators;
use super::subspaces::lasting_vectors;
use crate::model::automaton::Automaton;

/// The position of the entry (i, j) in a lower triangle.
pub(super) fn place(i: usize, j: usize) -> usize {
    i.max(j) * (i.max(j) + 1) / 2 + i.min(j)
}

/// A positive multiple in integers of the form whose lower triangle is `entries`.
pub(super) fn form_of(entries: Row, size: usize, limits: &Limits) -> Result<Form> {
    let mut triangle = vec![Number::ZERO; place(size, 0)];
    for (position, value) in entries {
        triangle[position] = value;
    }
    let (integers, _) = clear_denominators(triangle.iter(), limits)?;
    let row = |i: usize| (0..size).map(|j| integers[place(i, j)].clone()).collect();
    Ok((0..size).map(row).collect())
}

/// A candidate for Q. The caller must still confirm it.
pub(super) fn candidate(
    automaton: &Automaton,
    floats: &Floats,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Form>> {
    let states = automaton.states();
    let unknowns = place(states, 0);
    budget.spend(unknowns.saturating_pow(3) / 16)?;
    let (mut equations, mut complements) = (Vec::new(), Vec::new());
    for letter in automaton.alphabet.letters() {
        let kept = kept_vectors(automaton, floats, letter, budget, limits)?;
        for vector in &kept {
            let image = automaton.after(vector, letter, budget, limits)?;
            for j in 0..states {
                let mut terms: Row = vector
                    .iter()
                    .map(|(i, value)| (place(*i, j), value.clone()))
                    .collect();
                for step in automaton.steps(j, letter) {
                    terms.extend(
                        times(&-&step.weight, &image)
                            .into_iter()
                            .map(|(i, value)| (place(i, step.target), value)),
                    );
                }
                budget.spend(4 * size(&terms))?;
                equations.push(collected(terms));
            }
        }
        let is_free = |state: &usize| {
            kept.iter()
                .all(|vector| vector[vector.len() - 1].0 != *state)
        };
        complements.push(Vec::from_iter((0..states).filter(is_free)));
    }
    equations.retain(|equation| !equation.is_empty());
    let solutions = kernel(equations, unknowns, limits)?;
    let mut generators = Vec::new();
    for solution in &solutions {
        let entries = to_floats(solution, unknowns);
        let form = Matrix::from_fn(states, states, |i, j| entries[place(i, j)]);
        floats.pay(2 * complements.len(), budget)?;
        let mut blocks = vec![form.clone()];
        for (matrix, free) in floats
            .letters
            .iter()
            .zip(&complements)
            .filter(|(_, free)| !free.is_empty())
        {
            let loss = &form - matrix * &form * matrix.transpose();
            blocks.push(Matrix::from_fn(free.len(), free.len(), |i, j| {
                loss[(free[i], free[j])]
            }));
        }
        generators.push(blocks);
    }
    let Some(coefficients) = definite_combination(&generators, budget)? else {
        return Ok(None);
    };
    let terms = solutions
        .iter()
        .zip(&coefficients)
        .flat_map(|(solution, &coefficient)| times(&to_number(coefficient), solution));
    form_of(collected(terms.collect()), states, limits).map(Some)
}

/// The span of the vectors that `letter` cannot shrink, as the words of one and two letters show.
fn kept_vectors(
    automaton: &Automaton,
    floats: &Floats,
    letter: Letter,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Row>> {
    let mut vectors = Vec::new();
    // A letter's square has the same such vectors as the letter.
    for second in automaton.alphabet.letters() {
        if floats.trend(&[letter, second], budget)? == Trend::Unclear {
            vectors.extend(lasting_vectors(
                automaton,
                &[letter, second],
                budget,
                limits,
            )?);
        }
    }
    span(vectors, automaton.states(), limits)
}

/// Coefficients for which the combination of `generators` seems positive definite. Each generator is a
/// block diagonal matrix, given by its blocks.
///
/// This is the projective method of Nesterov and Nemirovski. It projects a positive definite X onto the
/// span in the metric in which X is the identity. If the projection I + Ψ is not definite, X⁻¹ moves by
/// −Ψ/(1 + ‖Ψ‖) in that metric. Here X⁻¹ = R·Rᵀ, and the generators are kept as Rᵀ·G·R.
fn definite_combination(
    generators: &[Vec<Matrix>],
    budget: &mut Budget,
) -> Result<Option<DVector<f64>>> {
    const ROUNDS: usize = 100;
    let mut generators = generators.to_vec();
    let Some(first) = generators.first() else {
        return Ok(None);
    };
    let identity: Vec<Matrix> = first
        .iter()
        .map(|block| Matrix::identity(block.nrows(), block.nrows()))
        .collect();
    let flat = |blocks: &[Matrix]| blocks.iter().flatten().copied().collect::<Vec<f64>>();
    let target = DVector::from_vec(flat(&identity));
    for _ in 0..ROUNDS {
        budget.spend(64 + target.len() * generators.len() * (generators.len() + 16) / 16)?;
        let entries = generators.iter().flat_map(|blocks| flat(blocks));
        let (orthogonal, triangle) = Matrix::from_iterator(target.len(), generators.len(), entries)
            .qr()
            .unpack();
        let Some(coefficients) = triangle.solve_upper_triangular(&orthogonal.tr_mul(&target))
        else {
            return Ok(None);
        };
        let mut errors: Vec<Matrix> = identity.iter().map(|block| -block).collect();
        for (blocks, &coefficient) in generators.iter().zip(&coefficients) {
            for (error, block) in errors.iter_mut().zip(blocks) {
                *error += block * coefficient;
            }
        }
        let is_definite =
            |(error, unit): (&Matrix, &Matrix)| (error + unit * 0.99).cholesky().is_some();
        if errors.iter().zip(&identity).all(is_definite) {
            return Ok(Some(coefficients));
        }
        let step = 1.0 / (1.0 + errors.iter().map(Matrix::norm_squared).sum::<f64>().sqrt());
        for (index, (error, unit)) in errors.iter().zip(&identity).enumerate() {
            let Some(root) = (unit - error * step).cholesky().map(|found| found.unpack()) else {
                return Ok(None);
            };
            for blocks in &mut generators {
                blocks[index] = root.tr_mul(&blocks[index]) * &root;
            }
        }
    }
    Ok(None)
}
