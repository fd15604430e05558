//! Lets an automaton stand for one of another semiring, with the same values.
//!
//! | From | To | When |
//! |---|---|---|
//! | Min-plus or max-plus | The other one | It is unambiguous, so there is no run to choose |
//! | Min-plus or max-plus | Sum-product | It is unambiguous. The value is 0 where it has no run |
//! | Boolean | Any | Always, by the subset construction |
//! | Sum-product | Min-plus or max-plus | It is a word automaton: its last state gives its value |

use std::borrow::Cow;

use subcount_core::limits::require;
use subcount_core::number::Holding;
use subcount_core::{Error, Limit, Limits, Number, Result};

use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

impl Automaton {
    /// This automaton in `semiring`, or `None` if the table above has no such case.
    pub(crate) fn standing_in(
        &self,
        semiring: Semiring,
        limits: &Limits,
    ) -> Result<Option<Cow<'_, Automaton>>> {
        if self.semiring == semiring {
            return Ok(Some(Cow::Borrowed(self)));
        }
        let converted = match semiring {
            Semiring::Boolean => None,
            Semiring::SumProduct => match self.as_series(limits) {
                Ok(series) => return Ok(Some(series)),
                Err(Error::Unknown { .. }) => None,
                Err(error) => return Err(error),
            },
            _ if self.semiring.is_tropical() => self.is_unambiguous(limits)?.then(|| Automaton {
                semiring,
                ..self.weighted()
            }),
            _ => self
                .as_series(limits)?
                .word_automaton_in(semiring, limits)?,
        };
        Ok(converted.map(Cow::Owned))
    }

    /// This series in a tropical `semiring`, if it is deterministic and each transition weighs 1. A
    /// further state takes the words that have no run, with the value 0.
    fn word_automaton_in(&self, semiring: Semiring, limits: &Limits) -> Result<Option<Automaton>> {
        const WHAT: &str = "completing the automaton";
        let has_unit_weights = self
            .transitions
            .iter()
            .all(|step| step.weight == Number::ONE);
        if !has_unit_weights || !self.is_deterministic() {
            return Ok(None);
        }
        let sink = self.states();
        let all_steps = (sink + 1).saturating_mul(self.alphabet.rank());
        require(limits, Limit::Transitions, all_steps, WHAT)?;
        let (start, factor) = self
            .initial
            .first()
            .cloned()
            .unwrap_or((sink, Number::ZERO));
        let mut holding = Holding::new(limits, WHAT);
        let mut builder = Automaton::builder(semiring, &self.alphabet);
        for state in 0..=sink {
            let output = self.final_weight(state).unwrap_or(&Number::ZERO);
            builder.final_weight(state, holding.kept(&factor * output)?);
            for letter in self.alphabet.letters() {
                let steps = if state == sink {
                    &[]
                } else {
                    self.steps(state, letter)
                };
                let target = steps.first().map_or(sink, |step| step.target);
                builder.transition(state, letter, target, Number::ZERO);
            }
        }
        builder
            .initial_weight(start, Number::ZERO)
            .build(limits)
            .map(Some)
    }

    /// Whether it is plain that every word has a value.
    pub(crate) fn is_plainly_total(&self) -> bool {
        let is_complete = || {
            self.is_deterministic()
                && self.initial.len() == 1
                && self.finals.len() == self.states()
                && self.transitions.len() == self.states().saturating_mul(self.alphabet.rank())
        };
        !self.semiring.is_tropical() || is_complete()
    }
}
