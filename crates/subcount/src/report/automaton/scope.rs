//! The phrases that the reports on boundedness, range and growth share.

use subcount_automata::AutomatonWitness;
use subcount_core::number::to_parts;
use subcount_core::{Alphabet, BigInt, Domain, Number, brief};

use crate::report::phrases;

/// The words that an answer is about, to follow its first word. Only those with a run count if
/// `may_lack_values`.
pub(super) fn scope(alphabet: &Alphabet, domain: Option<&Domain>, may_lack_values: bool) -> String {
    match (domain, may_lack_values) {
        (Some(domain), true) => format!("on {domain}, where it has a run, over {alphabet}"),
        (Some(domain), false) => format!("on {domain}, over {alphabet}"),
        (None, true) => format!("on the words that it accepts, over {alphabet}"),
        (None, false) => format!("over {alphabet}"),
    }
}

/// The words of `witness`, and the slope if it has one.
pub(super) fn growing_words(alphabet: &Alphabet, witness: &AutomatonWitness) -> Option<String> {
    let Some(pump) = witness.pump() else {
        return Some(phrases::family(alphabet, witness.family()?));
    };
    let words = phrases::pumped(alphabet, [&pump.prefix, &pump.cycle, &pump.suffix]);
    Some(match &pump.slope {
        Some(slope) => format!("{words}, with the slope {slope}"),
        None => words,
    })
}

/// `number` as a decimal if that is exact and easier to read, and else as a fraction. A long fraction is
/// followed by its first digits.
pub(super) fn readable(number: &Number) -> String {
    const MOST_PLACES: u32 = 120;
    const SHOWN_PLACES: u32 = 9;
    let (numerator, denominator) = to_parts(number);
    let decimal = |places: u32| {
        let digits = (numerator.magnitude() * BigInt::from(10).pow(places).magnitude()
            / denominator.magnitude())
        .to_string();
        let digits = format!("{digits:0>width$}", width = places as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places as usize);
        format!(
            "{}{whole}.{fraction}",
            if number.is_negative() { "-" } else { "" }
        )
    };
    let fraction = number.to_string();
    if number.is_integer() || fraction.len() <= 5 {
        return fraction;
    }
    let is_exact = |places: &u32| BigInt::from(10).pow(*places) % &denominator == BigInt::ZERO;
    match (1..=MOST_PLACES)
        .find(is_exact)
        .map(decimal)
        .filter(|decimal| decimal.len() <= fraction.len())
    {
        Some(decimal) => decimal,
        None if fraction.len() <= 9 => fraction,
        None => format!("{} ({}…)", brief(&fraction), brief(&decimal(SHOWN_PLACES))),
    }
}
