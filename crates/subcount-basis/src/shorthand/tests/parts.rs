//! The partition of records, at sizes that need several parts and several rounds.

use std::sync::Mutex;

use subcount_core::storage::Row;

use crate::shorthand::partition::{Parts, search_parts};

/// Each row makes two records of `N` words under one of `keys` keys. Gives the rows of the records
/// in each part.
fn parts_of<const N: usize>(rows: usize, keys: u64) -> Vec<Vec<u32>> {
    let found = Mutex::new(Vec::new());
    let emit = |range: std::ops::Range<usize>, parts: &mut Parts<N>| {
        for row in range.flat_map(|row| [row; 2]) {
            parts.push(
                (row as u64 % keys).wrapping_mul(0x9e37_79b9_7f4a_7c15),
                [row as u32; N],
            );
        }
    };
    search_parts(
        &vec![Row::default(); rows],
        0,
        emit,
        |slices, _: &mut (), _| {
            found.lock().unwrap().push(
                slices
                    .iter()
                    .copied()
                    .flatten()
                    .map(|record| record[0])
                    .collect(),
            );
        },
        &Default::default(),
    )
    .unwrap();
    found.into_inner().unwrap()
}

#[test]
fn each_record_is_in_one_part_with_all_that_share_its_key() {
    // The last has 41 MB of records, which takes two rounds. Three keys overflow their parts.
    for (keys, rows, parts) in [
        (50, 1_024, parts_of::<1>(1_024, 50)),
        (3, 30_000, parts_of::<1>(30_000, 3)),
        (9_000, 30_000, parts_of::<1>(30_000, 9_000)),
        (9_000, 40_000, parts_of::<128>(40_000, 9_000)),
    ] {
        let (mut times, mut homes) = (vec![0; rows], vec![None; keys]);
        for (number, part) in parts.iter().enumerate() {
            for &row in part {
                times[row as usize] += 1;
                assert_eq!(*homes[row as usize % keys].get_or_insert(number), number);
            }
        }
        assert!(times.iter().all(|&count| count == 2));
    }
}

#[test]
fn the_records_are_made_again_only_where_they_would_not_fit() {
    // 40,000 records of 1 KiB pass the free 32 MiB. Beside a text of 17 MB there is room for them.
    for (rows, text, rounds) in [
        (30_000, 0, 1),
        (40_000, 0, 2),
        (40_000, 16_000_000, 2),
        (40_000, 17_000_000, 1),
    ] {
        let made = Mutex::new(0);
        let emit = |range: std::ops::Range<usize>, parts: &mut Parts<256>| {
            *made.lock().unwrap() += range.len();
            for row in range {
                parts.push((row as u64) << 48, [0; 256]);
            }
        };
        search_parts(
            &vec![Row::default(); rows],
            text,
            emit,
            |_, _: &mut (), _| {},
            &Default::default(),
        )
        .unwrap();
        assert_eq!(made.into_inner().unwrap() / rows, rounds);
    }
}

#[test]
fn parts_are_few_and_small_enough_for_a_cache() {
    let sizes: Vec<usize> = parts_of::<1>(60_000, 60_000).iter().map(Vec::len).collect();
    assert!(
        sizes.iter().all(|size| (11_000..13_000).contains(size)),
        "{sizes:?}"
    );
}
