//! The domain and the alphabet, which every report on a function names.

use std::fmt;

use serde::{Serialize, Serializer};
use subcount_core::read::Origin;
use subcount_core::{Alphabet, Domain, Witness};

use super::phrases;
use crate::problem::Problem;

/// The caution on an answer that holds for an inferred alphabet, and perhaps not for a larger one.
pub(super) const MAY_CHANGE: &str = "; a further letter may change the answer";

/// What a report on a function is about. It displays as a phrase, such as "over {a, b} (the letters
/// that appear)".
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The domain, which has the alphabet.
    pub domain: Domain,
    /// Where the alphabet came from.
    pub origin: Origin,
    /// What had to be assumed in reading the input.
    pub notes: Vec<String>,
}

impl Setting {
    pub(crate) fn of(problem: &Problem) -> Setting {
        Setting {
            domain: problem.domain.clone(),
            origin: problem.origin,
            notes: problem.notes.clone(),
        }
    }

    pub(super) fn alphabet(&self) -> &Alphabet {
        self.domain.alphabet()
    }

    /// The domain, and where its alphabet came from. `caution` follows if that was inferred.
    pub(super) fn phrase(&self, caution: &str) -> String {
        let domain = phrases::domain(&self.domain);
        match self.origin {
            Origin::Inferred => format!("{domain} (the letters that appear{caution})"),
            Origin::Assumed => format!("{domain} (no letter appears)"),
            _ => domain,
        }
    }

    /// The phrase with any remark. If the answer `depends_on_letters` and those were inferred, it
    /// says so.
    pub(super) fn with_caution(&self, depends_on_letters: bool) -> String {
        let phrase = self.phrase(if depends_on_letters { MAY_CHANGE } else { "" });
        match self.remark() {
            Some(remark) => format!("{phrase}\n  {remark}"),
            None => phrase,
        }
    }

    /// The whole text of a report on a function that is no quasimorphism.
    pub(super) fn no_quasimorphism(&self, witness: &Witness) -> String {
        let growth = phrases::growth("f(g) + f(g^-1)", self.alphabet(), witness);
        format!("no quasimorphism {self}\n  {growth}")
    }

    pub(super) fn remark(&self) -> Option<&'static str> {
        remark_on(&self.domain)
    }
}

/// What the reader should know if the language is too small for the question to mean much.
pub(super) fn remark_on(domain: &Domain) -> Option<&'static str> {
    if domain.is_empty() {
        Some("the language is empty, so every function is bounded on it")
    } else if domain.is_finite() {
        Some("the language is finite, so every function is bounded on it")
    } else {
        None
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.with_caution(false))
    }
}

#[derive(Serialize)]
struct Members<'a> {
    alphabet: &'a Alphabet,
    inferred: bool,
    #[serde(flatten)]
    domain: DomainMembers,
    notes: &'a [String],
}

/// The kind of a domain, and the facts on a language.
#[derive(Serialize)]
pub(super) struct DomainMembers {
    domain: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    language: Option<Language>,
}

#[derive(Serialize)]
struct Language {
    description: String,
    empty: bool,
    finite: bool,
}

impl DomainMembers {
    pub(super) fn of(domain: &Domain) -> DomainMembers {
        let (kind, language) = if domain.is_monoid() {
            ("monoid", None)
        } else if domain.is_group() {
            ("group", None)
        } else {
            let language = Language {
                description: domain.to_string(),
                empty: domain.is_empty(),
                finite: domain.is_finite(),
            };
            ("language", Some(language))
        };
        DomainMembers {
            domain: kind,
            language,
        }
    }
}

impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Members {
            alphabet: self.alphabet(),
            inferred: matches!(self.origin, Origin::Inferred | Origin::Assumed),
            domain: DomainMembers::of(&self.domain),
            notes: &self.notes,
        }
        .serialize(serializer)
    }
}
