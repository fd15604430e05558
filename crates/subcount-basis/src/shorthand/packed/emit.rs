//! The entries of `lemma`, computed with shifts and without branches that depend on the word.
//!
//! A word is an integer with a digit of `WIDTH` bits for each letter, the first letter lowest. The
//! letter a is the digit 0, so the a's at the end of a word leave no trace in it, and those at its
//! start go with one shift.
//!
//! The lemma rewrites each end of a word on its own, in up to three forms. For the right end of `c
//! a a b a a`:
//!
//! | Form | Word | Sign | It exists if |
//! |---|---|---|---|
//! | trimmed | `c a a b` | + | always |
//! | tightened | `c a b` | − | an a stands before the last other letter |
//! | capped | `c a a b a y`, for each y other than a | − | the word ends in a |
//!
//! The left end is the mirror image. A word with both ends rewritten is the key of a basis
//! function, and the two signs multiply. A cap adds 1 to the weight, and the other forms keep it.
//! So the keys of one weight come from four kinds of word: by which ends are capped.

use std::ops::Range;

use subcount_core::Packed;
use subcount_core::packed::{Bits, Shape, WEIGHTS};

use super::share::Share;

/// The words whose ends are rewritten together. A mask has a bit for each.
const BATCH: usize = 64;
/// The most forms that a word has: three caps at each end, on four letters.
const FORMS: usize = 9;

/// The shapes of the words that have keys of `weight`. An end that must be an a is capped.
pub(super) fn sources(weight: usize) -> [Shape; 4] {
    [(false, false), (true, false), (false, true), (true, true)].map(|(left, right)| Shape {
        weight: (weight + WEIGHTS - usize::from(left) - usize::from(right)) % WEIGHTS,
        starts_with_a: left,
        ends_in_a: right,
    })
}

/// A batch of words. Each step rewrites one end of all of them, and appends the further forms.
pub(super) struct Emitter<K, const WIDTH: usize> {
    rank: u64,
    shares: [Share<K>; BATCH * FORMS],
}

impl<K: Bits, const WIDTH: usize> Emitter<K, WIDTH> {
    pub(super) fn new(rank: usize) -> Self {
        Emitter {
            rank: rank as u64,
            shares: [Share::default(); _],
        }
    }

    /// Gives `take` the entries of the terms at `positions` whose ends are capped as in `shape`.
    /// Words with fewer than two letters other than a are left out.
    #[inline(always)]
    pub(super) fn emit(
        &mut self,
        packed: &Packed,
        (shape, positions): (Shape, Range<usize>),
        mut take: impl FnMut(&[Share<K>]),
    ) {
        let is_negated = packed.is_negated ^ shape.starts_with_a ^ shape.ends_in_a;
        for start in positions.clone().step_by(BATCH) {
            let batch = start..positions.end.min(start + BATCH);
            let mut count = batch.len();
            packed.block.zip(
                batch,
                self.shares.iter_mut(),
                #[inline(always)]
                |place, key, value| *place = Share { key, value },
            );
            if shape.weight < 2 {
                count = self.drop_light(count);
            }
            if is_negated {
                for share in &mut self.shares[..count] {
                    share.value = share.value.negated();
                }
            }
            count = if shape.ends_in_a {
                self.cap_right(count)
            } else {
                self.trim_and_tighten_right(count)
            };
            count = if shape.starts_with_a {
                self.cap_left(count)
            } else {
                self.trim_and_tighten_left(count)
            };
            take(&self.shares[..count]);
        }
    }

    #[cold]
    fn drop_light(&mut self, count: usize) -> usize {
        let mut kept = 0;
        for index in 0..count {
            self.shares[kept] = self.shares[index];
            // The mark after the word counts as a letter.
            kept += usize::from(self.shares[index].key.weight::<WIDTH>() > 2);
        }
        kept
    }

    /// `c a a b a a` and its mark become `c a a b a y`. Positions are in bits.
    #[inline(always)]
    fn cap_right(&mut self, count: usize) -> usize {
        self.with_each_letter(count, |marked, y| {
            let end = marked.last_position::<WIDTH>();
            marked ^ (K::one() << end) ^ (y << (end - WIDTH))
        })
    }

    /// `a a b a a c` becomes `x a b a a c`.
    #[inline(always)]
    fn cap_left(&mut self, count: usize) -> usize {
        self.with_each_letter(count, |word, x| word | x)
    }

    /// Replaces the words by what `cap` makes of them with each letter other than a.
    #[inline(always)]
    fn with_each_letter(&mut self, count: usize, cap: impl Fn(K, K) -> K) -> usize {
        let (words, further) = self.shares.split_at_mut(count);
        for letter in 2..self.rank {
            let copies = &mut further[(letter as usize - 2) * count..];
            for (copy, share) in copies.iter_mut().zip(&*words) {
                *copy = Share {
                    key: cap(share.key, K::of(letter)),
                    ..*share
                };
            }
        }
        for share in words {
            share.key = cap(share.key, K::one());
        }
        count * (self.rank as usize - 1)
    }

    #[inline(always)]
    fn trim_and_tighten_right(&mut self, count: usize) -> usize {
        // `c a a b a a` is the same integer as `c a a b`, once its mark is gone.
        let trim = |marked: K| marked ^ (K::one() << marked.last_position::<WIDTH>());
        let follows_a = |word: K| {
            word.digit::<WIDTH>(word.last_position::<WIDTH>() - WIDTH)
                .is_zero()
        };
        // `c a a b` becomes `c a b`. The last letter is cleared, and set one place earlier.
        let tighten = |word: K| {
            let last = word.last_position::<WIDTH>();
            let letter = word >> last;
            word ^ (letter << last) ^ (letter << (last - WIDTH))
        };
        self.trim_and_tighten(count, trim, follows_a, tighten)
    }

    #[inline(always)]
    fn trim_and_tighten_left(&mut self, count: usize) -> usize {
        // `a a b a a c` becomes `b a a c`.
        let trim = |word: K| word >> word.first_position::<WIDTH>();
        let precedes_a = |word: K| word.digit::<WIDTH>(WIDTH).is_zero();
        // `b a a c` becomes `b a c`. The shift drops the b, which then replaces the a that is first.
        let tighten = |word: K| (word >> WIDTH) | word.digit::<WIDTH>(0);
        self.trim_and_tighten(count, trim, precedes_a, tighten)
    }

    /// Trims each word, and appends the tightened form of those that are loose. A branch on that
    /// would be a coin toss, so they are first marked in a mask.
    #[inline(always)]
    fn trim_and_tighten(
        &mut self,
        count: usize,
        trim: impl Fn(K) -> K,
        is_loose: impl Fn(K) -> bool,
        tighten: impl Fn(K) -> K,
    ) -> usize {
        let (words, further) = self.shares.split_at_mut(count);
        let mut added = 0;
        for words in words.chunks_mut(BATCH) {
            let mut loose = 0_u64;
            for share in words.iter_mut().rev() {
                share.key = trim(share.key);
                loose = 2 * loose + u64::from(is_loose(share.key));
            }
            while loose != 0 {
                let Share { key, value } = words[loose.trailing_zeros() as usize];
                further[added] = Share {
                    key: tighten(key),
                    value: value.negated(),
                };
                added += 1;
                loose &= loose - 1;
            }
        }
        count + added
    }
}
