//! The answers on the boundedness of an automaton.

use std::fmt;
use std::sync::Arc;

use subcount_core::error::raisable;
use subcount_core::word_family::one_loop;
use subcount_core::{CountingFunction, Limit, Number, Word, WordFamily};
use subcount_verify::automaton::{Proof, Rational, Reduction};

/// The words prefix·cycleⁿ·suffix, on which an automaton's values are unbounded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pump {
    /// What comes before the repetitions.
    pub prefix: Word,
    /// What is repeated.
    pub cycle: Word,
    /// What comes after the repetitions.
    pub suffix: Word,
    /// What each repetition adds from some point on, if that is known to be a constant.
    pub slope: Option<Number>,
}

impl Pump {
    /// The pump with this prefix, cycle and suffix, whose slope is not known.
    pub(crate) fn of([prefix, cycle, suffix]: [Word; 3]) -> Pump {
        Pump {
            prefix,
            cycle,
            suffix,
            slope: None,
        }
    }
}

/// Whether some constant bounds the absolute value of an automaton on every word that has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Boundedness {
    /// It is bounded.
    Bounded,
    /// It is unbounded on these words.
    Unbounded(Pump),
    /// Neither could be proved, or no single loop shows that it is unbounded. A [`Ruling`] tells
    /// those two apart.
    Unknown,
}

impl Boundedness {
    /// The words that show it, if the automaton is unbounded.
    pub fn pump(&self) -> Option<&Pump> {
        if let Boundedness::Unbounded(pump) = self {
            Some(pump)
        } else {
            None
        }
    }

    /// `bounded`, `unbounded` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self {
            Boundedness::Bounded => "bounded",
            Boundedness::Unbounded(_) => "unbounded",
            Boundedness::Unknown => "unknown",
        }
    }
}

/// An answer on boundedness, and how it was reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The answer.
    pub answer: Boundedness,
    /// Whether the checker gave it, and not the general method.
    pub by_checker: bool,
    /// Why, as a phrase for people. Its wording may change.
    pub reason: String,
}

/// The answer of a [`Ruling`]: whether some constant bounds the absolute value of an automaton on
/// every word that has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RulingOutcome {
    /// The values are bounded.
    Bounded,
    /// The values are unbounded on these words.
    Unbounded(AutomatonWitness),
    /// The search ended without a proof of either.
    #[non_exhaustive]
    Unknown {
        /// The limit that ended the search, or `None` if no higher limit could help.
        limit: Option<Limit>,
    },
}

/// Words, one for each n, on which the values of an automaton are unbounded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AutomatonWitness {
    /// One loop, for an automaton over ℚ. Its absolute values need not tend to infinity: they may
    /// be 0 for every other n.
    Pump(Pump),
    /// Several loops, for a min-plus or max-plus automaton. It accepts the word for every n, and
    /// the absolute values tend to infinity.
    Family(WordFamily),
    /// One loop, for a min-plus or max-plus automaton, with the same guarantee as a
    /// [`Family`](Self::Family).
    #[non_exhaustive]
    Both {
        /// The words as prefix, cycle and suffix.
        pump: Pump,
        /// The same words as a family.
        family: WordFamily,
    },
}

impl AutomatonWitness {
    /// The words as prefix·cycleⁿ·suffix, if they have only one loop.
    pub fn pump(&self) -> Option<&Pump> {
        match self {
            AutomatonWitness::Pump(pump) | AutomatonWitness::Both { pump, .. } => Some(pump),
            AutomatonWitness::Family(_) => None,
        }
    }

    /// The words as a family, if the automaton is min-plus or max-plus.
    pub fn family(&self) -> Option<&WordFamily> {
        match self {
            AutomatonWitness::Family(family) | AutomatonWitness::Both { family, .. } => {
                Some(family)
            }
            AutomatonWitness::Pump(_) => None,
        }
    }

    /// The witness with one loop for a min-plus or max-plus automaton.
    pub(crate) fn tropical(pump: Pump) -> AutomatonWitness {
        let family = one_loop([&pump.prefix, &pump.cycle, &pump.suffix]);
        AutomatonWitness::Both { pump, family }
    }
}

