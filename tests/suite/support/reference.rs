//! Brute force, straight from the definitions.

use std::collections::BTreeMap;

use subcount::{Alphabet, CountingFunction, Domain, Letter, Number, Witness, Word};

use super::Small;

pub(crate) fn words(alphabet: &Alphabet, longest: usize) -> Vec<Word> {
    let mut all = vec![Word::new()];
    let mut done = 0;
    while let Some(word) = all.get(done).filter(|word| word.len() < longest).cloned() {
        all.extend(alphabet.letters().map(|x| [&word[..], &[x]].concat()));
        done += 1;
    }
    all
}

fn weighted(f: &CountingFunction, count: impl Fn(&[Letter]) -> usize) -> Number {
    f.terms().fold(Number::ZERO, |sum, (word, coefficient)| {
        sum + Number::from(count(&word)) * coefficient
    })
}

pub(crate) fn value(f: &CountingFunction, text: &[Letter]) -> Number {
    weighted(f, |word| {
        (0..=text.len())
            .filter(|&start| text[start..].starts_with(word))
            .count()
    })
}

pub(crate) fn cyclic_value(f: &CountingFunction, cycle: &[Letter]) -> Number {
    let occurs = |word: &[Letter], start| {
        word.iter()
            .zip(cycle.iter().cycle().skip(start))
            .all(|(x, y)| x == y)
    };
    weighted(f, |word| {
        (0..cycle.len())
            .filter(|&start| occurs(word, start))
            .count()
    })
}

/// The greatest value of `sign`·f, if there is one, by Bellman and Ford's method on the last
/// letters read.
fn supremum(f: &CountingFunction, sign: i32, small: &Small) -> Option<Number> {
    let sign = Number::from(sign);
    let mut best = BTreeMap::from([(Word::new(), value(f, &[]) * &sign)]);
    for round in 0.. {
        let before = best.clone();
        for (window, total) in &before {
            for mut word in f.alphabet().letters().map(|x| [&window[..], &[x]].concat()) {
                if !small
                    .forbidden
                    .iter()
                    .any(|subword| word.ends_with(subword))
                {
                    let offer = weighted(f, |term| word.ends_with(term).into()) * &sign + total;
                    word.drain(..word.len().saturating_sub(small.longest - 1));
                    best.entry(word)
                        .and_modify(|known| *known = offer.clone().max(known.clone()))
                        .or_insert(offer);
                }
            }
        }
        if best == before {
            break;
        } else if round > best.len() {
            return None;
        }
    }
    best.into_values().max()
}

pub(crate) fn range(f: &CountingFunction, small: &Small) -> [Option<Number>; 2] {
    [
        supremum(f, -1, small).map(|top| -top),
        supremum(f, 1, small),
    ]
}

pub(crate) fn is_bounded(f: &CountingFunction, small: &Small) -> bool {
    range(f, small).iter().all(Option::is_some)
}

pub(crate) fn assert_witness(f: &CountingFunction, domain: &Domain, witness: &Witness) {
    let pumped = |times: usize| {
        [
            witness.prefix.clone(),
            witness.cycle.repeat(times),
            witness.suffix.clone(),
        ]
        .concat()
    };
    let late = f.longest_word() + 1;
    assert!(
        !witness.slope.is_zero() && (0..late + 3).all(|times| domain.contains(&pumped(times))),
        "{f:?} {witness:?}"
    );
    assert_eq!(
        value(f, &pumped(late + 1)) - value(f, &pumped(late)),
        witness.slope,
        "{f:?} {witness:?}"
    );
    assert!(
        !domain.is_monoid() || witness.cycle.len() <= 2 * f.longest_word() + 2,
        "{f:?} {witness:?}"
    );
}
