//! An automaton on the digits of a base, as a function of the number that they spell.

use subcount_core::limits::{Budget, capped};
use subcount_core::{Error, Letter, Limit, Limits, Number, Result};
use subcount_linear::collected;

use crate::measure::rounding::logarithm;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// What the letters of an automaton are as digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits {
    /// The letters are 0, 1, …, base − 1.
    pub base: u32,
    /// Whether zeros at the start of a word change no value.
    pub ignores_leading_zeros: bool,
    /// Whether zeros at its end change no value.
    pub ignores_trailing_zeros: bool,
}

impl Digits {
    /// Returns `None` unless the letters of the sum-product `automaton` are the digits of a base, and its
    /// file has named no other number system.
    pub fn of(automaton: &Automaton, limits: &Limits) -> Result<Option<Digits>> {
        let alphabet = automaton.alphabet();
        let base = alphabet.rank() as u32;
        let has_digits =
            base >= 2 && (0..base).all(|digit| alphabet.letter(&digit.to_string()).is_some());
        let is_positional = automaton
            .numeration
            .as_ref()
            .is_none_or(|numeration| numeration.is_positional());
        let zero = alphabet.letter("0");
        let Some(zero) = zero
            .filter(|_| has_digits && is_positional && automaton.semiring == Semiring::SumProduct)
        else {
            return Ok(None);
        };
        Ok(Some(Digits {
            base,
            ignores_leading_zeros: ignores_first(automaton, zero, limits)?,
            ignores_trailing_zeros: ignores_first(&automaton.reversed(limits)?, zero, limits)?,
        }))
    }

    /// Whether a number can be padded with zeros, at one end or the other, and keep its value.
    pub fn ignores_padding(&self) -> bool {
        self.ignores_leading_zeros || self.ignores_trailing_zeros
    }

    /// Decimals below and above the α for which `rate` to the number of digits of n is about n^α.
    pub fn exponent(&self, rate: &Number) -> [Number; 2] {
        logarithm(rate, self.base)
    }
}

/// Whether `letter` at the start of a word is seen to change no value, within a modest number of steps.
fn ignores_first(automaton: &Automaton, letter: Letter, limits: &Limits) -> Result<bool> {
    const MOST_STEPS: u64 = 1 << 27;
    let budget = &mut Budget::unlimited(limits, "reading a leading zero");
    let mut change = automaton.after(&automaton.initial, letter, budget, limits)?;
    change.extend(
        automaton
            .initial_weights()
            .map(|(state, weight)| (state, -weight)),
    );
    let initial = collected(change);
    let difference = Automaton {
        initial,
        ..automaton.weighted()
    };
    match difference.support_word(&capped(limits, Limit::Steps, MOST_STEPS)) {
        Err(Error::Limit { .. }) => Ok(false),
        word => Ok(word?.is_none()),
    }
}
