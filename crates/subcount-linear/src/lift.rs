//! From echelon forms modulo primes to the one over ℚ.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use subcount_core::limits::{Budget, require};
use subcount_core::number::from_integer;
use subcount_core::parallel::prelude::*;
use subcount_core::{Limit, Limits, Result};

use crate::{Echelon, Field, Sparse, Subspace};

/// The largest batch of primes.
const MOST_PRIMES: usize = 32;

/// Finds a subspace over ℚ from its images modulo primes.
///
/// `eliminate` spans the image in a field, or gives `None` if the prime divides a denominator. It
/// may leave a hint that lets later primes skip the dependent rows. `confirm` tests exactly that a
/// candidate holds all that it should.
pub fn lift<H: Send + Sync, T>(
    eliminate: impl Fn(Field, Option<&H>) -> Result<Option<(Echelon, H)>> + Sync,
    mut confirm: impl FnMut(&Subspace) -> Result<Option<T>>,
    limits: &Limits,
) -> Result<T> {
    let mut steps = Budget::new(limits, Limit::Steps, "the elimination");
    let mut fields = Field::all();
    let mut best: Option<(Residues, H)> = None;
    let mut trust_hint = false;
    loop {
        // Half as many primes again each time, so that few reconstructions fail and few primes are
        // wasted.
        let wanted = best
            .as_ref()
            .map_or(1, |(best, _)| (best.primes / 2).clamp(2, MOST_PRIMES));
        let batch: Vec<Field> = fields.by_ref().take(wanted).collect();
        let hint = if trust_hint {
            best.as_ref().map(|(_, hint)| hint)
        } else {
            None
        };
        let image = |&field: &Field| -> Result<_> {
            let Some((mut echelon, hint)) = eliminate(field, hint)? else {
                return Ok(None);
            };
            Ok(Some((field, echelon.reduced_rows()?, echelon.work, hint)))
        };
        for image in batch.par_iter().map(image).collect::<Vec<_>>() {
            let Some((field, rows, work, hint)) = image? else {
                continue;
            };
            steps.spend(work)?;
            let pivots: Vec<usize> = rows.iter().map(|row| row[0].0).collect();
            // An unlucky prime has fewer pivots, or later ones.
            let quality = |pivots: &[usize]| (pivots.len(), Reverse(pivots.to_vec()));
            if best
                .as_ref()
                .is_none_or(|(best, _)| quality(&pivots) > quality(&best.pivots))
            {
                best = Some((Residues::new(pivots.clone()), hint));
            }
            if let Some((best, _)) = best.as_mut().filter(|(best, _)| best.pivots == pivots) {
                let machine_words: usize = rows.iter().map(|row| row.len() * best.primes).sum();
                steps.spend(machine_words)?;
                require(
                    limits,
                    Limit::Storage,
                    machine_words as u128 * 8,
                    "the result of the elimination",
                )?;
                best.absorb(field, &rows);
            }
        }
        let Some((best, _)) = &mut best else { continue };
        // A fraction can be reconstructed if it has half as many digits as the modulus.
        let digits = |bits: u64| bits * 301 / 2000;
        let bits = best.modulus.bits();
        require(
            limits,
            Limit::Digits,
            digits(bits),
            "the result of the elimination",
        )?;
        // A reconstruction takes quadratic time, so one for each batch would take cubic time in
        // all. It waits for an eighth more primes, unless the limit leaves no later chance.
        let is_last = digits(bits + 62 * MOST_PRIMES as u64) > limits.get(Limit::Digits);
        if best.primes < best.tried + best.tried / 8 && !is_last {
            continue;
        }
        best.tried = best.primes;
        let candidate = best.reconstruct();
        if let Some(candidate) = &candidate
            && let Some(confirmed) = confirm(candidate)?
        {
            return Ok(confirmed);
        }
        // A candidate that fails may come from a hint that an unlucky prime left.
        trust_hint = candidate.is_none();
    }
}

/// The entries of a reduced echelon form after its leading ones, modulo a product of primes.
struct Residues {
    pivots: Vec<usize>,
    tails: Vec<Sparse<BigInt>>,
    modulus: BigInt,
    primes: usize,
    /// The number of primes at the last reconstruction.
    tried: usize,
}

impl Residues {
    fn new(pivots: Vec<usize>) -> Residues {
        Residues {
            tails: vec![Vec::new(); pivots.len()],
            pivots,
            modulus: BigInt::one(),
            primes: 0,
            tried: 0,
        }
    }

    /// One step of the Chinese remainder theorem.
    fn absorb(&mut self, field: Field, rows: &[Sparse<u64>]) {
        let residue = |value: &BigInt| {
            (value % field.prime)
                .to_u64()
                .expect("a residue is below its prime")
        };
        let divide = field.multiplier(field.inverse(residue(&self.modulus)));
        self.tails.par_iter_mut().zip(rows).for_each(|(tail, row)| {
            let is_new = |entry: &&(usize, u64)| {
                tail.binary_search_by_key(&entry.0, |known| known.0)
                    .is_err()
            };
            let new: Sparse<BigInt> = row[1..]
                .iter()
                .filter(is_new)
                .map(|entry| (entry.0, BigInt::zero()))
                .collect();
            tail.extend(new);
            tail.sort_by_key(|entry| entry.0);
            for (column, value) in tail {
                let wanted = row
                    .binary_search_by_key(column, |entry| entry.0)
                    .map_or(0, |index| row[index].1);
                *value += &self.modulus * divide(field.add(wanted, field.negate(residue(value))));
            }
        });
        self.modulus *= field.prime;
        self.primes += 1;
    }

    /// The fractions with a small common denominator that have these residues, if there are any.
    fn reconstruct(&self) -> Option<Subspace> {
        // The margin makes it unlikely that too few primes give fractions at all.
        let bound: BigInt = self.modulus.sqrt() >> 6;
        let signed = |value: &BigInt, denominator: &BigInt| {
            let product = value * denominator % &self.modulus;
            if product > &self.modulus >> 1 {
                product - &self.modulus
            } else {
                product
            }
        };
        let mut denominator = BigInt::one();
        for (_, value) in self.tails.iter().flatten() {
            let scaled = signed(value, &denominator);
            if scaled.abs() > bound {
                denominator *=
                    small_denominator(scaled.mod_floor(&self.modulus), &self.modulus, &bound);
                if denominator > bound {
                    return None;
                }
            }
        }
        let scale = |tail: &Sparse<BigInt>| {
            tail.iter()
                .map(|(column, value)| (*column, from_integer(signed(value, &denominator))))
                .collect()
        };
        let scaled_tails = self.tails.par_iter().map(scale).collect();
        Some(Subspace {
            pivots: self.pivots.clone(),
            scaled_tails,
            denominator: from_integer(denominator),
        })
    }
}

/// The least d found by Euclid's algorithm for which d·`value` is within `bound` of a multiple of
/// `modulus`.
fn small_denominator(value: BigInt, modulus: &BigInt, bound: &BigInt) -> BigInt {
    let (mut previous, mut current) = ((modulus.clone(), BigInt::zero()), (value, BigInt::one()));
    while current.0 > *bound {
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        let next = (remainder, &previous.1 - quotient * &current.1);
        previous = std::mem::replace(&mut current, next);
    }
    current.1.abs()
}
