//! The language of an automaton, as a domain.

use subcount_core::domain::{DEAD, Dfa, State, restricted};
use subcount_core::limits::require;
use subcount_core::{Domain, Limit, Limits, Result};

use crate::model::automaton::Automaton;

impl Automaton {
    /// The words over its alphabet on which it has a run, whatever its weights.
    ///
    /// # Errors
    /// If making it deterministic is past a limit.
    pub fn domain(&self, limits: &Limits) -> Result<Domain> {
        accepted_by(&Domain::monoid(&self.alphabet), self, ACCEPTED, limits)
    }
}

/// Whether `automaton` may have no value on some word. If not, it has one on every word.
pub fn may_lack_values(automaton: &Automaton) -> bool {
    !automaton.is_plainly_total()
}

/// Completes "the words …" for the language of an automaton.
pub const ACCEPTED: &str = "that the automaton accepts";

/// The words of `domain` on which `automaton` has a run, whatever its weights. `phrase` completes
/// "the words …".
pub fn accepted_by(
    domain: &Domain,
    automaton: &Automaton,
    phrase: &str,
    limits: &Limits,
) -> Result<Domain> {
    // The minimal automaton depends only on the language, and so do the witnesses and generated
    // cases that follow.
    let minimal = automaton
        .over(domain.alphabet(), limits)?
        .subset_automaton(limits)?
        .quotient(limits)?;
    let rank = domain.alphabet().rank();
    require(
        limits,
        Limit::Transitions,
        minimal.states().saturating_mul(rank),
        "the automaton of the domain",
    )?;
    let mut next = vec![DEAD; minimal.states() * rank];
    for step in &minimal.transitions {
        next[step.source * rank + step.letter.index()] = step.target as State;
    }
    let accepting = (0..minimal.states())
        .map(|state| minimal.final_weight(state).is_some())
        .collect();
    restricted(domain, &Dfa::trimmed(rank, next, accepting), phrase, limits)
}
