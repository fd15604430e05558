//! Whether the d × d Hankel matrix H with the entries s(i + j) is invertible.
//!
//! A determinant that is not 0 modulo some number is not 0, and that takes O(d³) operations on
//! machine words. A residue of 0 proves nothing, so exact elimination then decides. It takes as
//! many operations, on numbers up to d times as long as the values.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use num_integer::Integer;
use num_traits::Zero;
use subcount_core::BigInt;

use super::work::Work;
use crate::rules::Checked;

/// Whether the matrix with the entries `values[i + j]`, for i, j < `size`, is invertible.
pub(super) fn is_invertible(values: &[BigInt], size: usize, work: &mut Work<'_>) -> Checked<bool> {
    const MODULI: u64 = 4;
    work.require_storage(size * size, 0)?;
    for attempt in 0..MODULI {
        work.pay(size.saturating_pow(3) / 16)?;
        // The weights can be multiples of any fixed moduli, so these come from a hash of the
        // values. They affect only the time.
        let hash = FixedState::with_seed(attempt).hash_one(values);
        let modulus = hash >> 2 | 1 << 61 | 1;
        if has_pivots_modulo(values, size, modulus.into()) {
            return Ok(true);
        }
    }
    has_exact_pivots(values, size, work)
}

fn rows<T: Clone>(values: &[T], size: usize) -> Vec<Vec<T>> {
    (0..size)
        .map(|row| values[row..row + size].to_vec())
        .collect()
}

/// Elimination without division multiplies det H by an integer, and leaves a triangular matrix. So
/// if the product of the pivots is not 0 modulo some number, prime or not, then det H ≠ 0.
fn has_pivots_modulo(values: &[BigInt], size: usize, modulus: u128) -> bool {
    let residue = |value: &BigInt| {
        u128::try_from(value.mod_floor(&modulus.into())).expect("it is below the modulus")
    };
    let residues: Vec<u128> = values.iter().map(residue).collect();
    let mut rows = rows(&residues, size);
    let mut product = 1;
    for column in 0..size {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else {
            return false;
        };
        let pivot = rows.swap_remove(found);
        product = product * pivot[column] % modulus;
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = modulus - row[column];
            for (own, above) in row.iter_mut().zip(&pivot).skip(column) {
                *own = (*own * pivot[column] + above * factor) % modulus;
            }
        }
    }
    product != 0
}

/// Bareiss's elimination, which finds a pivot in every column exactly when det H ≠ 0. Each entry
/// is a minor of H up to sign, so the divisions are exact.
fn has_exact_pivots(values: &[BigInt], size: usize, work: &mut Work<'_>) -> Checked<bool> {
    let longest = values.iter().map(BigInt::bits).max().unwrap_or(0);
    work.require_storage(size * size, longest)?;
    let mut rows = rows(values, size);
    let mut previous = BigInt::from(1);
    for column in 0..size {
        let Some(found) = rows.iter().position(|row| !row[column].is_zero()) else {
            return Ok(false);
        };
        let pivot_row = rows.swap_remove(found);
        let pivot = &pivot_row[column];
        work.require_storage(rows.len() * rows.len(), pivot.bits() + longest)?;
        for row in &mut rows {
            let first = std::mem::take(&mut row[column]);
            for (own, above) in row.iter_mut().zip(&pivot_row).skip(column + 1) {
                *own = (work.product(own, pivot)? - work.product(&first, above)?) / &previous;
            }
        }
        previous = pivot.clone();
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use subcount_core::{Error, Limit, Limits};

    use super::*;
    use crate::rules::Stop;

    fn exactly(values: &[BigInt], size: usize) -> bool {
        let found = has_exact_pivots(values, size, &mut Work::new(&Limits::default()));
        found.ok().unwrap()
    }

    /// The first values of Σ zⁿ over z = 1, …, `count`. Their Hankel matrices have that rank.
    fn power_sums(count: u32) -> Vec<BigInt> {
        let sum = |n: u32| (1..=count).map(|root| BigInt::from(root).pow(n)).sum();
        (0..20).map(sum).collect()
    }

    #[test]
    fn exact_elimination_agrees_with_the_determinant_of_order_3() {
        for code in 0..4_i64.pow(5) {
            let values =
                [0, 1, 2, 3, 4].map(|digit| [0, 1, -2, 3][(code >> (2 * digit) & 3) as usize]);
            let [a, b, c, d, e] = values;
            let determinant = a * (c * e - d * d) - b * (b * e - c * d) + c * (b * d - c * c);
            assert_eq!(
                exactly(&values.map(BigInt::from), 3),
                determinant != 0,
                "{values:?}"
            );
        }
    }

    #[test]
    fn exact_elimination_finds_the_number_of_roots() {
        for count in 0..8 {
            for size in 0..10 {
                assert_eq!(exactly(&power_sums(count), size), size <= count as usize);
            }
        }
    }

    #[test]
    fn a_limit_in_exact_elimination_is_no_answer() {
        let limits = Limits::default().with(Limit::Digits, 20);
        let found = is_invertible(&power_sums(7), 8, &mut Work::new(&limits));
        assert!(matches!(found, Err(Stop::Failed(Error::Limit { .. }))));
    }
}
