//! Numbers as decimals, for people.

use num_bigint::BigInt;

use super::{Number, to_parts};

/// `number` with so many `places` after the point. Any further digits are cut off.
fn truncated(number: &Number, places: u32) -> String {
    let (numerator, denominator) = to_parts(&number.abs());
    let digits = numerator * BigInt::from(10).pow(places) / denominator;
    let digits = format!("{digits:0>width$}", width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if number.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{fraction}")
}

/// `number` exactly: as a fraction, unless that is long and a decimal is no longer.
pub fn plainest(number: &Number) -> String {
    const SHORT: usize = 5;
    const MOST_PLACES: u32 = 120;
    let (fraction, denominator) = (number.to_string(), number.denominator());
    if number.is_integer() || fraction.len() <= SHORT {
        return fraction;
    }
    let is_exact = |places: &u32| BigInt::from(10).pow(*places) % &denominator == BigInt::ZERO;
    let decimal = (1..=MOST_PLACES)
        .find(is_exact)
        .map(|places| truncated(number, places));
    decimal
        .filter(|decimal| decimal.len() <= fraction.len())
        .unwrap_or(fraction)
}

/// The first seven digits of a `number` other than 0, as in `1.999999` or `3.333333e69`.
pub fn leading_digits(number: &Number) -> String {
    const DIGITS: i64 = 7;
    let (numerator, denominator) = to_parts(&number.abs());
    // This shift leaves at least seven digits before the point.
    let shift =
        DIGITS + 1 + (denominator.bits() as i64 - numerator.bits() as i64) * 30_103 / 100_000;
    let scale = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    let whole = if shift < 0 {
        numerator / (denominator * scale)
    } else {
        numerator * scale / denominator
    };
    let digits = whole.to_string();
    let exponent = digits.len() as i64 - 1 - shift;
    if (-3..DIGITS - 1).contains(&exponent) {
        return truncated(number, (DIGITS - 1 - exponent) as u32);
    }
    let sign = if number.is_negative() { "-" } else { "" };
    format!(
        "{sign}{}.{}e{exponent}",
        &digits[..1],
        &digits[1..DIGITS as usize]
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plainest_spelling_reads_back() {
        for text in ["7", "-1/2", "100/3", "1.6180338", "-0.0123", "1/1024"] {
            assert_eq!(plainest(&text.parse().unwrap()), text);
        }
    }

    #[test]
    fn the_leading_digits_keep_the_magnitude() {
        for (text, digits) in [
            ("-2/3", "-0.6666666"),
            ("1000/7", "142.8571"),
            ("3.14159265e70", "3.141592e70"),
            ("1e-9", "1.000000e-9"),
        ] {
            assert_eq!(leading_digits(&text.parse().unwrap()), digits);
        }
    }
}
