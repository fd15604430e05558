//! Whether all the roots of a polynomial are inside the unit circle, or one is outside it.
//!
//! This is Graeffe's method: p(z)·p(−z) is a polynomial in z² whose roots are the squares of those
//! of p. Squaring again and again drives the roots inside to 0, and those outside to infinity. The
//! coefficients are integers in units of 2^−precision, with a bound on their error.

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

/// `None` if it is on the circle, or nearer to it than such coefficients are expected to allow.
pub(super) fn farthest(polynomial: &[BigInt], work: &mut Work<'_>) -> Checked<Option<Farthest>> {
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

fn at_precision(
    polynomial: &[BigInt],
    precision: u64,
    work: &mut Work<'_>,
) -> Checked<Option<Farthest>> {
    let degree = polynomial.len() - 1;
    work.hold(degree, precision)?;
    let one = BigInt::from(1) << precision;
    let mut monic = Vec::new();
    for coefficient in polynomial {
        monic.push(work.product(coefficient, &one)? / &polynomial[degree]);
    }
    // No coefficient is further than this from its true value.
    let mut error = BigInt::from(1);
    while error < one {
        let total: BigInt = monic[..degree].iter().map(BigInt::abs).sum();
        let doubt = &error * degree;
        // On the circle and beyond it, the leading term then outweighs the others.
        if &total + &doubt < one {
            return Ok(Some(Farthest::Inside));
        }
        // With no root outside, each coefficient is at most its binomial coefficient.
        if &total - &doubt > &one << degree {
            return Ok(Some(Farthest::Outside));
        }
        let spread = work.product(&error, &((total + &one) * 2 + &error * (degree + 1)))?;
        error = (spread >> precision) + 2;
        monic = squared(&monic, precision, work)?;
    }
    Ok(None)
}

/// The monic polynomial whose roots are the squares.
fn squared(monic: &[BigInt], precision: u64, work: &mut Work<'_>) -> Checked<Vec<BigInt>> {
    let degree = monic.len() - 1;
    let mut sums = vec![BigInt::ZERO; monic.len()];
    for (i, left) in monic.iter().enumerate() {
        // The odd powers cancel.
        for (j, right) in monic.iter().enumerate().skip(i % 2).step_by(2) {
            let product = work.product(left, right)?;
            sums[(i + j) / 2] += if j % 2 == degree % 2 {
                product
            } else {
                -product
            };
        }
    }
    Ok(sums.into_iter().map(|sum| sum >> precision).collect())
}
