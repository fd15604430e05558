//! The limit on the long numbers that one step keeps.

use super::{Number, Repr, require_digits};
use crate::error::Result;
use crate::limit::Limit;
use crate::limits::{Budget, Limits};

/// The bytes of a number that does not fit machine words, and 0 for one that does.
#[inline]
pub fn long_bytes(number: &Number) -> u64 {
    match &number.0 {
        Repr::Small(..) => 0,
        Repr::Big(ratio) => (ratio.numer().bits() + ratio.denom().bits()) / 8,
    }
}

/// Counts the numbers that a step keeps, such as one for each state. The limits on digits and on
/// states would let their product take terabytes.
#[derive(Debug)]
pub struct Holding<'a> {
    limits: &'a Limits,
    storage: Budget,
    pace: Budget,
}

impl<'a> Holding<'a> {
    /// Nothing is kept yet. `what` names the numbers in the error.
    pub fn new(limits: &'a Limits, what: &'static str) -> Holding<'a> {
        Holding {
            limits,
            storage: Budget::new(limits, Limit::Storage, what),
            pace: Budget::unlimited(limits, what),
        }
    }

    /// Refuses one more number if it is too long, alone or with those before it.
    #[inline]
    pub fn keep(&mut self, number: &Number) -> Result<()> {
        if let Repr::Big(_) = number.0 {
            require_digits(number, self.limits)?;
            self.storage.spend(long_bytes(number))?;
        }
        self.pace.spend(1)
    }

    /// As [`keep`](Self::keep), and hands the number on.
    #[inline]
    pub fn kept(&mut self, number: Number) -> Result<Number> {
        self.keep(&number)?;
        Ok(number)
    }
}
