//! Each lemma of the paper, on every short word, against evaluation on cyclic words.

use subcount_core::{Error, Limit, Limits};

use super::*;
use crate::naive;
use crate::shorthand::lemma::{Key, for_each_entry, outer_runs};
use crate::shorthand::{decide, normal_form};

const SHAPES: [(usize, usize); 4] = [(1, 4), (2, 7), (3, 4), (4, 3)];
const B: Letter = Letter::new(1);

fn each_short_word(test: impl Fn(usize, Word)) {
    for (rank, longest) in SHAPES {
        for word in words(rank, longest) {
            test(rank, word);
        }
    }
}

fn equals_count_of(word: Word, rank: usize, mut terms: Vec<Term>) -> bool {
    terms.push((word, -Number::ONE));
    is_bounded(rank, &terms)
}

fn sigma(x: Letter, k: usize, core: &[Letter], m: usize, y: Letter) -> Vec<Word> {
    let runs = (0..k).flat_map(|i| (0..m).map(move |j| (i, j)));
    runs.map(|(i, j)| [&[x], &vec![A; i][..], core, &vec![A; j], &[y]].concat())
        .collect()
}

/// The entries of a word as plain terms, where a wildcard runs over the letters other than
/// `skipped`.
fn entries_written_out(word: &[Letter], rank: usize, skipped: Letter) -> Vec<Term> {
    let symbols: Vec<u32> = word.iter().map(|letter| letter.index() as u32).collect();
    let choices = |end: Option<u32>| {
        letters(rank).filter(move |&x| end.map_or(x != skipped, |y| x == Letter::new(y)))
    };
    let mut terms = Vec::new();
    for_each_entry(&symbols, Some(0), |entry| {
        let pairs = choices(entry.left).flat_map(|x| choices(entry.right).map(move |y| (x, y)));
        let words: Vec<Word> = match entry.key {
            Key::Empty => vec![Word::new()],
            Key::Letters => choices(entry.left).map(|x| vec![x]).collect(),
            Key::Upsilon { k } => pairs
                .flat_map(|(x, y)| (1..k).flat_map(move |sum| sigma(x, sum, &[], 1, y)))
                .collect(),
            Key::Sigma { core, k, m } => {
                let core: Word = core.iter().copied().map(Letter::new).collect();
                pairs.flat_map(|(x, y)| sigma(x, k, &core, m, y)).collect()
            }
        };
        terms.extend(words.into_iter().map(|word| (word, entry.multiple.into())));
    });
    terms
}

#[test]
fn the_extension_relations_are_bounded() {
    each_short_word(|rank, u| {
        for left in [true, false] {
            let terms = relation(rank, &u[..u.len().min(5)], left, &Number::ONE);
            assert!(is_bounded(rank, &terms), "{u:?}");
            assert!(
                decide(&function(rank, &terms), &Limits::default())
                    .unwrap()
                    .is_bounded(),
                "{u:?}"
            );
        }
    });
}

#[test]
fn lemma_4_1_writes_each_word_in_the_standard_basis() {
    each_short_word(|rank, word| {
        let terms = naive::normal_form(
            &function(rank, &[(word.clone(), Number::ONE)]),
            &Limits::default(),
        )
        .unwrap();
        assert!(
            terms
                .iter()
                .all(|(word, _)| word.first() != Some(&A) && word.last() != Some(&A))
        );
        assert!(equals_count_of(word.clone(), rank, terms), "{word:?}");
    });
}

#[test]
fn lemma_4_7_holds_with_wildcards() {
    each_short_word(|rank, word| {
        assert!(
            equals_count_of(word.clone(), rank, entries_written_out(&word, rank, A)),
            "{word:?}"
        );
    });
}

#[test]
fn lemma_4_7_as_printed_fails_for_abb_on_the_cyclic_word_b() {
    assert_eq!(
        cyclic_value(&[(word("abb"), Number::ONE)], &[B]),
        Number::ZERO
    );
    assert_eq!(
        cyclic_value(&entries_written_out(&word("abb"), 2, A), &[B]),
        Number::ZERO
    );
    assert_eq!(
        cyclic_value(&entries_written_out(&word("abb"), 2, B), &[B]),
        Number::ONE
    );
}

#[test]
fn lemma_4_7_writes_each_word_in_the_shorthand_basis() {
    each_short_word(|rank, word| {
        let form = normal_form(
            &function(rank, &[(word.clone(), Number::ONE)]),
            &Limits::default(),
        )
        .unwrap();
        let is_in_lambda =
            |word: &Word| !word.contains(&B) && word.iter().skip(1).rev().skip(1).all(|&x| x == A);
        assert!(
            form.terms.iter().all(|term| is_in_lambda(&term.0)),
            "{word:?}"
        );
        let mut terms = form.terms;
        for sum in form.sigma {
            assert!(
                ![
                    sum.left,
                    sum.right,
                    sum.core[0],
                    sum.core[sum.core.len() - 1]
                ]
                .contains(&A)
            );
            assert!(sum.k > 0 && sum.m > 0);
            let words = sigma(sum.left, sum.k, &sum.core, sum.m, sum.right);
            terms.extend(
                words
                    .into_iter()
                    .map(|word| (word, sum.coefficient.clone())),
            );
        }
        assert!(equals_count_of(word.clone(), rank, terms), "{word:?}");
    });
}

#[test]
fn the_outer_runs_are_measured_across_strides() {
    const LENGTHS: [usize; 7] = [0, 1, 31, 32, 33, 64, 70];
    for (k, m) in LENGTHS.into_iter().flat_map(|k| LENGTHS.map(|m| (k, m))) {
        for core in [1, 40] {
            assert_eq!(
                outer_runs(
                    &[vec![0_u8; k], vec![1; core], vec![0; m]].concat(),
                    Some(0)
                ),
                (k, m)
            );
        }
    }
    assert_eq!(
        outer_runs(&[&[0_u8; 32][..], &[1; 64], &[0; 32]].concat(), Some(0)),
        (32, 32)
    );
}

#[test]
fn a_normal_form_is_refused_just_past_each_limit() {
    // [aaba] has four σ with a core of one letter. Then [b], [ba] and [aab] each become three
    // terms.
    let f = function(3, &[(word("aaba"), Number::ONE)]);
    for (limit, needed) in [
        (Limit::Terms, 4 + 3 * 3),
        (Limit::Letters, 4 + 3 * (1 + 2 + 3)),
    ] {
        assert!(
            normal_form(&f, &Limits::default().with(limit, needed)).is_ok(),
            "{limit}"
        );
        assert!(matches!(
            normal_form(&f, &Limits::default().with(limit, needed - 1)),
            Err(Error::Limit { .. })
        ));
    }
}
