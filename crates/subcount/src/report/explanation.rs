//! What the text adds to the verdict *bounded*. It costs more than the verdict, so only a small
//! function gets it.

use subcount_checker::Checker;
use subcount_core::limits::capped;
use subcount_core::{CountingFunction, Domain, FormalSum, Limit, Limits, brief};

use super::subject::Subject;

/// The size of the largest function that is explained.
const SMALL: usize = 3_000;

/// What one more letter in the alphabet would do to a bounded function.
pub(super) enum FurtherLetter {
    ChangesNothing,
    MakesUnbounded,
    MayChangeAnswer,
}

impl FurtherLetter {
    /// With a new letter z, and u a shortest word of f, the value on the cyclic word zu is the
    /// coefficient of u. So only 0 stays bounded. That fails if the domain lacks zu, or if f
    /// `has_tests`, whose terms grow with the alphabet.
    pub(super) fn of(
        function: &CountingFunction,
        domain: &Domain,
        has_tests: bool,
        limits: &Limits,
    ) -> FurtherLetter {
        let is_free = domain.is_monoid() || domain.is_group();
        if has_tests || !is_free || function.size() > SMALL {
            return FurtherLetter::MayChangeAnswer;
        }
        match function.combined(limits) {
            Ok(combined) if combined.size() == 0 => FurtherLetter::ChangesNothing,
            Ok(_) => FurtherLetter::MakesUnbounded,
            Err(_) => FurtherLetter::MayChangeAnswer,
        }
    }
}

/// The sum of tests and the exact bounds, where they are cheap to find and short to read.
pub(super) fn explain_bound(subject: &Subject, domain: &Domain, limits: &Limits) -> Option<String> {
    let (function, name) = (&subject.function, subject.name());
    if function.size() > SMALL {
        return None;
    }
    let checker = Checker::new(domain).with_limits(&cheap(limits));
    let range = checker.range(function).ok()?;
    let (min, max) = (range.min?.value.to_string(), range.max?.value.to_string());
    if brief(&min) != min || brief(&max) != max {
        return None;
    }
    let bounds = format!("{min} <= {name} <= {max}");
    Some(match short_sum_of_tests(function, &checker) {
        Some(sum) if sum == "0" => format!("{name} = 0"),
        Some(sum) => format!("{name} = {sum}, so {bounds}"),
        None => bounds,
    })
}

fn cheap(limits: &Limits) -> Limits {
    let caps = [
        (Limit::States, 100_000),
        (Limit::Transitions, 500_000),
        (Limit::Steps, 10_000_000),
        (Limit::Digits, 200),
    ];
    let mut cheap = limits.clone();
    for (limit, cap) in caps {
        cheap = capped(&cheap, limit, cap);
    }
    cheap
}

fn short_sum_of_tests(function: &CountingFunction, checker: &Checker) -> Option<String> {
    const MOST_TESTS: usize = 16;
    let certificate = checker.certify(function).ok()?;
    let (starts, ends) = certificate.tests()?;
    if starts.len() + ends.len() > MOST_TESTS {
        return None;
    }
    let mut sum = FormalSum::new(function.alphabet());
    for (side, tests) in [("ends", ends), ("starts", starts)] {
        for (word, coefficient) in tests {
            sum.push(coefficient, side, word);
        }
    }
    Some(sum.to_string())
}
