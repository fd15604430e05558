//! The tuned path, for at most four letters: each basis function is one integer.
//!
//! σ_k^m(v, x, y) is named by its longest word x·a^{k−1}·v·a^{m−1}·y, and υ_k(x, y) by x·a^{k−2}·y.
//! With a as the digit 0, such a word starts and ends with a non-zero digit, so its value as a
//! number identifies it. A wildcard is written out, since it has at most three letters. Keys whose
//! word does not fit go to `hashed`.

mod bits;
mod emit;
mod table;

use std::sync::Mutex;

use bits::Bits;
use emit::{Emitter, Share};
use foldhash::fast::RandomState;
use subcount_core::storage::{Row, View};
use subcount_core::{Limits, Result};

use super::coordinate::Coordinate;
use super::hashed;
use super::partition::search_parts;

/// Whether the alphabet is small enough, and the rows few enough to be named in a [`Share`].
pub(super) fn applies(view: &View<'_, u8>) -> bool {
    (2..=4).contains(&view.rank) && view.rows.len() <= Share::LARGEST as usize
}

pub(super) fn least_coordinate(view: &View<'_, u8>, limits: &Limits) -> Result<Option<Coordinate>> {
    // Longer keys cost more for every term, so a few long words do not call for them.
    let sample = view.rows.iter().step_by(view.rows.len() / 256 + 1);
    let mostly_within = |letters: usize| {
        sample
            .clone()
            .filter(|row| row.span().len() > letters)
            .count()
            * 16
            <= sample.len()
    };
    match view.rank {
        2 if mostly_within(64) => search::<u64, 1, 3>(view, limits),
        2 if mostly_within(128) => search::<u128, 1, 5>(view, limits),
        3 | 4 if mostly_within(32) => search::<u64, 2, 3>(view, limits),
        3 | 4 if mostly_within(64) => search::<u128, 2, 5>(view, limits),
        _ => hashed::least_coordinate(view, limits),
    }
}

/// Keys are of the type `K`, with `WIDTH` bits for a letter. A record has `N` words: the key, then
/// the share.
pub(super) fn search<K: Bits, const WIDTH: usize, const N: usize>(
    view: &View<'_, u8>,
    limits: &Limits,
) -> Result<Option<Coordinate>> {
    let hasher = RandomState::default();
    let emitter = Emitter::<K, WIDTH>::new(view, &hasher);
    let irregular = Mutex::new(Vec::new());
    let least = search_parts::<N, _>(
        view.rows,
        view.symbols.len(),
        |range, parts| {
            let found = emitter.emit(range, parts);
            irregular
                .lock()
                .unwrap_or_else(|poisoned| poisoned.into_inner())
                .extend(found);
        },
        |slices, table: &mut table::Table<K>, least| {
            table.search::<WIDTH, N>(slices, view, &hasher, least, limits)
        },
        limits,
    )?;
    // A row is met again in each round, and in the sample.
    let mut irregular: Vec<usize> = irregular
        .into_inner()
        .unwrap_or_else(|poisoned| poisoned.into_inner());
    irregular.sort_unstable();
    irregular.dedup();
    let rows: Vec<Row> = irregular
        .into_iter()
        .map(|index| view.rows[index])
        .collect();
    let unpacked = hashed::least_among(
        view,
        &rows,
        |key| !Emitter::<K, WIDTH>::fits(key),
        &hasher,
        limits,
    )?;
    Ok(least.merged(unpacked).0)
}

#[cfg(test)]
mod tests {
    use subcount_core::storage::AnyView;
    use subcount_core::{CountingFunction, view};

    use super::*;

    #[test]
    fn a_batch_of_words_with_every_form_stays_on_the_tuned_path() {
        let f: CountingFunction = "+ [abacdada]".repeat(32).parse().unwrap();
        let AnyView::Narrow(view) = view(&f) else {
            panic!("four letters fit a byte")
        };
        assert!(applies(&view));
        let hasher = RandomState::default();
        search_parts::<3, ()>(
            view.rows,
            0,
            |rows, parts| {
                assert!(
                    Emitter::<u64, 2>::new(&view, &hasher)
                        .emit(rows, parts)
                        .is_empty()
                )
            },
            |slices, _, _| assert_eq!(slices.concat().len(), 32 * 5 * 5),
            &Limits::default(),
        )
        .unwrap();
        let value = |least: Result<Option<Coordinate>>| {
            least.unwrap().map(|least| least.witness(8).unwrap())
        };
        let limits = Limits::default();
        assert_eq!(
            value(least_coordinate(&view, &limits)),
            value(hashed::least_coordinate(&view, &limits))
        );
    }
}
