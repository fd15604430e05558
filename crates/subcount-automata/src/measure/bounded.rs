//! Absolute boundedness of an automaton: by the checker if it computes a counting function, else by
//! the general method.

use subcount_checker::Checker;
use subcount_core::{CountingFunction, Domain, Error, Limit, Limits, Result, Verdict};

use crate::measure::decision::{AutomatonWitness, Decision, Grounds, Pump, Ruling, RulingOutcome};
use crate::measure::general;
use crate::model::automaton::Automaton;

/// Up to this size times the rank, the exact range of a function is cheap beside its verdict.
const SMALL_FUNCTION: usize = 20_000;

impl Automaton {
    /// Decides absolute boundedness by the checker if the automaton computes a counting function of
    /// a modest size, and else as [`general_ruling`](Self::general_ruling) does.
    ///
    /// ```
    /// use subcount::{Automaton, Letter, Limits, RulingOutcome, Semiring};
    ///
    /// // The lesser of the number of a's and the number of b's.
    /// let (a, b, limits) = (Letter::new(0), Letter::new(1), Limits::default());
    /// let mut builder = Automaton::builder(Semiring::MinPlus, &"ab".parse()?);
    /// for (state, counted, other) in [(0, a, b), (1, b, a)] {
    ///     builder.initial_weight(state, 0.into()).final_weight(state, 0.into());
    ///     builder.transition(state, counted, state, 1.into());
    ///     builder.transition(state, other, state, 0.into());
    /// }
    /// let automaton = builder.build(&limits)?;
    /// let ruling = automaton.ruling(&limits)?;
    /// let RulingOutcome::Unbounded(witness) = ruling.outcome() else { panic!("it grows on (ab)ⁿ") };
    ///
    /// let certificate = automaton.certify(&ruling, &limits)?;
    /// assert!(automaton.verify(&certificate, &limits)?.is_ok());
    /// let word = witness.family().expect("it is min-plus").word(50, &limits)?;
    /// assert_eq!(automaton.value(&word, &limits)?, Some(50.into()));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work is past a limit. A search that ends without a proof is no error: its answer is
    /// *unknown*.
    pub fn ruling(&self, limits: &Limits) -> Result<Ruling> {
        let Some(function) = self.modest_function(limits)? else {
            return self.general_ruling(limits);
        };
        let checker = Checker::new(&Domain::monoid(&self.alphabet)).with_limits(limits);
        let outcome = match checker.check(&function)? {
            Verdict::Bounded => RulingOutcome::Bounded,
            Verdict::Unbounded(found) => {
                let pump = Pump {
                    prefix: found.prefix,
                    cycle: found.cycle,
                    suffix: found.suffix,
                    slope: Some(found.slope),
                };
                RulingOutcome::Unbounded(if self.semiring.is_tropical() {
                    AutomatonWitness::tropical(pump)
                } else {
                    AutomatonWitness::Pump(pump)
                })
            }
        };
        let verdict = if outcome == RulingOutcome::Bounded {
            "bounded"
        } else {
            "unbounded"
        };
        let reason =
            format!("the automaton computes a counting function, and that function is {verdict}");
        let is_small = function.size().saturating_mul(self.alphabet.rank()) <= SMALL_FUNCTION;
        let mut bound = None;
        if is_small && outcome == RulingOutcome::Bounded {
            // A limit here must not cost the verdict.
            let extremes = checker
                .range(&function)
                .ok()
                .and_then(|range| range.min.zip(range.max));
            bound = extremes.map(|(min, max)| min.value.abs().max(max.value.abs()));
        }
        let mut ruling = Ruling::new(outcome, reason, Grounds::Function(function));
        ruling.bound = bound;
        Ok(ruling)
    }

    /// The counting function that it computes, if there is one of a modest size.
    pub(super) fn modest_function(&self, limits: &Limits) -> Result<Option<CountingFunction>> {
        // Past this many terms, which a trie never has, the general method is the better bet.
        let modest = (self.transitions.len() as u64 + 1)
            .max(100_000)
            .min(limits.get(Limit::Terms));
        match self.recover(&limits.clone().with(Limit::Terms, modest)) {
            Err(Error::Limit { .. } | Error::Unknown { .. }) => Ok(None),
            found => found,
        }
    }

    /// Decides absolute boundedness without the checker. Given a large enough [`Limit::Search`], it
    /// answers for every min-plus, max-plus or Boolean automaton. Over ℚ it then answers for one on
    /// one letter, for one whose values are integers, and for one with polynomial ambiguity and no
    /// negative weight.
    ///
    /// # Errors
    /// As for [`ruling`](Self::ruling).
    pub fn general_ruling(&self, limits: &Limits) -> Result<Ruling> {
        general::decide(self, limits)
    }

    /// The [`ruling`](Self::ruling), which here is *unknown* too if its witness has several loops.
    ///
    /// # Errors
    /// As for [`ruling`](Self::ruling).
    #[deprecated(
        since = "1.2.0",
        note = "use `ruling`: this says unknown of an automaton that is proved unbounded, if the \
                witness has several loops"
    )]
    pub fn boundedness(&self, limits: &Limits) -> Result<Decision> {
        Ok(self.ruling(limits)?.into_decision())
    }

    /// The same for the [`general_ruling`](Self::general_ruling).
    ///
    /// # Errors
    /// As for [`ruling`](Self::ruling).
    #[deprecated(
        since = "1.2.0",
        note = "use `general_ruling`: this says unknown of an automaton that is proved unbounded, \
                if the witness has several loops"
    )]
    pub fn general_boundedness(&self, limits: &Limits) -> Result<Decision> {
        Ok(self.general_ruling(limits)?.into_decision())
    }
}
