//! The rules for a polytope.
//!
//! The polytope P is the set of the combinations Σ cᵢ·vᵢ of the vertices with Σ |cᵢ| ≤ 1. If P
//! holds vᵢ·μ(x) for every vertex and letter, then by convexity every letter maps P into itself. If
//! P also holds t·λ for some t > 0, then it holds t·λ·μ(w) for every word w. Since P is bounded, so
//! are the values.
//!
//! A *dominating* polytope has no negative entry. The set D of the vectors v for which |v| is at most
//! some point of P, entry by entry, is bounded too. Since |v·μ(x)| ≤ |v|·|μ(x)|, every letter maps D into
//! itself if each vᵢ·|μ(x)| is in D.

use foldhash::HashSet;
use subcount_core::number::Sum;
use subcount_core::{Letter, Number};

use super::series::Series;
use super::work::{Work, has_negative};
use crate::automaton::checking::rule;
use crate::automaton::proof::{Polytope, Vector};
use crate::automaton::weighted::{Weighted, equal_range, positions};
use crate::rules::Checked;

pub(super) fn check(series: &Series, polytope: &Polytope, work: &mut Work<'_>) -> Checked {
    let (automaton, vertices) = (&series.automaton, &polytope.vertices);
    // The positions p at which a multiple of the unit vector eₚ is a vertex. P holds a positive
    // multiple of every vector whose entries lie at such positions.
    let axes: HashSet<usize> = vertices
        .iter()
        .filter(|vertex| vertex.len() == 1)
        .flat_map(|vertex| positions(vertex))
        .collect();
    let holds_start = if series.is_faded {
        (0..automaton.states).all(|state| axes.contains(&state))
    } else {
        vertices.contains(&automaton.initial)
            || positions(&automaton.initial).all(|state| axes.contains(&state))
    };
    rule!(
        "polytope-start",
        holds_start,
        "the initial vector is not a vertex, and some coordinate axis that it needs has no vertex \
         on it; after a `fade` step, every axis needs one"
    );
    invariant(automaton, polytope, work)
}

pub(super) fn check_dominating(
    series: &Series,
    polytope: &Polytope,
    work: &mut Work<'_>,
) -> Checked {
    let automaton = &series.automaton;
    let covered: HashSet<usize> = polytope
        .vertices
        .iter()
        .flat_map(|vertex| positions(vertex))
        .collect();
    let holds_start = if series.is_faded {
        (0..automaton.states).all(|state| covered.contains(&state))
    } else {
        positions(&automaton.initial).all(|state| covered.contains(&state))
    };
    rule!(
        "dominating-start",
        holds_start,
        "every vertex is 0 at some position of the initial vector; after a `fade` step, every \
         position counts"
    );
    dominating(automaton, polytope, work)
}

/// Checks that every letter maps P into itself.
pub(super) fn invariant(automaton: &Weighted, polytope: &Polytope, work: &mut Work<'_>) -> Checked {
    each_image(automaton, polytope, work, |excess, number, name| {
        rule!(
            "polytope-image",
            excess.is_some_and(|excess| excess.is_empty()),
            "the image of vertex {number} under the letter {name} is not the given combination of \
             vertices"
        );
        Ok(())
    })
}

/// Checks that every letter maps D into itself.
pub(super) fn dominating(
    automaton: &Weighted,
    polytope: &Polytope,
    work: &mut Work<'_>,
) -> Checked {
    let combinations = polytope
        .images
        .iter()
        .flatten()
        .map(|(_, combination)| combination);
    rule!(
        "dominating-positive",
        !polytope
            .vertices
            .iter()
            .chain(combinations)
            .any(has_negative),
        "a vertex or a combination has a negative entry"
    );
    let mut absolute = automaton.clone();
    for edge in &mut absolute.edges {
        edge.weight = edge.weight.abs();
    }
    each_image(&absolute, polytope, work, |excess, number, name| {
        rule!(
            "dominating-image",
            excess.is_some_and(|excess| !has_negative(&excess)),
            "the image of vertex {number} under the letter {name} is not below the given \
             combination of vertices"
        );
        Ok(())
    })
}

/// The combination for the image of vertex `number` under `letter`.
pub(super) fn combination(polytope: &Polytope, number: usize, letter: Letter) -> &Vector {
    const NOTHING: &Vector = &Vector::new();
    let listed = equal_range(&polytope.images[number], letter, |(letter, _)| *letter);
    listed
        .first()
        .map_or(NOTHING, |(_, coefficients)| coefficients)
}

/// Checks that each combination lies in P. `compare` gets the combination less the image, or `None`
/// if it names something that is no vertex. It also gets the vertex and the letter.
fn each_image(
    automaton: &Weighted,
    polytope: &Polytope,
    work: &mut Work<'_>,
    compare: impl Fn(Option<Vector>, usize, &str) -> Checked,
) -> Checked {
    let vertices = &polytope.vertices;
    for (number, vertex) in vertices.iter().enumerate() {
        for letter in automaton.alphabet.letters() {
            let coefficients = combination(polytope, number, letter);
            let name = automaton.alphabet.name(letter);
            let mut excess = None;
            if positions(coefficients).all(|index| index < vertices.len()) {
                let combined = work.combination(coefficients, vertices)?;
                let image = work.image(automaton, vertex, letter)?;
                excess = Some(work.difference(&combined, &image)?);
            }
            compare(excess, number, name)?;
            let mut total = Sum::default();
            for (_, coefficient) in coefficients {
                total.add(&coefficient.abs());
            }
            rule!(
                "polytope-inside",
                total.total(work.limits)? <= Number::ONE,
                "the combination for the image of vertex {number} under the letter {name} has \
                 coefficients whose absolute values add up to more than 1"
            );
        }
    }
    Ok(())
}
