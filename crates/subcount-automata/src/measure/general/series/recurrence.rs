//! The minimal polynomial of a sequence of vectors v·μ(u)ⁿ: the monic p of the least degree with
//! v·p(μ(u)) = 0. Its coefficients are the first linear relation among those vectors.

use num_bigint::BigInt;
use subcount_core::limits::Budget;
use subcount_core::number::from_integer;
use subcount_core::{Letter, Limits, Number, Random, Result};
use subcount_linear::{Echelon, Field, Sparse, kernel};

use super::integral::{Integral, product};
use crate::model::evaluate::cost;

/// The first vectors v·μ(u)ⁿ for the word u = `cycle`. Vector n is stored times D^(n·|u|), where D
/// is the common denominator of the matrices, so that its entries are integers.
pub(super) struct Powers<'a> {
    integral: &'a Integral<'a>,
    pub(super) cycle: &'a [Letter],
    pub(super) vectors: Vec<Sparse<BigInt>>,
}

impl<'a> Powers<'a> {
    /// Computes vectors from `start` until the last depends on the others modulo the prime of
    /// `field`. Unless the prime is unlucky, that is as many as the recurrence over ℚ needs.
    /// `echelon` must be empty.
    pub(super) fn until_dependent(
        integral: &'a Integral<'a>,
        start: Sparse<BigInt>,
        cycle: &'a [Letter],
        (field, mut echelon): (Field, Echelon),
        budget: &mut Budget,
    ) -> Result<Powers<'a>> {
        let mut powers = Powers {
            integral,
            cycle,
            vectors: vec![start],
        };
        loop {
            let last = as_numbers(&powers.vectors[powers.vectors.len() - 1]);
            budget.spend(powers.vectors.len() * last.len() / 4)?;
            let residues = field.vector(&last).expect("an integer has a residue");
            if echelon.insert(residues)?.is_none() {
                return Ok(powers);
            }
            powers.extend(budget)?;
        }
    }

    /// The same from a pseudo-random vector. Its minimal polynomial is almost surely that of the matrix.
    pub(super) fn of_random_vector(
        integral: &'a Integral<'a>,
        cycle: &'a [Letter],
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Powers<'a>> {
        let (states, random) = (integral.states(), &mut Random::new(0, 0));
        let field = Field::all().next().expect("there are primes");
        let start = (0..states)
            .map(|state| (state, BigInt::from(1 + random.below(1 << 16))))
            .collect();
        Powers::until_dependent(
            integral,
            start,
            cycle,
            (field, Echelon::new(field, states, limits)),
            budget,
        )
    }

    /// Appends the next vector.
    pub(super) fn extend(&mut self, budget: &mut Budget) -> Result<()> {
        let next =
            self.integral
                .after(&self.vectors[self.vectors.len() - 1], self.cycle, budget)?;
        // This pays for the memory too.
        budget.spend(
            next.iter()
                .map(|(_, entry)| 2 + entry.bits() / 256)
                .sum::<u64>(),
        )?;
        self.vectors.push(next);
        Ok(())
    }

    /// The vectors v·μ(u)ⁿ, all times the same positive integer.
    pub(super) fn on_common_scale(&self, budget: &mut Budget) -> Result<Vec<Sparse<BigInt>>> {
        let (mut vectors, mut factor) = (self.vectors.clone(), BigInt::from(1));
        if self.integral.denominator == factor {
            return Ok(vectors);
        }
        for vector in vectors.iter_mut().rev() {
            for (_, entry) in vector {
                *entry = product(entry, &factor, budget)?;
            }
            for _ in self.cycle {
                factor = product(&factor, &self.integral.denominator, budget)?;
            }
        }
        Ok(vectors)
    }

    /// Whether the last vector is 0 or equals an earlier one. Then the sequence is bounded.
    pub(super) fn is_eventually_periodic(&self, budget: &mut Budget) -> Result<bool> {
        let mut vectors = self.on_common_scale(budget)?;
        let last = vectors.pop().expect("there is a first vector");
        Ok(last.is_empty() || vectors.contains(&last))
    }

    /// The minimal polynomial of the sequence. It appends vectors if the prime was unlucky.
    pub(super) fn recurrence(
        &mut self,
        budget: &mut Budget,
        limits: &Limits,
    ) -> Result<Vec<Number>> {
        loop {
            let vectors: Vec<_> = self
                .on_common_scale(budget)?
                .iter()
                .map(as_numbers)
                .collect();
            match least_recurrence(&vectors, budget, limits)? {
                Some(polynomial) => return Ok(polynomial),
                None => self.extend(budget)?,
            }
        }
    }
}

fn as_numbers(vector: &Sparse<BigInt>) -> Sparse<Number> {
    vector
        .iter()
        .map(|(state, entry)| (*state, from_integer(entry.clone())))
        .collect()
}

/// The monic p of the least degree with Σ pᵢ·`vectors[i]` = 0, with its constant first. Returns
/// `None` if the vectors are independent.
pub(super) fn least_recurrence(
    vectors: &[Sparse<Number>],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Number>>> {
    const SETTING_UP: u64 = 1_000;
    let mut equations: foldhash::HashMap<usize, Sparse<Number>> = Default::default();
    for (power, vector) in vectors.iter().enumerate() {
        let size: u64 = vector.iter().map(|entry| cost(&entry.1)).sum();
        budget.spend(size * (4 + vectors.len() as u64 / 16))?;
        for (state, value) in vector {
            equations
                .entry(*state)
                .or_default()
                .push((power, value.clone()));
        }
    }
    budget.spend(SETTING_UP)?;
    let relations = kernel(equations.into_values().collect(), vectors.len(), limits)?;
    let Some(relation) = relations.into_iter().next() else {
        return Ok(None);
    };
    let mut polynomial = vec![Number::ZERO; relation[relation.len() - 1].0 + 1];
    for (power, value) in relation {
        polynomial[power] = value;
    }
    Ok(Some(polynomial))
}
