//! Splits the space into an invariant subspace W on which no letter expands some norm, and a
//! quotient on which every letter strictly contracts one.
//!
//! That proves boundedness. The part of a vector outside W decays like cⁿ with c < 1, so step n
//! adds O(cⁿ) to the part in W. No letter expands the norm of W, so the sum is bounded.
//!
//! W is the least invariant subspace that holds the generalised eigenvectors of the letters for
//! eigenvalues of modulus 1. Rewards that are collected until a process stops are of this kind, in
//! whatever basis, and may have neither an ellipsoid nor a polytope on the axes.

use subcount_core::Result;
use subcount_verify::automaton::Reduction;

use super::subspaces::Split;
use super::view::View;
use super::{ellipsoid, norms};
use crate::measure::decision::Ruling;
use crate::measure::general::attempts::Attempts;

/// The ruling *bounded*, if the minimal automaton `view` has such a subspace and both norms are
/// found.
pub(super) fn proof(view: &View, attempts: &Attempts<'_>) -> Result<Option<Ruling>> {
    let limits = attempts.limits;
    let Some(Split {
        basis,
        inside,
        outside,
    }) = Split::at_lasting_part(&view.automaton, attempts)?
    else {
        return Ok(None);
    };
    let Some(form) = ellipsoid::contracting(&outside, attempts)? else {
        return Ok(None);
    };
    let reason = format!(
        "the matrices of a minimal equivalent automaton have a common invariant subspace of \
         dimension {}; they are non-expanding for some norm on it, and strictly contracting for \
         some norm on the quotient",
        basis.len()
    );
    let mut steps = view.steps.clone();
    steps.push(Reduction::Fade(basis, form));
    let on_subspace = View {
        automaton: inside,
        steps,
    };
    let mut ruling = norms::proof(&on_subspace.both_ways(limits)?, attempts)?;
    if let Some(ruling) = &mut ruling {
        ruling.reason = reason;
    }
    Ok(ruling)
}
