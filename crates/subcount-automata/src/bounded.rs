//! Absolute boundedness of an automaton: by the checker if it computes a counting function, else by
//! the general method.

use subcount_checker::Checker;
use subcount_core::{Domain, Error, Limit, Limits, Result, Verdict};

use crate::automaton::Automaton;
use crate::decision::{Boundedness, Decision, Pump};
use crate::general;

impl Automaton {
    /// Decides absolute boundedness by the checker if the automaton computes a counting function of
    /// a modest size, and else as [`general_boundedness`](Self::general_boundedness) does.
    ///
    /// # Errors
    /// If the work is past a limit. A search that ends without a proof is no error: its answer is
    /// *unknown*.
    pub fn boundedness(&self, limits: &Limits) -> Result<Decision> {
        // Past this many terms, which a trie never has, the general method is the better bet.
        let modest = (self.transitions.len() as u64 + 1)
            .max(100_000)
            .min(limits.get(Limit::Terms));
        let function = match self.recover(&limits.clone().with(Limit::Terms, modest)) {
            Ok(Some(function)) => function,
            Ok(None) | Err(Error::Limit { .. } | Error::Unknown { .. }) => {
                return self.general_boundedness(limits);
            }
            Err(error) => return Err(error),
        };
        let answer = match Checker::new(&Domain::monoid(&self.alphabet))
            .with_limits(limits)
            .check(&function)?
        {
            Verdict::Bounded => Boundedness::Bounded,
            Verdict::Unbounded(found) => Boundedness::Unbounded(Pump {
                prefix: found.prefix,
                cycle: found.cycle,
                suffix: found.suffix,
                slope: Some(found.slope),
            }),
        };
        Ok(Decision {
            answer,
            by_checker: true,
            reason: "it computes a counting function".to_owned(),
        })
    }

    /// Decides absolute boundedness without the checker. Given a large enough [`Limit::Search`], it
    /// always answers for a series with integer values. It also does for an unambiguous min-plus
    /// or max-plus automaton, and for a Boolean one.
    ///
    /// # Errors
    /// As for [`boundedness`](Self::boundedness).
    pub fn general_boundedness(&self, limits: &Limits) -> Result<Decision> {
        let (answer, reason) = general::decide(self, limits)?;
        Ok(Decision {
            answer,
            by_checker: false,
            reason,
        })
    }
}
