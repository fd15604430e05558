//! Trades a method's witness for one that is easier to read, where that is cheap. People prefer
//! `ab` to `baaaaa`.

use subcount_core::group::reduced;
use subcount_core::{
    CountingFunction, Domain, Evaluator, Letter, Limits, Witness, Word, next_word,
};

/// The size of the largest function that gets a search.
const SMALL: usize = 20_000;
/// The most cycles that are tried from the shortest up, and the longest cycle whose letters are
/// dropped one by one.
const TRIES: usize = 1_000;
const TRIMMED: usize = 200;

/// The first cycle in shortlex order that is a witness, if it comes early. Otherwise `witness`,
/// with fewer letters.
pub(crate) fn shortened(
    witness: Witness,
    function: &CountingFunction,
    domain: &Domain,
    limits: &Limits,
) -> Witness {
    if !domain.is_monoid() && !domain.is_group() {
        return witness;
    }
    // In a free monoid or group, a cycle that can be repeated needs nothing round it.
    let mut best = Witness::new(witness.cycle, witness.slope);
    if function.size() > SMALL {
        return best;
    }
    // A limit that the verdict kept to must not take the verdict away.
    let Ok(evaluator) = Evaluator::new(function, limits) else {
        return best;
    };
    let as_witness = |cycle: Word| {
        let repeatable = domain.is_monoid() || reduced(&cycle, true) == cycle;
        let slope = repeatable
            .then(|| evaluator.cyclic_value(&cycle).ok())
            .flatten();
        slope
            .filter(|slope| !slope.is_zero())
            .map(|slope| Witness::new(cycle, slope))
    };
    let rank = domain.alphabet().rank();
    let cycles = std::iter::successors(Some(vec![Letter::new(0)]), |cycle| {
        Some(next_word(cycle.clone(), rank))
    });
    if let Some(first) = cycles
        .take(TRIES)
        .take_while(|cycle| cycle.len() <= best.cycle.len())
        .find_map(as_witness)
    {
        return first;
    }
    if best.cycle.len() <= TRIMMED {
        for position in (0..best.cycle.len()).rev() {
            best = as_witness([&best.cycle[..position], &best.cycle[position + 1..]].concat())
                .unwrap_or(best);
        }
    }
    best
}
