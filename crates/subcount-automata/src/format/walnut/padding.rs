//! The last line of a count, which pads a number with zeros.
//!
//! What is counted may have more digits than the number n, so n needs zeros at its most significant
//! end. With M for the matrix of 0, and s states, Walnut always writes v := v·Mˢ. That is right if
//! the most significant digit comes first. For an `lsd` query it should be w := Mˢ·w, and the file
//! does not say which the query was. So both are tried:
//!
//! - A finite count is *settled* after s zeros: one more changes nothing.
//! - An `lsd` automaton still accepts after more zeros, so there M·w ≥ w in each entry. Likewise
//!   an `msd` automaton has v·M ≥ v, which decides if both ends settle.

use subcount_core::limits::Budget;
use subcount_core::{Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::model::automaton::Automaton;

const READ_AS_LSD: &str = "the last line only suits a finite count whose most significant digit \
     comes first, and this is none; it was read as the count of an `lsd` query, with the zeros after \
     the word, and is wrong if an `msd` count is infinite; `automaton convert` saves this reading";
const READ_AS_MSD: &str = "the matrices suit both an `msd` and an `lsd` query, and were read as \
     `msd`, as the last line has it; for `lsd` the values are wrong, and `automaton convert` saves \
     this reading";
const INFINITE: &str = "more zeros keep changing the values, so the count is infinite for some \
     number; the values are those of the file's last line, and no counts";

/// The initial vector after one zero for each state.
struct Padded {
    vector: Sparse<Number>,
    /// Whether it is not 0, and a further zero leaves it as it is.
    is_settled: bool,
}

/// Pads `count` with the letter `zero`, and returns the note on a doubt that remains.
pub(super) fn pad(
    count: &mut Automaton,
    zero: Letter,
    limits: &Limits,
) -> Result<Option<&'static str>> {
    // A state that is on no run, such as a sink, may grow without changing any value.
    let forwards = count.pruned(limits)?;
    if forwards.initial.is_empty() {
        return Ok(None);
    }
    let backwards = forwards.reversed(limits)?;
    let steps = &mut Budget::new(limits, Limit::Steps, "padding the count with zeros");
    let msd = padded(&forwards, zero, steps, limits)?;
    let mut lsd = None;
    if never_falls(&backwards, zero, steps, limits)? {
        lsd = Some(padded(&backwards, zero, steps, limits)?).filter(|lsd| lsd.is_settled);
    }
    let fits_msd =
        msd.is_settled && (lsd.is_none() || never_falls(&forwards, zero, steps, limits)?);
    let note = match (fits_msd, lsd) {
        (false, Some(lsd)) => {
            count.finals = lsd.vector;
            return Ok(Some(READ_AS_LSD));
        }
        (false, None) => Some(INFINITE),
        (true, Some(lsd)) if msd.vector != forwards.initial || lsd.vector != forwards.finals => {
            Some(READ_AS_MSD)
        }
        (true, _) => None,
    };
    count.initial = msd.vector;
    Ok(note)
}

fn padded(series: &Automaton, zero: Letter, steps: &mut Budget, limits: &Limits) -> Result<Padded> {
    let mut vector = series.initial.clone();
    let mut next = series.after(&vector, zero, steps, limits)?;
    for _ in 0..series.states() {
        if next == vector {
            break;
        }
        vector = next;
        next = series.after(&vector, zero, steps, limits)?;
    }
    let is_settled = next == vector && !vector.is_empty();
    Ok(Padded { vector, is_settled })
}

/// Whether no entry of the initial vector gets smaller with a zero.
fn never_falls(
    series: &Automaton,
    zero: Letter,
    steps: &mut Budget,
    limits: &Limits,
) -> Result<bool> {
    let next = series.after(&series.initial, zero, steps, limits)?;
    Ok(series.initial.iter().all(|(state, weight)| {
        let found = next.binary_search_by_key(state, |entry| entry.0);
        found.is_ok_and(|index| next[index].1 >= *weight)
    }))
}
