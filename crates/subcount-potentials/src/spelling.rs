//! Letters as strings of digits, which keeps the automata sparse over a large alphabet.
//!
//! A state with a transition for each of 5,000 letters differs from its longest suffix in only a
//! few. If a letter is read as four digits to the base 9, the state is a tree of depth four, and it
//! shares with that suffix every subtree in which they agree. So a letter of a word costs 36
//! transitions and not 5,000.
//!
//! The states between two letters are *whole*. A *place* is a position in such a tree: the root is
//! 0, and the children of p are `p * base + 1` and those after it.

use subcount_core::{Letter, Word};

/// Up to so many letters, a letter is one digit.
const DENSE: usize = 64;
const LARGEST_BASE: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    pub(crate) rank: usize,
    pub(crate) base: usize,
    /// The digits of each letter.
    pub(crate) length: usize,
    /// The places before the last digit.
    pub(crate) places: usize,
}

pub(crate) enum Reached {
    Place(usize),
    /// The end of the letter with this index, which may be past the last.
    Letter(usize),
}

impl Spelling {
    pub(crate) fn new(rank: usize) -> Spelling {
        let (mut base, mut length) = (rank, 1);
        if rank > DENSE {
            length = (rank - 1).ilog(LARGEST_BASE) + 1;
            base = 2;
            while base.pow(length) < rank {
                base += 1;
            }
        }
        Spelling {
            rank,
            base,
            length: length as usize,
            places: (0..length).map(|depth| base.pow(depth)).sum(),
        }
    }

    /// The digits of `letter`, the most significant first.
    #[inline]
    pub(crate) fn digits(self, letter: Letter) -> impl Iterator<Item = usize> {
        (0..self.length as u32)
            .rev()
            .map(move |power| match self.length {
                1 => letter.index(),
                _ => letter.index() / self.base.pow(power) % self.base,
            })
    }

    /// Where a digit leads from `place`.
    #[inline]
    pub(crate) fn after(self, place: usize, digit: usize) -> Reached {
        let next = place * self.base + 1 + digit;
        if next < self.places {
            Reached::Place(next)
        } else {
            Reached::Letter(next - self.places)
        }
    }

    pub(crate) fn word(self, digits: &[usize]) -> Word {
        let letter = |digits: &[usize]| {
            digits
                .iter()
                .fold(0, |index, digit| index * self.base + digit)
        };
        digits
            .chunks(self.length)
            .map(|digits| Letter::new(letter(digits) as u32))
            .collect()
    }
}