/// All that was found out about the boundedness of an automaton. Unlike a [`Decision`], it can hold
/// a witness with nested loops, and [`Automaton::certify`](crate::Automaton::certify) can prove it.
///
/// The answer is its [`outcome`](Self::outcome). The fields `bounded`, `pump` and `family` are
/// copies of parts of that, and the library does not read them.
#[derive(Clone)]
#[non_exhaustive]
pub struct Ruling {
    /// Whether the absolute values are bounded, unless that is unknown.
    pub bounded: Option<bool>,
    /// One loop on which they are unbounded, whenever one is known to suffice.
    pub pump: Option<Pump>,
    /// For an unbounded min-plus or max-plus automaton: words that it accepts for every n, and whose
    /// absolute values tend to infinity.
    pub family: Option<WordFamily>,
    /// Whether the checker gave the answer, and not the general method.
    pub by_checker: bool,
    /// Why, as a phrase for people. Its wording may change.
    pub reason: String,
    outcome: RulingOutcome,
    pub(crate) bound: Option<Number>,
    pub(crate) grounds: Arc<Grounds>,
}

/// What an outcome rests on, and so what a certificate can be made from.
pub(crate) enum Grounds {
    /// The general method found this proof.
    Proof(Proof),
    /// The automaton computes this counting function, which the checker decided.
    Function(CountingFunction),
    /// The search ended at `limit`, whose value was `allowed`.
    GaveUp { limit: Limit, allowed: u64 },
}

impl Ruling {
    /// The only constructor, so that the public copies agree with `outcome`.
    pub(crate) fn new(
        outcome: RulingOutcome,
        reason: impl Into<String>,
        grounds: Grounds,
    ) -> Ruling {
        let (bounded, witness) = match &outcome {
            RulingOutcome::Bounded => (Some(true), None),
            RulingOutcome::Unbounded(witness) => (Some(false), Some(witness)),
            RulingOutcome::Unknown { .. } => (None, None),
        };
        Ruling {
            bounded,
            pump: witness.and_then(AutomatonWitness::pump).cloned(),
            family: witness.and_then(AutomatonWitness::family).cloned(),
            by_checker: matches!(grounds, Grounds::Function(_)),
            reason: reason.into(),
            outcome,
            bound: None,
            grounds: Arc::new(grounds),
        }
    }

    /// The ruling of a search that ended at `limit`, whose value was `allowed`.
    pub(crate) fn unknown(reason: String, limit: Limit, allowed: u64) -> Ruling {
        let outcome = RulingOutcome::Unknown {
            limit: raisable(limit, allowed),
        };
        Ruling::new(outcome, reason, Grounds::GaveUp { limit, allowed })
    }

    /// Bounded, unbounded with its witness, or unknown with the limit that ended the search.
    pub fn outcome(&self) -> &RulingOutcome {
        &self.outcome
    }

    /// A number that no absolute value exceeds, if the proof gives one cheaply. It need not be the
    /// least.
    pub fn bound(&self) -> Option<&Number> {
        self.bound.as_ref()
    }

    /// The proof, if the general method found one.
    pub(crate) fn proof(&self) -> Option<&Proof> {
        match &*self.grounds {
            Grounds::Proof(proof) => Some(proof),
            Grounds::Function(_) | Grounds::GaveUp { .. } => None,
        }
    }

    /// That proof with its reductions, if it is over ℚ.
    pub(crate) fn rational_proof(&self) -> Option<(Vec<Reduction>, Rational)> {
        match self.proof()? {
            Proof::Rational(reductions, proof) => Some((reductions.clone(), proof.clone())),
            _ => None,
        }
    }

    /// The witness, if the automaton is unbounded.
    pub(crate) fn witness(&self) -> Option<&AutomatonWitness> {
        match &self.outcome {
            RulingOutcome::Unbounded(witness) => Some(witness),
            _ => None,
        }
    }

    /// `bounded`, `unbounded` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self.outcome {
            RulingOutcome::Bounded => "bounded",
            RulingOutcome::Unbounded(_) => "unbounded",
            RulingOutcome::Unknown { .. } => "unknown",
        }
    }

    /// As much of the ruling as a [`Decision`] can say.
    pub(crate) fn into_decision(self) -> Decision {
        let mut reason = self.reason;
        let answer = match self.outcome {
            RulingOutcome::Bounded => Boundedness::Bounded,
            RulingOutcome::Unbounded(
                AutomatonWitness::Pump(pump) | AutomatonWitness::Both { pump, .. },
            ) => Boundedness::Unbounded(pump),
            RulingOutcome::Unbounded(AutomatonWitness::Family(_)) => {
                reason = "the automaton is unbounded, but no witness with a single loop was \
                          found; `Automaton::ruling` gives one with several"
                    .to_owned();
                Boundedness::Unknown
            }
            RulingOutcome::Unknown { .. } => Boundedness::Unknown,
        };
        Decision {
            answer,
            by_checker: self.by_checker,
            reason,
        }
    }
}

impl fmt::Debug for Ruling {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Ruling")
            .field("outcome", &self.outcome)
            .field("by_checker", &self.by_checker)
            .field("reason", &self.reason)
            .finish_non_exhaustive()
    }
}
