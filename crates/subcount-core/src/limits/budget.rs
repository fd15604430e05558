//! A limit that is used up bit by bit.

use super::{Limits, Progress};
use crate::error::{Error, Result};
use crate::limit::Limit;

/// How much is spent between two reports to whoever watches. It takes some microseconds.
const REPORT_INTERVAL: u64 = 4096;

/// What is left of one limit during a step that cannot be estimated beforehand.
#[derive(Clone, Debug)]
pub struct Budget {
    limit: Limit,
    allowed: u64,
    what: &'static str,
    /// The limit, plus any allowance.
    total: u64,
    spent: u64,
    progress: Option<Progress>,
    reported: u64,
    next_report: u64,
}

impl Budget {
    /// A full budget. `what` names the step in the error, as the subject of "would pass the limit".
    pub fn new(limits: &Limits, limit: Limit, what: &'static str) -> Budget {
        let (allowed, progress) = (limits.get(limit), limits.progress.clone());
        let next_report = if progress.is_some() { 0 } else { u64::MAX };
        Budget {
            limit,
            allowed,
            what,
            total: allowed,
            spent: 0,
            progress,
            reported: 0,
            next_report,
        }
    }

    /// A budget that never runs out, for a step that is linear in what is already in memory. It can
    /// still be watched and stopped.
    pub fn unlimited(limits: &Limits, what: &'static str) -> Budget {
        Budget {
            total: u64::MAX,
            ..Budget::new(limits, Limit::Steps, what)
        }
    }

    /// Lets `free` more be spent, for work that is in proportion to the input and so is no surprise
    /// to the user.
    #[must_use]
    pub fn with_allowance(self, free: usize) -> Budget {
        Budget {
            total: self.total.saturating_add(free as u64),
            ..self
        }
    }

    /// How much has been taken.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Takes `amount` out of the budget. It fails if that is not there, or if whoever watches has
    /// asked to stop.
    #[inline]
    pub fn spend(&mut self, amount: impl TryInto<u64>) -> Result<()> {
        match amount.try_into() {
            Ok(amount) if amount <= self.total - self.spent => self.spent += amount,
            _ => {
                return Err(Error::Limit {
                    limit: self.limit,
                    allowed: self.allowed,
                    what: self.what,
                    place: None,
                });
            }
        }
        if self.spent >= self.next_report {
            self.report()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn report(&mut self) -> Result<()> {
        if let Some(progress) = &self.progress {
            progress.advance(self.spent - self.reported, self.what)?;
        }
        self.reported = self.spent;
        self.next_report = self.spent.saturating_add(REPORT_INTERVAL);
        Ok(())
    }
}
