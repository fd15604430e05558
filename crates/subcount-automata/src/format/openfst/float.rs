//! OpenFst's weights, which are 32-bit floats. Each finite one is a fraction, so reading is exact.

use num_bigint::BigInt;
use num_traits::{Pow, Signed};
use subcount_core::Number;
use subcount_core::number::{from_parts, from_words, to_parts};
use subcount_core::read::looks_rounded;

/// The bits of +∞, which is the zero of min-plus.
pub(super) const INFINITY: u32 = 0x7f80_0000;

/// The exact value of the `f32` with these bits, or `None` for an infinity or a NaN.
pub(super) fn from_bits(bits: u32) -> Option<Number> {
    let (exponent, fraction) = ((bits >> 23) & 0xff, i128::from(bits & 0x7f_ffff));
    // The value is `digits` · 2^`power`. Only the smallest exponent has no leading 1.
    let (digits, power) = match exponent {
        0xff => return None,
        0 if fraction == 0 => return Some(Number::ZERO),
        0 => (fraction, -149),
        _ => (fraction | 1 << 23, exponent as i32 - 150),
    };
    let signed = if bits >> 31 == 1 { -digits } else { digits };
    let (up, down) = (power.max(0), (-power).max(0));
    if up.max(down) < 62 {
        return Some(from_words(signed << up, 1 << down));
    }
    from_parts(BigInt::from(signed) << up, BigInt::from(1) << down)
}

/// The bits of the `f32` nearest to the [`decimal`] of `weight`, or `None` if that overflows.
pub(super) fn nearest_bits(weight: &Number) -> Option<u32> {
    let nearest: f32 = decimal(weight).parse().ok()?;
    nearest.is_finite().then_some(nearest.to_bits())
}

/// Whether a float holds this exactly: 24 binary digits, times a power of two within range.
pub(super) fn is_float(weight: &Number) -> bool {
    let (top, bottom) = to_parts(weight);
    let digits = top.bits() - top.trailing_zeros().unwrap_or(0);
    bottom.magnitude().count_ones() == 1
        && digits <= 24
        && top.bits() <= 128
        && bottom.bits() <= 150
}

/// Whether `text`, whose value is `weight`, is probably a float that was rounded in printing.
///
/// `fstprint` gives nine digits and drops the zeros at their end, so the float nearest to 3.1 is
/// `3.0999999`. Up to six digits, a decimal survives a float, and is taken as it was typed.
pub(super) fn is_rounded_float(text: &str, weight: &Number) -> bool {
    if !looks_rounded(text, 7) || is_float(weight) {
        return false;
    }
    let printed = text.parse::<f32>().map(|nearest| format!("{nearest:.8e}"));
    let is_as_printed = printed.is_ok_and(|printed| printed.parse().ok().as_ref() == Some(weight));
    is_as_printed || looks_rounded(text, 9)
}

/// The decimal expansion: exact if it terminates, and otherwise cut off after about twenty
/// significant digits.
pub(super) fn decimal(weight: &Number) -> String {
    if weight.is_integer() {
        return weight.to_string();
    }
    let (top, bottom) = to_parts(weight);
    let scaled = |places: u64| top.abs() * Pow::pow(BigInt::from(10), places);
    let ends = (scaled(bottom.bits()) % &bottom).bits() == 0;
    let places = if ends {
        bottom.bits()
    } else {
        20 + bottom.bits().saturating_sub(top.bits()) / 3
    };
    let digits = (scaled(places) / &bottom).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if weight.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{fraction}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
