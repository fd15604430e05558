//! Searches that may be given up, and the limit to name when all of them have been.
//!
//! The general method first makes *attempts*: incomplete searches, each on a part of the limit
//! `search`. An attempt that reaches a limit just finds nothing. Then the main search runs until it
//! has an answer or reaches a limit, and only that makes the ruling *unknown*.

use std::cell::Cell;

use subcount_core::error::raisable;
use subcount_core::limits::{Budget, capped};
use subcount_core::{Error, Limit, Limits, Result};

use crate::measure::decision::Ruling;

/// Runs the attempts for one ruling, and remembers what stopped them.
pub(crate) struct Attempts<'a> {
    /// The caller's limits.
    pub(crate) limits: &'a Limits,
    /// The first of those limits, other than `search`, that stopped an attempt.
    obstacle: Cell<Option<Limit>>,
}

impl<'a> Attempts<'a> {
    pub(crate) fn new(limits: &'a Limits) -> Attempts<'a> {
        Attempts {
            limits,
            obstacle: Cell::new(None),
        }
    }

    /// The value of the limit `search`.
    pub(crate) fn all_steps(&self) -> u64 {
        self.limits.get(Limit::Search)
    }

    /// The unit in which attempts get their budgets.
    pub(crate) fn sixteenth(&self) -> u64 {
        self.all_steps() / 16
    }

    /// A fresh budget of `steps` steps of the search.
    pub(crate) fn budget(&self, steps: u64) -> Budget {
        let own = self.limits.clone().with(Limit::Search, steps);
        Budget::new(&own, Limit::Search, "the search")
    }

    /// The limits for a Gaussian elimination that should take no longer than `steps` steps of the
    /// search. One of those is worth 32 steps of an elimination.
    pub(crate) fn for_elimination(&self, steps: u64) -> Limits {
        capped(self.limits, Limit::Steps, steps.saturating_mul(32))
    }

    /// Runs `search` on a budget of `steps`. Returns `None` if it finds nothing, spends its budget,
    /// or reaches any other limit.
    pub(crate) fn run<T>(
        &self,
        steps: u64,
        search: impl FnOnce(&mut Budget) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        match search(&mut self.budget(steps)) {
            Err(Error::Limit { limit, allowed, .. }) => {
                // A lower value than the caller's comes from `for_elimination`, and so from `search`.
                let is_callers = limit != Limit::Search && allowed == self.limits.get(limit);
                if is_callers && self.obstacle.get().is_none() {
                    self.obstacle.set(raisable(limit, allowed));
                }
                Ok(None)
            }
            found => found,
        }
    }

    /// The limit to name when the attempts have left a question open, if it can be raised.
    pub(crate) fn limit_to_raise(&self) -> Option<Limit> {
        self.obstacle
            .get()
            .or(raisable(Limit::Search, self.all_steps()))
    }

    /// The ruling once the main search has reached the limit `reached`. Its reason says that
    /// `sought` was not found, and ends with `outlook`.
    ///
    /// If the main search only ran out of steps, and another limit stopped an attempt, the ruling
    /// names that other limit: with any number of steps, that attempt would stop at the same place.
    pub(crate) fn unknown(&self, reached: Limit, sought: &str, outlook: &str) -> Ruling {
        let limit = match (reached, self.obstacle.get()) {
            (Limit::Search, Some(obstacle)) => obstacle,
            _ => reached,
        };
        let allowed = self.limits.get(limit);
        let reason = format!("{sought} was found within the limit {limit}={allowed}; {outlook}");
        Ruling::unknown(reason, limit, allowed)
    }
}

#[cfg(test)]
mod tests {
    use subcount_core::limits::exceeded;

    use super::*;
    use crate::measure::decision::RulingOutcome;

    /// The limit that a ruling names, if an attempt under `own` limits was stopped by `stopped`,
    /// and the main search by `reached`.
    fn named(limits: &Limits, own: &Limits, stopped: Limit, reached: Limit) -> Option<Limit> {
        let attempts = Attempts::new(limits);
        let found = attempts.run::<()>(10, |_| Err(exceeded(own, stopped, "")));
        assert_eq!(found.unwrap(), None);
        match attempts.unknown(reached, "", "").outcome() {
            RulingOutcome::Unknown { limit } => *limit,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_ruling_names_a_limit_that_the_caller_can_raise() {
        use Limit::{Digits, Search, Steps, Storage};
        let limits = &Limits::default();
        assert_eq!(named(limits, limits, Search, Search), Some(Search));
        assert_eq!(named(limits, limits, Steps, Search), Some(Steps));
        assert_eq!(named(limits, limits, Storage, Digits), Some(Digits));

        let own_cap = &Attempts::new(limits).for_elimination(10);
        assert_eq!(named(limits, own_cap, Steps, Search), Some(Search));

        let highest = &limits.clone().with(Digits, u64::MAX);
        assert_eq!(named(highest, highest, Digits, Search), Some(Search));
        assert_eq!(named(highest, highest, Search, Digits), None);
    }
}
