//! The phrases that the reports on boundedness, range and growth share.

use subcount_automata::AutomatonWitness;
use subcount_core::number::decimal::{leading_digits, plainest};
use subcount_core::{Alphabet, Domain, Number};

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

/// `number` exactly, and after a long fraction its first digits too.
pub(super) fn readable(number: &Number) -> String {
    const LONG: usize = 9;
    let exact = plainest(number);
    if exact.len() <= LONG || !exact.contains('/') {
        return exact;
    }
    format!("{exact} (about {})", leading_digits(number))
}
