//! A deterministic automaton with the same values, where one can be found.

use subcount_core::error::invalid;
use subcount_core::limits::{Budget, capped};
use subcount_core::{Domain, Error, Limit, Limits, Number, Result, Word, brief};
use subcount_linear::Sparse;

use crate::measure::extremes::Summit;
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::range::{Listing, list};
use crate::measure::general::tropical;
use crate::measure::vectors::{Vectors, near_linear};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

impl Automaton {
    /// An automaton with the same values, and at most one run on each word.
    ///
    /// Over ℚ there is one if the values are finitely many. Its transitions then weigh 1, so it is a
    /// *word automaton*: the last state gives the value. A min-plus or max-plus automaton has one if it is
    /// bounded, or if Mohri's construction ends. An automaton that is deterministic already always has one.
    ///
    /// ```
    /// use subcount::{Automaton, Encoding, Limits};
    ///
    /// let limits = Limits::default();
    /// let ambiguous = Automaton::encode(&"[ab] - [ba]".parse()?, Encoding::Ambiguous, &limits)?;
    /// let deterministic = ambiguous.determinized(&limits)?;
    /// assert!(deterministic.is_deterministic());
    /// assert_eq!(deterministic.difference(&ambiguous, &limits)?, None);
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is in none of those cases, with the reason. Or if the work is past a limit.
    pub fn determinized(&self, limits: &Limits) -> Result<Automaton> {
        let (useful, attempts) = (self.pruned(limits)?, &Attempts::new(limits));
        let mut result = match self.semiring {
            Semiring::Boolean => useful.minimized(limits)?,
            Semiring::SumProduct if useful.is_deterministic() => {
                // It has one run already, so a word automaton is worth only a short try.
                let steps = attempts.sixteenth();
                match useful.word_automaton(&capped(
                    &attempts.for_elimination(steps),
                    Limit::Search,
                    steps,
                )) {
                    Err(Error::Invalid { .. } | Error::Limit { .. }) => useful.compacted(limits)?.1,
                    found => found?,
                }
            }
            Semiring::SumProduct => useful.word_automaton(limits)?,
            Semiring::MinPlus => min_plus(useful, attempts)?,
            Semiring::MaxPlus => Automaton {
                semiring: Semiring::MaxPlus,
                ..min_plus(useful.negated(), attempts)?.negated()
            },
        };
        result.numeration = self.numeration.clone();
        Ok(result)
    }

    /// The smallest word automaton for this trimmed sum-product one. It has no state for the value 0 for ever.
    pub(crate) fn word_automaton(&self, limits: &Limits) -> Result<Automaton> {
        let spell = |word: &Word| format!("`{}`", brief(&self.alphabet.spell(word)));
        let cause = match list(self, &Attempts::new(limits))? {
            Listing::Finite(automaton) => return automaton.quotient(limits),
            Listing::Unbounded(pump) => format!(
                "they are unbounded on words that repeat {}",
                spell(&pump.cycle)
            ),
            Listing::Infinite(word) => format!(
                "the powers of {} lead a minimal automaton to ever new weights",
                spell(&word)
            ),
        };
        Err(invalid(format!(
            "the automaton has infinitely many values, so no finite set of states can tell them apart: {cause}"
        )))
    }
}

/// Mohri's construction comes first, since it needs no bound. Each of its states is a vector whose least
/// weight has been taken out.
fn min_plus(useful: Automaton, attempts: &Attempts<'_>) -> Result<Automaton> {
    let (limits, all_words) = (attempts.limits, Domain::monoid(&useful.alphabet));
    if useful.is_deterministic() {
        return useful.minimized(limits);
    }
    let take_least = |vector: &mut Sparse<Number>| {
        let least = vector
            .iter()
            .map(|(_, weight)| weight)
            .min()
            .cloned()
            .unwrap_or_default();
        for (_, weight) in vector {
            *weight -= &least;
        }
        least
    };
    let by_mohri =
        |budget: &mut Budget| Vectors::new(&useful, &all_words, take_least, budget, limits);
    let budget = &mut attempts.budget(attempts.all_steps());
    let vectors = if let Some(vectors) =
        attempts.run(near_linear(&useful), |budget| by_mohri(budget).map(Some))?
    {
        vectors
    } else if tropical::decide(&useful, Semiring::MinPlus, attempts)?.bounded == Some(true)
        && let Summit::Bounded(_, bound, _) = tropical::range::above(&useful, attempts)?
    {
        tropical::range::capped_vectors(&useful, &bound, budget, limits)?
    } else {
        by_mohri(budget).map_err(|error| match error {
            Error::Limit { limit, allowed, .. } => invalid(format!(
                "the automaton is not known to be bounded, and Mohri's construction did not end within the \
                 limit {limit}={allowed}; it may have no deterministic equivalent"
            )),
            other => other,
        })?
    };
    vectors.automaton(&useful, limits)?.minimized(limits)
}
