//! The records of the tuned path, in two sizes. Writing them out is its largest cost.

use subcount_core::packed::{Bits, Block};
use subcount_core::storage::Coefficient;

use crate::shorthand::partition::Record;

/// What one term adds to the coordinate of one basis function.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::shorthand) struct Share<K> {
    pub(super) key: K,
    pub(super) value: Coefficient,
}

/// How a [`Share`] is held in a part.
pub(in crate::shorthand) trait Stored: Copy + Default + Send + Sync {
    type Key: Bits;

    fn holds(share: &Share<Self::Key>) -> bool;

    /// Whether it holds each share that the terms of `block` give. No key is longer than its word.
    fn holds_all_from(block: &Block) -> bool;

    /// A share that it [holds](Self::holds).
    fn of(share: &Share<Self::Key>) -> Self;

    fn share(self) -> Share<Self::Key>;

    /// The sum under the key of `other`, if one record holds it.
    fn plus(self, other: Self) -> Option<Self>;

    /// Whether the value of each is 0. It has no branch, so it is done in vectors.
    fn are_all_zero(all: &[Self]) -> bool;
}

impl<K: Bits> Stored for Share<K> {
    type Key = K;

    fn holds(_: &Share<K>) -> bool {
        true
    }

    fn holds_all_from(_: &Block) -> bool {
        true
    }

    #[inline(always)]
    fn of(share: &Share<K>) -> Self {
        *share
    }

    #[inline(always)]
    fn share(self) -> Share<K> {
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Option<Self> {
        let value = self.value.checked_add(other.value)?;
        Some(Share { value, ..other })
    }

    #[inline(always)]
    fn are_all_zero(all: &[Self]) -> bool {
        Coefficient::are_all_zero(all.iter().map(|share| share.value))
    }
}

/// A share in one machine word: a small integer above a key of 44 letters from two, or 22 from four.
#[derive(Clone, Copy, Default)]
pub(in crate::shorthand) struct Tight(i64);

impl Tight {
    const KEY_BITS: usize = 44;
    const LARGEST: u32 = (1 << (63 - Self::KEY_BITS)) - 1;
}

impl Stored for Tight {
    type Key = u64;

    fn holds(share: &Share<u64>) -> bool {
        let is_small = |value: i32| value.unsigned_abs() <= Self::LARGEST;
        share.key >> Self::KEY_BITS == 0 && share.value.narrowed().is_some_and(is_small)
    }

    fn holds_all_from(block: &Block) -> bool {
        block.is_within(Self::KEY_BITS, Self::LARGEST)
    }

    #[inline(always)]
    fn of(share: &Share<u64>) -> Tight {
        Tight(share.value.numerator() << Self::KEY_BITS | share.key as i64)
    }

    #[inline(always)]
    fn share(self) -> Share<u64> {
        Share {
            key: self.0 as u64 % (1 << Self::KEY_BITS),
            value: ((self.0 >> Self::KEY_BITS) as i32).into(),
        }
    }

    #[inline(always)]
    fn plus(self, other: Tight) -> Option<Tight> {
        let without_key = self.0 >> Self::KEY_BITS << Self::KEY_BITS;
        without_key.checked_add(other.0).map(Tight)
    }

    #[inline(always)]
    fn are_all_zero(all: &[Tight]) -> bool {
        all.iter().fold(0, |bits, record| bits | record.0) >> Self::KEY_BITS == 0
    }
}

impl<S: Stored> Record for S {
    fn merge(records: &mut [S]) -> usize {
        records.sort_unstable_by_key(|record| record.share().key);
        let mut last = 0;
        for index in 1..records.len() {
            let (known, next) = (records[last], records[index]);
            match known.plus(next) {
                Some(sum) if known.share().key == next.share().key => records[last] = sum,
                _ => {
                    last += 1;
                    records[last] = records[index];
                }
            }
        }
        last + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged<S: Stored<Key = u64>>(shares: &[(u64, i64, i64)]) -> Vec<String> {
        let record = |&(key, top, bottom)| {
            S::of(&Share {
                key,
                value: Coefficient::fraction(top, bottom).unwrap(),
            })
        };
        let mut records: Vec<S> = shares.iter().map(record).collect();
        let length = S::merge(&mut records);
        let shown =
            |record: &S| format!("{} {}", record.share().key, record.share().value.value(&[]));
        let mut merged: Vec<String> = records[..length].iter().map(shown).collect();
        merged.sort();
        merged
    }

    #[test]
    fn merging_adds_up_what_fits_a_record_and_keeps_the_rest() {
        let shares = [(7, 1, 1), (3, 1, 2), (7, 4, 1), (3, 1, 3), (5, 1, 1)];
        assert_eq!(
            merged::<Share<u64>>(&shares),
            ["3 1/2", "3 1/3", "5 1", "7 5"]
        );
        let shares = [(7, -524_286, 1), (3, 524_287, 1), (7, -1, 1), (3, 1, 1)];
        assert_eq!(merged::<Tight>(&shares), ["3 1", "3 524287", "7 -524287"]);
    }
}
