//! Lehmer's greatest common divisor.
//!
//! num-bigint's binary gcd passes over both numbers once for each bit. Lehmer's method runs
//! Euclid's algorithm on the leading machine words, and so passes over them about once for every 30
//! bits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

const LEADING_BITS: u64 = 62;

/// The greatest common divisor, which is never negative.
pub fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    if left.is_one() || right.is_one() {
        return BigInt::one();
    }
    let (mut larger, mut smaller) = (left.abs(), right.abs());
    if larger < smaller {
        std::mem::swap(&mut larger, &mut smaller);
    }
    while !smaller.is_zero() {
        if let (Some(larger), Some(smaller)) = (larger.to_u128(), smaller.to_u128()) {
            return larger.gcd(&smaller).into();
        }
        let shift = larger.bits() - LEADING_BITS;
        let leading = |number: &BigInt| {
            (number >> shift)
                .to_i64()
                .expect("the shift leaves at most 62 bits")
        };
        (larger, smaller) = match certain_steps(leading(&larger), leading(&smaller)) {
            [_, 0, _, _] => {
                let remainder = &larger % &smaller;
                (smaller, remainder)
            }
            [a, b, c, d] => (&larger * a + &smaller * b, larger * c + smaller * d),
        };
    }
    larger
}

/// The matrix of those steps of Euclid's algorithm whose quotients the leading bits determine.
fn certain_steps(mut larger: i64, mut smaller: i64) -> [i64; 4] {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while smaller + c != 0 && smaller + d != 0 {
        let quotient = (larger + a) / (smaller + c);
        if quotient != (larger + b) / (smaller + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (larger, smaller) = (smaller, larger - quotient * smaller);
    }
    [a, b, c, d]
}
