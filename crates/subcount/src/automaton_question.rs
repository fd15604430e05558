//! The questions about a weighted automaton, each with its report.

use std::borrow::Cow;

use subcount_automata::language::numbers;
use subcount_automata::{
    Automaton, Digits, GrowthOutcome, Ruling, certify_extremes, certify_growth, check_measure,
    extremes, growth,
};
use subcount_core::error::invalid;
use subcount_core::read::Origin;
use subcount_core::{Domain, Limits, Number, Result, Word};
use subcount_verify::automaton::{AutomatonCertificate, MeasureCertificate};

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
            setting: self.setting(),
            rejection: self.automaton.verify(certificate, &self.limits)?.err(),
            claim: if certificate.claims_bounded() {
                "bounded"
            } else {
                "unbounded"
            },
            cohomologous: false,
            numbers: None,
        })
    }

    /// The least and the greatest value, as far as they can be proved. The words outside a domain are left
    /// out.
    ///
    /// ```
    /// use subcount::{Automaton, AutomatonQuestion, Encoding, Extremum, Limits};
    ///
    /// let automaton = Automaton::encode(&"[a] - [ab]".parse()?, Encoding::Ambiguous, &Limits::default())?;
    /// let question = AutomatonQuestion::new(&automaton);
    /// let report = question.range()?;
    /// assert!(matches!(report.extremes.max, Extremum::Unbounded(_)));
    /// let certificate = question.certify_range(&report)?;
    /// assert_eq!(certificate.to_string(), "minimum 0; no upper bound");
    /// assert!(question.verify_measure(&certificate)?.rejection.is_none());
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn range(&self) -> Result<report::AutomatonRange> {
        let extremes = extremes(&self.automaton, &self.setting().domain, &self.limits)?;
        let mut report = report::AutomatonRange::new(
            &self.automaton,
            self.domain.clone(),
            extremes,
            &self.limits,
        );
        report.notes.extend(self.note_on_numbers()?);
        Ok(report)
    }

    /// How fast the absolute values of a sum-product automaton grow. The ends of an exponential rate
    /// differ by at most a millionth of the upper one, unless a limit ends the search.
    ///
    /// ```
    /// use subcount::{Automaton, AutomatonQuestion, Encoding, GrowthOutcome, Limits};
    ///
    /// let limits = Limits::default();
    /// let count = Automaton::encode(&"[ab]".parse()?, Encoding::Ambiguous, &limits)?;
    /// let report = AutomatonQuestion::new(&count.times(&count, &limits)?).growth()?;
    /// let GrowthOutcome::Polynomial { degree, .. } = report.growth.outcome else { panic!("it is a square") };
    /// assert_eq!(degree, 2..=2);
    /// # Ok::<(), subcount::Error>(())
    /// ```
    pub fn growth(&self) -> Result<report::AutomatonGrowth> {
        self.growth_within(&Number::from_ratio(1, 1_000_000).expect("the denominator is not 0"))
    }

    /// The same, where the ends of a rate may differ by `error` times the upper one.
    pub fn growth_within(&self, error: &Number) -> Result<report::AutomatonGrowth> {
        let found = growth(&self.automaton, error, &self.limits)?;
        let digits = match found.outcome {
            GrowthOutcome::Polynomial { .. } | GrowthOutcome::Exponential { .. } => {
                Digits::of(&self.automaton, &self.limits)?
            }
            _ => None,
        };
        let mut report = report::AutomatonGrowth::new(
            &self.automaton,
            self.domain.clone(),
            found,
            digits,
            &self.limits,
        );
        report.notes.extend(self.note_on_numbers()?);
        Ok(report)
    }

    /// A proof of all that `report` calls proved. The verifier has accepted it.
    pub fn certify_range(&self, report: &report::AutomatonRange) -> Result<MeasureCertificate> {
        certify_extremes(&self.automaton, &report.extremes, &self.limits)
    }

    /// A proof of all that `report` calls proved. The verifier has accepted it.
    pub fn certify_growth(&self, report: &report::AutomatonGrowth) -> Result<MeasureCertificate> {
        certify_growth(&self.automaton, &report.growth, &self.limits)
    }

    /// Whether `certificate` proves its numbers. That runs none of the methods that find them.
    pub fn verify_measure(&self, certificate: &MeasureCertificate) -> Result<report::Verification> {
        let setting = self.setting();
        let verified = check_measure(&self.automaton, &setting.domain, certificate, &self.limits)?;
        Ok(report::Verification::of_measure(
            setting,
            certificate,
            verified,
        ))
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

    fn setting(&self) -> report::Setting {
        report::Setting {
            domain: self
                .domain
                .clone()
                .unwrap_or_else(|| Domain::monoid(self.automaton.alphabet())),
            origin: Origin::Declared,
            notes: Vec::new(),
        }
    }

    fn note_on_numbers(&self) -> Result<Option<String>> {
        numbers::note_on_runs(&self.automaton, &self.limits)
    }

    fn decided(&self, ruling: Ruling) -> report::AutomatonBounded {
        report::AutomatonBounded::new(&self.automaton, self.domain.clone(), ruling, &self.limits)
    }
}
