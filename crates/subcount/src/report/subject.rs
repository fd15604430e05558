//! The one function whose boundedness answers `check`, `equiv` or `equiv --cohomologous`.

use subcount_core::{CountingFunction, Term};

use super::phrases;

/// f or f − g, less its homomorphism h if one is allowed.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub(crate) function: CountingFunction,
    pub(crate) is_difference: bool,
    /// The values of h on the generators, without the zeros.
    pub(crate) homomorphism: Option<Vec<Term>>,
}

impl Subject {
    /// What the text calls it.
    pub(super) fn name(&self) -> &'static str {
        match (self.is_difference, self.homomorphism.is_some()) {
            (false, false) => "f",
            (false, true) => "f - h",
            (true, false) => "f - g",
            (true, true) => "f - g - h",
        }
    }

    /// The verdict on the question, if this function is `bounded`.
    pub(crate) fn verdict_name(&self, bounded: bool) -> &'static str {
        match (self.is_difference, bounded) {
            (false, _) => phrases::boundedness(bounded),
            (true, true) => "equivalent",
            (true, false) => "inequivalent",
        }
    }
}
