//! Whether all the roots of a polynomial are inside the unit circle, or one is outside it.
//!
//! This is Graeffe's method: ±p(z)·p(−z) is a polynomial in z² whose roots are the squares of those
//! of p. Repeated squaring drives the roots inside to 0 and those outside to infinity, until the
//! size of the coefficients shows which case holds. The coefficients are rounded, so each
//! [`Approximation`] carries a bound on its error, and no answer rests on a difference within that.

use num_traits::Signed;
use subcount_core::BigInt;

use super::work::Work;
use crate::rules::Checked;

/// Where the root of the largest absolute value lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Farthest {
    Inside,
    Outside,
}

/// Doubles the precision until there is an answer. Returns `None` exactly when the farthest root is
/// on the circle.
///
/// Let the degree be d, the leading coefficient a, and the Mahler measure M ≤ 2^L·√(d + 1) for
/// coefficients of L bits. The factors zᵢ·zⱼ − 1 other than 0, over all pairs of roots, multiply
/// with a^(2d) to an integer. So a root z off the circle has ||z|² − 1| ≥ 2^−G, where G = d² +
/// 2d·log M. Then G + log d + 5 squarings give an answer, and each loses at most d + 3 bits. The
/// last precision that is tried is more than they need.
pub(super) fn farthest(polynomial: &[BigInt], work: &mut Work<'_>) -> Checked<Option<Farthest>> {
    // Two exact tests come first, since a root at a distance of 2^−k from the circle takes k
    // squarings. If the leading term outweighs the others, there is no root with |z| ≥ 1. And the
    // moduli of the roots multiply to |constant / leading|.
    let (leading, lower) = polynomial.split_last().expect("it has a coefficient");
    if lower.iter().map(BigInt::abs).sum::<BigInt>() < leading.abs() {
        return Ok(Some(Farthest::Inside));
    }
    if polynomial[0].abs() > leading.abs() {
        return Ok(Some(Farthest::Outside));
    }
    let length = polynomial.len() as u64;
    let longest = polynomial.iter().map(BigInt::bits).max().unwrap_or(0);
    let most = (16 * length * length).saturating_mul(longest + length);
    let mut precision = 64;
    loop {
        let found = at_precision(polynomial, precision, work)?;
        if found.is_some() || precision > most {
            return Ok(found);
        }
        precision *= 2;
    }
}

/// Squares the roots until there is an answer, or the error is as large as the leading coefficient.
fn at_precision(
    polynomial: &[BigInt],
    precision: u64,
    work: &mut Work<'_>,
) -> Checked<Option<Farthest>> {
    let mut approximation = Approximation::monic(polynomial, precision, work)?;
    while approximation.error < approximation.one() {
        if let Some(found) = approximation.farthest() {
            return Ok(Some(found));
        }
        approximation = approximation.squared(work)?;
    }
    Ok(None)
}

/// A monic polynomial of degree d, in units of 2^−`precision`.
struct Approximation {
    precision: u64,
    /// c₀, …, c_d. The leading one is exact.
    coefficients: Vec<BigInt>,
    /// A bound e on the distance of each cᵢ from the true coefficient.
    error: BigInt,
}

impl Approximation {
    /// `polynomial` divided by its leading coefficient. Each division is off by less than a unit.
    fn monic(polynomial: &[BigInt], precision: u64, work: &mut Work<'_>) -> Checked<Approximation> {
        let degree = polynomial.len() - 1;
        work.require_storage(degree, precision)?;
        let one = BigInt::from(1) << precision;
        let mut coefficients = Vec::new();
        for coefficient in polynomial {
            coefficients.push(work.product(coefficient, &one)? / &polynomial[degree]);
        }
        Ok(Approximation {
            precision,
            coefficients,
            error: BigInt::from(1),
        })
    }

    fn one(&self) -> BigInt {
        BigInt::from(1) << self.precision
    }

    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// T = Σ |cᵢ| over i < d. The true sum is within d·e of it.
    fn lower_sum(&self) -> BigInt {
        let lower = &self.coefficients[..self.degree()];
        lower.iter().map(BigInt::abs).sum()
    }

