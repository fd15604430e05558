//! The independent ways to decide boundedness, and where each applies.

use std::fmt;

use subcount_basis::{debruijn, naive, peel, shorthand};
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Domain, Limits, Result, Verdict};

/// A way to decide whether a counting function is bounded. No two share any logic beyond the core
/// types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The paper's linear-time algorithm, on a free monoid.
    Shorthand,
    /// The paper's cubic algorithm, on a free monoid.
    Naive,
    /// Potentials on the Aho–Corasick automaton, on any domain.
    Automaton,
    /// Coordinates in a de Bruijn graph, on any domain. The cost is exponential in the longest
    /// word.
    DeBruijn,
    /// Peeling off `starts` and `ends` tests, on a free monoid or a free group with two or more
    /// generators.
    Peeling,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Method] = &[
        Method::Shorthand,
        Method::Naive,
        Method::Automaton,
        Method::DeBruijn,
        Method::Peeling,
    ];

    /// The name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Method::Shorthand => "shorthand",
            Method::Naive => "naive",
            Method::Automaton => "automaton",
            Method::DeBruijn => "debruijn",
            Method::Peeling => "peeling",
        }
    }

    /// Whether it decides on `domain`.
    pub fn applies_to(self, domain: &Domain) -> bool {
        match self {
            Method::Shorthand | Method::Naive => domain.is_monoid(),
            Method::Automaton | Method::DeBruijn => true,
            Method::Peeling => peel::applies(domain),
        }
    }

    pub(crate) fn fastest_on(domain: &Domain) -> Method {
        let special = [Method::Shorthand, Method::Peeling]
            .into_iter()
            .find(|method| method.applies_to(domain));
        special.unwrap_or(Method::Automaton)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// The verdict of one method, with its own witness.
pub fn decide(
    method: Method,
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Result<Verdict> {
    require_alphabet(domain, function.alphabet())?;
    if !method.applies_to(domain) {
        let others: Vec<&str> = Method::ALL
            .iter()
            .filter(|other| other.applies_to(domain))
            .map(|m| m.name())
            .collect();
        return Err(invalid(format!(
            "the method {method} does not apply to {domain}; these do: {}",
            others.join(", ")
        )));
    }
    match method {
        Method::Shorthand => shorthand::decide(function, limits),
        Method::Naive => naive::decide(function, limits),
        Method::Automaton => subcount_potentials::decide(function, domain, limits),
        Method::DeBruijn => debruijn::decide(function, domain, limits),
        Method::Peeling => peel::decide(function, domain, limits),
    }
}
