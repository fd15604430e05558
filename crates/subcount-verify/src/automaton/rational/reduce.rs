//! The rules for the steps to a smaller automaton.

use foldhash::HashMap;
use subcount_core::Limit;
use subcount_core::Number;
use subcount_core::limits::Budget;
use subcount_core::number::long_bytes;

use super::ellipsoid;
use super::series::Series;
use super::work::Work;
use crate::automaton::checking::{CHECKING, rule};
use crate::automaton::proof::{Reduction, Vector};
use crate::automaton::weighted::{Edge, Weighted, positions};
use crate::rules::Checked;

pub(super) fn apply(
    mut series: Series,
    reduction: &Reduction,
    work: &mut Work<'_>,
) -> Checked<Series> {
    work.pay(series.automaton.edges.len())?;
    match reduction {
        // The new value of a word is the old value of its reversal.
        Reduction::Reverse => series.automaton.reverse(),
        // The subspace holds λ and is invariant, so it holds every λ·μ(w). The new automaton
        // computes the coordinates of those vectors, and has the same values.
        Reduction::Restrict(basis) => {
            let automaton = series.with_initial_and_final()?;
            let space = Space::new(automaton, basis)?;
            let (initial, rest) = space.split(&automaton.initial, work)?;
            rule!(
                "basis-start",
                rest.is_empty(),
                "the initial vector is not in the span of the basis"
            );
            series.automaton = Weighted {
                initial,
                ..space.inside(work)?
            };
        }
        // Let W be the subspace. The part of a vector outside W decays like cⁿ with c < 1, so step
        // n adds O(cⁿ) to the part in W. The rest of the proof bounds the products of the matrices
        // on W, so the sum of those additions is bounded.
        Reduction::Fade(basis, form) => {
            let space = Space::new(&series.automaton, basis)?;
            ellipsoid::contracting(&space.outside(work)?, form, work)?;
            series = Series {
                automaton: space.inside(work)?,
                is_faded: true,
            };
        }
        // Deleting such a letter from a word changes no value, and makes the word no longer.
        Reduction::Drop(letters) => {
            let automaton = &mut series.automaton;
            let mut is_dropped = vec![false; automaton.alphabet.rank()];
            for &letter in letters {
                work.pay(automaton.states)?;
                let stays = |state: usize| matches!(automaton.on(state, letter), [edge] if edge.target == state && edge.weight == Number::ONE);
                rule!(
                    "drop-identity",
                    (0..automaton.states).all(stays),
                    "the matrix of the letter {} is not the identity",
                    automaton.alphabet.name(letter)
                );
                is_dropped[letter.index()] = true;
            }
            automaton
                .edges
                .retain(|edge| !is_dropped[edge.letter.index()]);
        }
    }
    Ok(series)
}

/// The matrices on the invariant subspace with this `basis`, and those on the quotient by it.
pub(super) fn split(
    automaton: &Weighted,
    basis: &[Vector],
    work: &mut Work<'_>,
) -> Checked<(Weighted, Weighted)> {
    let space = Space::new(automaton, basis)?;
    Ok((space.inside(work)?, space.outside(work)?))
}

/// A subspace with a basis in reduced echelon form. The first entry of each basis vector is 1, and
/// the other vectors are 0 at that position, its *pivot*.
struct Space<'a> {
    automaton: &'a Weighted,
    basis: &'a [Vector],
    /// For each pivot, the index of its vector in `basis`.
    pivots: HashMap<usize, usize>,
}

impl<'a> Space<'a> {
    fn new(automaton: &'a Weighted, basis: &'a [Vector]) -> Checked<Space<'a>> {
        let mut pivots = HashMap::default();
        for (number, vector) in basis.iter().enumerate() {
            if let Some((pivot, first)) = vector.first()
                && *first == Number::ONE
            {
                pivots.insert(*pivot, number);
            }
        }
        let is_reduced = |vector: &Vector| {
            positions(vector).all(|position| position < automaton.states)
                && positions(vector)
                    .skip(1)
                    .all(|position| !pivots.contains_key(&position))
        };
        rule!(
            "basis-form",
            pivots.len() == basis.len() && basis.iter().all(is_reduced),
            "a basis is not in reduced echelon form, or has an entry at a position that is not a \
             state"
        );
        Ok(Space {
            automaton,
            basis,
            pivots,
        })
    }

    /// Writes `vector` as w + r, where w is in the subspace and r is 0 at every pivot. Returns the
    /// coordinates of w, and r.
    fn split(&self, vector: &Vector, work: &mut Work<'_>) -> Checked<(Vector, Vector)> {
        let mut coordinates = Vector::new();
        for (position, value) in vector {
            if let Some(&number) = self.pivots.get(position) {
                coordinates.push((number, value.clone()));
            }
        }
        coordinates.sort_by_key(|(number, _)| *number);
        let inside = work.combination(&coordinates, self.basis)?;
        Ok((coordinates, work.difference(vector, &inside)?))
    }

    /// Checks that the subspace is invariant. Returns the automaton with a state for each basis
    /// vector, and no initial weights.
    fn inside(&self, work: &mut Work<'_>) -> Checked<Weighted> {
        let mut smaller = self.on_states(self.basis, work, |number, (coordinates, rest)| {
            rule!(
                "basis-invariant",
                rest.is_empty(),
                "the span of a basis is not invariant: some letter maps basis vector {number} out \
                 of it"
            );
            Ok(coordinates)
        })?;
        for (number, vector) in self.basis.iter().enumerate() {
            smaller
                .finals
                .push((number, work.value(self.automaton, vector)?));
        }
        smaller.finals.retain(|(_, weight)| !weight.is_zero());
        Ok(smaller)
    }

    /// The matrices on the quotient by the subspace, whose states are the positions that are not
    /// pivots.
    fn outside(&self, work: &mut Work<'_>) -> Checked<Weighted> {
        work.require_storage(self.automaton.states, 64)?;
        let states = 0..self.automaton.states;
        let others: Vec<usize> = states
            .filter(|state| !self.pivots.contains_key(state))
            .collect();
        let units: Vec<Vector> = others
            .iter()
            .map(|&state| vec![(state, Number::ONE)])
            .collect();
        self.on_states(&units, work, |_, (_, mut rest)| {
            for (position, _) in &mut rest {
                *position = others.partition_point(|other| other < position);
            }
            Ok(rest)
        })
    }

    /// An automaton with a state for each of `vectors`. The transitions of state i on a letter x
    /// are `row(i, parts)`, where `parts` is the [`split`](Self::split) of `vectors[i]`·μ(x).
    fn on_states(
        &self,
        vectors: &[Vector],
        work: &mut Work<'_>,
        row: impl Fn(usize, (Vector, Vector)) -> Checked<Vector>,
    ) -> Checked<Weighted> {
        let mut count = Budget::new(work.limits, Limit::Transitions, CHECKING);
        let mut storage = Budget::new(work.limits, Limit::Storage, CHECKING);
        let mut edges = Vec::new();
        for (source, vector) in vectors.iter().enumerate() {
            for letter in self.automaton.alphabet.letters() {
                let image = work.image(self.automaton, vector, letter)?;
                for (target, weight) in row(source, self.split(&image, work)?)? {
                    count.spend(1)?;
                    storage.spend(long_bytes(&weight))?;
                    edges.push(Edge {
                        source,
                        letter,
                        target,
                        weight,
                    });
                }
            }
        }
        Ok(Weighted {
            kind: self.automaton.kind,
            alphabet: self.automaton.alphabet.clone(),
            states: vectors.len(),
            initial: Vector::new(),
            finals: Vector::new(),
            edges,
        })
    }
}
