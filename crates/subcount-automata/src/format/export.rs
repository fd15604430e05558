//! What the writers share: their result, and what they say of weights that another tool cannot
//! hold.

use subcount_core::limits::require;
use subcount_core::number::{common_denominator, long_bytes, to_words};
use subcount_core::{Limit, Limits, Number, Result, brief};

use crate::automaton::Automaton;

/// An automaton as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The file's content.
    pub text: String,
    /// OpenFst's symbol table, which belongs in a second file.
    pub symbols: Option<String>,
    /// Where the other tool would round or overflow a weight.
    pub warnings: Vec<String>,
}

impl Automaton {
    /// Refuses to write too many long numbers. In memory one of them may serve many transitions,
    /// but not in a file.
    pub(super) fn require_writable(&self, limits: &Limits) -> Result<()> {
        require(
            limits,
            Limit::Storage,
            self.weights().map(long_bytes).sum::<u64>(),
            "writing the automaton",
        )
    }

    /// Advice on how to make every weight an integer, if one is not.
    pub(super) fn scaling_advice(&self, limits: &Limits) -> Option<String> {
        Some(match common_denominator(self.weights(), limits) {
            Ok(factor) if factor == Number::ONE => return None,
            Ok(factor) => format!(
                "multiplying by {} makes all the weights integers",
                brief(&factor.to_string())
            ),
            Err(_) => {
                "no factor within the limit on digits makes all the weights integers".to_owned()
            }
        })
    }
}

/// Whether the numerator and the denominator fit the 32 bits that Vcsn and Awali give them.
pub(super) fn fits_32_bits(weight: &Number) -> bool {
    to_words(weight).is_some_and(|(top, bottom)| top.abs().max(bottom) < i32::MAX.into())
}
