//! Sums of many numbers, at a cost that does not depend on their order.
//!
//! Adding each term to a running total would copy a huge total once for each small term. Here
//! machine-sized terms are added to those with the same denominator, and the rest meet in a
//! balanced tree.

use foldhash::HashMap;

use super::{Number, bits, from_words, require_digits, to_words};
use crate::error::Result;
use crate::limits::Limits;

/// A sum that is being collected. Its `i128` counters cannot overflow in fewer than 2⁶⁴ additions.
#[derive(Debug, Default)]
pub struct Sum {
    integers: i128,
    /// The fractions that share the first denominator seen, which is usually the only one.
    first: Option<(i64, i128)>,
    by_denominator: Option<HashMap<i64, i128>>,
    large: Vec<Number>,
}

impl Sum {
    /// Adds a term.
    #[inline]
    pub fn add(&mut self, term: &Number) {
        match to_words(term) {
            Some((numerator, denominator)) => self.add_fraction(numerator, denominator),
            None => self.large.push(term.clone()),
        }
    }

    /// Adds a fraction, in any terms, whose denominator is positive.
    #[inline]
    pub fn add_fraction(&mut self, numerator: i64, denominator: i64) {
        let counter = if denominator == 1 {
            &mut self.integers
        } else {
            match self.first.get_or_insert((denominator, 0)) {
                (first, counter) if *first == denominator => counter,
                _ => self
                    .by_denominator
                    .get_or_insert_default()
                    .entry(denominator)
                    .or_default(),
            }
        };
        *counter += i128::from(numerator);
    }

    /// The total, unless a partial sum outgrows the limit on digits.
    #[inline]
    pub fn total(self, limits: &Limits) -> Result<Number> {
        let mut total = Number::from(self.integers);
        if let Some((denominator, numerator)) = self.first {
            total += &from_words(numerator, denominator.into());
        }
        if self.by_denominator.is_none() && self.large.is_empty() {
            return Ok(total);
        }
        let mut fractions: Vec<(i64, i128)> = self.by_denominator.into_iter().flatten().collect();
        fractions.sort_unstable();
        let mut parts = self.large;
        parts.push(total);
        parts.extend(
            fractions
                .into_iter()
                .map(|(denominator, numerator)| from_words(numerator, denominator.into())),
        );
        balanced_total(parts, limits)
    }

    /// The total of `terms`.
    pub fn of<'a>(terms: impl IntoIterator<Item = &'a Number>, limits: &Limits) -> Result<Number> {
        let mut sum = Sum::default();
        for term in terms {
            sum.add(term);
        }
        sum.total(limits)
    }
}

fn balanced_total(mut parts: Vec<Number>, limits: &Limits) -> Result<Number> {
    parts.sort_by_key(bits);
    // Like a binary counter: each entry is the sum of a power of two of the parts. A sum that is
    // going to pass the limit does so after few of them.
    let mut stack: Vec<(u32, Number)> = Vec::new();
    let add = |left: &Number, right: &Number| {
        let sum = left + right;
        require_digits(&sum, limits).map(|()| sum)
    };
    for mut part in parts {
        let mut height = 0;
        while let Some((_, other)) = stack.pop_if(|(other_height, _)| *other_height == height) {
            part = add(&part, &other)?;
            height += 1;
        }
        stack.push((height, part));
    }
    stack
        .iter()
        .rev()
        .try_fold(Number::ZERO, |total, (_, part)| add(&total, part))
}
