//! Whether the values on the words x·uⁿ·y are bounded, decided exactly.
//!
//! A linearly recurrent sequence is bounded exactly when the roots of its minimal polynomial lie in
//! the closed unit disc, and those on the circle are simple. The Schur–Cohn reduction decides that
//! in rational arithmetic.

use subcount_core::error::invalid;
use subcount_core::limits::Budget;
use subcount_core::number::require_digits;
use subcount_core::{Letter, Limits, Number, Result, Word};
use subcount_linear::{Echelon, Field, Sparse, kernel};

use crate::automaton::Automaton;
use crate::decision::Pump;
use crate::evaluate::cost;
use crate::minimize::Reach;

/// Tests cycles of one minimal automaton.
pub(super) struct Growth<'a> {
    minimal: &'a Automaton,
    field: Field,
    /// Words whose vectors are a basis, from the left and (reversed) from the right.
    pub(super) prefixes: Reach,
    suffixes: Reach,
    limits: &'a Limits,
}

impl<'a> Growth<'a> {
    pub(super) fn new(minimal: &'a Automaton, limits: &'a Limits) -> Result<Growth<'a>> {
        let reversed = minimal.reversed(limits)?;
        let is_basis = |reach: &Reach| reach.echelon.dimension() == minimal.states();
        for field in Field::all() {
            let both = minimal
                .reach(field, limits)?
                .filter(is_basis)
                .zip(reversed.reach(field, limits)?.filter(is_basis));
            if let Some((prefixes, suffixes)) = both {
                return Ok(Growth {
                    minimal,
                    field,
                    prefixes,
                    suffixes,
                    limits,
                });
            }
        }
        Err(invalid("no prime suits the weights of this automaton"))
    }

    /// The words prefix·cycleⁿ·y on which the values are unbounded, if there is such a y.
    pub(super) fn pump(
        &self,
        prefix: &[Letter],
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<Pump>> {
        let Growth {
            minimal, limits, ..
        } = *self;
        let mut orbit = vec![minimal.after_word(&minimal.initial, prefix, budget, limits)?];
        let extend = |orbit: &mut Vec<Sparse<Number>>, budget: &mut Budget| -> Result<()> {
            orbit.push(minimal.after_word(&orbit[orbit.len() - 1], cycle, budget, limits)?);
            Ok(())
        };
        // Independence modulo a prime tells cheaply how many vectors the recurrence needs, but for
        // an unlucky prime.
        let mut echelon = Echelon::new(self.field, minimal.states(), limits);
        budget.spend(8 + minimal.states() / 16)?;
        let residues = |vector: &Sparse<Number>| {
            self.field.vector(vector).expect(
                "the prime divides no denominator of the automaton, and so none of a vector",
            )
        };
        while echelon.insert(residues(&orbit[orbit.len() - 1]))?.is_some() {
            budget.spend(orbit.len() * orbit[orbit.len() - 1].len() / 4)?;
            extend(&mut orbit, budget)?;
        }
        let (earlier, last) = (&orbit[..orbit.len() - 1], &orbit[orbit.len() - 1]);
        if last.is_empty() || earlier.contains(last) {
            return Ok(None);
        }
        let polynomial = loop {
            match least_recurrence(&orbit, budget, limits)? {
                Some(polynomial) => break polynomial,
                None => extend(&mut orbit, budget)?,
            }
        };
        let order = polynomial.len() - 1;
        if keeps_bounded(polynomial, budget, limits)? {
            return Ok(None);
        }
        // The vectors are unbounded, so the values are for one suffix of a basis.
        while orbit.len() < 2 * order {
            extend(&mut orbit, budget)?;
        }
        for index in 0..minimal.states() {
            let suffix: Word = self.suffixes.word(index).into_iter().rev().collect();
            let mut values = Vec::new();
            for vector in &orbit {
                let end = minimal.after_word(vector, &suffix, budget, limits)?;
                values.push(minimal.series_output(&end, limits)?);
            }
            // A recurrence that holds for `order` terms of such a sequence holds for all of them.
            let window = |values: &[Number]| {
                values
                    .iter()
                    .cloned()
                    .enumerate()
                    .filter(|entry| !entry.1.is_zero())
                    .collect()
            };
            let windows: Vec<Sparse<Number>> = values.windows(order).map(window).collect();
            let Some(polynomial) = least_recurrence(&windows, budget, limits)? else {
                continue;
            };
            if !keeps_bounded(polynomial, budget, limits)? {
                return Ok(Some(Pump {
                    prefix: prefix.to_vec(),
                    cycle: cycle.to_vec(),
                    suffix,
                    slope: None,
                }));
            }
        }
        Ok(None)
    }
}

