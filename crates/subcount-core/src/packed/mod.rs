//! Terms with short words on two to four letters, in 13 bytes each.
//!
//! A word is an integer with a digit of one or two bits for each letter, the first letter lowest,
//! and a 1 above the last. The digit 0 is called a here. The *weight* of a word is the number of
//! its other letters.
//!
//! A [`Block`] keeps the words of one [`Shape`] together, so a method can take the terms of one
//! weight without looking at the rest.

mod bits;
mod pack;

use std::ops::Range;

pub use bits::Bits;
pub use pack::Code;

use crate::storage::{Coefficient, Row};

/// Weights are told apart modulo this, so that a shape fits a byte.
pub const WEIGHTS: usize = 64;
const SHAPES: usize = 4 * WEIGHTS;

/// A word's weight, and which of its ends are an a.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The weight, modulo [`WEIGHTS`].
    pub weight: usize,
    /// Whether the first letter is an a.
    pub starts_with_a: bool,
    /// Whether the last letter is an a.
    pub ends_in_a: bool,
}

impl Shape {
    /// The ends come in the order neither, first, both, last.
    #[inline(always)]
    fn index(self) -> u8 {
        let ends =
            2 * usize::from(self.ends_in_a) + usize::from(self.starts_with_a ^ self.ends_in_a);
        (4 * (self.weight % WEIGHTS) + ends) as u8
    }

    /// The shapes of this weight that have an a at least where this one has.
    fn and_those_with_more(self) -> Range<usize> {
        let count = match (self.starts_with_a, self.ends_in_a) {
            (false, false) => 0..4,
            (true, false) => 1..3,
            (true, true) => 2..3,
            (false, true) => 2..4,
        };
        let first = 4 * (self.weight % WEIGHTS);
        first + count.start..first + count.end
    }
}

#[derive(Debug)]
enum Words {
    Short(Vec<u64>),
    Long(Vec<u128>),
}

#[derive(Debug)]
enum Coefficients {
    Whole(Vec<i32>),
    Any(Vec<Coefficient>),
}

/// Some thousand terms, sorted by their shapes.
#[derive(Debug)]
pub struct Block {
    /// The bits of a digit.
    width: usize,
    words: Words,
    coefficients: Coefficients,
    /// Where the terms of each shape begin, and where the last end.
    starts: Box<[u32; SHAPES + 1]>,
    /// The shape of each term, in the order in which they came.
    shapes: Vec<u8>,
    /// Among the terms that are not zero: the length of the longest word, and the number of terms
    /// and letters.
    pub(crate) longest: usize,
    pub(crate) size: usize,
    /// The bits of the longest word, and the size of the largest coefficient if all are whole.
    word_bits: usize,
    largest: Option<u32>,
}

impl Block {
    /// The number of terms.
    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    /// Whether its words take 128 bits.
    pub fn is_long(&self) -> bool {
        matches!(self.words, Words::Long(_))
    }

