//! Exact equality. A bisimulation settles renamed or pushed copies in near-linear time, and a look at
//! the short words settles most differences. The rest is linear algebra: subtract, reduce, and test for zero.
//!
//! A value that is not zero modulo a prime is not zero, so one elimination usually finds the word.
//! Only equality needs the span over ℚ. For an ambiguous min-plus automaton there is no such method,
//! and equality is undecidable. So then the look at the words goes on up to a limit.

use subcount_core::error::unknown_at_limit;
use subcount_core::limits::capped;
use subcount_core::{Alphabet, Error, Limit, Limits, Number, Result, Word};
use subcount_linear::Field;

use crate::compare::short_words::{Compared, compare};
use crate::model::automaton::Automaton;

/// A word on which two automata differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The letters of the first automaton, then any others of the second.
    pub alphabet: Alphabet,
    /// The word, in that alphabet.
    pub word: Word,
    /// The two [values](Automaton::value) on it.
    pub values: [Option<Number>; 2],
}

impl Automaton {
    /// A short word on which the two automata have different values, unless they are equal. Letters
    /// are matched by name, and an automaton has no transition on a letter that it lacks.
    ///
    /// # Errors
    /// [`Error::Unknown`] if one is an ambiguous min-plus or max-plus automaton, no bisimulation
    /// relates the two, and the search for a word that tells them apart ends at a limit, which the
    /// error names. [`Error::Limit`] if another step is past a limit.
    pub fn difference(&self, other: &Automaton, limits: &Limits) -> Result<Option<Difference>> {
        let alphabet = self.alphabet_with(other)?;
        let (left, right) = (
            self.over(&alphabet, limits)?.pruned(limits)?,
            other.over(&alphabet, limits)?.pruned(limits)?,
        );
        let Some(word) = left.differing_word(&right, limits)? else {
            return Ok(None);
        };
        Ok(Some(Difference {
            values: [left.value(&word, limits)?, right.value(&word, limits)?],
            alphabet,
            word,
        }))
    }

    fn differing_word(&self, other: &Automaton, limits: &Limits) -> Result<Option<Word>> {
        if self.semiring == other.semiring
            && (self.is_copy_of(other, limits)?
                || self
                    .reversed(limits)?
                    .is_copy_of(&other.reversed(limits)?, limits)?)
        {
            return Ok(None);
        }
        let size = (self.transitions.len() + other.transitions.len()) as u64;
        match compare(
            [self, other],
            &capped(limits, Limit::Search, 10_000 + 256 * size.min(1 << 16)),
        )? {
            Compared::Equal => return Ok(None),
            Compared::DifferOn(word) => return Ok(Some(word)),
            Compared::AgreeBelow { .. } => {}
        }
        match self.differing_by_algebra(other, limits) {
            Err(Error::Unknown { .. }) => {}
            found => return found,
        }
        match compare([self, other], limits)? {
            Compared::Equal => Ok(None),
            Compared::DifferOn(word) => Ok(Some(word)),
            Compared::AgreeBelow { length, limit } => {
                let allowed = limits.get(limit);
                let reason = format!(
                    "the automata agree on all words of length less than {length}, where the \
                     search reached the limit {limit}={allowed}; equality is undecidable for \
                     ambiguous min-plus and max-plus automata"
                );
                Err(unknown_at_limit(reason, limit, allowed))
            }
        }
    }

    /// Whether the two are bisimilar, perhaps once a potential has moved their weights.
    fn is_copy_of(&self, other: &Automaton, limits: &Limits) -> Result<bool> {
        Ok(self.is_bisimilar(other, limits)?
            || (self.semiring.is_tropical()
                && self
                    .pushed(limits)?
                    .is_bisimilar(&other.pushed(limits)?, limits)?))
    }

    fn differing_by_algebra(&self, other: &Automaton, limits: &Limits) -> Result<Option<Word>> {
        let difference = self
            .as_series(limits)?
            .minus(&*other.as_series(limits)?, limits)?;
        let word = difference.support_word(limits)?;
        if word.is_some() || !(self.semiring.is_tropical() || other.semiring.is_tropical()) {
            return Ok(word);
        }
        self.defined(limits)?
            .minus(&other.defined(limits)?, limits)?
            .support_word(limits)
    }

    /// A word on which this series is not 0, unless there is none.
    pub(crate) fn support_word(&self, limits: &Limits) -> Result<Option<Word>> {
        let mut known_to_exist = false;
        for field in Field::all() {
            let Some((reach, finals)) = self.reach(field, limits)?.zip(field.vector(&self.finals))
            else {
                continue;
            };
            let ending = |state: &usize| {
                finals
                    .binary_search_by_key(state, |entry| entry.0)
                    .map_or(0, |at| finals[at].1)
            };
            let value = |row: usize| {
                let products = reach
                    .echelon
                    .row(row)
                    .iter()
                    .map(|(state, weight)| field.multiply(*weight, ending(state)));
                products.fold(0, |sum, product| field.add(sum, product))
            };
            if let Some(row) = (0..reach.echelon.dimension()).find(|&row| value(row) != 0) {
                return Ok(Some(reach.word(row)));
            }
            known_to_exist =
                known_to_exist || !self.reachable_part(limits)?.automaton.finals.is_empty();
            if !known_to_exist {
                break;
            }
        }
        Ok(None)
    }
}
