//! Splits records by their hash into parts that each fit in a core's cache.
//!
//! Each thread writes into one flat buffer, in which every part has equal room. A part that
//! outgrows it, as when a key is repeated many times, goes on in a vector of its own. If the
//! records would take too much memory, the parts are done in several rounds, and each round makes
//! the records anew.

use std::ops::Range;

use rayon::prelude::*;
use subcount_core::limits::advance;
use subcount_core::storage::Row;
use subcount_core::{Limits, Result};

use super::coordinate::Least;

/// Records in a part. Their hash table then takes a fraction of a second-level cache.
const PART: usize = 12_000;
/// More parts than this would need more open cache lines than a core has.
const MOST_PARTS: usize = 2048;
/// Rows that are worth a thread.
const TASK: usize = 4096;
/// Rows between two looks for a request to stop.
const STRETCH: usize = 1 << 16;
const SAMPLE: usize = 1024;
const WHAT: &str = "bringing equal keys together";
/// Memory that is always there for the records, in bytes.
const FREE_MEMORY: usize = 32 << 20;

/// One thread's records of `N` words each.
pub(super) struct Parts<const N: usize> {
    /// The number of parts in all rounds, and those of this round.
    total: u64,
    round: Range<usize>,
    room: usize,
    buffer: Vec<[u32; N]>,
    lengths: Vec<usize>,
    overflow: Vec<Vec<[u32; N]>>,
}

impl<const N: usize> Parts<N> {
    fn new(total: usize, round: Range<usize>, room: usize) -> Parts<N> {
        let count = round.len();
        let (buffer, overflow) = (vec![[0; N]; count * room], vec![Vec::new(); count]);
        Parts {
            total: total as u64,
            round,
            room,
            buffer,
            lengths: vec![0; count],
            overflow,
        }
    }

    /// Keeps a record if its part is in this round. The part depends on the high half of the hash
    /// only.
    #[inline(always)]
    pub(super) fn push(&mut self, hash: u64, record: [u32; N]) {
        let part = ((((hash >> 32) * self.total) >> 32) as usize).wrapping_sub(self.round.start);
        let Some(length) = self.lengths.get_mut(part) else {
            return;
        };
        if *length < self.room {
            self.buffer[part * self.room + *length] = record;
            *length += 1;
        } else {
            self.overflow[part].push(record);
        }
    }

    fn records(&self, part: usize) -> [&[[u32; N]]; 2] {
        [
            &self.buffer[part * self.room..][..self.lengths[part]],
            &self.overflow[part],
        ]
    }

    fn len(&self) -> usize {
        (0..self.lengths.len())
            .flat_map(|part| self.records(part))
            .map(<[_]>::len)
            .sum()
    }
}

/// Has `emit` make the records of ranges of rows, and `search` look through each part, in any order
/// and on all cores. `search` gets a part as several slices, and scratch space that it may reuse.
/// `text` is the size of the words.
pub(super) fn search_parts<const N: usize, T: Default + Send>(
    rows: &[Row],
    text: usize,
    emit: impl Fn(Range<usize>, &mut Parts<N>) + Sync,
    search: impl Fn(&[&[[u32; N]]], &mut T, &mut Least) + Sync,
    limits: &Limits,
) -> Result<Least> {
    advance(limits, 1, WHAT)?;
    let mut sample = Parts::new(1, 0..1, 0);
    if rows.len() <= SAMPLE {
        let mut least = Least::default();
        emit(0..rows.len(), &mut sample);
        search(&sample.records(0), &mut T::default(), &mut least);
        return Ok(least);
    }
    for row in (0..SAMPLE).map(|index| index * rows.len() / SAMPLE) {
        emit(row..row + 1, &mut sample);
    }
    let expected = sample.len() * rows.len() / SAMPLE;
    // With the text and the rows, this keeps a check under four times the size of a typical table.
    let memory = FREE_MEMORY.max(
        (text * 7 / 2)
            .saturating_sub(text + size_of_val(rows))
            .max(size_of_val(rows)),
    );
    let rounds = (expected * size_of::<[u32; N]>()).div_ceil(memory).max(1);
    let per_round = (expected / rounds).div_ceil(PART).clamp(1, MOST_PARTS);
    let tasks = rows.len().div_ceil(TASK).min(rayon::current_num_threads());
    // An odd number keeps the parts' open cache lines in different cache sets.
    let room = (expected / (rounds * per_round * tasks) * 11 / 10 + 64) | 1;

    let mut least = Least::default();
    for round in 0..rounds {
        let fill = |task: usize| {
            let mut parts = Parts::new(
                rounds * per_round,
                round * per_round..(round + 1) * per_round,
                room,
            );
            let end = (task + 1) * rows.len() / tasks;
            for start in (task * rows.len() / tasks..end).step_by(STRETCH) {
                let stretch = start..end.min(start + STRETCH);
                advance(limits, stretch.len(), WHAT)?;
                emit(stretch, &mut parts);
            }
            Ok(parts)
        };
        let filled: Vec<Parts<N>> = (0..tasks)
            .into_par_iter()
            .map(fill)
            .collect::<Result<_>>()?;
        let search_part = |(mut scratch, mut least): (T, Least), part: usize| {
            let slices: Vec<_> = filled
                .iter()
                .flat_map(|parts| parts.records(part))
                .collect();
            advance(limits, slices.iter().map(|slice| slice.len()).sum(), WHAT)?;
            search(&slices, &mut scratch, &mut least);
            Ok((scratch, least))
        };
        let searched: Vec<(T, Least)> = (0..per_round)
            .into_par_iter()
            .try_fold(Default::default, search_part)
            .collect::<Result<_>>()?;
        for (_, found) in searched {
            least = least.merged(found);
        }
    }
    Ok(least)
}
