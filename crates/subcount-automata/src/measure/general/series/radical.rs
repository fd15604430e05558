//! The subspace V·R, where R is the radical of the algebra that the matrices μ(w) span.
//!
//! R is the kernel of the form (M, N) ↦ trace MN. It is a nilpotent ideal, so V·R is a proper invariant
//! subspace, and the quotient by it is a direct sum of irreducible blocks. It is found modulo primes, in
//! O(n⁶) steps for each. Only its invariance is confirmed over ℚ, since a proof needs no more.

use subcount_core::limits::{Budget, require};
use subcount_core::{Limit, Limits, Result};
use subcount_linear::{Echelon, Field, Sparse, Subspace, lift};

use super::algebra::Row;
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;

/// A basis of V·R in reduced echelon form. It is empty too if the work is past a limit.
pub(super) fn subspace(automaton: &Automaton, attempts: &Attempts<'_>) -> Result<Vec<Row>> {
    const MOST_STATES: usize = 64;
    if automaton.states() > MOST_STATES {
        return Ok(Vec::new());
    }
    let steps = attempts.sixteenth();
    let limits = &attempts.for_elimination(steps);
    let found = attempts.run(steps, |budget| {
        let eliminate = |field: Field, _: Option<&()>| {
            Ok(modulo(automaton, field, limits)?.map(|rows| (rows, ())))
        };
        lift(
            eliminate,
            |space| if_invariant(automaton, space, budget, limits),
            limits,
        )
        .map(Some)
    })?;
    Ok(found.unwrap_or_default())
}

fn if_invariant(
    automaton: &Automaton,
    space: &Subspace,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Row>>> {
    let basis = space.basis();
    for vector in &basis {
        for letter in automaton.alphabet.letters() {
            if space
                .coordinates(&automaton.after(vector, letter, budget, limits)?)
                .is_none()
            {
                return Ok(None);
            }
        }
    }
    Ok(Some(basis))
}

/// The rows of the matrices of R modulo a prime, unless that divides a denominator.
fn modulo(automaton: &Automaton, field: Field, limits: &Limits) -> Result<Option<Echelon>> {
    let n = automaton.states();
    let Some(algebra) = algebra(automaton, field, limits)? else {
        return Ok(None);
    };
    let (dimension, mut rows) = (algebra.dimension(), Echelon::new(field, n, limits));
    if dimension == n * n {
        return Ok(Some(rows));
    }
    let entries: usize = (0..dimension).map(|index| algebra.row(index).len()).sum();
    require(
        limits,
        Limit::Steps,
        dimension * entries,
        "the radical of the matrices",
    )?;
    // Each row has the traces of a matrix times each of the basis, and then that matrix. So those rows
    // of the echelon form that have no trace left are a basis of R.
    let mut traces = Echelon::new(field, dimension + n * n, limits);
    for index in 0..dimension {
        let mut transposed = vec![0; n * n];
        for &(place, value) in algebra.row(index) {
            transposed[place % n * n + place / n] = value;
        }
        let trace = |other: usize| {
            let products = algebra
                .row(other)
                .iter()
                .map(|&(place, value)| field.multiply(value, transposed[place]));
            (
                other,
                products.fold(0, |sum, product| field.add(sum, product)),
            )
        };
        let own = algebra
            .row(index)
            .iter()
            .map(|&(place, value)| (dimension + place, value));
        let Some(added) = traces.insert((0..dimension).map(trace).chain(own))? else {
            continue;
        };
        let matrix = traces.row(added);
        if matrix[0].0 >= dimension {
            for row in
                matrix.chunk_by(|left, right| (left.0 - dimension) / n == (right.0 - dimension) / n)
            {
                rows.insert(
                    row.iter()
                        .map(|&(place, value)| ((place - dimension) % n, value)),
                )?;
            }
        }
    }
    Ok(Some(rows))
}

/// A basis of the span of the μ(w), with the entry (p, q) at the place p·n + q.
fn algebra(automaton: &Automaton, field: Field, limits: &Limits) -> Result<Option<Echelon>> {
    let n = automaton.states();
    let Some(weights) = automaton
        .transitions()
        .map(|step| field.residue(&step.weight))
        .collect::<Option<Vec<u64>>>()
    else {
        return Ok(None);
    };
    let mut algebra = Echelon::new(field, n * n, limits);
    algebra.insert((0..n).map(|state| (state * n + state, 1)))?;
    let mut done = 0;
    while done < algebra.dimension() && algebra.dimension() < n * n {
        let mut products: Vec<Sparse<u64>> = vec![Vec::new(); automaton.alphabet.rank()];
        for &(place, value) in algebra.row(done) {
            let (p, q) = (place / n, place % n);
            for (step, &weight) in automaton
                .leaving(q)
                .iter()
                .zip(&weights[automaton.offsets[q] as usize..])
            {
                products[step.letter.index()]
                    .push((p * n + step.target, field.multiply(value, weight)));
            }
        }
        for product in products {
            algebra.insert(product)?;
        }
        done += 1;
    }
    Ok(Some(algebra))
}
