//! Adds up the records of one part, in a hash table with open addressing whose keys are compared
//! whole.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use subcount_core::number::Sum;
use subcount_core::packed::Bits;
use subcount_core::storage::Coefficient;
use subcount_core::{Limits, Number, Result};

use super::key::{core_span, unpack};
use super::share::Stored;
use crate::shorthand::coordinate::{Coordinate, Least};
use crate::shorthand::partition::GROUP;

/// The most slots to begin with. A part with more records than this usually repeats its keys.
const FIRST_SIZE: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Table<S> {
    /// No key is 0, so that marks a free slot.
    slots: Vec<S>,
    /// What could not be added to its slot in one machine word, with the index of that slot.
    spilled: Vec<(usize, Coefficient)>,
}

impl<K: Bits, S: Stored<Key = K>> Table<S> {
    /// Offers `least` each non-zero coordinate among the records. `large` is the function's list of
    /// large numbers.
    #[inline(always)]
    pub(super) fn search<const WIDTH: usize>(
        &mut self,
        slices: &[&[S]],
        large: &[Number],
        hasher: &RandomState,
        least: &mut Least,
        limits: &Limits,
    ) {
        let records: usize = slices.iter().map(|slice| slice.len()).sum();
        let mut size = (records * 3 / 2)
            .next_power_of_two()
            .clamp(4 * GROUP, FIRST_SIZE);
        while !self.fill(size, slices, hasher) {
            size *= 4;
        }
        self.spilled.sort_unstable_by_key(|&(slot, _)| slot);
        for equal in self.spilled.chunk_by(|left, right| left.0 == right.0) {
            let held = std::mem::take(&mut self.slots[equal[0].0]).share();
            offer::<K, WIDTH>(least, held.key, || {
                let mut sum = Sum::default();
                for part in equal.iter().map(|spilled| spilled.1).chain([held.value]) {
                    part.add_to(&mut sum, large);
                }
                sum.total(limits)
            });
        }

        if !S::are_all_zero(&self.slots) {
            let totals = self.slots.iter().map(|slot| slot.share());
            for slot in totals.filter(|slot| !slot.value.is_zero()) {
                offer::<K, WIDTH>(least, slot.key, || Ok(slot.value.value(large)));
            }
        }
    }

    /// Adds the records into `size` empty slots, unless they turn out to need more.
    #[inline(always)]
    fn fill(&mut self, size: usize, slices: &[&[S]], hasher: &RandomState) -> bool {
        self.spilled.clear();
        self.slots.clear();
        self.slots.resize(size, S::default());
        let mut used = 0;
        for stretch in slices.iter().flat_map(|slice| slice.chunks(size / 4)) {
            // The free slots are counted only if the records could take too many of them.
            if used + stretch.len() > size * 3 / 4 {
                used = self
                    .slots
                    .iter()
                    .filter(|slot| !slot.share().key.is_zero())
                    .count();
                if used > size / 2 {
                    return false;
                }
            }
            used += stretch.len();
            let (groups, rest) = stretch.as_chunks::<GROUP>();
            self.add(groups, hasher);
            self.add(rest.as_chunks::<1>().0, hasher);
        }
        true
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, groups: &[[S; N]], hasher: &RandomState) {
        let (hasher, mask) = (hasher.clone(), self.slots.len() - 1);
        let slots = &mut self.slots[..=mask];
        for &group in groups {
            let mut homes = [0; N];
            for (home, record) in homes.iter_mut().zip(group) {
                *home = hasher.hash_one(record.share().key) as usize & mask;
            }
            for (mut index, record) in homes.into_iter().zip(group) {
                // One test for "free or this key", since a branch between those two would be a coin
                // toss.
                let is_taken = |held: K| !held.min(held ^ record.share().key).is_zero();
                while is_taken(slots[index].share().key) {
                    index = (index + 1) & mask;
                }

                match slots[index].plus(record) {
                    Some(sum) => slots[index] = sum,
                    None => spill(&mut self.spilled, index, &mut slots[index], record),
                }
            }
        }
    }
}

#[cold]
fn spill<S: Stored>(
    spilled: &mut Vec<(usize, Coefficient)>,
    index: usize,
    slot: &mut S,
    record: S,
) {
    // The record takes the slot, which may not have had its key yet.
    spilled.push((index, std::mem::replace(slot, record).share().value));
}

/// Offers `least` the coordinate of `key`, unless that is 0 or its core is too long to come first.
#[inline(always)]
fn offer<K: Bits, const WIDTH: usize>(
    least: &mut Least,
    key: K,
    value: impl FnOnce() -> Result<Number>,
) {
    if core_span::<K, WIDTH>(key).len() > least.core_length() {
        return;
    }
    let value = value();
    if !value.as_ref().is_ok_and(Number::is_zero) {
        let (family, cell) = unpack::<K, WIDTH>(key);
        least.offer(Coordinate {
            family,
            cell,
            value,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shorthand::packed::Share;

    #[test]
    fn a_table_grows_until_it_holds_every_key() {
        let pair = |index: u64| {
            [1, -1].map(|value| Share {
                key: 2 * index + 3,
                value: value.into(),
            })
        };
        let records: Vec<Share<u64>> = (0..FIRST_SIZE as u64 + 1).flat_map(pair).collect();
        for (kept, value) in [
            (records.len(), None),
            (records.len() - 1, Some(Number::ONE)),
        ] {
            let (mut least, hasher) = (Least::default(), RandomState::default());
            Table::<Share<u64>>::default().search::<1>(
                &[&records[..kept]],
                &[],
                &hasher,
                &mut least,
                &Limits::default(),
            );
            assert_eq!(least.0.map(|found| found.value.unwrap()), value);
        }
    }
}
