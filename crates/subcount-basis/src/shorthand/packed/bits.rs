//! Words as integers, with the first letter in the lowest bits.

use std::cmp::Reverse;
use std::hash::Hash;

use num_traits::PrimInt;
use subcount_core::Letter;

use crate::shorthand::coordinate::Family;

/// An unsigned integer that holds a word.
pub(in crate::shorthand) trait Bits:
    PrimInt + Default + Hash + Send + Sync + From<u64>
{
    const BITS: usize;

    /// The lowest 32 bits.
    fn low(self) -> u32;

    #[inline(always)]
    fn of(value: u64) -> Self {
        value.into()
    }

    /// The position of the last letter that is not a, in bits. The word must have one.
    #[inline(always)]
    fn last_position<const WIDTH: usize>(self) -> usize {
        (Self::BITS - 1 - (self | Self::one()).leading_zeros() as usize) / WIDTH * WIDTH
    }

    /// The position of the first letter that is not a, in bits. The word must have one.
    #[inline(always)]
    fn first_position<const WIDTH: usize>(self) -> usize {
        self.trailing_zeros() as usize % Self::BITS / WIDTH * WIDTH
    }

    #[inline(always)]
    fn digit<const WIDTH: usize>(self, position: usize) -> Self {
        (self >> position) & Self::of((1 << WIDTH) - 1)
    }

    /// The key and its share as a record.
    #[inline(always)]
    fn record<const N: usize>(self, share: u32) -> [u32; N] {
        std::array::from_fn(|index| {
            if index + 1 < N {
                (self >> (32 * index)).low()
            } else {
                share
            }
        })
    }

    #[inline(always)]
    fn from_record<const N: usize>(record: &[u32; N]) -> Self {
        (0..N - 1).fold(Self::zero(), |key, index| {
            key | (Self::of(record[index].into()) << (32 * index))
        })
    }
}

impl Bits for u64 {
    const BITS: usize = 64;

    #[inline(always)]
    fn low(self) -> u32 {
        self as u32
    }
}

impl Bits for u128 {
    const BITS: usize = 128;

    #[inline(always)]
    fn low(self) -> u32 {
        self as u32
    }
}

/// The positions, in letters, of the core of a key. It is empty for a υ.
#[inline]
pub(super) fn core_span<K: Bits, const WIDTH: usize>(key: K) -> std::ops::Range<usize> {
    let last = key.last_position::<WIDTH>();
    // Without its two outer letters, `x a core a a y` is `a a core`.
    let inside = key ^ key.digit::<WIDTH>(0) ^ (key.digit::<WIDTH>(last) << last);
    if inside.is_zero() {
        return 0..0;
    }
    inside.first_position::<WIDTH>() / WIDTH..inside.last_position::<WIDTH>() / WIDTH + 1
}

/// The basis function that a key names.
pub(super) fn unpack<K: Bits, const WIDTH: usize>(key: K) -> (Family, (Letter, Letter)) {
    let letter = |index: usize| Letter::new(key.digit::<WIDTH>(index * WIDTH).low());
    let (last, core) = (
        key.last_position::<WIDTH>() / WIDTH,
        core_span::<K, WIDTH>(key),
    );
    let family = if core.is_empty() {
        Family::Upsilon {
            k: Reverse(last + 1),
        }
    } else {
        Family::sigma(
            core.clone().map(letter).collect(),
            core.start,
            last + 1 - core.end,
        )
    };
    (family, (letter(0), letter(last)))
}
