//! The count of a reduced word u after an automorphism, one Nielsen move at a time.
//!
//! For the move a ↦ ab, read a word as *markers*, the letters other than b and B, with a power of b
//! between each two. The move keeps the markers. It adds 1 to the exponent after each a, and takes 1
//! from the exponent before each A. So the inner exponents of u just shift back.
//!
//! A power at the end of u asks for at least that power in the image. How much that is before the
//! move depends on whether the next marker is A. With t = q − 1 if the last marker x is a, and else
//! t = q:
//!
//! | The end x·b^q of u | becomes |
//! |---|---|
//! | q > 0 and t > 0 | x·bᵗ − x·bᵗ·A |
//! | ab, where t = 0 | a − a·B |
//! | q < 0 | x·bᵗ + x·bᵗ⁺¹·A |
//!
//! The start of u is the end of its inverse. A term thus becomes at most four, and the function may
//! grow exponentially with the moves. Hartnick and Schweitzer proved that it stays a counting
//! function.

use subcount_core::group::{inverse, inverse_word};
use subcount_core::limits::Budget;
use subcount_core::number::Holding;
use subcount_core::{Letter, Limit, Limits, Result, Term, Word, combine};

use crate::nielsen::{self, Move};

const WHAT: &str = "the function after the automorphism";

/// A word with the coefficient 1 or −1.
struct Signed {
    word: Word,
    is_negative: bool,
}

fn plus(word: Word) -> Signed {
    Signed {
        word,
        is_negative: false,
    }
}

fn minus(word: Word) -> Signed {
    Signed {
        word,
        is_negative: true,
    }
}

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
        let (mut count, mut holding) = (
            Budget::new(limits, Limit::Terms, WHAT),
            Holding::new(limits, WHAT),
        );
        let mut moved = Vec::new();
        for (word, coefficient) in terms {
            for Signed { word, is_negative } in step.pulled_back(&word) {
                count.spend(1)?;
                letters.spend(word.len())?;
                let signed = if is_negative {
                    -&coefficient
                } else {
                    coefficient.clone()
                };
                moved.push((word, holding.kept(signed)?));
            }
        }
        terms = combine(moved, limits)?;
    }
    Ok(terms)
}

impl Move {
    /// The terms of `[word]` after this move.
    fn pulled_back(self, word: &[Letter]) -> Vec<Signed> {
        let Move { a, b } = self;
        if word.iter().any(|&letter| self.is_marker(letter)) {
            return self.pulled_back_with_marker(word);
        }
        // A run of b gains an occurrence of b^q after an a, and loses one before an A.
        let power = vec![b; word.len()];
        let mut terms = self.pulled_back_with_marker(&[&[a], &power[..]].concat());
        terms.extend([minus([&power[..], &[inverse(a)]].concat()), plus(power)]);
        if word[0] != b {
            for term in &mut terms {
                term.word = inverse_word(&term.word);
            }
        }
        terms
    }

    fn pulled_back_with_marker(self, word: &[Letter]) -> Vec<Signed> {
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
            let shift = isize::from(pair[0] == self.a) - isize::from(pair[1] == inverse(self.a));
            core.extend(self.power(exponent - shift));
            core.push(pair[1]);
        }
        let ends = self.ends(markers[markers.len() - 1], exponents[markers.len()]);
        let mut terms = Vec::new();
        for start in self.ends(inverse(markers[0]), -exponents[0]) {
            for end in &ends {
                terms.push(Signed {
                    word: [&inverse_word(&start.word)[..], &core, &end.word].concat(),
                    is_negative: start.is_negative != end.is_negative,
                });
            }
        }
        terms
    }

    /// What follows `marker` in place of the last power, by the table above.
    fn ends(self, marker: Letter, exponent: isize) -> Vec<Signed> {
        let before_inverse =
            |exponent: isize| [self.power(exponent), vec![inverse(self.a)]].concat();
        match exponent - isize::from(marker == self.a) {
            _ if exponent == 0 => vec![plus(Word::new())],
            0 => vec![plus(Word::new()), minus(self.power(-1))],
            t if t > 0 => vec![plus(self.power(t)), minus(before_inverse(t))],
            t => vec![plus(self.power(t)), plus(before_inverse(t + 1))],
        }
    }

    fn is_marker(self, letter: Letter) -> bool {
        letter != self.b && letter != inverse(self.b)
    }

    fn power(self, exponent: isize) -> Word {
        let letter = if exponent < 0 {
            inverse(self.b)
        } else {
            self.b
        };
        vec![letter; exponent.unsigned_abs()]
    }
}
