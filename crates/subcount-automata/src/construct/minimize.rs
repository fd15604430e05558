//! Schützenberger's minimisation: keep the span of the vectors λ·μ(w), then do the same from the
//! other side.
//!
//! The span is found modulo primes, in O(r·n³) word operations for each, and then confirmed over ℚ:
//! it holds λ, and each μ(x) maps it into itself. That confirmation also gives the smaller
//! automaton's weights.

use subcount_core::error::invalid;
use subcount_core::limits::Budget;
use subcount_core::parallel::prelude::*;
use subcount_core::{Letter, Limit, Limits, Number, Result, Word};
use subcount_linear::{Echelon, Field, Sparse, Subspace, lift};
use subcount_verify::automaton::Reduction;

use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// The span of the vectors λ·μ(w) modulo a prime.
pub(crate) struct Reach {
    pub(crate) echelon: Echelon,
    /// The row and the letter that gave each row but the first.
    parents: Vec<(usize, Letter)>,
}

/// An automaton on the span of the vectors λ·μ(w) of another.
pub(crate) struct Part {
    pub(crate) automaton: Automaton,
    /// The vector that each state stands for, in reduced echelon form. `None` is the whole space.
    pub(crate) basis: Option<Vec<Sparse<Number>>>,
}

impl Reach {
    /// The word w for which a row is a multiple of λ·μ(w), plus earlier rows. The words come
    /// shorter first.
    pub(crate) fn word(&self, mut row: usize) -> Word {
        let mut word = Word::new();
        while row > 0 {
            let (parent, letter) = self.parents[row - 1];
            word.push(letter);
            row = parent;
        }
        word.reverse();
        word
    }
}

impl Automaton {
    /// A minimal automaton with the same values. Over ℚ, none has fewer states. In the other
    /// semirings it is the smallest deterministic one, which for a Boolean automaton can be
    /// exponentially larger than this.
    ///
    /// # Errors
    /// If this is a min-plus or max-plus automaton that is not deterministic, or the work is past a
    /// limit.
    pub fn minimized(&self, limits: &Limits) -> Result<Automaton> {
        match self.semiring {
            Semiring::SumProduct => Ok(self.reduced(limits)?.0),
            Semiring::Boolean => self.subset_automaton(limits)?.quotient(limits),
            Semiring::MinPlus | Semiring::MaxPlus => match self.pruned(limits)? {
                useful if useful.is_deterministic() => useful.pushed(limits)?.quotient(limits),
                _ => Err(invalid(format!(
                    "a {} automaton can be minimised only if it is deterministic",
                    self.semiring
                ))),
            },
        }
    }

    /// The minimal automaton over ℚ, and the steps that lead to it.
    pub(crate) fn reduced(&self, limits: &Limits) -> Result<(Automaton, Vec<Reduction>)> {
        let forwards = self.reachable_part(limits)?;
        let backwards = forwards
            .automaton
            .reversed(limits)?
            .reachable_part(limits)?;
        let mut steps = Vec::from_iter(forwards.basis.map(Reduction::Restrict));
        if let Some(basis) = backwards.basis {
            steps.extend([
                Reduction::Reverse,
                Reduction::Restrict(basis),
                Reduction::Reverse,
            ]);
        }
        Ok((backwards.automaton.reversed(limits)?, steps))
    }

    /// The span modulo a prime, unless that divides a denominator.
    pub(crate) fn reach(&self, field: Field, limits: &Limits) -> Result<Option<Reach>> {
        let residues = |state: usize| -> Option<Vec<(Letter, usize, u64)>> {
            self.leaving(state)
                .iter()
                .map(|step| Some((step.letter, step.target, field.residue(&step.weight)?)))
                .collect()
        };
        let rows: Option<Vec<_>> = (0..self.states()).map(residues).collect();
        let Some((rows, start)) = rows.zip(field.vector(&self.initial)) else {
            return Ok(None);
        };
        let mut reach = Reach {
            echelon: Echelon::new(field, self.states(), limits),
            parents: Vec::new(),
        };
        let mut images: Vec<Sparse<u64>> = vec![Vec::new(); self.alphabet.rank()];
        reach.echelon.insert(start)?;
        let mut row = 0;
        while row < reach.echelon.dimension() && reach.echelon.dimension() < self.states() {
            for &(state, value) in reach.echelon.row(row) {
                let scale = field.multiplier(value);
                for &(x, target, weight) in &rows[state] {
                    images[x.index()].push((target, scale(weight)));
                }
            }
            for (letter, image) in self.alphabet.letters().zip(&mut images) {
                let is_new = reach.echelon.insert(image.drain(..))?.is_some();
                if is_new {
                    reach.parents.push((row, letter));
                }
            }
            row += 1;
        }
        Ok(Some(reach))
    }

    /// The same series on a basis of the span of the vectors λ·μ(w).
    pub(crate) fn reachable_part(&self, limits: &Limits) -> Result<Part> {
        let eliminate = |field: Field, _: Option<&()>| {
            Ok(self.reach(field, limits)?.map(|reach| (reach.echelon, ())))
        };
        let mut steps = Budget::new(limits, Limit::Steps, "confirming the minimal automaton");
        lift(
            eliminate,
            |space| self.on_subspace(space, &mut steps, limits),
            limits,
        )
    }

    /// The automaton on the basis of `space`, if that holds every vector λ·μ(w).
    fn on_subspace(
        &self,
        space: &Subspace,
        steps: &mut Budget,
        limits: &Limits,
    ) -> Result<Option<Part>> {
        const BATCH: usize = 256;
        if space.dimension() == self.states() {
            return Ok(Some(Part {
                automaton: self.clone(),
                basis: None,
            }));
        }
        let Some(initial) = space.coordinates(&self.initial) else {
            return Ok(None);
        };
        let mut builder = Automaton::builder(Semiring::SumProduct, &self.alphabet);
        builder.initial = initial;
        let basis = space.basis();
        let rank = self.alphabet.rank();
        for first in (0..basis.len() * rank).step_by(BATCH) {
            let pairs = (first..(first + BATCH).min(basis.len() * rank)).into_par_iter();
            let image = |pair: usize| {
                let (state, letter, mut own) = (
                    pair / rank,
                    Letter::new((pair % rank) as u32),
                    steps.clone(),
                );
                let image = self.after(&basis[state], letter, &mut own, limits)?;
                own.spend(space.cost(&image))?;
                Ok((
                    state,
                    letter,
                    space.coordinates(&image),
                    own.spent() - steps.spent(),
                ))
            };
            for found in pairs.map(image).collect::<Vec<Result<_>>>() {
                let (state, letter, Some(coordinates), work) = found? else {
                    return Ok(None);
                };
                steps.spend(work)?;
                for (target, weight) in coordinates {
                    builder.transition(state, letter, target, weight);
                }
            }
        }
        for (state, vector) in basis.iter().enumerate() {
            builder.final_weight(state, self.series_output(vector, limits)?);
        }
        Ok(Some(Part {
            automaton: builder.build(limits)?,
            basis: Some(basis),
        }))
    }
}