/// The first linear relation among `vectors`, as a monic polynomial with its constant first.
fn least_recurrence(
    vectors: &[Sparse<Number>],
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Option<Vec<Number>>> {
    const SETTING_UP: u64 = 500;
    let mut equations: foldhash::HashMap<usize, Sparse<Number>> = Default::default();
    for (power, vector) in vectors.iter().enumerate() {
        budget.spend(
            vector.iter().map(|entry| cost(&entry.1)).sum::<u64>() * (4 + vectors.len() as u64 / 4),
        )?;
        for (state, value) in vector {
            equations
                .entry(*state)
                .or_default()
                .push((power, value.clone()));
        }
    }
    budget.spend(SETTING_UP)?;
    Ok(
        kernel(equations.into_values().collect(), vectors.len(), limits)?
            .into_iter()
            .next()
            .map(|relation| {
                let mut polynomial = vec![Number::ZERO; relation[relation.len() - 1].0 + 1];
                for (power, value) in relation {
                    polynomial[power] = value;
                }
                polynomial
            }),
    )
}

/// Whether the roots of a monic polynomial lie in the closed unit disc, and those on the circle are
/// simple.
///
/// Let p* be p reversed, and q = (p − p(0)·p*)/z. If |p(0)| < 1, then by Rouché's theorem q has the
/// roots of p on the circle, and as many outside it. Otherwise all roots must be on the circle, so
/// q = 0. By Cohn's theorem they are then there, and simple, exactly when the roots of p′ are
/// strictly inside.
fn keeps_bounded(
    mut polynomial: Vec<Number>,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<bool> {
    let mut strictly_inside = false;
    while let [constant, _, ..] = &polynomial[..] {
        let reduce = |(own, mirrored): (&Number, &Number)| own - &(constant * mirrored);
        let mut next: Vec<Number> = polynomial
            .iter()
            .zip(polynomial.iter().rev())
            .skip(1)
            .map(reduce)
            .collect();
        if constant.abs() >= Number::ONE {
            if strictly_inside || next.iter().any(|coefficient| !coefficient.is_zero()) {
                return Ok(false);
            }
            strictly_inside = true;
            next = polynomial
                .iter()
                .enumerate()
                .skip(1)
                .map(|(power, value)| Number::from(power) * value)
                .collect();
        }
        let leading = next[next.len() - 1].clone();
        polynomial = next
            .iter()
            .filter_map(|coefficient| coefficient.checked_div(&leading))
            .collect();
        for coefficient in &polynomial {
            require_digits(coefficient, limits)?;
            budget.spend(3 * cost(coefficient))?;
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use subcount_core::Limit;

    use super::*;

    #[test]
    fn the_root_condition_matches_every_product_of_known_factors() {
        // Each factor with where its roots lie: inside the circle, on it, or some outside.
        let factors = [
            ("0 1", -1),
            ("-1/2 1", -1),
            ("99/100 0 1", -1),
            ("-1 1", 0),
            ("1 1", 0),
            ("1 1 1", 0),
            ("1 -6/5 1", 0),
            ("-2 1", 1),
            ("101/100 0 1", 1),
            ("1 -3 1", 1),
            ("1 -1 -1 -1 1", 1),
        ];
        let limits = Limits::default();
        for code in 0..factors.len().pow(3) {
            let chosen = [code % 11, code / 11 % 11, code / 121];
            let mut product = vec![Number::ONE];
            for index in chosen {
                let factor: Vec<Number> = factors[index]
                    .0
                    .split(' ')
                    .map(|text| text.parse().unwrap())
                    .collect();
                let mut next = vec![Number::ZERO; product.len() + factor.len() - 1];
                for (i, left) in product.iter().enumerate() {
                    for (j, right) in factor.iter().enumerate() {
                        next[i + j] += &(left * right);
                    }
                }
                product = next;
            }
            let times = |index| chosen.iter().filter(|&&other| other == index).count();
            let expected = chosen
                .iter()
                .all(|&index| factors[index].1 < 0 || (factors[index].1 == 0 && times(index) == 1));
            let found = keeps_bounded(
                product,
                &mut Budget::new(&limits, Limit::Search, ""),
                &limits,
            )
            .unwrap();
            assert_eq!(found, expected, "{chosen:?}");
        }
    }
}
