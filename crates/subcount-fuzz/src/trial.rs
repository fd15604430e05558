//! What the fuzzer needs of a case, be it a function or an automaton.

use subcount_core::{Limits, Result};

use crate::automata::AutomatonCase;
use crate::case::Case;

/// A case, as a target sees it.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// A counting function.
    Function(&'a Case),
    /// A general automaton.
    Automaton(&'a AutomatonCase),
}

/// The keys and values of a JSON object.
pub(crate) type Members = Vec<(&'static str, String)>;

pub(crate) trait Trial: Clone + Send + Sync {
    fn subject(&self) -> Subject<'_>;

    /// The same for two cases only if a target cannot tell them apart.
    fn text(&self) -> String;

    /// Smaller cases, the boldest first. Their answers are proved, and may differ from this one's.
    fn candidates(&self, limits: &Limits) -> Box<dyn Iterator<Item = Self>>;

    /// What its saved file begins with.
    fn saved_members(&self) -> Members;

    /// The file of a certificate that the verifier accepts.
    fn certificate(&self, limits: &Limits) -> Result<String>;
}

impl Subject<'_> {
    pub(crate) fn is_bounded(self) -> bool {
        match self {
            Subject::Function(case) => case.is_bounded(),
            Subject::Automaton(case) => case.is_bounded(),
        }
    }

    pub(crate) fn answer(self) -> &'static str {
        if self.is_bounded() {
            "bounded"
        } else {
            "unbounded"
        }
    }

    pub(crate) fn family(self) -> &'static str {
        match self {
            Subject::Function(case) => case.family(),
            Subject::Automaton(case) => case.family(),
        }
    }
}
