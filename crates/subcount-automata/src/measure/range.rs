//! The range of an automaton: from its counting function if it computes one, and else by the general
//! method of its semiring.

use std::sync::Arc;

use subcount_checker::{Checker, Range};
use subcount_core::error::invalid;
use subcount_core::{CountingFunction, Domain, Limits, Number, Result};
use subcount_verify::Rejection;
use subcount_verify::automaton::{Claims, MeasureCertificate, measure_certificate, verify_measure};

use crate::measure::counted::Counted;
use crate::measure::decision::{AutomatonWitness, Pump};
use crate::measure::extremes::{Extremes, Extremum, Found, RangeGrounds};
use crate::measure::general::attempts::Attempts;
use crate::measure::general::{series, tropical};
use crate::model::automaton::Automaton;
use crate::model::semiring::Semiring;

/// The least and the greatest value on the words of `domain`, to which `automaton` has been restricted.
pub fn extremes(automaton: &Automaton, domain: &Domain, limits: &Limits) -> Result<Extremes> {
    let (useful, attempts) = (automaton.pruned(limits)?, &Attempts::new(limits));
    let Found { summits, values } = if automaton.semiring.is_tropical() {
        tropical::range::find(&useful, attempts)?
    } else if let Some(found) = series::range::from_few_vectors(&useful, domain, attempts)? {
        found
    } else if automaton.semiring == Semiring::Boolean {
        series::range::of_language(&useful, domain, attempts)?
    } else if let Some(function) = on_all_words(automaton, domain, limits)? {
        return of_function(function, domain, limits);
    } else {
        series::range::find(&useful, domain, attempts)?
    };
    let is_settled = summits.iter().all(|summit| summit.is_settled());
    let [lowest, highest] = summits;
    let ((min, below), (max, above)) = (lowest.signed(&-Number::ONE), highest.signed(&Number::ONE));
    Ok(Extremes {
        min,
        max,
        values,
        limit: attempts.limit_to_raise().filter(|_| !is_settled),
        domain: domain.clone(),
        grounds: Arc::new(RangeGrounds::Sides([below, above])),
    })
}

/// The counting function of a sum-product automaton that has no domain.
fn on_all_words(
    automaton: &Automaton,
    domain: &Domain,
    limits: &Limits,
) -> Result<Option<CountingFunction>> {
    if automaton.semiring != Semiring::SumProduct || !domain.is_monoid() {
        return Ok(None);
    }
    automaton.modest_function(limits)
}

fn of_function(function: CountingFunction, domain: &Domain, limits: &Limits) -> Result<Extremes> {
    let range: Range = Checker::new(domain).with_limits(limits).range(&function)?;
    let [min, max] =
        [(&range.min, &range.min_rate), (&range.max, &range.max_rate)].map(|side| match side {
            (Some(extreme), _) => Extremum::Bounded {
                word: extreme.word.clone(),
                value: extreme.value.clone(),
                bound: extreme.value.clone(),
            },
            (None, Some(rate)) => Extremum::Unbounded(AutomatonWitness::Pump(Pump {
                slope: Some(&rate.value * &rate.cycle.len().into()),
                ..Pump::of([Vec::new(), rate.cycle.clone(), Vec::new()])
            })),
            (None, None) => Extremum::Empty,
        });
    Ok(Extremes {
        min,
        max,
        values: None,
        limit: None,
        domain: domain.clone(),
        grounds: Arc::new(RangeGrounds::Function(function, range)),
    })
}

/// A certificate for the `extremes` of `automaton`. The verifier has accepted it.
pub fn certify_extremes(
    automaton: &Automaton,
    extremes: &Extremes,
    limits: &Limits,
) -> Result<MeasureCertificate> {
    let domain = &extremes.domain;
    let sides = match &*extremes.grounds {
        RangeGrounds::Sides(sides) => sides.clone(),
        RangeGrounds::Function(function, range) => Counted::new(function, domain, limits)?
            .sides(range, &automaton.reductions_for_terms(limits)?)?,
    };
    accepted(automaton, domain, Claims::Range(sides), limits)
}

/// The certificate with these claims about `automaton`, if the verifier accepts it.
pub(super) fn accepted(
    automaton: &Automaton,
    domain: &Domain,
    claims: Claims,
    limits: &Limits,
) -> Result<MeasureCertificate> {
    let certificate = measure_certificate(domain, claims);
    match check_measure(automaton, domain, &certificate, limits)? {
        Ok(()) => Ok(certificate),
        Err(rejection) => Err(invalid(format!(
            "the proof of these numbers fails for this automaton: {rejection}"
        ))),
    }
}

/// Checks that `certificate` proves its numbers for `automaton`, which has been restricted to `domain`.
pub fn check_measure(
    automaton: &Automaton,
    domain: &Domain,
    certificate: &MeasureCertificate,
    limits: &Limits,
) -> Result<Result<(), Rejection>> {
    verify_measure(certificate, automaton.for_verifier(), domain, limits)
}