    /// Where the farthest root lies, if the size of the coefficients shows it.
    fn farthest(&self) -> Option<Farthest> {
        let (total, doubt) = (self.lower_sum(), &self.error * self.degree());
        if &total + &doubt < self.one() {
            // For |z| ≥ 1, the term z^d then outweighs all the others, so z is not a root.
            Some(Farthest::Inside)
        } else if &total - &doubt > self.one() << self.degree() {
            // With no root outside, coefficient i would be at most (d choose i) in absolute value,
            // and those add up to 2^d.
            Some(Farthest::Outside)
        } else {
            None
        }
    }

    /// The monic polynomial whose roots are the squares.
    ///
    /// Its coefficient k is a sum of the terms ±cᵢ·cⱼ with i + j = 2k. Each is off by at most
    /// (|cᵢ| + |cⱼ|)·e + e², and each index occurs at most once as i and once as j. So the sum is
    /// off by at most e·(2·(T + one) + (d + 1)·e), in units of 2^(−2·precision). Rounding that bound
    /// to the usual units loses less than 1, and so does rounding the coefficient.
    fn squared(&self, work: &mut Work<'_>) -> Checked<Approximation> {
        let (degree, precision) = (self.degree(), self.precision);
        let factor = (self.lower_sum() + self.one()) * 2 + &self.error * (degree + 1);
        let error = (work.product(&self.error, &factor)? >> precision) + 2;
        let mut sums = vec![BigInt::ZERO; degree + 1];
        for (i, left) in self.coefficients.iter().enumerate() {
            // The odd powers cancel.
            for (j, right) in self.coefficients.iter().enumerate().skip(i % 2).step_by(2) {
                let product = work.product(left, right)?;
                sums[(i + j) / 2] += if j % 2 == degree % 2 {
                    product
                } else {
                    -product
                };
            }
        }
        Ok(Approximation {
            precision,
            coefficients: sums.into_iter().map(|sum| sum >> precision).collect(),
            error,
        })
    }
}

#[cfg(test)]
mod tests {
    use subcount_core::{Limit, Limits, Random};

    use super::*;

    /// The monic polynomial with these `lower` coefficients.
    fn approximation(precision: u64, lower: &[i64], error: i64) -> Approximation {
        let all = lower.iter().copied().chain([1 << precision]);
        Approximation {
            precision,
            coefficients: all.map(BigInt::from).collect(),
            error: error.into(),
        }
    }

    fn squared(approximation: &Approximation) -> Approximation {
        approximation
            .squared(&mut Work::new(&Limits::default()))
            .ok()
            .unwrap()
    }

    #[test]
    fn a_single_root_near_the_circle_takes_no_squaring() {
        let limits = Limits::default().with(Limit::Steps, 1_000);
        let leading = BigInt::from(10).pow(10_000);
        for (shift, expected) in [(-1_i32, Farthest::Inside), (1, Farthest::Outside)] {
            let polynomial = [-(&leading + shift), leading.clone()];
            let found = farthest(&polynomial, &mut Work::new(&limits));
            assert_eq!(found.ok(), Some(Some(expected)));
        }
    }

    #[test]
    fn the_last_precision_separates_a_root_from_the_circle() {
        // n·z² − (n + 1 + k)·z + 1 has a root near 0, and one near 1 + k/n.
        let n = BigInt::from(1) << 200_u32;
        let found = |polynomial: [BigInt; 3]| {
            farthest(&polynomial, &mut Work::new(&Limits::default())).ok()
        };
        assert_eq!(
            found([1.into(), -(&n + 2_u32), n.clone()]),
            Some(Some(Farthest::Outside))
        );
        assert_eq!(found([1.into(), -(&n + 1_u32), n.clone()]), Some(None));
        assert_eq!(
            found([1.into(), -&n, n.clone()]),
            Some(Some(Farthest::Inside))
        );
    }

