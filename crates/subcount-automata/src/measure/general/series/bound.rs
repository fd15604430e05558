//! The bound on the absolute values that follows at once from an invariant polytope or ellipsoid.

use subcount_core::{Limits, Number};
use subcount_linear::kernel;
use subcount_verify::automaton::{Polytope, Rational};

use super::algebra::{Row, absolute, dot, length};
use crate::measure::rounding::{over, root_above, shortened};
use crate::model::automaton::Automaton;

/// With more states, the exact inverse of a form costs more than finding the form did.
const MOST_STATES: usize = 24;

pub(super) fn of(automaton: &Automaton, proof: &Rational) -> Option<Number> {
    let (initial, finals) = (&automaton.initial, &automaton.finals);
    let from_vertices = |polytope: &Polytope, start: &Row, output: &Row| {
        let values = polytope
            .vertices
            .iter()
            .map(|vertex| dot(vertex, output).abs());
        Some(&length(&on_vertices(polytope, start)?) * &values.max().unwrap_or_default())
    };
    let bound = match proof {
        Rational::Polytope(polytope) => from_vertices(polytope, initial, finals)?,
        Rational::Dominating(polytope) => {
            from_vertices(polytope, &absolute(initial), &absolute(finals))?
        }
        Rational::Ellipsoid(form) if form.len() <= MOST_STATES && !initial.is_empty() => {
            root_above(&(&square(form, initial) * &dual_square(form, finals, &Limits::default())?))
        }
        _ => return None,
    };
    Some(shortened(bound))
}

/// `row` as a combination of the vertices: itself if it is one, and else the longest on each axis.
pub(super) fn on_vertices(polytope: &Polytope, row: &Row) -> Option<Row> {
    if let Some(number) = polytope.vertices.iter().position(|vertex| vertex == row) {
        return Some(vec![(number, Number::ONE)]);
    }
    let mut axes: foldhash::HashMap<usize, (usize, &Number)> = Default::default();
    for (number, vertex) in polytope.vertices.iter().enumerate() {
        if let [(position, own)] = &vertex[..]
            && axes
                .get(position)
                .is_none_or(|(_, known)| known.abs() < own.abs())
        {
            axes.insert(*position, (number, own));
        }
    }
    let coordinate = |(position, value): &(usize, Number)| {
        let (number, axis) = axes.get(position)?;
        Some((*number, over(value, axis)))
    };
    row.iter().map(coordinate).collect()
}

/// v·Q·vᵀ, where `form` is the lower triangle of Q.
pub(super) fn square(form: &[Vec<Number>], row: &Row) -> Number {
    let mut sum = Number::ZERO;
    for (p, left) in row {
        let column: Row = row
            .iter()
            .map(|(q, _)| (*q, form[*p.max(q)][*p.min(q)].clone()))
            .collect();
        sum += &(left * &dot(row, &column));
    }
    sum
}

/// γᵀ·Q⁻¹·γ, the least c with (v·γ)² ≤ c·v·Q·vᵀ. Returns `None` if that is past a limit.
pub(super) fn dual_square(form: &[Vec<Number>], column: &Row, limits: &Limits) -> Option<Number> {
    let size = form.len();
    let mut equations: Vec<Row> = Vec::new();
    for p in 0..size {
        let entries = (0..size).map(|q| (q, form[p.max(q)][p.min(q)].clone()));
        equations.push(entries.filter(|entry| !entry.1.is_zero()).collect());
    }
    // The last unknown stands for the constant 1.
    for (p, value) in column {
        equations[*p].push((size, -value));
    }
    let solution = kernel(equations, size + 1, limits).ok()?.pop()?;
    Some(dot(column, &solution))
}
