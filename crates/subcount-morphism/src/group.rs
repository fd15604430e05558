//! The count of a reduced word u after an automorphism, one Nielsen move at a time.
//!
//! For the move a ↦ abᵏ, read a word as *markers*, the letters other than b and B, with a power of b
//! between each two. The move keeps the markers. It adds k to the exponent after each a, and takes k
//! from the exponent before each A. So the inner exponents of u just shift back.
//!
//! An end x·b^q of u asks for at least that power in the image, if q > 0. Let t = q − k if the marker
//! x is a, and else t = q. Before the move, the exponent must then be at least t, or at least t + k
//! if the next marker is A. Likewise with "at most" if q < 0. Words that are not reduced are dropped.
//!
//! | The end | becomes |
//! |---|---|
//! | q > 0 | x·(at least bᵗ) − Σ x·bᵉ·A, over t ≤ e < t + k |
//! | q < 0 | x·bᵗ + Σ x·bᵉ·A, over t < e ≤ t + k |
//!
//! Here "at least bᵗ" is bᵗ if t > 0, and else 1 − bᵗ⁻¹. The start of u is the end of its inverse.
//! So for k = 1 a term becomes at most four, and the function may grow exponentially with the moves.
//! Hartnick and Schweitzer proved that it stays a counting function.

use std::ops::Range;

use subcount_core::group::{inverse, inverse_word};
use subcount_core::limits::{Budget, require};
use subcount_core::number::Holding;
use subcount_core::{Letter, Limit, Limits, Number, Result, Term, Word, combine};

use crate::nielsen::{self, Move};

const WHAT: &str = "the function after the automorphism";

/// What follows a marker in a term: a power of b, and perhaps A.
#[derive(Clone, Copy)]
struct End {
    exponent: isize,
    has_inverse: bool,
    sign: isize,
}

/// Takes a word with its multiplicity.
type Sink<'a> = dyn FnMut(Word, isize) -> Result<()> + 'a;

/// No word of `terms` is empty. `images` has a reduced word for each letter.
pub(crate) fn after_automorphism(
    mut terms: Vec<Term>,
    images: Vec<Word>,
    limits: &Limits,
) -> Result<Vec<Term>> {
    let factors = nielsen::factorise(images, limits)?;
    let mut preimages = factors.permutation.clone();
    for (letter, image) in (0..).map(Letter::new).zip(factors.permutation) {
        preimages[image.index()] = letter;
    }
    // A word that is not reduced never occurs.
    terms.retain(|(word, _)| word.windows(2).all(|pair| pair[0] != inverse(pair[1])));
    for letter in terms.iter_mut().flat_map(|(word, _)| word) {
        *letter = preimages[letter.index()];
    }
    terms = combine(terms, limits)?;
    // This counts the letters of every move, so that it bounds the time too.
    let mut letters = Budget::new(limits, Limit::Letters, WHAT);
    for step in factors.moves {
        let mut count = Budget::new(limits, Limit::Terms, WHAT);
        let mut holding = Holding::new(limits, WHAT);
        let mut moved = Vec::new();
        for (word, coefficient) in terms {
            // Each a or A may bring k letters, and one word of those must fit before it is written.
            let shifted = word
                .iter()
                .filter(|&&letter| letter == step.a || letter == inverse(step.a));
            let longest = shifted.count().saturating_mul(step.k.unsigned_abs());
            require(limits, Limit::Letters, longest, WHAT)?;
            step.pull_back(&word, &mut |word, multiplicity| {
                count.spend(1)?;
                letters.spend(word.len())?;
                moved.push((
                    word,
                    holding.kept(Number::from(multiplicity as i64) * &coefficient)?,
                ));
                Ok(())
            })?;
        }
        terms = combine(moved, limits)?;
    }
    Ok(terms)
}

impl Move {
    /// Gives `sink` the terms of `[word]` after this move.
    fn pull_back(self, word: &[Letter], sink: &mut Sink<'_>) -> Result<()> {
        let length = word.len() as isize;
        if word.iter().any(|&letter| self.is_marker(letter)) {
            self.pull_back_with_marker(word, sink)
        } else if word[0] == self.b {
            self.pull_back_power(length, sink)
        } else {
            self.pull_back_power(length, &mut |word, count| sink(inverse_word(&word), count))
        }
    }

