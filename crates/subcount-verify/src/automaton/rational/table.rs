//! The rules for a table, which bounds the values from above by B.
//!
//! The claim is that if w reaches the entry u, and w·z is in the domain, then u·μ(z)·γ ≤ B. For the empty
//! z that is `table-value`. For z = x·z′, write u·μ(x) = Σ cᵢ·uᵢ + r with all cᵢ ≥ 0. By induction the
//! value is at most Σ cᵢ·B + N(r), which `table-rest` makes at most B. The same step leads from λ to the
//! first entries.

use foldhash::HashSet;
use subcount_core::domain::dfa;
use subcount_core::limits::require;
use subcount_core::number::Sum;
use subcount_core::{Domain, Limit, Number};

use super::work::{Work, absolute, entries, has_negative};
use super::{ellipsoid, polytope};
use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::claims::{Norm, Table};
use crate::automaton::proof::Vector;
use crate::automaton::weighted::{Weighted, positions};
use crate::rules::Checked;

pub(super) fn check(
    automaton: &Weighted,
    table: &Table,
    bound: &Number,
    domain: &Domain,
    work: &mut Work<'_>,
) -> Checked {
    if let Some(norm) = &table.norm {
        check_norm(automaton, norm, work)?;
    }
    let language = dfa(domain);
    let Some(start) = language.start() else {
        return Ok(());
    };
    let rests = Rests::new(automaton, table, bound);
    rests.check(&automaton.initial, &table.start, "the initial vector", work)?;
    let mut stack: Vec<_> = positions(&table.start)
        .map(|entry| (entry, start))
        .collect();
    let mut seen: HashSet<_> = stack.iter().copied().collect();
    while let Some((number, state)) = stack.pop() {
        require(work.limits, Limit::States, seen.len(), CHECKING)?;
        let vector = &table.entries.vertices[number];
        rule!(
            "table-value",
            !language.accepts(state) || work.value(automaton, vector)? <= *bound,
            "the value of entry {number} passes the bound"
        );
        for (letter, next) in language.steps(state) {
            let combination = polytope::combination(&table.entries, number, letter);
            let image = work.image(automaton, vector, letter)?;
            let name = automaton.alphabet.name(letter);
            let place = format!("the image of entry {number} under the letter {name}");
            rests.check(&image, combination, &place, work)?;
            let reached = positions(combination).map(|entry| (entry, next));
            stack.extend(reached.filter(|pair| seen.insert(*pair)));
        }
    }
    Ok(())
}

/// Every column μ(w)·γ lies in the polytope, or below the dominating one. For an ellipsoid,
/// (r·μ(w)·γ)² is at most c times the form at r·μ(w), which no letter raises.
fn check_norm(automaton: &Weighted, norm: &Norm, work: &mut Work<'_>) -> Checked {
    let mut reversal = automaton.clone();
    reversal.reverse();
    let output = &automaton.finals;
    let holds_output = match norm {
        Norm::Polytope(polytope) => {
            polytope::invariant(&reversal, polytope, work)?;
            let negated = work.difference(&Vector::new(), output)?;
            polytope
                .vertices
                .first()
                .is_some_and(|first| first == output || *first == negated)
        }
        Norm::Dominating(polytope) => {
            polytope::dominating(&reversal, polytope, work)?;
            match polytope.vertices.first() {
                Some(first) => !has_negative(&work.difference(first, &absolute(output))?),
                None => false,
            }
        }
        Norm::Ellipsoid(form, factor) => {
            ellipsoid::non_expanding(automaton, form, work)?;
            ellipsoid::bounds_the_output(automaton, form, factor, work)?
        }
    };
    rule!(
        "norm-start",
        holds_output,
        "the norm does not bound the final weights"
    );
    Ok(())
}

/// Checks combinations against the vectors that they stand for.
struct Rests<'a> {
    table: &'a Table,
    bound: &'a Number,
    /// Whether an entry of a rest cannot raise any value, by its sign.
    is_harmless: fn(&Number) -> bool,
}

impl<'a> Rests<'a> {
    fn new(automaton: &Weighted, table: &'a Table, bound: &'a Number) -> Rests<'a> {
        let is_harmless = if automaton.edges.iter().any(|edge| edge.weight.is_negative()) {
            Number::is_zero
        } else if !has_negative(&automaton.finals) {
            Number::is_negative
        } else if entries(&automaton.finals).all(|(_, weight)| weight.is_negative()) {
            |entry: &Number| !entry.is_negative()
        } else {
            Number::is_zero
        };
        Rests {
            table,
            bound,
            is_harmless,
        }
    }

    fn check(
        &self,
        vector: &Vector,
        combination: &Vector,
        place: &str,
        work: &mut Work<'_>,
    ) -> Checked {
        let vectors = &self.table.entries.vertices;
        rule!(
            "table-weights",
            positions(combination).all(|entry| entry < vectors.len()) && !has_negative(combination),
            "the combination for {place} has a negative coefficient, or names no entry"
        );
        let combined = work.combination(combination, vectors)?;
        let mut rest = work.difference(vector, &combined)?;
        rest.retain(|(_, entry)| !(self.is_harmless)(entry));
        let total = Sum::of(entries(combination).map(|(_, weight)| weight), work.limits)?;
        let room = work.times(&(&Number::ONE - &total), self.bound)?;
        rule!(
            "table-rest",
            !room.is_negative() && (rest.is_empty() || self.is_within(&rest, &room, work)?),
            "the combination for {place} leaves a rest that may pass the bound"
        );
        Ok(())
    }

    /// Whether N(`rest`) ≤ `room`.
    fn is_within(&self, rest: &Vector, room: &Number, work: &mut Work<'_>) -> Checked<bool> {
        let (polytope, row) = match &self.table.norm {
            None => return Ok(false),
            Some(Norm::Polytope(polytope)) => (polytope, rest.clone()),
            Some(Norm::Dominating(polytope)) => (polytope, absolute(rest)),
            Some(Norm::Ellipsoid(form, factor)) => {
                let on_states = || entries(rest).filter(|(state, _)| *state < form.len());
                let mut square = Number::ZERO;
                for (p, left) in on_states() {
                    for (q, right) in on_states() {
                        let product = work.times(left, right)?;
                        work.add_product(&mut square, &product, &form[p.max(q)][p.min(q)])?;
                    }
                }
                return Ok(work.times(&square, factor)? <= work.times(room, room)?);
            }
        };
        for vertex in &polytope.vertices {
            if work.scalar_product(vertex, &row)?.abs() > *room {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
