//! Numbers the words of each length in dictionary order: all of them, or the reduced words of a
//! free group.

use subcount_core::group::inverse;
use subcount_core::{Letter, Word};

#[derive(Clone, Copy, Debug)]
pub(super) struct Numbering {
    pub(super) rank: usize,
    pub(super) group: bool,
}

impl Numbering {
    /// How many letters can follow a letter.
    pub(super) fn branching(self) -> usize {
        self.rank - usize::from(self.group)
    }

    /// How many words have this length, or `usize::MAX` if there are more.
    pub(super) fn count(self, length: usize) -> usize {
        match length {
            0 => 1,
            _ => self
                .branching()
                .saturating_pow((length - 1).min(64) as u32)
                .saturating_mul(self.rank),
        }
    }

    /// The number of the word that is one letter shorter at its end.
    pub(super) fn prefix(self, number: usize, length: usize) -> usize {
        if length == 1 {
            0
        } else {
            number / self.branching()
        }
    }

    /// The number of the word that is one letter shorter at its start.
    pub(super) fn suffix(self, number: usize, length: usize) -> usize {
        if length == 1 {
            return 0;
        }
        let unit = self.count(length - 1) / self.rank;
        let (head, rest) = (number / unit, number % unit);
        let first = Letter::new((head / self.branching()) as u32);
        self.follower(first, head % self.branching()).index() * unit + rest
    }

    fn follower(self, previous: Letter, digit: usize) -> Letter {
        Letter::new((digit + usize::from(self.group && digit >= inverse(previous).index())) as u32)
    }

    /// The number of a word, unless it is not reduced or has a letter from outside.
    pub(super) fn number(self, word: &[Letter]) -> Option<usize> {
        let first = word.first().map_or(0, |letter| letter.index());
        if word.iter().any(|letter| letter.index() >= self.rank) {
            return None;
        }
        word.windows(2).try_fold(first, |number, pair| {
            let skipped = self.group.then(|| inverse(pair[0]));
            let digit =
                pair[1].index() - usize::from(skipped.is_some_and(|skipped| skipped < pair[1]));
            (skipped != Some(pair[1])).then(|| number * self.branching() + digit)
        })
    }

    pub(super) fn word(self, mut number: usize, length: usize) -> Word {
        let mut word = vec![Letter::new(0); length];
        for position in (0..length).rev() {
            let base = if position == 0 {
                self.rank
            } else {
                self.branching()
            };
            word[position] = Letter::new((number % base) as u32);
            number /= base;
        }
        for position in 1..length {
            word[position] = self.follower(word[position - 1], word[position].index());
        }
        word
    }
}
