//! Grows an invariant polytope by the method of Guglielmi and Protasov. An image of a vertex becomes a
//! new vertex unless a linear programme shows that the [`Hull`] of the vertices so far holds it.
//!
//! If no weight is negative, it is enough that some point of the hull is at least the image in each
//! entry. Such a *dominating* polytope needs far fewer vertices.
//!
//! The programmes are solved in floats, whose coefficients leave a small exact rest. The polytope has a
//! vertex on each axis, so the rest is a small combination of those. It fits because the floats keep a
//! margin, and no linear system has to be solved exactly. There are two ways to get that margin:
//! - if all products contract, each new vertex is the rounded image made a little longer;
//! - else a new vertex is the exact image, and an image must be a known vertex or lie well inside.
#![allow(clippy::float_arithmetic, reason = "`Growing::confirmed` is exact")]

use foldhash::HashMap;
use subcount_core::limits::Budget;
use subcount_core::number::bits;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::collected;
use subcount_verify::automaton::{Polytope, Rational};

use super::algebra::{Row, absolute, length, rest, size, times};
use super::fastest::Fastest;
use super::floats::{Floats, to_floats, to_numbers};
use super::hull::{Hull, Price};
use super::view::{View, has_negative_steps};
use crate::measure::decision::{Ruling, RulingOutcome};
use crate::measure::general::attempts::Attempts;
use crate::measure::rounding::over;
use crate::model::automaton::Automaton;

/// The ruling *bounded*, if the products of the matrices contract and a polytope is found in `steps`.
/// It starts from the leading eigenvector of the fastest product, and from short axes.
pub(super) fn contracting(
    view: &View,
    steps: u64,
    attempts: &Attempts<'_>,
) -> Result<Option<Ruling>> {
    let automaton = &view.automaton;
    let Some(fastest) = Fastest::of(automaton, attempts)?.filter(Fastest::contracts) else {
        return Ok(None);
    };
    let floats = Floats::new(automaton).expect("they gave the fastest product");
    let margin = ((1.0 - fastest.rate) / 8.0).min(1e-6);
    // Short axes hardly disturb the polytope, but the rounding errors must still fit on them.
    let axis = (1e-12 / margin).clamp(1e-4, 1.0);
    let mut growing = Growing::new(automaton, floats, margin, axis, attempts.limits);
    let signed = |entry: &f64| {
        if growing.is_dominating {
            entry.abs()
        } else {
            *entry
        }
    };
    let leading = fastest.leading.iter().map(signed).collect();
    let orbit = attempts.run(steps, |budget| {
        growing
            .push_orbit(leading, &fastest.cycle, budget)
            .map(Some)
    })?;
    if orbit.is_none() {
        return Ok(None);
    }
    growing.finish(view, steps, attempts)
}

/// The same for matrices that need not contract. It starts from `starts` and from the unit vectors.
pub(super) fn exact(
    view: &View,
    starts: Vec<Row>,
    steps: u64,
    attempts: &Attempts<'_>,
) -> Result<Option<Ruling>> {
    let Some(floats) = Floats::new(&view.automaton) else {
        return Ok(None);
    };
    let mut growing = Growing::new(&view.automaton, floats, 1e-9, 1.0, attempts.limits);
    growing.known = Some(HashMap::default());
    for start in starts {
        let start = if growing.is_dominating {
            absolute(&start)
        } else {
            start
        };
        growing.push(start);
    }
    growing.finish(view, steps, attempts)
}

struct Growing<'a> {
    automaton: &'a Automaton,
    floats: Floats,
    is_dominating: bool,
    /// The floats must find each image inside the hull times 1 − `margin`.
    margin: f64,
    hull: Hull,
    vertices: Vec<Row>,
    /// The length of the longest vertex on each axis, which the polytope has or will get.
    axes: Vec<f64>,
    /// The number of each vertex, if vertices are exact images.
    known: Option<HashMap<Row, usize>>,
    /// So many first vertices lie on the curve of a leading eigenvalue that is not real.
    on_curve: usize,
    /// For each vertex that has been mapped and each letter, nearly the combination for the image.
    images: Vec<Vec<Vec<(usize, f64)>>>,
    limits: &'a Limits,
}

