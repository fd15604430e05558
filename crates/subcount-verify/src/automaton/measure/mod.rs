//! The rules for the certificates of ranges and of growth.
//!
//! Every rule on a range is stated for the maximum. The minimum is the maximum of the negated subject.

mod file;
mod function;

pub use file::is_about_measure;
use subcount_core::domain::require_alphabet;
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Domain, Limits, Number, Result, Word};

use super::checking::{other_semiring, rule};
use super::claims::{Ascent, Ceiling, Claims, MeasureCertificate, Order, Side};
use super::proof::{Proof, Tropical};
use super::weighted::{Kind, Weighted};
use super::{rational, tropical};
use crate::rejection::Rejection;
use crate::rules::{Checked, Claim, outcome};

/// Checks that `certificate` proves its numbers for `function` on `domain`.
pub fn verify_function_range(
    certificate: &MeasureCertificate,
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Result<Result<(), Rejection>> {
    require_alphabet(domain, function.alphabet())?;
    let Claims::FunctionRange(sides, rates) = &certificate.claims else {
        return Err(invalid(
            "this certificate is about an automaton; `subcount automaton verify` checks it",
        ));
    };
    let check = || {
        let claim = Claim::new(&certificate.domain, function, domain, limits)?;
        function::check(claim, sides, rates)
    };
    outcome(check())
}

/// Checks that `certificate` proves its numbers for `automaton`, which has been restricted to `domain`.
pub fn verify_measure(
    certificate: &MeasureCertificate,
    automaton: Weighted,
    domain: &Domain,
    limits: &Limits,
) -> Result<Result<(), Rejection>> {
    require_alphabet(domain, &automaton.alphabet)?;
    let prepared = || automaton.prepared(certificate.alphabet());
    outcome(match &certificate.claims {
        Claims::FunctionRange(..) => {
            return Err(invalid(
                "this certificate is about a counting function; `subcount verify` checks it",
            ));
        }
        Claims::Growth(orders) => {
            prepared().and_then(|automaton| growth(&automaton, orders, limits))
        }
        Claims::Range(sides) => prepared().and_then(|automaton| {
            let nothing = CountingFunction::new::<Word>(domain.alphabet(), [])?;
            Claim::new(&certificate.domain, &nothing, domain, limits)?;
            range(&automaton, sides, &certificate.domain, limits)
        }),
    })
}

fn growth(automaton: &Weighted, [lower, upper]: &[Option<Order>; 2], limits: &Limits) -> Checked {
    if automaton.kind != Kind::SumProduct {
        return Err(other_semiring());
    }
    if let Some(order) = lower {
        rational::check_order(automaton.clone(), order, limits)?.require_at_least(order.degree)?;
    }
    if let Some(order) = upper {
        rational::check_order(automaton.clone(), order, limits)?.require_at_most(order.degree)?;
    }
    Ok(())
}

fn range(
    automaton: &Weighted,
    sides: &[Option<Side>; 2],
    domain: &Domain,
    limits: &Limits,
) -> Checked {
    for (side, is_minimum) in sides.iter().zip([true, false]) {
        if let Some(Side::Unknown(word, value) | Side::Bounded { word, value, .. }) = side {
            rule!(
                "value",
                domain.contains(word) && value_on(automaton, word, limits)?.as_ref() == Some(value),
                "a word is not in the domain, or does not have the value that is claimed"
            );
        }
        let subject = || {
            if is_minimum {
                negated(automaton.clone())
            } else {
                automaton.clone()
            }
        };
        match side {
            Some(Side::Bounded { bound, proof, .. }) => {
                let bound = if is_minimum { -bound } else { bound.clone() };
                if automaton.kind == Kind::Boolean {
                    boolean(proof, &bound, is_minimum)?;
                }
                below(subject(), proof, &bound, domain, limits)?;
            }
            Some(Side::Unbounded(proof)) => unbounded_above(subject(), proof, domain, limits)?,
            Some(Side::Unknown(..)) | None => {}
        }
    }
    Ok(())
}

fn value_on(automaton: &Weighted, word: &Word, limits: &Limits) -> Checked<Option<Number>> {
    match automaton.kind {
        Kind::SumProduct => rational::value(automaton, word, limits).map(Some),
        Kind::MinPlus | Kind::MaxPlus => tropical::value(automaton, word, limits),
        Kind::Boolean => Ok(Some(
            u32::from(tropical::value(automaton, word, limits)?.is_some()).into(),
        )),
    }
}

fn negated(mut automaton: Weighted) -> Weighted {
    let mut weights: Vec<&mut Number> = automaton
        .finals
        .iter_mut()
        .map(|(_, weight)| weight)
        .collect();
    if matches!(automaton.kind, Kind::MinPlus | Kind::MaxPlus) {
        weights.extend(automaton.initial.iter_mut().map(|(_, weight)| weight));
        weights.extend(automaton.edges.iter_mut().map(|edge| &mut edge.weight));
    }
    for weight in weights {
        *weight = -&*weight;
    }
    automaton.kind = match automaton.kind {
        Kind::MinPlus => Kind::MaxPlus,
        Kind::MaxPlus => Kind::MinPlus,
        other => other,
    };
    automaton
}

/// A value is 0 or 1. A table is about the number of runs, which is at least the value, and is positive
/// only where the value is 1.
fn boolean(proof: &Ceiling, bound: &Number, is_minimum: bool) -> Checked {
    let least = match proof {
        Ceiling::Boolean => i32::from(!is_minimum),
        _ => -1,
    };
    rule!(
        "boolean",
        *bound >= least.into(),
        "this bound does not follow from values of 0 and 1"
    );
    Ok(())
}

fn below(
    automaton: Weighted,
    proof: &Ceiling,
    bound: &Number,
    domain: &Domain,
    limits: &Limits,
) -> Checked {
    match (proof, automaton.kind) {
        (Ceiling::Boolean, Kind::Boolean) => Ok(()),
        (Ceiling::Table(table), Kind::SumProduct | Kind::Boolean) => {
            rational::below(automaton, table, bound, domain, limits)
        }
        (Ceiling::Potentials(reductions, nodes), Kind::SumProduct) => {
            let function = rational::counted(automaton, reductions, limits)?;
            function::below(&function::claim(&function, domain, limits), nodes, bound)
        }
        (Ceiling::Runs(potential), Kind::MinPlus | Kind::MaxPlus) => {
            tropical::below_by_runs(&automaton, potential, bound, limits)
        }
        (Ceiling::Costs(entries), Kind::MinPlus) => {
            tropical::below_by_costs(&automaton, entries, bound, limits)
        }
        _ => Err(other_semiring()),
    }
}

fn unbounded_above(
    automaton: Weighted,
    proof: &Ascent,
    domain: &Domain,
    limits: &Limits,
) -> Checked {
    match (proof, automaton.kind) {
        (Ascent::Slope(reductions, words), Kind::SumProduct) => {
            let function = rational::counted(automaton, reductions, limits)?;
            function::slope(&function::claim(&function, domain, limits), words)
        }
        (Ascent::Unbounded(Proof::Rational(reductions, proof)), Kind::SumProduct) => {
            rational::unbounded_above(automaton, reductions, proof, limits)
        }
        (Ascent::Rising(lasso), Kind::MinPlus) => tropical::rising(&automaton, lasso, limits),
        (Ascent::Unbounded(Proof::NegativeCycle(lasso)), Kind::MaxPlus) => {
            tropical::negative_cycle(automaton, lasso, limits)
        }
        // The levelling gives the values a lower bound.
        (
            Ascent::Unbounded(Proof::Tropical(
                levelling,
                proof @ (Tropical::NoFreeCycle(_) | Tropical::Loop(_) | Tropical::Family(_)),
            )),
            Kind::MinPlus,
        ) => tropical::check(automaton, levelling, proof, limits),
        _ => Err(other_semiring()),
    }
}
