//! Turns a proof of *bounded* into a function N with |r·μ(w)·γ| ≤ N(r) for every row r and word w.
//!
//! An invariant polytope of the reversal, once it is stretched to hold γ, holds every column μ(w)·γ. So
//! N(r) is the largest |r·v| over its vertices v. For an ellipsoid Q, N(r)² = (r·Q·rᵀ)·(γᵀ·Q⁻¹·γ).

use subcount_core::limits::Budget;
use subcount_core::{Limits, Number, Result};
use subcount_linear::collected;
use subcount_verify::automaton::{Images, Norm, Polytope, Rational};

use crate::measure::decision::Ruling;
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::algebra::{Row, absolute, dot, length, size, times};
use crate::measure::general::series::bound::{dual_square, on_vertices, square};
use crate::measure::general::series::view::{View, has_negative_steps};
use crate::measure::general::series::{norms, polytope, units};
use crate::measure::rounding::{over, root_above, shortened};
use crate::model::automaton::Automaton;

pub(super) struct Gauge {
    pub(super) norm: Norm,
}

/// Where a norm comes from.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    RowSums,
    ColumnSums,
    Ellipsoid,
    Polytope,
}

impl Kind {
    /// The norms to try, the cheapest first. `last` is `given` or its minimal automaton.
    pub(super) fn in_order<'a>(given: &'a View, last: &'a View) -> Vec<(&'a View, Kind)> {
        let is_smaller = !last.steps.is_empty();
        let mut kinds = vec![(given, Kind::RowSums), (given, Kind::ColumnSums)];
        if is_smaller {
            kinds.extend([(last, Kind::RowSums), (last, Kind::ColumnSums)]);
        }
        kinds.extend([(last, Kind::Ellipsoid), (last, Kind::Polytope)]);
        if is_smaller && !has_negative_steps(&given.automaton) {
            kinds.push((given, Kind::Polytope));
        }
        kinds
    }
}

impl Gauge {
    /// Looks for a norm of this `kind`. `contracts` says whether the products seem to.
    pub(super) fn find(
        view: &View,
        kind: Kind,
        contracts: bool,
        attempts: &Attempts<'_>,
    ) -> Result<Option<Gauge>> {
        let reversed = &view.reversed(attempts.limits)?;
        let by_units = |view: &View| match units::within_budget(view, attempts)? {
            None => units::in_linear_time(view, attempts),
            found => Ok(found),
        };
        let ruling = match kind {
            Kind::RowSums => by_units(view)?,
            Kind::ColumnSums => by_units(reversed)?,
            Kind::Ellipsoid => norms::any_ellipsoid(view, !contracts, attempts)?,
            Kind::Polytope if contracts => {
                polytope::contracting(reversed, 8 * attempts.sixteenth(), attempts)?
            }
            Kind::Polytope => norms::by_exact_polytope(reversed, attempts)?,
        };
        let limits = attempts.for_elimination(attempts.all_steps());
        Ok(ruling.and_then(|ruling| Gauge::new(view, &ruling, &limits)))
    }

    /// `ruling` is on `view` or on its reversal. On `view` itself, a polytope must have just the axes.
    fn new(view: &View, ruling: &Ruling, limits: &Limits) -> Option<Gauge> {
        let (automaton, (steps, proof)) = (&view.automaton, ruling.rational_proof()?);
        let is_reversed = steps.len() > view.steps.len();
        let norm = match proof {
            Rational::Polytope(polytope) if is_reversed => {
                Norm::Polytope(holding(polytope, &automaton.finals, automaton)?)
            }
            Rational::Dominating(polytope) if is_reversed => {
                Norm::Dominating(holding(polytope, &absolute(&automaton.finals), automaton)?)
            }
            Rational::Polytope(axes) => Norm::Dominating(dual_box(&axes, automaton)?),
            Rational::Ellipsoid(form) => {
                let factor = shortened(dual_square(&form, &automaton.finals, limits)?);
                Norm::Ellipsoid(form, factor)
            }
            _ => return None,
        };
        Some(Gauge { norm })
    }

    /// N(`row`), or a number just above it.
    pub(super) fn of(&self, row: &Row, budget: &mut Budget) -> Result<Number> {
        let (polytope, row) = match &self.norm {
            Norm::Polytope(polytope) => (polytope, row.clone()),
            Norm::Dominating(polytope) => (polytope, absolute(row)),
            Norm::Ellipsoid(form, factor) => {
                budget.spend(64 + 2 * size(row) * row.len() as u64)?;
                return Ok(root_above(&(factor * &square(form, row))));
            }
        };
        let (mut largest, price) = (Number::ZERO, size(&row).div_ceil(row.len().max(1) as u64));
        for vertex in &polytope.vertices {
            let (short, long) = if vertex.len() < row.len() {
                (vertex, &row)
            } else {
                (&row, vertex)
            };
            budget.spend(1 + 4 * price * short.len() as u64)?;
            largest = largest.max(dot(short, long).abs());
        }
        Ok(largest)
    }
}

/// `polytope` stretched until it holds `column`, which becomes its vertex 0.
fn holding(polytope: Polytope, column: &Row, automaton: &Automaton) -> Option<Polytope> {
    let combination =
        on_vertices(&polytope, column).filter(|combination| !combination.is_empty())?;
    let stretch = shortened(length(&combination));
    let mut own: Vec<Row> = vec![Row::new(); automaton.alphabet.rank()];
    for (number, coefficient) in &combination {
        for (letter, image) in &polytope.images[*number] {
            own[letter.index()].extend(times(&over(coefficient, &stretch), image));
        }
    }
    let own: Images = automaton
        .alphabet
        .letters()
        .zip(own.into_iter().map(collected))
        .collect();
    let stretched = polytope
        .vertices
        .iter()
        .map(|vertex| times(&stretch, vertex));
    let vertices = [column.clone()].into_iter().chain(stretched).collect();
    let mut images: Vec<Images> = [own].into_iter().chain(polytope.images).collect();
    for (number, _) in images
        .iter_mut()
        .flatten()
        .flat_map(|(_, combination)| combination)
    {
        *number += 1;
    }
    Some(Polytope { vertices, images })
}

/// If the vertices eₚ/dₚ span an invariant polytope, then |μ(x)|·d ≤ d for each letter x. So a multiple of
/// d is by itself a dominating polytope of the reversal.
fn dual_box(axes: &Polytope, automaton: &Automaton) -> Option<Polytope> {
    let stretch = axes
        .vertices
        .iter()
        .map(|axis| dot(axis, &automaton.finals).abs())
        .max()
        .filter(|most| !most.is_zero())?;
    let corner = axes
        .vertices
        .iter()
        .map(|axis| (axis[0].0, over(&stretch, &axis[0].1)))
        .collect();
    let images = automaton
        .alphabet
        .letters()
        .map(|letter| (letter, vec![(0, Number::ONE)]))
        .collect();
    Some(Polytope {
        vertices: vec![corner],
        images: vec![images],
    })
}
