//! The numbers of an expression.

use super::Parser;
use crate::limit::Limit;
use crate::limits::require;
use crate::number::{self, Number};
use crate::read::number::scan_decimal;
use crate::read::token::{exponent_value, take_exponent};
use crate::read::{Fault, offset_in};

/// Whether `text`, which follows a decimal, marks digits that repeat, as in `0.(3)` or `0.33…`.
fn starts_repeating_digits(text: &str) -> bool {
    let bracketed = text.strip_prefix(['(', '{']).is_some_and(|inside| {
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit());
        after.len() < inside.len() && after.starts_with([')', '}'])
    });
    let marks = [
        "..",
        "…",
        "\u{305}",
        "\u{307}",
        "\\overline",
        "\\bar",
        "\\dot",
        "\\ldots",
    ];
    bracketed || marks.iter().any(|mark| text.starts_with(mark))
}

impl Parser<'_, '_> {
    /// Takes a decimal, or a power of one.
    pub(super) fn number(&mut self) -> Result<Option<Number>, Fault> {
        self.decimal()?
            .map(|value| self.with_exponent(value))
            .transpose()
    }

    fn decimal(&mut self) -> Result<Option<Number>, Fault> {
        let start = self.rest;
        let value = scan_decimal(&mut self.rest, &self.reader.limits)?;
        let spelled = &start[..offset_in(start, self.rest)];
        if spelled.contains('.') && starts_repeating_digits(self.rest) {
            return Err(Fault::new(
                start,
                "this may be a repeating decimal; write a fraction such as 1/3, or a product with *",
            ));
        }
        self.reader.note_rounding(spelled);
        Ok(value)
    }

    /// Takes an argument of `\frac` that is one digit without braces.
    pub(super) fn take_digit(&mut self) -> Result<Number, Fault> {
        let here = self.rest;
        let digit = here.chars().next().and_then(|c| c.to_digit(10));
        let digit = digit
            .ok_or_else(|| Fault::new(here, "expected a digit or braces, as in \\frac{1}{3}"))?;
        self.rest = &here[1..];
        Ok(digit.into())
    }

    /// Applies the exponent that follows a number, if any.
    pub(super) fn with_exponent(&mut self, base: Number) -> Result<Number, Fault> {
        let here = self.rest;
        let Some((text, _)) = take_exponent(&mut self.rest) else {
            return Ok(base);
        };
        let (negative, times) = exponent_value(&text)
            .ok_or_else(|| Fault::new(here, "expected a whole number as the exponent"))?;
        // A lower bound on the digits of the power, which has at most twice as many.
        let least_bits = number::bits(&base).saturating_sub(1).saturating_mul(times);
        let least_digits = u128::from(least_bits) * 301 / 1000;
        require(
            &self.reader.limits,
            Limit::Digits,
            least_digits,
            "this power",
        )
        .map_err(|error| Fault::from_error(here, error))?;
        // Only 0 and ±1 get here with a huge exponent, which is cut off when it is read.
        let is_odd = text.ends_with(['1', '3', '5', '7', '9']);
        let times = if times == u64::MAX {
            2 + u64::from(is_odd)
        } else {
            times
        };
        let (top, bottom) = number::to_parts(&base);
        let (top, bottom) = (
            num_traits::Pow::pow(top, times),
            num_traits::Pow::pow(bottom, times),
        );
        let power = if negative {
            number::from_parts(bottom, top)
        } else {
            number::from_parts(top, bottom)
        };
        let power = power.ok_or_else(|| Fault::new(here, "division by zero"))?;
        self.require_digits(&power, here)?;
        Ok(power)
    }
}
