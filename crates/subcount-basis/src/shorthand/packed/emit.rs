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
//! function, and the two signs multiply. The right ends are done for a batch of words, and then the
//! left ends of all that they gave.

use std::hash::BuildHasher;
use std::marker::PhantomData;
use std::ops::Range;

use foldhash::fast::RandomState;
use subcount_core::Letter;
use subcount_core::storage::{Coefficient, Row, View};
use wide::u8x16;

use super::bits::Bits;
use crate::shorthand::coordinate::A;
use crate::shorthand::lemma::{Entry, Key, for_each_entry};
use crate::shorthand::partition::Parts;

/// A signed coefficient in 32 bits: twice a small integer, or an odd number that names a row.
/// Either negates by its sign.
pub(super) struct Share;

impl Share {
    pub(super) const LARGEST: i32 = (1 << 30) - 1;

    /// The share of the row with this index.
    #[inline(always)]
    fn of(index: usize, row: &Row) -> i32 {
        match row.coefficient.integer() {
            Some(value) if value.abs() <= Self::LARGEST.into() => 2 * value as i32,
            _ => 2 * index as i32 + 1,
        }
    }

    #[inline(always)]
    pub(super) fn coefficient(share: i32, rows: &[Row]) -> Coefficient {
        if share & 1 == 0 {
            return Coefficient::from(share >> 1);
        }
        let coefficient = rows[share.unsigned_abs() as usize / 2].coefficient;
        if share < 0 {
            coefficient.negated()
        } else {
            coefficient
        }
    }
}

/// The words that are staged together.
const BATCH: usize = 32;
/// The symbols that become digits together.
const BLOCK: usize = 32;
/// The most forms that an end has, at four letters.
const FORMS: usize = 5;

/// A short list that is written to whether an item is wanted or not, since a branch there would be
/// a coin toss.
struct Staged<K, const ROOM: usize> {
    items: [(K, i32); ROOM],
    length: usize,
}

impl<K: Bits, const ROOM: usize> Staged<K, ROOM> {
    fn new() -> Self {
        Staged {
            items: [(K::zero(), 0); ROOM],
            length: 0,
        }
    }

    #[inline(always)]
    fn push_if(&mut self, wanted: bool, word: K, share: i32) {
        self.items[self.length % ROOM] = (word, share);
        self.length += usize::from(wanted);
    }

    #[inline(always)]
    fn drain(&mut self) -> &[(K, i32)] {
        &self.items[..std::mem::take(&mut self.length)]
    }
}

pub(super) struct Emitter<'a, K, const WIDTH: usize> {
    view: &'a View<'a, u8>,
    hasher: &'a RandomState,
    /// The symbols of the letters 1, 2 and 3 in every lane. One that is in no word gets a symbol
    /// that is in none.
    others: [u8x16; 3],
    key: PhantomData<K>,
}

impl<'a, K: Bits, const WIDTH: usize> Emitter<'a, K, WIDTH> {
    const LETTERS: usize = K::BITS / WIDTH;

    pub(super) fn new(view: &'a View<'a, u8>, hasher: &'a RandomState) -> Self {
        let unused = (0..=u8::MAX).find(|&symbol| {
            view.letters
                .get(usize::from(symbol))
                .is_none_or(Option::is_none)
        });
        let symbol = |index: u32| {
            view.symbol(Letter::new(index))
                .or(unused)
                .expect("four letters leave a byte unused")
        };
        Emitter {
            view,
            hasher,
            others: [1, 2, 3].map(|index| u8x16::splat(symbol(index))),
            key: PhantomData,
        }
    }

    /// Whether the basis functions under `key` are packed.
    pub(super) fn fits(key: &Key<'_, u8>) -> bool {
        match *key {
            Key::Empty | Key::Letters => false,
            Key::Upsilon { k } => k <= Self::LETTERS,
            Key::Sigma { core, k, m } => k + core.len() + m <= Self::LETTERS,
        }
    }

