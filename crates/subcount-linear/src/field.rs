//! Arithmetic modulo a prime of 62 bits.

use std::hash::{BuildHasher, Hash};
use std::sync::LazyLock;

use foldhash::quality::FixedState;
use num_integer::Integer;
use num_traits::ToPrimitive;
use subcount_core::number::{Number, to_parts, to_words};

use crate::Sparse;

/// The integers modulo a prime. Residues are plain `u64` below it.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub(crate) prime: u64,
}

impl Field {
    /// The fields of the primes under 2⁶², the largest first.
    pub fn all() -> impl Iterator<Item = Field> {
        // A small elimination takes less time than the search for its primes.
        static FIRST: LazyLock<Vec<Field>> =
            LazyLock::new(|| Field::below(1 << 62).take(8).collect());
        FIRST
            .iter()
            .copied()
            .chain(Field::below(FIRST[FIRST.len() - 1].prime))
    }

    /// As [`all`](Self::all), from a point that a hash of `input` chooses. Weights can be multiples
    /// of any fixed primes, so this is for a test that is only right for most primes.
    pub fn chosen_by(input: impl Hash) -> impl Iterator<Item = Field> {
        let hash = FixedState::default().hash_one(input);
        Field::below((1 << 62) - (hash >> 4))
    }

    fn below(bound: u64) -> impl Iterator<Item = Field> {
        (1 << 60..bound / 2)
            .rev()
            .map(|half: u64| Field {
                prime: 2 * half + 1,
            })
            .filter(|field| field.is_prime())
    }

    /// Miller–Rabin with the first twelve primes as bases, which is exact below 2⁶⁴.
    fn is_prime(self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
            .into_iter()
            .all(|base| {
                let start = self.power(base, (self.prime - 1) >> twos);
                let mut squares =
                    std::iter::successors(Some(start), |&value| Some(self.multiply(value, value)))
                        .take(twos as usize);
                start == 1 || squares.any(|value| value == self.prime - 1)
            })
    }

    /// The modulus.
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// The sum.
    #[inline(always)]
    pub fn add(self, left: u64, right: u64) -> u64 {
        self.reduce(left + right)
    }

    /// A number below twice the prime, brought below the prime.
    #[inline(always)]
    fn reduce(self, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.prime))
    }

    pub(crate) fn negate(self, value: u64) -> u64 {
        self.reduce(self.prime - value)
    }

    /// The product.
    #[inline]
    pub fn multiply(self, left: u64, right: u64) -> u64 {
        (u128::from(left) * u128::from(right) % u128::from(self.prime)) as u64
    }

    /// Multiplication by one residue, by Shoup's method, which divides once for all the products.
    #[inline(always)]
    pub fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 {
        let ratio = ((u128::from(factor) << 64) / u128::from(self.prime)) as u64;
        move |value| {
            let quotient = ((u128::from(value) * u128::from(ratio)) >> 64) as u64;
            // The true difference is below twice the prime, so arithmetic modulo 2⁶⁴ gives it
            // exactly.
            self.reduce(
                value
                    .wrapping_mul(factor)
                    .wrapping_sub(quotient.wrapping_mul(self.prime)),
            )
        }
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(1, |result, bit| {
                let square = self.multiply(result, result);
                if exponent >> bit & 1 == 1 {
                    self.multiply(square, base)
                } else {
                    square
                }
            })
    }

    pub(crate) fn inverse(self, value: u64) -> u64 {
        (value as i64)
            .extended_gcd(&(self.prime as i64))
            .x
            .rem_euclid(self.prime as i64) as u64
    }

    /// The residue of a number, unless the prime divides its denominator.
    pub fn residue(self, number: &Number) -> Option<u64> {
        let (top, bottom) = match to_words(number) {
            Some((top, bottom)) => (
                top.rem_euclid(self.prime as i64) as u64,
                bottom as u64 % self.prime,
            ),
            None => {
                let (top, bottom) = to_parts(number);
                (
                    top.mod_floor(&self.prime.into()).to_u64()?,
                    (bottom % self.prime).to_u64()?,
                )
            }
        };
        match bottom {
            0 => None,
            1 => Some(top),
            _ => Some(self.multiply(top, self.inverse(bottom))),
        }
    }

    /// The residues of a vector, unless the prime divides a denominator.
    pub fn vector(self, vector: &[(usize, Number)]) -> Option<Sparse<u64>> {
        vector
            .iter()
            .map(|(position, value)| Some((*position, self.residue(value)?)))
            .collect()
    }
}
