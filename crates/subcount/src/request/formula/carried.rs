//! What formulas bring to a question, as the heading of a file would.

use subcount_core::domain::is_alike;
use subcount_core::error::invalid;
use subcount_core::read::Origin;
use subcount_core::{Alphabet, Domain, Result};

use crate::input::Header;

/// The alphabet that was declared, and the domain unless that is the free monoid.
#[derive(Clone, Debug, Default)]
pub(super) struct Carried {
    pub(super) alphabet: Option<Alphabet>,
    pub(super) domain: Option<Domain>,
}

impl Carried {
    /// Adds these declarations to those of the texts.
    pub(super) fn amend(&self, header: &mut Header) -> Result<()> {
        header.alphabet = self.alphabet_beside(header.alphabet.take())?;
        header.domain = self.domain_beside(header.domain.take())?;
        Ok(())
    }

    /// The alphabet of a question in which `other` is declared too. One that the caller gave wins.
    pub(super) fn alphabet_beside(
        &self,
        other: Option<(Alphabet, Origin)>,
    ) -> Result<Option<(Alphabet, Origin)>> {
        let Some(own) = &self.alphabet else {
            return Ok(other);
        };
        let has_same_letters = |other: &Alphabet| {
            own.rank() == other.rank() && other.names().all(|name| own.letter(name).is_some())
        };
        match other {
            Some((_, Origin::Given)) => Ok(other),
            Some((other, _)) if !has_same_letters(&other) => Err(invalid(format!(
                "one function declares the alphabet {own}, and another {other}"
            ))),
            _ => Ok(Some((own.clone(), Origin::Declared))),
        }
    }

    /// The domain of a question in which `other` is declared too.
    pub(super) fn domain_beside(&self, other: Option<Domain>) -> Result<Option<Domain>> {
        match (&self.domain, other) {
            (Some(own), Some(other)) if !is_alike(own, &other) => Err(invalid(format!(
                "one function is on {own}, and another on {other}"
            ))),
            (own, other) => Ok(own.clone().or(other)),
        }
    }
}
