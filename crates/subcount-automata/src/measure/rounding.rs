//! Short exact numbers near long ones, for the bounds in reports. Every number here is positive or 0.

use num_bigint::BigInt;
use num_integer::Integer;
use subcount_core::Number;
use subcount_core::number::{bits, from_integer, from_parts, to_parts};

/// `dividend` / `divisor`, for a divisor that the caller knows to be other than 0.
pub(crate) fn over(dividend: &Number, divisor: &Number) -> Number {
    dividend.checked_div(divisor).expect("the divisor is not 0")
}

pub(crate) fn ceiling(number: &Number) -> Number {
    let (numerator, denominator) = to_parts(number);
    from_integer(numerator.div_ceil(&denominator))
}

/// `base` to the power `exponent`.
pub(crate) fn power(base: u32, exponent: i64) -> Number {
    let magnitude = u32::try_from(exponent.unsigned_abs()).expect("the limit on digits is lower");
    let whole = from_integer(BigInt::from(base).pow(magnitude));
    if exponent < 0 {
        over(&Number::ONE, &whole)
    } else {
        whole
    }
}

/// The logarithm to the base 2, give or take 1.
pub(crate) fn magnitude(number: &Number) -> i64 {
    let (numerator, denominator) = to_parts(number);
    numerator.bits() as i64 - denominator.bits() as i64
}

/// A decimal with few digits in [`low`, `high`], where `low` < `high`.
pub(crate) fn decimal_between(low: &Number, high: &Number) -> Number {
    // log₁₀ 2 is about 0.30103, so this starts a few places above the width.
    let mut place = magnitude(&(high - low)) * 30_103 / 100_000 + 3;
    loop {
        let unit = power(10, place);
        let decimal = &ceiling(&over(low, &unit)) * &unit;
        if decimal <= *high {
            return decimal;
        }
        place -= 1;
    }
}

/// `number` if it is short, and else a decimal that is at most a millionth of it larger.
pub(crate) fn shortened(number: Number) -> Number {
    const SHORT_BITS: u64 = 40;
    if number.is_integer() || bits(&number) <= SHORT_BITS {
        return number;
    }
    decimal_between(&number, &(&number + &(&number * &power(10, -6))))
}

/// The fraction with the least denominator in [`low`, `high`], from their continued fractions.
pub(crate) fn simplest_between(low: &Number, high: &Number) -> Number {
    let (mut low, mut high, mut wholes) = (low.clone(), high.clone(), Vec::new());
    while ceiling(&low) > high {
        let whole = &ceiling(&low) - &Number::ONE;
        (low, high) = (
            over(&Number::ONE, &(&high - &whole)),
            over(&Number::ONE, &(&low - &whole)),
        );
        wholes.push(whole);
    }
    wholes.iter().rev().fold(ceiling(&low), |tail, whole| {
        whole + &over(&Number::ONE, &tail)
    })
}

/// The square root, or a number that exceeds it by a factor of at most 1 + 2⁻³⁰.
pub(crate) fn root_above(number: &Number) -> Number {
    let shift = power(2, 32 - magnitude(number) / 2);
    let square = ceiling(&(number * &(&shift * &shift))).numerator();
    let root = square.sqrt();
    let root = if &root * &root == square {
        root
    } else {
        root + 1
    };
    over(&from_integer(root), &shift)
}

/// Decimals below and above the logarithm of `number` ≥ 1 to the `base` ≥ 2.
///
/// Squaring x in [1, base) doubles its logarithm, so each square gives one binary digit of that. The
/// two bounds round their squares down and up.
pub(crate) fn logarithm(number: &Number, base: u32) -> [Number; 2] {
    const DIGITS: u32 = 40;
    const FRACTION_BITS: u32 = 96;
    let (numerator, denominator) = to_parts(number);
    let (one, base) = (BigInt::from(1) << FRACTION_BITS, BigInt::from(base));
    let bound = |divide: fn(&BigInt, &BigInt) -> BigInt| {
        let (mut x, mut digits) = (divide(&(&numerator * &one), &denominator), BigInt::ZERO);
        for digit in 0..=DIGITS {
            if digit > 0 {
                (x, digits) = (divide(&(&x * &x), &one), digits * 2);
            }
            while x >= &base * &one {
                (x, digits) = (divide(&x, &base), digits + 1);
            }
        }
        (digits, x == one)
    };
    let ((low, _), (high, is_exact)) = (bound(Integer::div_floor), bound(Integer::div_ceil));
    let scaled =
        |digits: BigInt| from_parts(digits, BigInt::from(1) << DIGITS).expect("a power of 2");
    let unit = power(10, -7);
    let rounded_up = |value: Number| &ceiling(&over(&value, &unit)) * &unit;
    [
        -rounded_up(-scaled(low)),
        rounded_up(scaled(high + u32::from(!is_exact))),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn each_rounding_stays_on_its_side() {
        assert_eq!(
            decimal_between(&number("1.61803"), &number("1.6183")),
            number("1.6181")
        );
        assert_eq!(
            simplest_between(&number("1.3333"), &number("1.33334")),
            number("4/3")
        );
        assert_eq!(root_above(&number("9/4")), number("3/2"));
        for text in ["2", "1e-41", "7e40"] {
            let root = root_above(&number(text));
            let excess = over(&(&root * &root), &number(text));
            assert!(
                Number::ONE < excess && excess < number("1.00000001"),
                "{text}"
            );
        }
        assert_eq!(logarithm(&number("8"), 4), [number("1.5"), number("1.5")]);
        assert_eq!(
            logarithm(&number("3"), 2),
            [number("1.5849625"), number("1.5849626")]
        );
    }
}
