//! An automaton with its denominators cleared, for long products that would otherwise spend their
//! time on greatest common divisors.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;
use subcount_core::limits::{Budget, require};
use subcount_core::number::{bits, common_denominator};
use subcount_core::{Letter, Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use crate::model::automaton::Automaton;

/// `left`·`right`. It charges the budget for the lengths of the factors.
pub(super) fn product(left: &BigInt, right: &BigInt, budget: &mut Budget) -> Result<BigInt> {
    budget.spend(2 + (left.bits() / 64 + 3) * (right.bits() / 64 + 3) / 24)?;
    Ok(left * right)
}

/// The numbers times their common denominator, and that denominator.
pub(super) fn clear_denominators<'n>(
    numbers: impl Iterator<Item = &'n Number> + Clone,
    limits: &Limits,
) -> Result<(Vec<BigInt>, BigInt)> {
    let denominator = common_denominator(numbers.clone(), limits)?;
    let bytes = numbers.clone().count() as u128 * u128::from(bits(&denominator) / 64 * 8);
    require(limits, Limit::Storage, bytes, "clearing the denominators")?;
    let integers = numbers
        .map(|number| (number * &denominator).numerator())
        .collect();
    Ok((integers, denominator.numerator()))
}

/// A positive multiple of `vector` in integers.
pub(super) fn integer_multiple(vector: &Sparse<Number>, limits: &Limits) -> Result<Sparse<BigInt>> {
    let (integers, _) = clear_denominators(vector.iter().map(|entry| &entry.1), limits)?;
    Ok(vector.iter().map(|entry| entry.0).zip(integers).collect())
}

/// The integer matrices D·μ(x), where D is the least common `denominator` of all transitions.
pub(super) struct Integral<'a> {
    automaton: &'a Automaton,
    /// The weight of each transition, times the denominator.
    weights: Vec<BigInt>,
    pub(super) denominator: BigInt,
}

impl<'a> Integral<'a> {
    pub(super) fn new(automaton: &'a Automaton, limits: &Limits) -> Result<Integral<'a>> {
        let (weights, denominator) = clear_denominators(
            automaton.transitions.iter().map(|step| &step.weight),
            limits,
        )?;
        Ok(Integral {
            automaton,
            weights,
            denominator,
        })
    }

    pub(super) fn states(&self) -> usize {
        self.automaton.states()
    }

    /// The target and the weight of each transition from `state` on `letter`.
    pub(super) fn row(
        &self,
        state: usize,
        letter: Letter,
    ) -> impl Iterator<Item = (usize, &BigInt)> {
        let earlier = self
            .automaton
            .leaving(state)
            .partition_point(|step| step.letter < letter);
        let weights = &self.weights[self.automaton.offsets[state] as usize + earlier..];
        self.automaton
            .steps(state, letter)
            .iter()
            .map(|step| step.target)
            .zip(weights)
    }

    /// `vector`·μ(`word`)·Dⁿ, where n is the length of `word`.
    pub(super) fn after(
        &self,
        vector: &Sparse<BigInt>,
        word: &[Letter],
        budget: &mut Budget,
    ) -> Result<Sparse<BigInt>> {
        let mut vector = vector.clone();
        for &letter in word {
            budget.spend(4 + vector.len())?;
            let mut sums: BTreeMap<usize, BigInt> = BTreeMap::new();
            for (state, value) in &vector {
                for (target, weight) in self.row(*state, letter) {
                    *sums.entry(target).or_default() += product(value, weight, budget)?;
                }
            }
            vector = sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
        }
        Ok(vector)
    }
}
