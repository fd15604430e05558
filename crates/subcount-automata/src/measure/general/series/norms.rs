//! The attempts at a norm on the whole space that no letter expands. Each takes a list of views in which
//! every automaton comes after its reversal.

use subcount_core::{Number, Result};
use subcount_verify::automaton::Rational;

use super::algebra::{Row, length, times};
use super::ellipsoid::{self, Triangle};
use super::subspaces::lasting_vectors;
use super::view::{View, first_ruling, has_negative_steps};
use super::{polytope, radical, units};
use crate::measure::decision::{Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::measure::rounding::{over, power};
use crate::model::automaton::Automaton;

/// Tries scaled unit vectors, and then an ellipsoid.
pub(super) fn proof(views: &[View], attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    if let Some(ruling) = first_ruling(views, |view| units::within_budget(view, attempts))? {
        return Ok(Some(ruling));
    }
    by_ellipsoid(views, |automaton| {
        ellipsoid::non_expanding(automaton, attempts)
    })
}

/// Tries each method for an ellipsoid on one view. The costly one is only for matrices that `may_last`.
pub(super) fn any_ellipsoid(
    view: &View,
    may_last: bool,
    attempts: &Attempts<'_>,
) -> Result<Option<Ruling>> {
    by_ellipsoid(
        std::slice::from_ref(view),
        |automaton| match ellipsoid::non_expanding(automaton, attempts)? {
            None if may_last => ellipsoid::partly_contracting(automaton, attempts),
            found => Ok(found),
        },
    )
}

/// Tries every second view, since Q⁻¹ serves for the reversal if Q serves for an automaton.
fn by_ellipsoid(
    views: &[View],
    find: impl Fn(&Automaton) -> Result<Option<Triangle>>,
) -> Result<Option<Ruling>> {
    for view in views.iter().rev().step_by(2) {
        if let Some(form) = find(&view.automaton)? {
            let reason = format!(
                "there is a positive definite Q such that Q - M Q M^T is positive semidefinite \
                 for every matrix M of {}",
                view.name()
            );
            return Ok(Some(view.ruling(
                RulingOutcome::Bounded,
                reason,
                Rational::Ellipsoid(form),
            )));
        }
    }
    Ok(None)
}

/// How many steps the polytopes get.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    /// The number of vertices differs much between an automaton and its reversal, so this comes first.
    Short,
    Long,
}

/// Tries polytopes, for matrices whose products contract. The last two views are minimal. Views with no
/// negative transition come first, since they need far fewer vertices.
pub(super) fn by_contraction(
    views: &[View],
    turn: Turn,
    attempts: &Attempts<'_>,
) -> Result<Option<Ruling>> {
    let is_non_negative = |pair: &&[View]| !has_negative_steps(&pair[0].automaton);
    let mut pairs = vec![&views[views.len() - 2..]];
    if !is_non_negative(&pairs[0])
        && let Some(pair) = views.chunks(2).rfind(is_non_negative)
    {
        pairs.insert(0, pair);
    }
    let steps = match turn {
        Turn::Short => attempts.sixteenth(),
        Turn::Long => attempts.sixteenth() / pairs.len() as u64 * 12,
    };
    for pair in pairs {
        if let Some(ruling) =
            first_ruling(pair, |view| polytope::contracting(view, steps, attempts))?
        {
            return Ok(Some(ruling));
        }
    }
    Ok(None)
}

/// Tries the norms for matrices with the joint spectral radius 1, such as projections and stochastic
/// matrices in any basis.
pub(super) fn at_radius_one(views: &[View], attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    match by_ellipsoid(views, |automaton| {
        ellipsoid::partly_contracting(automaton, attempts)
    })? {
        None => first_ruling(views, |view| by_exact_polytope(view, attempts)),
        found => Ok(found),
    }
}

/// Orbits tend to the eigenvectors of modulus 1, and drift along the radical. So the polytope starts with
/// long vectors in those directions, which then take in the limits.
pub(super) fn by_exact_polytope(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let (automaton, steps) = (&view.automaton, attempts.sixteenth());
    let limits = &attempts.for_elimination(steps);
    let mut lasting = Vec::new();
    attempts.run(steps, |budget| {
        for letter in automaton.alphabet.letters() {
            let vectors = lasting_vectors(automaton, &[letter], budget, limits)?;
            if vectors.len() < automaton.states() {
                lasting.extend(vectors);
            }
        }
        Ok(Some(()))
    })?;
    let stretched = |length_wanted: Number| {
        move |vector: &Row| times(&over(&length_wanted, &length(vector)), vector)
    };
    let radical = radical::subspace(automaton, attempts)?;
    let mut starts: Vec<Row> = radical.iter().map(stretched(power(2, 20))).collect();
    starts.extend(lasting.iter().map(stretched(power(2, 10))));
    polytope::exact(view, starts, steps, attempts)
}
