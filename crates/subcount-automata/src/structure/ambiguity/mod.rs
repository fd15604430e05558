//! How the number of runs on a word grows with its length, by the criteria of Weber and Seidl.
//!
//! It is exponential exactly when a useful state has two cycles on one word. Otherwise its degree
//! is the longest chain of forks: states p ≠ q with p → p, p → q and q → q on one word. Products of
//! the automaton with itself are searched only within and between the components that have cycles.

mod chain;
mod fork;
mod pairs;

pub(crate) use chain::chains;
pub use fork::Fork;
pub(crate) use pairs::Pairs;
use subcount_core::{Limits, Result, Word};

use crate::model::automaton::Automaton;

/// The class of an automaton by its greatest number of runs on a word of length n, with what shows
/// it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// No word has two runs.
    Unambiguous,
    /// The number is bounded.
    #[non_exhaustive]
    Finite {
        /// A word with two or more runs.
        word: Word,
    },
    /// The number grows as a polynomial, whose degree is the length of the chain.
    #[non_exhaustive]
    Polynomial {
        /// Forks, each of which can be reached from the one before.
        chain: Vec<Fork>,
    },
    /// The number grows exponentially.
    #[non_exhaustive]
    Exponential {
        /// A state with two different cycles on `word`.
        state: usize,
        /// The word of those cycles.
        word: Word,
    },
}

impl Automaton {
    /// The ambiguity class. Runs count whatever their weights.
    ///
    /// # Errors
    /// If a product of the automaton with itself is past a limit.
    pub fn ambiguity(&self, limits: &Limits) -> Result<Ambiguity> {
        if self.is_deterministic() {
            return Ok(Ambiguity::Unambiguous);
        }
        let useful = self.pruned(limits)?;
        let mut pairs = Pairs::new(&useful, limits);
        if let Some((state, word)) = pairs.double_cycle()? {
            return Ok(Ambiguity::Exponential { state, word });
        }
        let chain = chains(&mut pairs)?.longest;
        if !chain.is_empty() {
            return Ok(Ambiguity::Polynomial { chain });
        }
        Ok(match pairs.word_with_two_runs()? {
            Some(word) => Ambiguity::Finite { word },
            None => Ambiguity::Unambiguous,
        })
    }
}
