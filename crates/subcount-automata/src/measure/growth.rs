//! The answer on how fast the values of an automaton over ℚ grow.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use subcount_core::{Limit, Number, WordFamily};
use subcount_verify::automaton::Order;

use crate::measure::decision::{Pump, Ruling};

/// How F(n) grows, the largest absolute value on the words of at most n letters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrowthOutcome {
    /// F is bounded.
    #[non_exhaustive]
    Bounded {
        /// A bound, if the proof gives one cheaply.
        bound: Option<Number>,
    },
    /// F is unbounded, and at most a polynomial.
    #[non_exhaustive]
    Polynomial {
        /// F(n) is O(nᵈ) for the last d of these, and F(n)/nᵈ does not tend to 0 for the first.
        degree: RangeInclusive<u64>,
        /// Words that attain the first, where each loop is repeated up to n times.
        family: WordFamily,
    },
    /// F grows exponentially.
    #[non_exhaustive]
    Exponential {
        /// An interval that holds the limit of F(n)^(1/n).
        rate: RangeInclusive<Number>,
        /// Words whose values grow at least at the lower rate, for each letter.
        witness: Pump,
    },
    /// None of those was proved.
    #[non_exhaustive]
    Unknown {
        /// If F is unbounded: a lower bound on the degree, and words that attain it.
        least_degree: Option<(u64, WordFamily)>,
        /// An upper bound on the degree, if F is at most a polynomial.
        greatest_degree: Option<u64>,
        /// An upper bound on the limit of F(n)^(1/n).
        greatest_rate: Number,
    },
}

/// All that was found out about the growth of an automaton.
#[derive(Clone)]
#[non_exhaustive]
pub struct Growth {
    /// The answer.
    pub outcome: GrowthOutcome,
    /// The limit that ended the search, if the answer is less exact than was asked and a higher limit
    /// might help.
    pub limit: Option<Limit>,
    pub(super) grounds: Arc<GrowthGrounds>,
}

/// What a certificate of the growth can be made from.
pub(super) enum GrowthGrounds {
    /// The lower and the upper bound, with their proofs.
    Orders([Option<Order>; 2]),
    /// The automaton is bounded, or computes a counting function. So this ruling settles the degree.
    Ruling(Ruling),
}

impl Growth {
    /// `bounded`, `polynomial`, `exponential` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self.outcome {
            GrowthOutcome::Bounded { .. } => "bounded",
            GrowthOutcome::Polynomial { .. } => "polynomial",
            GrowthOutcome::Exponential { .. } => "exponential",
            GrowthOutcome::Unknown { .. } => "unknown",
        }
    }
}

impl fmt::Debug for Growth {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Growth")
            .field("outcome", &self.outcome)
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}
