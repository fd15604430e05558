//! The bounds on every costly step, and the means to watch and stop one.
//!
//! A step that can estimate its size calls [`require`], and one that cannot spends a [`Budget`].
//! Both also look for a request to stop, so all work that is under a limit can be cancelled.

mod budget;
mod progress;

pub use budget::Budget;
pub use progress::{Progress, count_cases};

use crate::error::{Error, Result};
use crate::limit::Limit;

/// How much a costly step may take before it is refused with [`Error::Limit`], and who may stop it
/// sooner.
///
/// ```
/// use subcount::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::Digits, 1_000_000);
/// assert_eq!(limits.get(Limit::Digits), 1_000_000);
/// ```
#[derive(Clone, Debug)]
pub struct Limits {
    values: [u64; Limit::ALL.len()],
    progress: Option<Progress>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            values: std::array::from_fn(|index| Limit::ALL[index].name_and_default().1),
            progress: None,
        }
    }
}

/// Compares the values, whoever watches.
impl PartialEq for Limits {
    fn eq(&self, other: &Limits) -> bool {
        self.values == other.values
    }
}

impl Eq for Limits {}

impl Limits {
    /// Sets one limit. A value above its [ceiling](Limit::ceiling) means that ceiling.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Limits {
        self.values[limit as usize] = value.min(limit.ceiling());
        self
    }

    /// Has each call under these limits report to `progress`, and end with [`Error::Stopped`] once
    /// that is stopped.
    #[must_use]
    pub fn with_progress(self, progress: &Progress) -> Limits {
        Limits {
            progress: Some(progress.clone()),
            ..self
        }
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.values[limit as usize]
    }
}

/// Each limit at its ceiling, for a call whose released signature has no place for limits or for an
/// error.
pub fn highest() -> Limits {
    Limits {
        values: std::array::from_fn(|index| Limit::ALL[index].ceiling()),
        progress: None,
    }
}

/// `limits` with one of them no higher than `cap`.
pub fn capped(limits: &Limits, limit: Limit, cap: u64) -> Limits {
    limits.clone().with(limit, limits.get(limit).min(cap))
}

/// Tells whoever watches that `steps` more of `what` are done, and fails if they have asked to
/// stop.
#[inline]
pub fn advance(limits: &Limits, steps: usize, what: &'static str) -> Result<()> {
    match &limits.progress {
        Some(progress) => progress.advance(steps as u64, what),
        None => Ok(()),
    }
}

/// Whether whoever watches has asked to stop.
pub fn is_stopped(limits: &Limits) -> bool {
    limits.progress.as_ref().is_some_and(Progress::is_stopped)
}

/// Refuses `what` if it needs more than the limit allows. An amount too large for `u64` is past
/// every limit.
#[inline]
pub fn require(
    limits: &Limits,
    limit: Limit,
    amount: impl TryInto<u64>,
    what: &'static str,
) -> Result<()> {
    match amount.try_into() {
        Ok(amount) if amount <= limits.get(limit) => advance(limits, 0, what),
        _ => Err(exceeded(limits, limit, what)),
    }
}

/// The error for `what`, when something else has found that it is past the limit.
pub fn exceeded(limits: &Limits, limit: Limit, what: &'static str) -> Error {
    Error::Limit {
        limit,
        allowed: limits.get(limit),
        what,
        place: None,
    }
}
