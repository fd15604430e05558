//! Exact arithmetic on vectors. Each product is charged to the limits before it is computed.

use std::collections::BTreeMap;

use subcount_core::limits::{Budget, require};
use subcount_core::number::{bits, common_denominator, require_digits};
use subcount_core::{BigInt, Letter, Limit, Limits, Number, Result};

use crate::automaton::checking::CHECKING;
use crate::automaton::proof::Vector;
use crate::automaton::weighted::{Weighted, entry};

pub(super) struct Work<'a> {
    pub(super) limits: &'a Limits,
    steps: Budget,
}

/// A vector that is being added up.
pub(super) type Total = BTreeMap<usize, Number>;

/// The entries of `total` that are not 0.
pub(super) fn finished(total: Total) -> Vector {
    total
        .into_iter()
        .filter(|(_, value)| !value.is_zero())
        .collect()
}

impl<'a> Work<'a> {
    pub(super) fn new(limits: &'a Limits) -> Work<'a> {
        Work {
            limits,
            steps: Budget::new(limits, Limit::Steps, CHECKING),
        }
    }

    /// Charges the budget for `count` operations on short numbers.
    pub(super) fn pay(&mut self, count: usize) -> Result<()> {
        self.steps.spend(count as u128 * 64)
    }

    /// Fails if `count` numbers of `bits` bits each would pass the limit `storage`.
    pub(super) fn require_storage(&self, count: usize, bits: u64) -> Result<()> {
        let bytes = count as u128 * u128::from(32 + bits / 8);
        require(self.limits, Limit::Storage, bytes, CHECKING)
    }

    pub(super) fn product(&mut self, left: &BigInt, right: &BigInt) -> Result<BigInt> {
        self.steps
            .spend(64 + (left.bits() / 64 + 1) * (right.bits() / 64 + 1))?;
        require(
            self.limits,
            Limit::Digits,
            (left.bits() + right.bits()) * 3 / 10,
            CHECKING,
        )?;
        Ok(left * right)
    }

    /// Adds the product of `left` and `right` to `sum`.
    pub(super) fn add_product(
        &mut self,
        sum: &mut Number,
        left: &Number,
        right: &Number,
    ) -> Result<()> {
        let words = (bits(sum) + bits(left) + bits(right)) / 64;
        self.steps.spend(64 + 16 * words * words)?;
        *sum += &(left * right);
        require_digits(sum, self.limits)
    }

    /// Adds a multiple of `vector` to `total`.
    pub(super) fn add_multiple<'v>(
        &mut self,
        total: &mut Total,
        factor: &Number,
        vector: impl IntoIterator<Item = (usize, &'v Number)>,
    ) -> Result<()> {
        self.pay(1)?;
        for (position, value) in vector {
            let count = total.len() + 1;
            let sum = total.entry(position).or_default();
            self.add_product(sum, factor, value)?;
            self.require_storage(count, bits(sum))?;
        }
        Ok(())
    }

    /// Σ cᵢ·`vectors[i]` for c = `coefficients`, whose positions must be indices of `vectors`.
    pub(super) fn combination(
        &mut self,
        coefficients: &Vector,
        vectors: &[Vector],
    ) -> Result<Vector> {
        let mut total = Total::new();
        for (index, coefficient) in coefficients {
            self.add_multiple(&mut total, coefficient, entries(&vectors[*index]))?;
        }
        Ok(finished(total))
    }

    /// `left` − `right`.
    pub(super) fn difference(&mut self, left: &Vector, right: &Vector) -> Result<Vector> {
        let mut total = Total::from_iter(left.iter().cloned());
        self.add_multiple(&mut total, &-Number::ONE, entries(right))?;
        Ok(finished(total))
    }

    /// `vector`·μ(`letter`).
    pub(super) fn image(
        &mut self,
        automaton: &Weighted,
        vector: &Vector,
        letter: Letter,
    ) -> Result<Vector> {
        self.pay(1)?;
        let mut total = Total::new();
        for (state, value) in vector {
            let row = automaton
                .on(*state, letter)
                .iter()
                .map(|edge| (edge.target, &edge.weight));
            self.add_multiple(&mut total, value, row)?;
        }
        Ok(finished(total))
    }

    /// `vector`·μ(`word`).
    pub(super) fn after(
        &mut self,
        automaton: &Weighted,
        vector: &Vector,
        word: &[Letter],
    ) -> Result<Vector> {
        let mut vector = vector.clone();
        for &letter in word {
            vector = self.image(automaton, &vector, letter)?;
        }
        Ok(vector)
    }

    /// `left`·`right`.
    pub(super) fn times(&mut self, left: &Number, right: &Number) -> Result<Number> {
        let mut product = Number::ZERO;
        self.add_product(&mut product, left, right)?;
        Ok(product)
    }

    /// The automaton with its matrices divided by `rate`, which is positive.
    pub(super) fn divided(&mut self, mut automaton: Weighted, rate: &Number) -> Result<Weighted> {
        self.require_storage(automaton.edges.len(), bits(rate))?;
        let factor = Number::ONE.checked_div(rate).expect("a rate is positive");
        for edge in &mut automaton.edges {
            edge.weight = self.times(&edge.weight, &factor)?;
        }
        Ok(automaton)
    }

    /// `vector`·γ.
    pub(super) fn value(&mut self, automaton: &Weighted, vector: &Vector) -> Result<Number> {
        self.scalar_product(vector, &automaton.finals)
    }

    pub(super) fn scalar_product(&mut self, row: &Vector, column: &Vector) -> Result<Number> {
        self.pay(row.len() / 8)?;
        let mut sum = Number::ZERO;
        for (state, value) in row {
            if let Some(weight) = entry(column, *state) {
                self.add_product(&mut sum, value, weight)?;
            }
        }
        Ok(sum)
    }

    /// The numbers times their common denominator, and that denominator.
    pub(super) fn integers<'n>(
        &mut self,
        numbers: impl Iterator<Item = &'n Number> + Clone,
    ) -> Result<(Vec<BigInt>, BigInt)> {
        let mut denominator = Number::ONE;
        for number in numbers.clone() {
            let mut scaled = Number::ZERO;
            self.add_product(&mut scaled, number, &denominator)?;
            denominator *= &common_denominator([&scaled], self.limits)?;
        }
        self.require_storage(numbers.clone().count(), bits(&denominator))?;
        let mut integers = Vec::new();
        for number in numbers {
            let mut scaled = Number::ZERO;
            self.add_product(&mut scaled, number, &denominator)?;
            integers.push(scaled.numerator());
        }
        Ok((integers, denominator.numerator()))
    }
}

pub(super) fn entries(vector: &Vector) -> impl Iterator<Item = (usize, &Number)> {
    vector.iter().map(|(position, value)| (*position, value))
}

/// The absolute values of the entries.
pub(super) fn absolute(vector: &Vector) -> Vector {
    entries(vector)
        .map(|(position, value)| (position, value.abs()))
        .collect()
}

pub(super) fn has_negative(vector: &Vector) -> bool {
    entries(vector).any(|(_, value)| value.is_negative())
}
