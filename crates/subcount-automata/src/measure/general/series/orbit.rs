//! Grows a polytope, the convex hull of some vertices and their negatives, until every letter maps
//! it into itself.
//!
//! Starting from λ, every new image v·μ(x) becomes a vertex. That ends if the vectors λ·μ(w) are
//! finitely many. Starting from the unit vectors, an image v with Σ |vₚ| ≤ 1 is inside already, and
//! only the others become vertices. That also ends if μ(w) tends to 0 as w gets longer.

use std::rc::Rc;

use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Number, Result, Word};
use subcount_linear::Sparse;
use subcount_verify::automaton::{Polytope, Rational};

use super::algebra::length;
use super::view::View;
use crate::measure::decision::{Ruling, RulingOutcome};
use crate::measure::vectors::keeping;
use crate::model::graph::Search;

pub(super) struct Orbit<'a> {
    view: &'a View,
    starts_from_units: bool,
    vertices: Search<Rc<Sparse<Number>>>,
    /// At the index vertex · rank + letter: the vertex that is the image, or `None` if the image
    /// lies in the hull of the unit vectors.
    images: Vec<Option<u32>>,
}

impl<'a> Orbit<'a> {
    pub(super) fn of_start(view: &'a View) -> Orbit<'a> {
        let vertices = Search::new([Rc::new(view.automaton.initial.clone())]);
        Orbit {
            view,
            starts_from_units: false,
            vertices,
            images: Vec::new(),
        }
    }

    pub(super) fn of_units(view: &'a View) -> Orbit<'a> {
        let units = (0..view.automaton.states()).map(|state| Rc::new(vec![(state, Number::ONE)]));
        Orbit {
            view,
            starts_from_units: true,
            vertices: Search::new(units),
            images: Vec::new(),
        }
    }

    /// The word that leads to the newest vertex.
    pub(super) fn last_word(&self) -> Word {
        self.vertices.word(self.vertices.nodes.len() - 1)
    }

    /// Maps vertices until `budget.spent()` reaches `until`. Returns the ruling *bounded* once no
    /// vertex is left to map.
    pub(super) fn advance(
        &mut self,
        until: u64,
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Option<Ruling>> {
        let automaton = &self.view.automaton;
        while budget.spent() < until {
            let Some((number, vertex)) = self.vertices.next() else {
                return self.ruling(limits).map(Some);
            };
            for letter in automaton.alphabet.letters() {
                let image = automaton.after(&vertex, letter, budget, limits)?;
                let price = keeping(&image);
                if self.starts_from_units && length(&image) <= Number::ONE {
                    self.images.push(None);
                    continue;
                }
                let known = self.vertices.nodes.len();
                let found = self.vertices.offer(number, letter, Rc::new(image));
                self.images.push(Some(
                    u32::try_from(found).expect("no memory holds more vectors"),
                ));
                if found == known {
                    budget.spend(price)?;
                }
            }
        }
        Ok(None)
    }

    fn ruling(&self, limits: &Limits) -> Result<Ruling> {
        let automaton = &self.view.automaton;
        let again = &mut Budget::unlimited(limits, "writing down the polytope");
        let mut polytope = Polytope::default();
        for (vertex, found) in self
            .vertices
            .nodes
            .iter()
            .zip(self.images.chunks(automaton.alphabet.rank()))
        {
            let mut images: Vec<(Letter, Sparse<Number>)> = Vec::new();
            for (letter, found) in automaton.alphabet.letters().zip(found) {
                images.push((
                    letter,
                    match found {
                        Some(vertex) => vec![(*vertex as usize, Number::ONE)],
                        // Vertex p is the unit vector eₚ, so the entries of the image are also its
                        // coefficients on the vertices.
                        None => automaton.after(vertex, letter, again, limits)?,
                    },
                ));
            }
            polytope.vertices.push(vertex.to_vec());
            polytope.images.push(images);
        }
        let count = polytope.vertices.len();
        let reason = if self.starts_from_units {
            format!(
                "some polytope of full dimension, with at most {} vertices, is mapped into itself \
                 by every matrix of {}",
                2 * count,
                self.view.name()
            )
        } else {
            format!(
                "a minimal equivalent automaton reaches only finitely many vectors of weights, \
                 namely {count}"
            )
        };
        Ok(self
            .view
            .ruling(RulingOutcome::Bounded, reason, Rational::Polytope(polytope)))
    }
}
