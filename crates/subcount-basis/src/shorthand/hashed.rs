//! Brings the entries with equal keys together, for words of any length over any alphabet.
//!
//! A record points at an entry, and carries a randomly seeded hash of its key. The hash only sorts
//! the records: those that share one are then sorted by their keys in full.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;
use rayon::prelude::*;
use subcount_core::storage::{Coefficient, Row, Symbol, View};
use subcount_core::{Limits, Number, Result};

use super::coordinate::{A, Coordinate, Family, Least};
use super::lemma::{Entry, Key, for_each_entry_given, outer_runs};
use super::matrix::{Cell, Matrix, Part};
use super::partition::{Parts, search_parts};

/// The hash, the length of the core, and in two words the row and the entry's position among the
/// row's entries.
type Record = [u32; 4];
const POSITION_BITS: u32 = 4;
/// The mean length of a word from which its outer runs are kept. Else each of its entries would
/// scan them again.
const LONG_WORD: usize = 128;
/// Records whose words are brought into the cache together.
const READ_AHEAD: usize = 128;

/// The row of a record, and the position of its entry.
fn place_of(&[_, _, high, low]: &Record) -> (usize, u64) {
    let place = u64::from(high) << 32 | u64::from(low);
    (
        (place >> POSITION_BITS) as usize,
        place % (1 << POSITION_BITS),
    )
}

struct Scratch<'a, S> {
    records: Vec<Record>,
    entries: Vec<(Entry<'a, S>, Coefficient)>,
    parts: Vec<Part>,
}

impl<S> Default for Scratch<'_, S> {
    fn default() -> Self {
        Scratch {
            records: Vec::new(),
            entries: Vec::new(),
            parts: Vec::new(),
        }
    }
}

pub(super) fn least_coordinate<S: Symbol>(
    view: &View<'_, S>,
    limits: &Limits,
) -> Result<Option<Coordinate>> {
    Ok(least_among(view, view.rows, |_| true, &RandomState::default(), limits)?.0)
}

/// The least non-zero coordinate of the sum of `rows`, among the keys that are `wanted`.
pub(super) fn least_among<'a, S: Symbol>(
    view: &View<'a, S>,
    rows: &[Row],
    wanted: impl Fn(&Key<'a, S>) -> bool + Sync,
    hasher: &(impl BuildHasher + Sync),
    limits: &Limits,
) -> Result<Least> {
    let a = view.symbol(A);
    let long_rows = if view.symbols.len() / LONG_WORD > view.rows.len() {
        rows
    } else {
        &[]
    };
    let kept: Vec<(usize, usize)> = long_rows
        .par_iter()
        .map(|row| outer_runs(view.word(row), a))
        .collect();
    let runs = |index: usize| {
        kept.get(index)
            .copied()
            .unwrap_or_else(|| outer_runs(view.word(&rows[index]), a))
    };
    let emit = |range: std::ops::Range<usize>, parts: &mut Parts<4>| {
        for index in range.filter(|&index| !rows[index].coefficient.is_zero()) {
            let mut place = (index as u64) << POSITION_BITS;
            for_each_entry_given(view.word(&rows[index]), runs(index), a, |entry| {
                if wanted(&entry.key) {
                    let hash = hasher.hash_one(entry.key);
                    parts.push(
                        hash,
                        [
                            hash as u32,
                            entry.key.core_length() as u32,
                            (place >> 32) as u32,
                            place as u32,
                        ],
                    );
                }
                place += 1;
            });
        }
    };
    // The words lie all over the text. In a loop that does nothing else, the waits for memory
    // overlap.
    let read_ahead = |records: &[Record]| {
        for (index, _) in records.iter().take(READ_AHEAD).map(place_of) {
            black_box(
                view.word(&rows[index])
                    .get(kept.get(index).map_or(0, |runs| runs.0))
                    .copied(),
            );
        }
    };
    let search = |slices: &[&[Record]], scratch: &mut Scratch<'a, S>, least: &mut Least| {
        let Scratch {
            records,
            entries,
            parts,
        } = scratch;
        records.clear();
        records.extend(
            slices
                .iter()
                .copied()
                .flatten()
                .filter(|record| record[1] as usize <= least.core_length()),
        );
        // Short cores come first, so that the rest can be left as soon as one has a coordinate.
        records.sort_unstable_by_key(|record| u64::from(record[1]) << 32 | u64::from(record[0]));
        let (mut done, mut read) = (0, 0);
        for alike in records.chunk_by(|left, right| left[..2] == right[..2]) {
            if alike[0][1] as usize > least.core_length() {
                break;
            }
            if done >= read {
                read_ahead(&records[done..]);
                read = done + READ_AHEAD;
            }
            done += alike.len();
            entries.clear();
            for (index, wanted_position) in alike.iter().map(place_of) {
                let (row, mut position) = (&rows[index], 0);
                for_each_entry_given(view.word(row), runs(index), a, |entry| {
                    if position == wanted_position {
                        entries.push((entry, row.coefficient));
                    }
                    position += 1;
                });
            }
            entries.sort_unstable_by_key(|(entry, _)| entry.key);
            for equal in entries.chunk_by(|left, right| left.0.key == right.0.key) {
                examine(view, equal, parts, least, limits);
            }
        }
    };
    search_parts(rows, size_of_val(view.symbols), emit, search, limits)
}

/// Offers the first non-zero cell of the matrix of entries that share a key.
fn examine<S: Symbol>(
    view: &View<'_, S>,
    equal: &[(Entry<'_, S>, Coefficient)],
    parts: &mut Vec<Part>,
    least: &mut Least,
    limits: &Limits,
) {
    let key = equal[0].0.key;
    if least
        .0
        .as_ref()
        .is_some_and(|least| least.family < Family::of(key, view))
    {
        return;
    }
    let mut first_cell = || -> Result<Option<Cell>> {
        let matrix = matrix_of(view, equal, parts, limits)?;
        Ok(match key {
            Key::Empty => Some((A, A, matrix.constant())).filter(|cell| !cell.2.is_zero()),
            _ => matrix.cells().next(),
        })
    };
    if let Some(found) = first_cell().transpose() {
        let cell = found.as_ref().map_or((A, A), |cell| (cell.0, cell.1));
        least.offer(Coordinate {
            family: Family::of(key, view),
            cell,
            value: found.map(|cell| cell.2),
        });
    }
}

/// The matrix of entries that share a key, built in `parts`.
pub(super) fn matrix_of<'p, S: Symbol>(
    view: &View<'_, S>,
    equal: &[(Entry<'_, S>, Coefficient)],
    parts: &'p mut Vec<Part>,
    limits: &Limits,
) -> Result<Matrix<'p>> {
    parts.clear();
    parts.extend(equal.iter().map(|(entry, coefficient)| {
        let value = match entry.multiple {
            1 => coefficient.value(view.large),
            -1 => coefficient.negated().value(view.large),
            multiple => coefficient.value(view.large) * Number::from(multiple),
        };
        (
            entry.left.map(|x| view.letter(x)),
            entry.right.map(|y| view.letter(y)),
            value,
        )
    }));
    Matrix::new(parts, view.rank, limits)
}
