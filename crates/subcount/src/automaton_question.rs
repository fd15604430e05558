//! The questions about a weighted automaton, each with its report.

use subcount_automata::{Automaton, Decision};
use subcount_core::{Limits, Result, Word};

use crate::report;

/// Asks of an [`Automaton`] what the command does, and gives the command's
/// [reports](crate::report).
///
/// Each call fails as the method of [`Automaton`] that it rests on does.
///
/// ```
/// use subcount::{Automaton, AutomatonQuestion, Encoding, Limits};
///
/// let limits = Limits::default();
/// let automaton = Automaton::encode(&"[ab] - [ba]".parse()?, Encoding::Ambiguous, &limits)?;
/// let report = AutomatonQuestion::new(&automaton).bounded()?;
/// assert!(report.to_string().starts_with("bounded over {a, b}, by the checker"));
/// # Ok::<(), subcount::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AutomatonQuestion<'a> {
    automaton: &'a Automaton,
    limits: Limits,
}

impl<'a> AutomatonQuestion<'a> {
    /// Asks under the default limits.
    pub fn new(automaton: &'a Automaton) -> AutomatonQuestion<'a> {
        AutomatonQuestion {
            automaton,
            limits: Limits::default(),
        }
    }

    /// Sets the limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> AutomatonQuestion<'a> {
        AutomatonQuestion {
            limits: limits.clone(),
            ..self
        }
    }

    /// Whether the absolute values are bounded, by [`Automaton::boundedness`].
    pub fn bounded(&self) -> Result<report::AutomatonBounded> {
        Ok(self.decided(self.automaton.boundedness(&self.limits)?))
    }

    /// The same without the checker, by [`Automaton::general_boundedness`].
    pub fn bounded_by_general_method(&self) -> Result<report::AutomatonBounded> {
        Ok(self.decided(self.automaton.general_boundedness(&self.limits)?))
    }

    /// The counting function that it computes, by [`Automaton::recover`].
    pub fn recover(&self) -> Result<report::Recovery> {
        let function = self.automaton.recover(&self.limits)?;
        Ok(report::Recovery {
            alphabet: self.automaton.alphabet().clone(),
            function,
            notes: Vec::new(),
        })
    }

    /// The values on `words`, by [`Automaton::value`].
    pub fn values(&self, words: Vec<Word>) -> Result<report::AutomatonValues> {
        let values = words
            .iter()
            .map(|word| self.automaton.value(word, &self.limits))
            .collect::<Result<_>>()?;
        Ok(report::AutomatonValues {
            alphabet: self.automaton.alphabet().clone(),
            words,
            values,
            notes: Vec::new(),
            semiring: self.automaton.semiring(),
        })
    }

    /// Its size, and its class by [`Automaton::ambiguity`].
    pub fn info(&self) -> Result<report::AutomatonInfo> {
        Ok(report::AutomatonInfo::new(
            self.automaton,
            self.automaton.ambiguity(&self.limits)?,
        ))
    }

    /// Whether `other` has exactly the same values, by [`Automaton::difference`].
    pub fn equiv(&self, other: &Automaton) -> Result<report::AutomatonEquiv> {
        let difference = self.automaton.difference(other, &self.limits)?;
        Ok(report::AutomatonEquiv::new(
            [self.automaton, other],
            difference,
        ))
    }

    fn decided(&self, decision: Decision) -> report::AutomatonBounded {
        report::AutomatonBounded::new(self.automaton, decision)
    }
}