    /// Writes the packed entries of some rows. Gives those rows that may have other entries too.
    pub(super) fn emit<const N: usize>(
        &self,
        rows: Range<usize>,
        parts: &mut Parts<N>,
    ) -> Vec<usize> {
        let mut irregular = Vec::new();
        let mut right_done = Staged::<K, { (BATCH * FORMS + 1).next_power_of_two() }>::new();
        let mut both_done = Staged::<K, { (BATCH * FORMS * FORMS + 1).next_power_of_two() }>::new();
        for start in rows.clone().step_by(BATCH) {
            for index in start..rows.end.min(start + BATCH) {
                let row = &self.view.rows[index];
                let (span, share) = (row.span(), Share::of(index, row));
                let fits = (1..=Self::LETTERS).contains(&span.len());
                let word = if fits {
                    self.load(span.clone())
                } else {
                    K::zero()
                };
                let has_two_other_letters =
                    word.first_position::<WIDTH>() < word.last_position::<WIDTH>();
                if has_two_other_letters {
                    self.right_forms(word, span.len(), share, &mut right_done);
                } else if !row.coefficient.is_zero() {
                    irregular.push(index);
                    let emit_entry = |entry| self.emit_entry(entry, share, parts);
                    for_each_entry(self.view.word(row), self.view.symbol(A), emit_entry);
                }
            }
            for &(word, share) in right_done.drain() {
                self.left_forms(word, share, &mut both_done);
            }
            for &(key, share) in both_done.drain() {
                parts.push(self.hasher.hash_one(key), key.record(share as u32));
            }
        }
        irregular
    }

    /// Packs a word that fits and is not empty.
    #[inline(always)]
    fn load(&self, span: Range<usize>) -> K {
        // Whole blocks are read, past the end of the word. Only at the end of the text is there
        // nothing to read.
        let mut padded = [0; 128];
        let bytes = match self.view.symbols[span.start..].get(..Self::LETTERS) {
            Some(bytes) => bytes,
            None => {
                padded[..span.len()].copy_from_slice(&self.view.symbols[span.clone()]);
                &padded[..Self::LETTERS]
            }
        };
        let mut word = K::zero();
        for (index, block) in bytes.as_chunks::<BLOCK>().0.iter().enumerate() {
            word = word | (K::of(self.digits(block)) << (BLOCK * WIDTH * index));
        }
        let own_letters = K::max_value() >> (K::BITS - WIDTH * span.len());
        word & own_letters
    }

    /// The digits of a block of symbols.
    #[inline(always)]
    fn digits(&self, block: &[u8; BLOCK]) -> u64 {
        let [front, back] = [0, 1].map(|half| u8x16::from(block.as_chunks::<16>().0[half]));
        let places_of = |x: u8x16, y: u8x16| {
            let bits = |lanes: u8x16| (lanes.simd_eq(x) | lanes.simd_eq(y)).to_bitmask();
            u64::from(bits(front) | bits(back) << 16)
        };
        let [one, two, three] = self.others;
        if WIDTH == 1 {
            return places_of(one, one);
        }
        // The digits 1 and 3 have the low bit, and 2 and 3 have the high one.
        interleave(places_of(one, three), places_of(two, three))
    }

    /// Stages the forms of the right end of a word of `length` letters. Positions are in bits.
    #[inline(always)]
    fn right_forms<const ROOM: usize>(
        &self,
        word: K,
        length: usize,
        share: i32,
        out: &mut Staged<K, ROOM>,
    ) {
        // Trimmed: `c a a b a a` is the same integer as `c a a b`.
        out.push_if(true, word, share);

        // Tightened: `c a a b` becomes `c a b`. The last letter is cleared, and set one place
        // earlier.
        let last = word.last_position::<WIDTH>();
        let (letter, before) = (word.digit::<WIDTH>(last), last - WIDTH);
        let follows_a = word.digit::<WIDTH>(before).is_zero();
        out.push_if(
            follows_a,
            word ^ (letter << last) ^ (letter << before),
            -share,
        );

        // Capped: `c a a b a a` becomes `c a a b a y`.
        let end = (length - 1) * WIDTH;
        let ends_in_a = last < end;
        for y in 1..1 << WIDTH {
            out.push_if(
                ends_in_a & self.is_letter(y),
                word | (K::of(y) << end),
                -share,
            );
        }
    }

