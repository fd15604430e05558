//! What every rule on automata uses to reject a certificate, or to report its work.

use crate::rejection::Rejection;
use crate::rules::Stop;

/// The name of the verifier's work, in the error for a limit.
pub(super) const CHECKING: &str = "checking the certificate";

/// The rejection for the rule that `docs/certificates.md` calls `rule`.
pub(super) fn broken(rule: &'static str, cause: impl Into<String>) -> Stop {
    Stop::Rejected(Rejection::AutomatonRule {
        rule,
        cause: cause.into(),
    })
}

/// The rejection for the rule `semiring`.
pub(super) fn other_semiring() -> Stop {
    broken(
        "semiring",
        "this kind of proof does not apply to the automaton's semiring",
    )
}

/// `rule!(name, holds, cause…)` returns the rejection for the rule `name` unless `holds` is true.
/// The cause is given as to `format!`.
macro_rules! rule {
    ($name:literal, $holds:expr, $($cause:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::automaton::checking::broken($name, format!($($cause)+)));
        }
    };
}
pub(super) use rule;
