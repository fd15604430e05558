//! The questions about a weighted automaton, each with its report.

use std::borrow::Cow;

use subcount_automata::language::numbers;
use subcount_automata::{Automaton, Ruling};
use subcount_core::error::invalid;
use subcount_core::read::Origin;
use subcount_core::{Domain, Limits, Result, Word};
use subcount_verify::automaton::AutomatonCertificate;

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
    automaton: Cow<'a, Automaton>,
    /// The domain to which it has been restricted.
    domain: Option<Domain>,
    limits: Limits,
}

impl<'a> AutomatonQuestion<'a> {
    /// Asks under the default limits.
    pub fn new(automaton: &'a Automaton) -> AutomatonQuestion<'a> {
        AutomatonQuestion {
            automaton: Cow::Borrowed(automaton),
            domain: None,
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

    /// Asks only about the words of `domain`, by [`Automaton::restricted_to`]. Reports then name the
    /// domain, and certificates are about the restricted [`automaton`](Self::automaton).
    ///
    /// ```
    /// use subcount::{Automaton, AutomatonQuestion, Encoding, Input, Limits};
    ///
    /// let excess = Automaton::encode(&"[a] - [b]".parse()?, Encoding::Ambiguous, &Limits::default())?;
    /// let domain = Input::new().within_regex("(ab|ba)*").domain()?;
    /// let report = AutomatonQuestion::new(&excess).with_domain(&domain)?.bounded()?;
    /// assert!(report.to_string().starts_with("bounded on the words that match (ab|ba)*"));
    /// # Ok::<(), subcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for that method, or if a domain is set already.
    pub fn with_domain(self, domain: &Domain) -> Result<AutomatonQuestion<'a>> {
        if self.domain.is_some() {
            return Err(invalid("this question has its domain already"));
        }
        Ok(AutomatonQuestion {
            automaton: Cow::Owned(self.automaton.restricted_to(domain, &self.limits)?),
            domain: Some(domain.clone()),
            ..self
        })
    }

    /// The automaton that is asked about.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// Whether the absolute values are bounded, by [`Automaton::ruling`].
    pub fn bounded(&self) -> Result<report::AutomatonBounded> {
        Ok(self.decided(self.automaton.ruling(&self.limits)?))
    }

    /// The same without the checker, by [`Automaton::general_ruling`].
    pub fn bounded_by_general_method(&self) -> Result<report::AutomatonBounded> {
        Ok(self.decided(self.automaton.general_ruling(&self.limits)?))
    }

    /// Whether `certificate` proves its verdict, by [`Automaton::verify`].
    pub fn verify(&self, certificate: &AutomatonCertificate) -> Result<report::Verification> {
        Ok(report::Verification {
            setting: report::Setting {
                domain: self
                    .domain
                    .clone()
                    .unwrap_or_else(|| Domain::monoid(self.automaton.alphabet())),
                origin: Origin::Declared,
                notes: Vec::new(),
            },
            rejection: self.automaton.verify(certificate, &self.limits)?.err(),
            claim: if certificate.claims_bounded() {
                "bounded"
            } else {
                "unbounded"
            },
            cohomologous: false,
        })
    }

    /// The counting function that it computes, by [`Automaton::recover`].
    pub fn recover(&self) -> Result<report::Recovery> {
        let function = self.automaton.recover(&self.limits)?;
        let note = match function {
            Some(_) => numbers::note_on_runs(&self.automaton, &self.limits)?,
            None => numbers::note_on_no_function(&self.automaton),
        };
        Ok(report::Recovery {
            alphabet: self.automaton.alphabet().clone(),
            function,
            notes: Vec::from_iter(note),
        })
    }

    /// The values on `words`, by [`Automaton::value`].
    pub fn values(&self, words: Vec<Word>) -> Result<report::AutomatonValues> {
        let values = words
            .iter()
            .map(|word| self.automaton.value(word, &self.limits))
            .collect::<Result<_>>()?;
        let alphabet = self.automaton.alphabet();
        let note_on = |word: &Word| numbers::note_on_value(&self.automaton, alphabet, word);
        Ok(report::AutomatonValues {
            alphabet: alphabet.clone(),
            notes: Vec::from_iter(words.iter().find_map(note_on)),
            words,
            values,
            semiring: self.automaton.semiring(),
        })
    }

    /// Its size, and its class by [`Automaton::ambiguity`].
    pub fn info(&self) -> Result<report::AutomatonInfo> {
        Ok(report::AutomatonInfo::new(
            &self.automaton,
            self.automaton.ambiguity(&self.limits)?,
        ))
    }

    /// Whether `other` has exactly the same values, by [`Automaton::difference`].
    pub fn equiv(&self, other: &Automaton) -> Result<report::AutomatonEquiv> {
        let restricted = self
            .domain
            .as_ref()
            .map(|domain| other.restricted_to(domain, &self.limits));
        let restricted = restricted.transpose()?;
        let other = restricted.as_ref().unwrap_or(other);
        let difference = self.automaton.difference(other, &self.limits)?;
        let automata = [self.automaton(), other];
        let note = difference.as_ref().and_then(|found| {
            let note_of = |own| numbers::note_on_difference(own, &found.alphabet, &found.word);
            automata.into_iter().find_map(note_of)
        });
        let mut report = report::AutomatonEquiv::new(automata, self.domain.clone(), difference);
        report.notes.extend(note);
        Ok(report)
    }

    fn decided(&self, ruling: Ruling) -> report::AutomatonBounded {
        report::AutomatonBounded::new(&self.automaton, self.domain.clone(), ruling, &self.limits)
    }
}