    fn pull_back_with_marker(self, word: &[Letter], sink: &mut Sink<'_>) -> Result<()> {
        let markers: Vec<Letter> = word
            .iter()
            .copied()
            .filter(|&letter| self.is_marker(letter))
            .collect();
        // Those before the first marker, between each two, and after the last.
        let exponents: Vec<isize> = word
            .split(|&letter| self.is_marker(letter))
            .map(|run| match run.first() {
                Some(&letter) if letter != self.b => -(run.len() as isize),
                _ => run.len() as isize,
            })
            .collect();
        let mut core = vec![markers[0]];
        for (pair, exponent) in markers.windows(2).zip(&exponents[1..]) {
            let shifts = isize::from(pair[0] == self.a) - isize::from(pair[1] == inverse(self.a));
            core.extend(self.power(exponent - shifts * self.k));
            core.push(pair[1]);
        }
        for start in self.ends(inverse(markers[0]), -exponents[0]) {
            let before = inverse_word(&self.spelled(start));
            for end in self.ends(markers[markers.len() - 1], exponents[markers.len()]) {
                sink(
                    [&before[..], &core, &self.spelled(end)].concat(),
                    start.sign * end.sign,
                )?;
            }
        }
        Ok(())
    }

    /// A run bᵉ has g(e) = max(0, e − q + 1) occurrences of b^q. It gains g(e + k) − g(e) after an a,
    /// and loses g(e) − g(e − k) before an A. A run with both keeps its length, so the second
    /// difference of g is taken off again there.
    fn pull_back_power(self, q: isize, sink: &mut Sink<'_>) -> Result<()> {
        let Move { a, k, .. } = self;
        sink(self.power(q).collect(), 1)?;
        for step in 0..k {
            for end in at_least(q - 1 - step) {
                sink([vec![a], self.spelled(end)].concat(), end.sign)?;
            }
            sink(self.spelled(before_inverse(q + step, 1)), -1)?;
        }
        for exponent in (q - k..q - 1 + k).filter(|&exponent| exponent != 0) {
            let word = [vec![a], self.spelled(before_inverse(exponent, 1))].concat();
            sink(word, (exponent - (q - 1)).abs() - k)?;
        }
        Ok(())
    }

    /// What follows `marker` in place of its power `q`, by the table above.
    fn ends(self, marker: Letter, q: isize) -> impl Iterator<Item = End> {
        let t = if marker == self.a { q - self.k } else { q };
        let (open, before_inverses, sign): (Vec<End>, Range<isize>, isize) = match q.signum() {
            0 => (vec![open(0, 1)], 0..0, 0),
            1 => (at_least(t), t..t + self.k, -1),
            _ => (vec![open(t, 1)], t + 1..t + self.k + 1, 1),
        };
        let reduced = before_inverses.filter(move |&exponent| exponent != 0 || marker != self.a);
        open.into_iter()
            .chain(reduced.map(move |exponent| before_inverse(exponent, sign)))
    }

    fn spelled(self, end: End) -> Word {
        let last = end.has_inverse.then(|| inverse(self.a));
        self.power(end.exponent).chain(last).collect()
    }

    fn is_marker(self, letter: Letter) -> bool {
        letter != self.b && letter != inverse(self.b)
    }

    fn power(self, exponent: isize) -> impl Iterator<Item = Letter> {
        let letter = if exponent < 0 {
            inverse(self.b)
        } else {
            self.b
        };
        std::iter::repeat_n(letter, exponent.unsigned_abs())
    }
}

fn open(exponent: isize, sign: isize) -> End {
    End {
        exponent,
        has_inverse: false,
        sign,
    }
}

fn before_inverse(exponent: isize, sign: isize) -> End {
    End {
        exponent,
        has_inverse: true,
        sign,
    }
}

/// The ends that count the runs whose exponent is at least `t`.
fn at_least(t: isize) -> Vec<End> {
    if t > 0 {
        vec![open(t, 1)]
    } else {
        vec![open(0, 1), open(t - 1, -1)]
    }
}