    #[test]
    fn the_first_error_is_one_unit() {
        // 2/3 and −5/3 are 10.67 and −26.67 sixteenths.
        let polynomial = [2, -5, 3].map(BigInt::from);
        let found = Approximation::monic(&polynomial, 4, &mut Work::new(&Limits::default()))
            .ok()
            .unwrap();
        assert_eq!(found.coefficients, [10, -26, 16].map(BigInt::from));
        assert_eq!(found.error, 1.into());
    }

    #[test]
    fn an_answer_needs_a_margin_of_the_error_for_each_coefficient() {
        // The margin is d·e = 3·5, and the two thresholds are 1024 and 2³·1024.
        for (total, expected) in [
            (1024 - 16, Some(Farthest::Inside)),
            (1024 - 15, None),
            (8192 + 15, None),
            (8192 + 16, Some(Farthest::Outside)),
        ] {
            let found = approximation(10, &[100, -200, total - 300], 5).farthest();
            assert_eq!(found, expected, "{total}");
        }
    }

    /// The bound has slack, so a slightly smaller one gives no wrong answer on any small example.
    /// This holds it to the formula that is proved.
    #[test]
    fn the_error_after_squaring_is_the_proved_bound() {
        // 11·(2·(1500 + 16) + 4·11) = 33,836, which is 2114 sixteens and a rest.
        let found = squared(&approximation(4, &[500, -700, 300], 11));
        assert_eq!(found.error, (2114 + 2).into());
    }

    #[test]
    fn the_error_after_squaring_covers_the_extreme_polynomials() {
        let random = &mut Random::new(1, 0);
        for _ in 0..500 {
            let (precision, error) = (random.between(1, 8) as u64, random.below(9) as i64);
            let [a, b, c] = [(); 3].map(|()| random.below(601) as i64 - 300);
            let found = squared(&approximation(precision, &[a, b, c], error));
            for corner in 0..8 {
                let shift = |bit: u32| {
                    if corner >> bit & 1 == 1 {
                        error
                    } else {
                        -error
                    }
                };
                let (a, b, c, one) = (a + shift(0), b + shift(1), c + shift(2), 1 << precision);
                let exact = [-a * a, b * b - 2 * a * c, 2 * b * one - c * c, one * one];
                for (rounded, exact) in found.coefficients.iter().zip(exact) {
                    assert!(
                        (rounded * one - exact).abs() <= &found.error * one,
                        "{a} {b} {c}"
                    );
                }
            }
        }
    }

    #[test]
    fn no_precision_gives_a_wrong_answer_and_enough_gives_one() {
        // Each factor with where its farthest root lies: inside the circle, on it, or outside.
        let factors: [(&[i64], i32); 9] = [
            (&[1], -1),
            (&[1, 3], -1),
            (&[-998, 999], -1),
            (&[98, 50, 99], -1),
            (&[-1, 1], 0),
            (&[1, 1, 1], 0),
            (&[7, -9, 7], 0),
            (&[1000, 999], 1),
            (&[100, -7, 99], 1),
        ];
        let limits = Limits::default();
        for code in 0..9 * 9 * 9 {
            let chosen = [code % 9, code / 9 % 9, code / 81];
            if !chosen.is_sorted() {
                continue;
            }
            let mut product = vec![BigInt::from(1)];
            for (factor, _) in chosen.map(|index| factors[index]) {
                let mut next = vec![BigInt::ZERO; product.len() + factor.len() - 1];
                for (low, left) in product.iter().enumerate() {
                    for (sum, right) in next[low..].iter_mut().zip(factor) {
                        *sum += left * right;
                    }
                }
                product = next;
            }
            let expected = [Some(Farthest::Inside), None, Some(Farthest::Outside)]
                [(factors[chosen[2]].1 + 1) as usize];
            let at = |precision| {
                at_precision(&product, precision, &mut Work::new(&limits))
                    .ok()
                    .unwrap()
            };
            for precision in 1..40 {
                assert!(
                    [None, expected].contains(&at(precision)),
                    "{chosen:?} at {precision}"
                );
            }
            assert_eq!(at(300), expected, "{chosen:?}");
        }
    }
}
