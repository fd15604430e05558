//! The answer to "is it bounded?".

use crate::alphabet::Word;
use crate::number::Number;

/// Whether a counting function is bounded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Some constant bounds its absolute value on the whole domain.
    Bounded,
    /// It is unbounded, as the witness shows.
    Unbounded(Witness),
}

impl Verdict {
    /// Whether this is [`Verdict::Bounded`].
    pub fn is_bounded(&self) -> bool {
        self.witness().is_none()
    }

    /// The witness, if the function is unbounded.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Verdict::Bounded => None,
            Verdict::Unbounded(witness) => Some(witness),
        }
    }
}

/// The words prefix·cycleⁿ·suffix, all in the domain, on which a function grows by `slope` with
/// each large n.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// What comes before the repetitions.
    pub prefix: Word,
    /// What is repeated.
    pub cycle: Word,
    /// What comes after the repetitions.
    pub suffix: Word,
    /// The function's value on the cyclic word `cycle`.
    pub slope: Number,
}

impl Witness {
    /// A witness with an empty prefix and suffix.
    pub fn new(cycle: Word, slope: Number) -> Witness {
        Witness {
            prefix: Word::new(),
            cycle,
            suffix: Word::new(),
            slope,
        }
    }

    /// The same cycle between `prefix` and `suffix`.
    #[must_use]
    pub fn between(self, prefix: Word, suffix: Word) -> Witness {
        Witness {
            prefix,
            suffix,
            ..self
        }
    }
}