    /// Stages the forms of the left end of a word.
    #[inline(always)]
    fn left_forms<const ROOM: usize>(&self, word: K, share: i32, out: &mut Staged<K, ROOM>) {
        // Trimmed: `a a b a a c` becomes `b a a c`.
        let first = word.first_position::<WIDTH>();
        let trimmed = word >> first;
        out.push_if(true, trimmed, share);

        // Tightened: `b a a c` becomes `b a c`. The shift drops the b, which then replaces the a
        // that is first.
        let precedes_a = trimmed.digit::<WIDTH>(WIDTH).is_zero();
        out.push_if(
            precedes_a,
            (trimmed >> WIDTH) | trimmed.digit::<WIDTH>(0),
            -share,
        );

        // Capped: `a a b a a c` becomes `x a b a a c`.
        let starts_with_a = first > 0;
        for x in 1..1 << WIDTH {
            out.push_if(starts_with_a & self.is_letter(x), word | K::of(x), -share);
        }
    }

    /// On three letters, the digit 3 is none.
    #[inline(always)]
    fn is_letter(&self, digit: u64) -> bool {
        digit < self.view.rank as u64
    }

    /// Packs one entry of a word that is long, or has fewer than two letters other than a.
    #[cold]
    fn emit_entry<const N: usize>(&self, entry: Entry<'_, u8>, share: i32, parts: &mut Parts<N>) {
        if !Self::fits(&entry.key) {
            return;
        }
        let digit = |symbol: u8| self.view.letter(symbol).index() as u64;
        // The key's word is x a^{k−1} core a^{m−1} y or x a^{k−2} y. Here it is without x and y,
        // and with the index of y.
        let (inside, last) = match entry.key {
            Key::Sigma { core, k, m } => {
                let packed = core.iter().rfold(K::zero(), |word, &symbol| {
                    (word << WIDTH) | K::of(digit(symbol))
                });
                (packed << (k * WIDTH), k + core.len() + m - 1)
            }
            Key::Upsilon { k } => (K::zero(), k - 1),
            Key::Empty | Key::Letters => return,
        };
        let choices = |end: Option<u8>| match end {
            Some(symbol) => digit(symbol)..digit(symbol) + 1,
            None => 1..self.view.rank as u64,
        };
        // The multiple of a σ or a υ is 1 or −1.
        let share = share * entry.multiple as i32;
        for x in choices(entry.left) {
            for y in choices(entry.right) {
                let key = K::of(x) | inside | (K::of(y) << (last * WIDTH));
                parts.push(self.hasher.hash_one(key), key.record(share as u32));
            }
        }
    }
}

/// Puts the 32 bits of `low` at the even positions and those of `high` at the odd ones, by a
/// perfect shuffle.
#[inline(always)]
fn interleave(low: u64, high: u64) -> u64 {
    const SWAPS: [(u32, u64); 5] = [
        (16, 0x0000_0000_ffff_0000),
        (8, 0x0000_ff00_0000_ff00),
        (4, 0x00f0_00f0_00f0_00f0),
        (2, 0x0c0c_0c0c_0c0c_0c0c),
        (1, 0x2222_2222_2222_2222),
    ];
    let mut bits = low + (high << 32);
    // Each round swaps the two middle quarters of every group: of 64 bits first, then of 32, and so
    // on.
    for (shift, mask) in SWAPS {
        let differing = (bits ^ (bits >> shift)) & mask;
        bits ^= differing ^ (differing << shift);
    }
    bits
}
