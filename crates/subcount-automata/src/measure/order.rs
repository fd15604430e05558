//! The order of growth of an automaton over ℚ, its certificate, and what it says about numbers.

use std::sync::Arc;

use subcount_core::error::invalid;
use subcount_core::word_family::one_loop;
use subcount_core::{Domain, Limits, Number, Result};
use subcount_verify::automaton::{Claims, MeasureCertificate, Order, Proof};

use crate::measure::decision::RulingOutcome;
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series;
use crate::measure::growth::{Growth, GrowthGrounds, GrowthOutcome};
use crate::measure::range::accepted;
use crate::measure::rounding::power;
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// The growth of `automaton`. The ends of a rate differ by at most `error` times the upper one, unless a
/// limit ends the search.
pub fn growth(automaton: &Automaton, error: &Number, limits: &Limits) -> Result<Growth> {
    if automaton.semiring != Semiring::SumProduct {
        return Err(invalid(format!(
            "growth is for sum-product automata, and this one is {}; its values grow at most linearly, \
             and `automaton bounded` tells whether they grow at all",
            automaton.semiring
        )));
    }
    if !(power(10, -100)..Number::ONE).contains(error) {
        return Err(invalid("--error is at least 1e-100, and less than 1"));
    }
    let ruling = automaton.ruling(limits)?;
    let outcome = match (ruling.outcome(), &ruling.pump) {
        (RulingOutcome::Bounded, _) => GrowthOutcome::Bounded {
            bound: ruling.bound().cloned(),
        },
        (_, Some(pump)) if ruling.by_checker => GrowthOutcome::Polynomial {
            degree: 1..=1,
            family: one_loop([&pump.prefix, &pump.cycle, &pump.suffix]),
        },
        _ => {
            return series::order::find(
                &automaton.pruned(limits)?,
                &ruling,
                error,
                &Attempts::new(limits),
            );
        }
    };
    Ok(Growth {
        outcome,
        limit: None,
        grounds: Arc::new(GrowthGrounds::Ruling(ruling)),
    })
}

/// A certificate for the `growth` of `automaton`. The verifier has accepted it.
pub fn certify_growth(
    automaton: &Automaton,
    growth: &Growth,
    limits: &Limits,
) -> Result<MeasureCertificate> {
    let orders = match &*growth.grounds {
        GrowthGrounds::Orders(orders) => orders.clone(),
        GrowthGrounds::Ruling(ruling) => {
            let Proof::Rational(reductions, proof) = automaton.proof_of(ruling, limits)? else {
                return Err(invalid("growth is for sum-product automata"));
            };
            let degree = u64::from(ruling.witness().is_some());
            let order = Order {
                rate: Number::ONE,
                degree,
                reductions,
                proof,
            };
            [(degree > 0).then(|| order.clone()), Some(order)]
        }
    };
    accepted(
        automaton,
        &Domain::monoid(&automaton.alphabet),
        Claims::Growth(orders),
        limits,
    )
}
