//! The numbers of an expression.

use super::Parser;
use crate::limit::Limit;
use crate::limits::require;
use crate::number::{self, Number};
use crate::read::number::scan_decimal;
use crate::read::token::{eat, eat_any, exponent_value, take_exponent};
use crate::read::{Fault, offset_in};

impl Parser<'_, '_> {
    /// Takes a decimal, a power of one, or a `\frac`.
    pub(super) fn number(&mut self) -> Result<Option<Number>, Fault> {
        if self.rest.starts_with('\\') && eat_any(&mut self.rest, &["\\frac", "\\tfrac", "\\dfrac"])
        {
            let top = self.argument()?;
            let at = self.rest;
            return top
                .checked_div(&self.argument()?)
                .map(Some)
                .ok_or_else(|| Fault::new(at, "division by zero"));
        }
        self.decimal()?.map(|value| self.raised(value)).transpose()
    }

    fn decimal(&mut self) -> Result<Option<Number>, Fault> {
        let start = self.rest;
        let value = scan_decimal(&mut self.rest, &self.reader.limits)?;
        let spelled = &start[..offset_in(start, self.rest)];
        self.reader.doubt_rounding(spelled);
        Ok(value)
    }

    /// An argument of `\frac`: one digit, or a signed decimal or power in braces.
    fn argument(&mut self) -> Result<Number, Fault> {
        self.skip_blanks();
        let here = self.rest;
        if let Some(digit) = here.chars().next().and_then(|c| c.to_digit(10)) {
            self.rest = &here[1..];
            return Ok(digit.into());
        }
        let missing = || Fault::new(here, "expected a number in braces, as in \\frac{1}{3}");
        if !eat(&mut self.rest, "{") {
            return Err(missing());
        }
        self.skip_blanks();
        let negative = self.take_sign() == Some(true);
        let value = self.decimal()?.ok_or_else(missing)?;
        let value = self.raised(value)?;
        self.skip_blanks();
        if !eat(&mut self.rest, "}") {
            return Err(missing());
        }
        Ok(if negative { -value } else { value })
    }

    /// Applies the exponent that follows a number, if any.
    pub(super) fn raised(&mut self, base: Number) -> Result<Number, Fault> {
        let here = self.rest;
        let Some((text, _)) = take_exponent(&mut self.rest) else {
            return Ok(base);
        };
        let (negative, times) = exponent_value(&text)
            .ok_or_else(|| Fault::new(here, "expected a whole number as the exponent"))?;
        let digits = number::bits(&base).saturating_mul(times) / 4;
        require(
            &self.reader.limits,
            Limit::Digits,
            digits.max(times / 4),
            "this power",
        )
        .map_err(|e| Fault::from_error(here, e))?;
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
        power.ok_or_else(|| Fault::new(here, "division by zero"))
    }
}
