//! The answer on the range of an automaton.

use std::fmt;
use std::sync::Arc;

use subcount_core::{Domain, Limit, Number, Word};
use subcount_verify::automaton::{Ascent, Ceiling, Side};

use crate::measure::decision::AutomatonWitness;

/// What is known of the least or the greatest value of an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extremum {
    /// No word has a value.
    Empty,
    /// The values on these words have no bound on this side.
    Unbounded(AutomatonWitness),
    /// There is a bound on this side. It is attained if it equals the value.
    #[non_exhaustive]
    Bounded {
        /// The best word that was found.
        word: Word,
        /// Its value.
        value: Number,
        /// No word has a value beyond this.
        bound: Number,
    },
    /// Neither a bound nor its absence was proved.
    #[non_exhaustive]
    Unknown {
        /// The best word that was found.
        word: Word,
        /// Its value.
        value: Number,
    },
}

/// The least and the greatest value of an automaton, as far as they were proved.
#[derive(Clone)]
#[non_exhaustive]
pub struct Extremes {
    /// The least value.
    pub min: Extremum,
    /// The greatest value.
    pub max: Extremum,
    /// All values in increasing order, if they were found to be finitely many.
    pub values: Option<Vec<Number>>,
    /// The limit that ended the search, if a side is not exact and a higher limit might help.
    pub limit: Option<Limit>,
    pub(super) domain: Domain,
    pub(super) grounds: Arc<RangeGrounds>,
}

/// What a certificate of the range can be made from.
pub(super) enum RangeGrounds {
    /// The claims about the minimum and the maximum, with their proofs.
    Sides([Option<Side>; 2]),
    /// The automaton computes this counting function, which has this range.
    Function(subcount_core::CountingFunction, subcount_checker::Range),
}

/// A word and its value.
#[derive(Clone)]
pub(super) struct Attained {
    pub(super) word: Word,
    pub(super) value: Number,
}

/// What a search has found about the greatest value. The least is the greatest of the negated automaton.
#[derive(Clone)]
pub(super) enum Summit {
    Empty,
    Unbounded(AutomatonWitness, Ascent),
    Bounded(Attained, Number, Ceiling),
    Unknown(Attained),
}

/// What a search has found about both sides.
pub(super) struct Found {
    /// For the negated automaton, and then for the automaton.
    pub(super) summits: [Summit; 2],
    pub(super) values: Option<Vec<Number>>,
}

impl Summit {
    /// Whether no further search could improve it.
    pub(super) fn is_settled(&self) -> bool {
        match self {
            Summit::Empty | Summit::Unbounded(..) => true,
            Summit::Bounded(best, bound, _) => best.value == *bound,
            Summit::Unknown(_) => false,
        }
    }

    /// The best word so far.
    pub(super) fn best(&self) -> Option<&Attained> {
        match self {
            Summit::Bounded(best, ..) | Summit::Unknown(best) => Some(best),
            Summit::Empty | Summit::Unbounded(..) => None,
        }
    }

    /// Keeps `found` if its value is higher.
    pub(super) fn offer_word(&mut self, found: Attained) {
        if let Summit::Bounded(best, ..) | Summit::Unknown(best) = self
            && found.value > best.value
        {
            *best = found;
        }
    }

    /// Keeps `bound` if it is lower.
    pub(super) fn offer_bound(&mut self, bound: Number, proof: Ceiling) {
        match self {
            Summit::Bounded(_, known, _) if *known <= bound => {}
            Summit::Bounded(best, ..) | Summit::Unknown(best) => {
                *self = Summit::Bounded(best.clone(), bound, proof)
            }
            Summit::Empty | Summit::Unbounded(..) => {}
        }
    }

    /// The answer and its claim, with every number multiplied by `sign`.
    pub(super) fn signed(self, sign: &Number) -> (Extremum, Option<Side>) {
        match self {
            Summit::Empty => (Extremum::Empty, None),
            Summit::Unbounded(witness, proof) => {
                (Extremum::Unbounded(witness), Some(Side::Unbounded(proof)))
            }
            Summit::Bounded(Attained { word, value }, bound, proof) => {
                let (value, bound) = (sign * &value, sign * &bound);
                let side = Side::Bounded {
                    word: word.clone(),
                    value: value.clone(),
                    bound: bound.clone(),
                    proof,
                };
                (Extremum::Bounded { word, value, bound }, Some(side))
            }
            Summit::Unknown(Attained { word, value }) => {
                let value = sign * &value;
                let side = Side::Unknown(word.clone(), value.clone());
                (Extremum::Unknown { word, value }, Some(side))
            }
        }
    }
}

impl fmt::Debug for Extremes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Extremes")
            .field("min", &self.min)
            .field("max", &self.max)
            .field("values", &self.values)
            .finish_non_exhaustive()
    }
}
