//! The answers on the boundedness of an automaton.

use subcount_core::{Number, Word};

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

/// Whether some constant bounds the absolute value of an automaton on every word that has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Boundedness {
    /// It is bounded.
    Bounded,
    /// It is unbounded on these words.
    Unbounded(Pump),
    /// Neither could be proved.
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
