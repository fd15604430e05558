//! Cases that are weighted automata.

mod class;
mod copyless;
mod draft;
mod family;
mod generate;
mod layered;
mod rational;
mod shrink;
mod tropical;

pub use class::AmbiguityBound;
use class::Class;
pub use generate::AutomatonGenerator;
pub(crate) use shrink::smaller;
use subcount_automata::{Automaton, AutomatonInput};
use subcount_core::error::invalid;
use subcount_core::read::{Fault, Json, locate};
use subcount_core::{Error, Limit, Limits, Result, Source};
use subcount_verify::automaton::AutomatonCertificate;

use crate::saved::expected;

/// A weighted automaton, with its true answer.
#[derive(Clone, Debug)]
pub struct AutomatonCase {
    automaton: Automaton,
    bounded: bool,
    family: &'static str,
    class: Class,
}

impl AutomatonCase {
    /// The automaton.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// Whether its absolute values are bounded.
    pub fn is_bounded(&self) -> bool {
        self.bounded
    }

    /// `bounded` or `unbounded`.
    pub fn answer(&self) -> &'static str {
        if self.bounded { "bounded" } else { "unbounded" }
    }

    /// The name of the family that it was drawn from.
    pub fn family(&self) -> &'static str {
        self.family
    }

    /// Whether the text of a saved failure is an automaton, and not a function.
    pub fn is_saved_in(source: &Source) -> bool {
        let has_transitions = || -> Result<bool, Fault> {
            Ok(Json::parse(source.text())?
                .object()?
                .get("transitions")?
                .is_some())
        };
        has_transitions().unwrap_or(false)
    }

    /// Reads the text of a saved failure's `case.json`.
    ///
    /// # Errors
    /// If it is no such file, is of a later version or past a limit, or if a certificate shows that it
    /// states the wrong answer.
    pub fn read(source: &Source, limits: &Limits) -> Result<AutomatonCase> {
        let (name, text) = (source.name(), source.text());
        let stated = || expected(&Json::parse(text)?.object()?);
        let bounded = stated().map_err(|fault| locate(name, text, fault))?;
        let automaton = AutomatonInput::new()
            .decode(name, text.into(), None, None, limits)?
            .automaton;
        let case = AutomatonCase {
            automaton,
            bounded,
            family: "saved",
            class: Class::default(),
        };
        // If the oracle fails on it, that is what a replay is to show.
        if let Ok(Some(proof)) = AutomatonCase::proved(&case.automaton, limits)
            && proof.claims_bounded() != bounded
        {
            let answer = case.answer();
            return Err(invalid(format!(
                "{name} says that its automaton is {answer}, and that is false"
            )));
        }
        Ok(case)
    }

    /// A certificate that the verifier accepts, unless the oracle finds none quickly.
    pub(crate) fn proved(
        automaton: &Automaton,
        limits: &Limits,
    ) -> Result<Option<AutomatonCertificate>> {
        let quick = limits
            .clone()
            .with(Limit::Search, limits.get(Limit::Search) / 20);
        match automaton
            .ruling(&quick)
            .and_then(|ruling| automaton.certify(&ruling, limits))
        {
            Err(Error::Unknown { .. } | Error::Limit { .. }) => Ok(None),
            certificate => certificate.map(Some),
        }
    }

    /// The case, if its answer can be proved.
    fn certified(
        automaton: Automaton,
        family: &'static str,
        class: Class,
        limits: &Limits,
    ) -> Result<Option<AutomatonCase>> {
        let proof = AutomatonCase::proved(&automaton, limits)?;
        Ok(proof.map(|proof| AutomatonCase {
            automaton,
            bounded: proof.claims_bounded(),
            family,
            class,
        }))
    }
}
