//! The infinity that is the zero of min-plus or of max-plus, as people type it.

use subcount_core::read::Fault;

use crate::model::semiring::Semiring;

/// The first spelling that matches is taken, so `infinity` is listed before its prefix `inf`.
const SPELLINGS: [&str; 7] = ["infinity", "Infinity", "inf", "Inf", "oo", "∞", "\\infty"];

pub(super) fn is_infinity(name: &str) -> bool {
    SPELLINGS.contains(&name)
}

/// The spelling of the semiring's zero.
pub(super) fn zero(semiring: Semiring) -> &'static str {
    match semiring {
        Semiring::MinPlus => "inf",
        Semiring::MaxPlus => "-inf",
        Semiring::SumProduct | Semiring::Boolean => "0",
    }
}

/// Takes an infinity with its sign, if one comes next. It is a fault unless it is the zero of
/// `semiring`.
pub(super) fn take_zero(rest: &mut &str, semiring: Semiring) -> Result<bool, Fault> {
    let start = *rest;
    let negated = start.strip_prefix(['-', '−']);
    let unsigned = negated
        .or(start.strip_prefix('+'))
        .unwrap_or(start)
        .trim_start();
    let Some(after) = SPELLINGS
        .iter()
        .find_map(|name| unsigned.strip_prefix(name))
    else {
        return Ok(false);
    };
    if after.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\'')) {
        return Ok(false);
    }
    match (semiring, negated) {
        (Semiring::MinPlus, None) | (Semiring::MaxPlus, Some(_)) => {
            *rest = after;
            Ok(true)
        }
        (Semiring::MinPlus | Semiring::MaxPlus, _) => Err(Fault::new(
            start,
            format!("the only infinity in {semiring} is {}", zero(semiring)),
        )),
        _ => Err(Fault::new(
            start,
            format!("{semiring} has no infinity; min-plus has inf, and max-plus has -inf"),
        )),
    }
}
