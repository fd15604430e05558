//! Adds up the records of one part, in a hash table with open addressing whose keys are compared
//! whole.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use subcount_core::number::Sum;
use subcount_core::storage::{Coefficient, View};
use subcount_core::{Limits, Number, Result};

use super::bits::{Bits, core_span, unpack};
use super::emit::Share;
use crate::shorthand::coordinate::{Coordinate, Least};

/// The most slots to begin with. A part with more records than this usually repeats its keys.
const FIRST_SIZE: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Table<K> {
    /// No key is 0, so that marks a free slot.
    slots: Vec<(K, Coefficient)>,
    /// What could not be added to its slot in one machine word, with the index of that slot.
    spilled: Vec<(usize, Coefficient)>,
}

impl<K: Bits> Table<K> {
    /// Offers `least` each non-zero coordinate among the records.
    pub(super) fn search<const WIDTH: usize, const N: usize>(
        &mut self,
        slices: &[&[[u32; N]]],
        view: &View<'_, u8>,
        hasher: &RandomState,
        least: &mut Least,
        limits: &Limits,
    ) {
        let records: usize = slices.iter().map(|slice| slice.len()).sum();
        let mut size = (2 * records).next_power_of_two().min(FIRST_SIZE);
        while !self.fill(size, slices, view, hasher) {
            size *= 4;
        }
        let mut offer = |key: K, value: &dyn Fn() -> Result<Number>| {
            if core_span::<K, WIDTH>(key).len() <= least.core_length() {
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
        };
        self.spilled.sort_unstable_by_key(|&(slot, _)| slot);
        for equal in self.spilled.chunk_by(|left, right| left.0 == right.0) {
            let (key, held) = std::mem::take(&mut self.slots[equal[0].0]);
            offer(key, &|| {
                let mut sum = Sum::default();
                for part in equal.iter().map(|spilled| spilled.1).chain([held]) {
                    part.add_to(&mut sum, view.large);
                }
                sum.total(limits)
            });
        }
        for &(key, total) in self.slots.iter().filter(|(_, total)| !total.is_zero()) {
            offer(key, &|| Ok(total.value(view.large)));
        }
    }

    /// Adds the records into `size` empty slots, unless that would fill more than half of them.
    fn fill<const N: usize>(
        &mut self,
        size: usize,
        slices: &[&[[u32; N]]],
        view: &View<'_, u8>,
        hasher: &RandomState,
    ) -> bool {
        self.spilled.clear();
        self.slots.clear();
        self.slots.resize(size, Default::default());
        let (slots, mask, mut used) = (&mut self.slots[..size], size - 1, 0);
        for record in slices.iter().copied().flatten() {
            let (key, share) = (
                K::from_record(record),
                Share::coefficient(record[N - 1] as i32, view.rows),
            );
            let mut index = hasher.hash_one(key) as usize & mask;
            // One test for "free or this key", since a branch between those two would be a coin
            // toss.
            while !slots[index].0.min(slots[index].0 ^ key).is_zero() {
                index = (index + 1) & mask;
            }
            let (held, total) = slots[index];
            used += usize::from(held.is_zero());
            if used > size / 2 {
                return false;
            }
            slots[index] = (
                key,
                total.checked_add(share).unwrap_or_else(|| {
                    self.spilled.push((index, share));
                    total
                }),
            );
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use subcount_core::storage::AnyView;
    use subcount_core::{CountingFunction, view};

    use super::*;

    #[test]
    fn a_table_grows_until_it_holds_every_key() {
        let f: CountingFunction = "[ab]".parse().unwrap();
        let AnyView::Narrow(view) = view(&f) else {
            panic!("two letters fit a byte")
        };
        let pair = |index: u64| [2, -2].map(|share: i32| (2 * index + 3).record::<3>(share as u32));
        let records: Vec<[u32; 3]> = (0..FIRST_SIZE as u64 + 1).flat_map(pair).collect();
        for (kept, value) in [
            (records.len(), None),
            (records.len() - 1, Some(Number::ONE)),
        ] {
            let (mut least, hasher) = (Least::default(), RandomState::default());
            Table::<u64>::default().search::<1, 3>(
                &[&records[..kept]],
                &view,
                &hasher,
                &mut least,
                &Limits::default(),
            );
            assert_eq!(least.0.map(|found| found.value.unwrap()), value);
        }
    }
}
