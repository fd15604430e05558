//! Subspaces that belong to the eigenvalues of modulus 1, and the two automata into which an invariant
//! subspace W splits one.

use subcount_core::limits::Budget;
use subcount_core::number::from_integer;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::{Sparse, collected};

use super::algebra::{Row, applied, span};
use super::floats::{Floats, Trend};
use super::integral::{Integral, clear_denominators, product};
use super::recurrence::Powers;
use super::roots::without_reciprocal_roots;
use crate::measure::general::attempts::Attempts;
use crate::model::automaton::Automaton;
use crate::model::evaluate::cost;
use crate::model::semiring::Semiring;

/// A basis of W in reduced echelon form, with the matrices on W and on the quotient by W.
pub(super) struct Split {
    pub(super) basis: Vec<Row>,
    pub(super) inside: Automaton,
    pub(super) outside: Automaton,
}

impl Split {
    /// The span of `basis` must be invariant.
    pub(super) fn new(
        automaton: &Automaton,
        basis: Vec<Row>,
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Split> {
        let mut inside = Automaton::builder(Semiring::SumProduct, &automaton.alphabet);
        for (source, vector) in basis.iter().enumerate() {
            for letter in automaton.alphabet.letters() {
                // The coordinates of a vector of W are its entries at the pivots.
                for (state, weight) in automaton.after(vector, letter, budget, limits)? {
                    if let Ok(target) = basis.binary_search_by_key(&state, |vector| vector[0].0) {
                        inside.transition(source, letter, target, weight);
                    }
                }
            }
        }
        Ok(Split {
            inside: inside.states(basis.len()).build(limits)?,
            outside: quotient(automaton, &basis, budget, limits)?,
            basis,
        })
    }

    /// Splits at the least invariant subspace that holds the generalised eigenvectors of the letters for
    /// eigenvalues of modulus 1. Returns `None` if that is 0 or the whole space, or is not found.
    pub(super) fn at_lasting_part(
        automaton: &Automaton,
        attempts: &Attempts<'_>,
    ) -> Result<Option<Split>> {
        let steps = 8 * attempts.sixteenth();
        let limits = &attempts.for_elimination(steps);
        attempts.run(steps, |budget| {
            let basis = lasting_part(automaton, budget, limits)?;
            basis
                .map(|basis| Split::new(automaton, basis, budget, limits))
                .transpose()
        })
    }
}

/// Finds that subspace, with high probability.
fn lasting_part(
    automaton: &Automaton,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Row>>> {
    let Some(floats) = Floats::new(automaton) else {
        return Ok(None);
    };
    let (states, integral) = (automaton.states(), Integral::new(automaton, limits)?);
    let mut builder = Automaton::builder(Semiring::SumProduct, &automaton.alphabet);
    // A new state, the only initial one, leads on each letter to a vector of W. The space that it
    // reaches is then W plus its own axis.
    builder.transitions = automaton.transitions.clone();
    for letter in automaton.alphabet.letters() {
        let cycle = [letter];
        if floats.trend(&cycle, budget)? == Trend::Contracts {
            continue;
        }
        // Let p be the minimal polynomial of the random vector v under μ(x), and let s be p without
        // its reciprocal roots. If the powers of μ(x) are bounded, v·s(μ(x)) has components only
        // for the eigenvalues of modulus 1.
        let mut powers = Powers::of_random_vector(&integral, &cycle, budget, limits)?;
        let decaying =
            without_reciprocal_roots(&powers.recurrence(budget, limits)?, budget, limits)?;
        let coefficients = clear_denominators(decaying.iter(), limits)?.0;
        for (coefficient, vector) in coefficients.iter().zip(powers.on_common_scale(budget)?) {
            for (state, entry) in vector {
                builder.transition(
                    states,
                    letter,
                    state,
                    from_integer(product(coefficient, &entry, budget)?),
                );
            }
        }
    }
    let part = builder
        .initial_weight(states, Number::ONE)
        .build(limits)?
        .reachable_part(limits)?;
    // The last vector of the basis is the axis of the new state.
    let mut basis = part.basis.unwrap_or_default();
    basis.pop();
    Ok(Some(basis).filter(|basis| !basis.is_empty()))
}

/// The [`span`] of the generalised eigenvectors of μ(`cycle`) for the eigenvalues of modulus 1, if it has
/// no larger ones.
pub(super) fn lasting_vectors(
    automaton: &Automaton,
    cycle: &[Letter],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<Row>> {
    let integral = Integral::new(automaton, limits)?;
    let polynomial =
        Powers::of_random_vector(&integral, cycle, budget, limits)?.recurrence(budget, limits)?;
    let decaying = without_reciprocal_roots(&polynomial, budget, limits)?;
    if decaying.len() == polynomial.len() {
        return Ok(Vec::new());
    }
    let mut rows = Vec::new();
    for state in 0..automaton.states() {
        rows.push(applied(
            automaton,
            &vec![(state, Number::ONE)],
            (&decaying, cycle),
            budget,
            limits,
        )?);
    }
    rows.retain(|row| !row.is_empty());
    span(rows, automaton.states(), limits)
}

/// The matrices on the quotient by W, whose states are the positions that are not pivots of
/// `basis`. In the quotient, a basis vector eₚ + r lets us replace eₚ by −r.
fn quotient(
    automaton: &Automaton,
    basis: &[Sparse<Number>],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Automaton> {
    let vector_at = |state: usize| basis.binary_search_by_key(&state, |vector| vector[0].0);
    let number = |state: usize| state - vector_at(state).expect_err("the state is not a pivot");
    let mut builder = Automaton::builder(Semiring::SumProduct, &automaton.alphabet);
    for step in automaton
        .transitions
        .iter()
        .filter(|step| vector_at(step.source).is_err())
    {
        let targets = match vector_at(step.target) {
            Ok(found) => basis[found][1..]
                .iter()
                .map(|(state, entry)| (*state, -(entry * &step.weight)))
                .collect(),
            Err(_) => vec![(step.target, step.weight.clone())],
        };
        for (target, weight) in collected(targets) {
            budget.spend(2 * cost(&weight))?;
            builder.transition(number(step.source), step.letter, number(target), weight);
        }
    }
    builder
        .states(automaton.states() - basis.len())
        .build(limits)
}