    /// Whether each word has at most `bits` bits, and each coefficient is an integer whose size is
    /// at most `largest`.
    pub fn is_within(&self, bits: usize, largest: u32) -> bool {
        self.word_bits <= bits && self.largest.is_some_and(|own| own <= largest)
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn bytes(&self) -> usize {
        let words = match &self.words {
            Words::Short(words) => size_of_val(&words[..]),
            Words::Long(words) => size_of_val(&words[..]),
        };
        let coefficients = match &self.coefficients {
            Coefficients::Whole(values) => size_of_val(&values[..]),
            Coefficients::Any(values) => size_of_val(&values[..]),
        };
        words + coefficients + self.count()
    }

    /// The positions of the terms with the weight of `shape`, and an a at least where it has one.
    #[inline]
    pub fn positions(&self, shape: Shape) -> Range<usize> {
        let shapes = shape.and_those_with_more();
        self.starts[shapes.start] as usize..self.starts[shapes.end] as usize
    }

    /// Calls `visit` on the terms at `positions`, each with the next of `places`. `K` must hold
    /// their words.
    #[inline(always)]
    pub fn zip<K: Bits, P>(
        &self,
        positions: Range<usize>,
        places: impl Iterator<Item = P>,
        mut visit: impl FnMut(P, K, Coefficient),
    ) {
        #[inline(always)]
        fn pairs<W: Bits, C: Copy + Into<Coefficient>, K: Bits, P>(
            words: &[W],
            coefficients: &[C],
            places: impl Iterator<Item = P>,
            visit: &mut impl FnMut(P, K, Coefficient),
        ) {
            for ((&word, &coefficient), place) in words.iter().zip(coefficients).zip(places) {
                visit(place, K::from_wide(word.widened()), coefficient.into());
            }
        }
        let (at, also) = (positions.clone(), positions);
        match (&self.words, &self.coefficients) {
            (Words::Short(words), Coefficients::Whole(values)) => {
                pairs(&words[at], &values[also], places, &mut visit)
            }
            (Words::Short(words), Coefficients::Any(values)) => {
                pairs(&words[at], &values[also], places, &mut visit)
            }
            (Words::Long(words), Coefficients::Whole(values)) => {
                pairs(&words[at], &values[also], places, &mut visit)
            }
            (Words::Long(words), Coefficients::Any(values)) => {
                pairs(&words[at], &values[also], places, &mut visit)
            }
        }
    }

    /// The terms in the order in which they came, as a text and rows that point into it.
    pub(crate) fn spelled(&self, code: &Code) -> (Vec<u8>, Vec<Row>) {
        let mut text = Vec::with_capacity(self.size);
        let mut rows = Vec::with_capacity(self.count());
        let mut next = *self.starts;
        for &shape in &self.shapes {
            let position = next[usize::from(shape)] as usize;
            next[usize::from(shape)] += 1;
            self.zip(position..position + 1, 0.., |_, word: u128, coefficient| {
                let start = text.len();
                code.spell(word, &mut text);
                let row = Row::new(start, text.len() - start, coefficient);
                rows.push(row.expect("a block is far smaller than a function may be"));
            });
        }
        (text, rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn a_block_gives_back_its_terms_in_order_and_by_shape() {
        let random = &mut Random::new(1, 0);
        for letters in [&b"ab"[..], b"TCA", b"ACGT"] {
            let code = Code::new(letters).unwrap();
            for longest in [
                1,
                code.capacity::<u64>(),
                code.capacity::<u64>() + 1,
                code.capacity::<u128>(),
            ] {
                for largest in [i32::MAX.into(), 1_i64 << 31] {
                    let (mut text, mut rows) = (Vec::new(), Vec::new());
                    for index in 0..200 {
                        let length = if index == 0 {
                            longest
                        } else {
                            random.between(0, longest)
                        };
                        let value = Coefficient::fraction(*random.pick(&[-3, largest]), 1).unwrap();
                        rows.push(Row::new(text.len(), length, value).unwrap());
                        text.extend((0..length).map(|_| *random.pick(letters)));
                    }
                    let block = code.pack(&text, &rows);
                    assert_eq!(block.is_long(), longest > code.capacity::<u64>());
                    assert_eq!(
                        (block.longest, block.size),
                        (longest, text.len() + rows.len())
                    );
                    let (again, rows_again) = block.spelled(&code);
                    assert_eq!(again, text);
                    for (row, other) in rows.iter().zip(&rows_again) {
                        assert_eq!(
                            (row.span(), row.coefficient),
                            (other.span(), other.coefficient)
                        );
                    }
                    for index in 0..SHAPES {
                        let shape = Shape {
                            weight: index / 4,
                            starts_with_a: index & 1 == 1,
                            ends_in_a: index & 2 == 2,
                        };
                        let fits = |word: &[u8]| {
                            let weight = word.iter().filter(|&&x| x != letters[0]).count();
                            weight % WEIGHTS == shape.weight
                                && (!shape.starts_with_a
                                    || word.first().is_none_or(|&x| x == letters[0]))
                                && (!shape.ends_in_a
                                    || word.last().is_none_or(|&x| x == letters[0]))
                        };
                        let expected = rows.iter().filter(|row| fits(&text[row.span()])).count();
                        assert_eq!(block.positions(shape).len(), expected);
                    }
                }
            }
        }
    }
}
