//! Looks for a positive definite Q such that no letter expands the norm √(v·Q·vᵀ).
//!
//! If every letter strictly contracts the norm, the condition is open, so a Q that floats have
//! found can be rounded. If a letter x is orthogonal in some basis, then Q must solve μ(x)·Q·μ(x)ᵀ
//! = Q exactly. So Q is rounded within the rational solution space of those equations.

use num_bigint::BigInt;
use subcount_core::limits::Budget;
use subcount_core::number::from_integer;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::{Sparse, collected, kernel};

use super::algebra::times;
use super::definite::{Form, Wanted, gram, holds};
use super::floats::{Floats, Trend, rounded};
use super::integral::{Integral, product};
use super::projections::{self, form_of, place};
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;

/// The lower triangle of a form.
pub(super) type Triangle = Vec<Vec<Number>>;

/// A Q for which every Q − μ(x)·Q·μ(x)ᵀ is positive semidefinite. It tries a [`contracting`] one,
/// then the identity, and then an [`invariant`] one.
pub(super) fn non_expanding(
    automaton: &Automaton,
    attempts: &Attempts<'_>,
) -> Result<Option<Triangle>> {
    let limits = attempts.limits;
    let Some(floats) = Floats::new(automaton) else {
        return Ok(None);
    };
    if let Some(form) = contracting(automaton, attempts)? {
        return Ok(Some(form));
    }
    let steps = 4 * attempts.sixteenth();
    let confirmed = |form: Option<Form>, budget: &mut Budget| match form {
        Some(form) if holds(automaton, &form, Wanted::Semidefinite, budget, limits)? => {
            Ok(Some(triangle(form)))
        }
        _ => Ok(None),
    };
    attempts.run(steps, |budget| {
        if floats.seem_euclidean_non_expanding(budget)?
            && let Some(form) = confirmed(rounded(&floats.identity(), 0), budget)?
        {
            return Ok(Some(form));
        }
        let form = invariant(automaton, &floats, budget, &attempts.for_elimination(steps))?;
        confirmed(form, budget)
    })
}

/// A Q for which every Q − μ(x)·Q·μ(x)ᵀ is positive semidefinite, by the method for [`projections`].
pub(super) fn partly_contracting(
    automaton: &Automaton,
    attempts: &Attempts<'_>,
) -> Result<Option<Triangle>> {
    let Some(floats) = Floats::new(automaton) else {
        return Ok(None);
    };
    let steps = 4 * attempts.sixteenth();
    let limits = &attempts.for_elimination(steps);
    attempts.run(steps, |budget| {
        let Some(form) = projections::candidate(automaton, &floats, budget, limits)? else {
            return Ok(None);
        };
        Ok(holds(automaton, &form, Wanted::Semidefinite, budget, limits)?.then(|| triangle(form)))
    })
}

/// A Q for which every Q − μ(x)·Q·μ(x)ᵀ is positive definite.
pub(super) fn contracting(
    automaton: &Automaton,
    attempts: &Attempts<'_>,
) -> Result<Option<Triangle>> {
    let limits = attempts.limits;
    let Some(floats) = Floats::new(automaton) else {
        return Ok(None);
    };
    let letters: Vec<Letter> = automaton.alphabet.letters().collect();
    for is_from_average in [false, true] {
        let factor = attempts.run(2 * attempts.sixteenth(), |budget| {
            for letter in &letters {
                if matches!(
                    floats.trend(&[*letter], budget)?,
                    Trend::Explodes | Trend::Unclear
                ) {
                    return Ok(None);
                }
            }
            let start = if is_from_average {
                floats.averaged(&letters, budget)?
            } else {
                floats.identity()
            };
            floats.contracting_factor(start, budget)
        })?;
        let Some(factor) = factor else { continue };
        // Fewer bits make a shorter certificate.
        for rows in [16, 50]
            .into_iter()
            .filter_map(|bits| rounded(&factor, bits))
        {
            let found = attempts.run(4 * attempts.sixteenth(), |budget| {
                let form = gram(&rows, budget)?;
                Ok(holds(automaton, &form, Wanted::Definite, budget, limits)?.then_some(form))
            })?;
            if let Some(form) = found {
                return Ok(Some(triangle(form)));
            }
        }
    }
    Ok(None)
}

/// A candidate Q with μ(x)·Q·μ(x)ᵀ = Q for each letter x that seems to have |det μ(x)| = 1. The
/// caller must still confirm it.
fn invariant(
    automaton: &Automaton,
    floats: &Floats,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Form>> {
    let (size, letters) = (
        automaton.states(),
        floats.volume_preserving_letters(budget)?,
    );
    if letters.is_empty() {
        return Ok(None);
    }
    // The unknowns are the entries of the lower triangle, row by row.
    let entries: Vec<(usize, usize)> = (0..size)
        .flat_map(|i| (0..=i).map(move |j| (i, j)))
        .collect();
    budget.spend(entries.len().saturating_pow(3) / 64)?;
    let integral = Integral::new(automaton, limits)?;
    let square = from_integer(&integral.denominator * &integral.denominator);
    let mut equations: Vec<Sparse<Number>> = Vec::new();
    for &letter in &letters {
        for &(i, j) in &entries {
            let mut terms = vec![(place(i, j), -&square)];
            for (k, left) in integral.row(i, letter) {
                for (l, right) in integral.row(j, letter) {
                    terms.push((place(k, l), from_integer(product(left, right, budget)?)));
                }
            }
            budget.spend(4 * terms.len())?;
            equations.push(collected(terms));
        }
    }
    let solutions = kernel(equations, entries.len(), limits)?;
    let Some(near) = rounded(&floats.averaged(&letters, budget)?, 40) else {
        return Ok(None);
    };
    // Each basis solution has a 1 at its last position, where the others have 0. So the combination
    // whose coefficients are the entries of `near` at those positions agrees with `near` there, and
    // is an exact solution.
    let mut exact = Vec::new();
    for solution in &solutions {
        let (i, j) = entries[solution[solution.len() - 1].0];
        let factor = if solutions.len() == 1 {
            Number::ONE
        } else {
            from_integer(near[i][j].clone())
        };
        exact.extend(times(&factor, solution));
    }
    form_of(collected(exact), size, limits).map(Some)
}

fn triangle(form: Form) -> Triangle {
    let row = |(row, length): (Vec<BigInt>, usize)| {
        row.into_iter().take(length).map(from_integer).collect()
    };
    form.into_iter().zip(1..).map(row).collect()
}