impl<'a> Growing<'a> {
    fn new(
        automaton: &'a Automaton,
        floats: Floats,
        margin: f64,
        axis: f64,
        limits: &'a Limits,
    ) -> Growing<'a> {
        let is_dominating = !has_negative_steps(automaton);
        Growing {
            automaton,
            is_dominating,
            margin,
            hull: Hull::new(floats.size, !is_dominating),
            vertices: Vec::new(),
            axes: vec![axis; floats.size],
            known: None,
            on_curve: 0,
            images: Vec::new(),
            floats,
            limits,
        }
    }

    fn push(&mut self, vertex: Row) -> usize {
        self.hull.push(&to_floats(&vertex, self.floats.size));
        if let Some(known) = &mut self.known {
            known.insert(vertex.clone(), self.vertices.len());
        }
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }

    fn push_rounded(&mut self, point: Vec<f64>) -> usize {
        // Entries far below the rounding error would only make long fractions.
        let matters = |&(axis, entry): &(usize, f64)| entry.abs() > 1e-20 * self.axes[axis];
        self.push(to_numbers(point.into_iter().enumerate().filter(matters)))
    }

    /// Adds the images of `point` along `cycle`, again and again, until one lies inside. For a real
    /// eigenvalue that takes one turn. For another, they fill a polygon of hundreds of vertices.
    fn push_orbit(
        &mut self,
        mut point: Vec<f64>,
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<()> {
        // With twice the margin, the later programmes find each of these images inside.
        let enough = 1.0 - 2.0 * self.margin;
        for &letter in cycle.iter().cycle() {
            budget.spend(16 * self.floats.size.pow(2))?;
            let number = self.push_rounded(point);
            let image = self.image(number, letter);
            if self.cover(&image, enough, budget)?.is_some() || !is_modest(&image) {
                break;
            }
            point = image.iter().map(|entry| entry / enough).collect();
        }
        if self.vertices.len() > 4 * cycle.len() {
            self.on_curve = self.vertices.len();
        }
        Ok(())
    }

    fn image(&self, number: usize, letter: Letter) -> Vec<f64> {
        let (vertex, matrix) = (
            self.hull.point(number),
            &self.floats.letters[letter.index()],
        );
        let columns = matrix.as_slice().chunks_exact(self.floats.size);
        columns
            .map(|column| column.iter().zip(vertex).map(|(x, y)| x * y).sum())
            .collect()
    }

    fn finish(
        mut self,
        view: &View,
        steps: u64,
        attempts: &Attempts<'_>,
    ) -> Result<Option<Ruling>> {
        let Some(polytope) = attempts.run(steps, |budget| self.grown(budget))? else {
            return Ok(None);
        };
        let (count, name) = (polytope.vertices.len(), view.name());
        Ok(Some(if self.is_dominating {
            let reason = format!(
                "every matrix of {name} maps each vertex of some polytope, which has at most {count}, \
                 below a point of that polytope"
            );
            view.ruling(
                RulingOutcome::Bounded,
                reason,
                Rational::Dominating(polytope),
            )
        } else {
            let reason = format!(
                "some polytope of full dimension, with at most {} vertices, is mapped into itself by \
                 every matrix of {name}",
                2 * count
            );
            view.ruling(RulingOutcome::Bounded, reason, Rational::Polytope(polytope))
        }))
    }

    fn grown(&mut self, budget: &mut Budget) -> Result<Option<Polytope>> {
        if !self.close(budget)? {
            return Ok(None);
        }
        self.push_axes();
        if !self.close(budget)? {
            return Ok(None);
        }
        // Longer axes that lie well inside make the rests cheaper.
        for axis in 0..self.floats.size {
            let mut point = vec![0.0; self.floats.size];
            point[axis] = self.hull.extent(axis).log2().floor().exp2();
            while point[axis] > self.axes[axis] && self.cover(&point, 0.75, budget)?.is_none() {
                point[axis] /= 4.0;
            }
            self.axes[axis] = self.axes[axis].max(point[axis]);
        }
        let first_axis = self.push_axes();
        if !self.close(budget)? {
            return Ok(None);
        }
        self.confirmed(first_axis)
    }

    /// Adds a vertex on each axis, and returns the number of the first.
    fn push_axes(&mut self) -> usize {
        for axis in 0..self.floats.size {
            self.push(to_numbers([(axis, self.axes[axis])]));
        }
        self.vertices.len() - self.floats.size
    }

    fn cover(
        &self,
        point: &[f64],
        enough: f64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<(usize, f64)>>> {
        let price = |axis: &f64| Price {
            up: 1.0 / axis,
            down: if self.is_dominating { 0.0 } else { 1.0 / axis },
        };
        let prices: Vec<Price> = self.axes.iter().map(price).collect();
        self.hull.cover(point, &prices, enough, budget)
    }

    /// Maps each new vertex by each letter. Returns false if the vertices seem to diverge.
    fn close(&mut self, budget: &mut Budget) -> Result<bool> {
        while self.images.len() < self.vertices.len() {
            let (number, mut images) = (self.images.len(), Vec::new());
            for letter in self.automaton.alphabet.letters() {
                let Some(image) = self.map(number, letter, budget)? else {
                    return Ok(false);
                };
                images.push(image);
            }
            self.images.push(images);
        }
        Ok(true)
    }

    /// The combination for the image of one vertex, which may be a new vertex.
    fn map(
        &mut self,
        number: usize,
        letter: Letter,
        budget: &mut Budget,
    ) -> Result<Option<Vec<(usize, f64)>>> {
        /// Where a letter leads off the polygon, the image is only this part of its new vertex. A few such
        /// vertices then hold all those images.
        const OFF_CURVE: f64 = 0.96875;
        const MOST_BITS: u64 = 4096;
        let image = self.image(number, letter);
        if !is_modest(&image) {
            return Ok(None);
        }
        let enough = 1.0 - self.margin;
        if let Some(combination) = self.cover(&image, enough, budget)? {
            return Ok(Some(combination));
        }
        let Some(known) = &self.known else {
            // This pays for confirming the vertex too.
            budget.spend(16 * self.floats.size.pow(2))?;
            let share = if number < self.on_curve {
                OFF_CURVE
            } else {
                enough
            };
            let longer = image.iter().map(|entry| entry / share).collect();
            return Ok(Some(vec![(self.push_rounded(longer), share)]));
        };
        let image = self
            .automaton
            .after(&self.vertices[number], letter, budget, self.limits)?;
        budget.spend(16 * size(&image))?;
        if let Some(&same) = known.get(&image) {
            return Ok(Some(vec![(same, 1.0)]));
        }
        if let Some(&opposite) = known.get(&times(&-Number::ONE, &image)) {
            return Ok(Some(vec![(opposite, -1.0)]));
        }
        let is_short = image.iter().all(|entry| bits(&entry.1) <= MOST_BITS);
        Ok(is_short.then(|| vec![(self.push(image), 1.0)]))
    }

    /// The polytope with exact combinations, unless one of them is not inside. The vertex `first_axis`
    /// + p lies on the axis p.
    fn confirmed(&self, first_axis: usize) -> Result<Option<Polytope>> {
        let budget = &mut Budget::unlimited(self.limits, "confirming the polytope");
        let mut polytope = Polytope {
            vertices: self.vertices.clone(),
            images: Vec::new(),
        };
        for (vertex, near) in self.vertices.iter().zip(&self.images) {
            let mut images = Vec::new();
            for (letter, near) in self.automaton.alphabet.letters().zip(near) {
                let image = self.automaton.after(vertex, letter, budget, self.limits)?;
                let mut combination = to_numbers(near.iter().copied());
                for (axis, entry) in rest(
                    &image,
                    &combination,
                    |number| &self.vertices[number],
                    budget,
                )? {
                    if !(self.is_dominating && entry.is_negative()) {
                        let number = first_axis + axis;
                        combination.push((number, over(&entry, &self.vertices[number][0].1)));
                    }
                }
                let combination = collected(combination);
                if length(&combination) > Number::ONE {
                    return Ok(None);
                }
                images.push((letter, combination));
            }
            polytope.images.push(images);
        }
        Ok(Some(polytope))
    }
}

/// A longer point is taken as a sign that the vertices diverge.
fn is_modest(point: &[f64]) -> bool {
    point.iter().all(|entry| entry.abs() < 1e30)
}
