//! The general method for absolute boundedness, which never calls the checker. Each of its verdicts
//! comes with a proof.

pub(super) mod attempts;
pub(super) mod series;
pub(super) mod tropical;

use attempts::Attempts;
use subcount_core::{Limits, Number, Result};
use subcount_verify::automaton::Proof;

use crate::measure::decision::{Grounds, Ruling, RulingOutcome};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

pub(crate) fn decide(automaton: &Automaton, limits: &Limits) -> Result<Ruling> {
    let (useful, attempts) = (automaton.pruned(limits)?, &Attempts::new(limits));
    match automaton.semiring {
        Semiring::SumProduct => series::decide(&useful, attempts),
        Semiring::MinPlus => tropical::decide(&useful, Semiring::MinPlus, attempts),
        Semiring::MaxPlus => tropical::decide(&useful.negated(), Semiring::MaxPlus, attempts),
        Semiring::Boolean => {
            let reason = "a Boolean automaton takes only the values 0 and 1";
            let mut ruling = Ruling::new(
                RulingOutcome::Bounded,
                reason,
                Grounds::Proof(Proof::Boolean),
            );
            ruling.bound = Some(Number::ONE);
            Ok(ruling)
        }
    }
}
