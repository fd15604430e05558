//! What the tests of the shorthand algorithm share: words, relations, and evaluation by plain
//! counting.

mod lemmas;
mod parts;
mod paths;

use subcount_core::{Alphabet, CountingFunction, Letter, Number, Term, Word, next_word};

use super::coordinate::A;

fn function(rank: usize, terms: &[Term]) -> CountingFunction {
    let alphabet = Alphabet::new((0..rank).map(|index| format!("x_{index}"))).unwrap();
    CountingFunction::new(&alphabet, terms.iter().cloned()).unwrap()
}

fn word(text: &str) -> Word {
    text.bytes()
        .map(|byte| Letter::new((byte - b'a').into()))
        .collect()
}

fn words(rank: usize, longest: usize) -> impl Iterator<Item = Word> {
    std::iter::successors(Some(Word::new()), move |word| {
        Some(next_word(word.clone(), rank))
    })
    .take_while(move |word| word.len() <= longest)
}

fn letters(rank: usize) -> impl Iterator<Item = Letter> + Clone {
    (0..rank as u32).map(Letter::new)
}

/// The paper's l_u or r_u, times `coefficient`.
fn relation(rank: usize, u: &[Letter], left: bool, coefficient: &Number) -> Vec<Term> {
    let extended = letters(rank).map(|x| {
        (
            if left {
                [&[x], u].concat()
            } else {
                [u, &[x]].concat()
            },
            -coefficient,
        )
    });
    extended
        .chain([(u.to_vec(), coefficient.clone())])
        .collect()
}

fn cyclic_value(terms: &[Term], cycle: &[Letter]) -> Number {
    let longest = terms.iter().map(|term| term.0.len()).max().unwrap_or(0);
    let text = cycle.repeat(longest / cycle.len() + 2);
    let count = |word: &Word| {
        (0..cycle.len())
            .filter(|&start| text[start..].starts_with(word))
            .count()
    };
    terms.iter().fold(Number::ZERO, |sum, (word, coefficient)| {
        sum + Number::from(count(word)) * coefficient
    })
}

/// The cyclic words a^L·u with |u| ≤ L decide it, where L is the longest word.
fn is_bounded(rank: usize, terms: &[Term]) -> bool {
    let limits = Default::default();
    let function = function(rank, terms).combined(&limits).unwrap();
    let (longest, evaluator) = (
        function.longest_word(),
        subcount_core::Evaluator::new(&function, &limits).unwrap(),
    );
    words(rank, longest).all(|u| {
        evaluator
            .cyclic_value(&[vec![A; longest + 1], u].concat())
            .unwrap()
            .is_zero()
    })
}
