//! Decides exactly whether, for given words x and u, the values on x·uⁿ·y are bounded for every y.
//!
//! The vectors λ·μ(x·uⁿ) satisfy a linear [`recurrence`](super::recurrence), whose
//! [`roots`](super::roots) tell whether they are bounded. In a minimal automaton, the columns
//! μ(y)·γ of some suffixes y are a basis. So if the vectors are unbounded, then so are the values
//! on x·uⁿ·y for one of those y.

use num_bigint::BigInt;
use subcount_core::error::invalid;
use subcount_core::limits::Budget;
use subcount_core::number::from_integer;
use subcount_core::{Letter, Limits, Number, Result, Word};
use subcount_linear::{Echelon, Field, Sparse};
use subcount_verify::automaton::Rational;

use super::direction::Direction;
use super::floats::{Floats, Trend};
use super::integral::{Integral, integer_multiple, product};
use super::recurrence::{Powers, least_recurrence};
use super::roots::{Roots, classify};
use super::view::{View, has_fractions};
use crate::construct::minimize::Reach;
use crate::measure::decision::{AutomatonWitness, Pump, Ruling, RulingOutcome};

/// Tests words u, here called cycles, on one minimal automaton.
pub(super) struct Cycles<'a> {
    pub(super) minimal: &'a View,
    pub(super) integral: Integral<'a>,
    floats: Option<Floats>,
    field: Field,
    /// Words x whose rows λ·μ(x) are a basis.
    pub(super) prefixes: Reach,
    /// The reversals of words y whose columns μ(y)·γ are a basis.
    pub(super) suffixes: Reach,
    limits: &'a Limits,
}

impl<'a> Cycles<'a> {
    pub(super) fn new(view: &'a View, limits: &'a Limits) -> Result<Cycles<'a>> {
        let minimal = &view.automaton;
        let reversed = minimal.reversed(limits)?;
        let is_basis = |reach: &Reach| reach.echelon.dimension() == minimal.states();

        for field in Field::all() {
            let both = minimal
                .reach(field, limits)?
                .filter(is_basis)
                .zip(reversed.reach(field, limits)?.filter(is_basis));
            if let Some((prefixes, suffixes)) = both {
                return Ok(Cycles {
                    minimal: view,
                    integral: Integral::new(minimal, limits)?,
                    // Floats only serve to skip cycles whose powers tend to 0. Such an integer
                    // matrix is nilpotent, which the exact test sees at once.
                    floats: if has_fractions(minimal) {
                        Floats::new(minimal)
                    } else {
                        None
                    },
                    field,
                    prefixes,
                    suffixes,
                    limits,
                });
            }
        }
        Err(invalid("no prime suits the weights of this automaton"))
    }

    /// What the powers of μ(`cycle`) seem to do in floating point.
    pub(super) fn trend(&self, cycle: &[Letter], budget: &mut Budget) -> Result<Trend> {
        match &self.floats {
            Some(floats) => floats.trend(cycle, budget),
            None => Ok(Trend::Unclear),
        }
    }

    /// Tests the words aⁿ·y, for each letter a whose powers show `trend`.
    pub(super) fn on_letters(&self, trend: Trend, budget: &mut Budget) -> Result<Option<Ruling>> {
        for letter in self.minimal.automaton.alphabet.letters() {
            if self.trend(&[letter], budget)? == trend
                && let Some(ruling) = self.unbounded_on_exactly(&[], &[letter], budget)?
            {
                return Ok(Some(ruling));
            }
        }
        Ok(None)
    }

    /// As [`unbounded_on_exactly`](Self::unbounded_on_exactly), but skips a cycle whose powers seem
    /// to tend to 0.
    pub(super) fn unbounded_on(
        &self,
        prefix: &[Letter],
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<Ruling>> {
        if self.trend(cycle, budget)? == Trend::Contracts {
            return Ok(None);
        }
        self.unbounded_on_exactly(prefix, cycle, budget)
    }

    /// The ruling *unbounded*, if the values on prefix·cycleⁿ·y are unbounded for some word y.
    pub(super) fn unbounded_on_exactly(
        &self,
        prefix: &[Letter],
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<Ruling>> {
        self.heading(Direction::Either, prefix, cycle, budget)
    }

    /// The same for `cycle` and some prefix. It is complete, since the prefixes span the space.
    pub(super) fn unbounded_after_some_prefix(
        &self,
        direction: Direction,
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<Ruling>> {
        for index in 0..self.minimal.automaton.states() {
            if let Some(ruling) =
                self.heading(direction, &self.prefixes.word(index), cycle, budget)?
            {
                return Ok(Some(ruling));
            }
        }
        Ok(None)
    }

    /// The ruling *unbounded*, if the values on some prefix·cycleⁿ·y are shown to be so in `direction`.
    pub(super) fn heading(
        &self,
        direction: Direction,
        prefix: &[Letter],
        cycle: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<Ruling>> {
        let mut powers = self.powers(prefix, cycle, budget)?;
        if powers.is_eventually_periodic(budget)? {
            return Ok(None);
        }
        let recurrence = powers.recurrence(budget, self.limits)?;
        match classify(&recurrence, budget, self.limits)? {
            Roots::Bounded { .. } => Ok(None),
            Roots::Unbounded { .. } => {
                self.witness(direction, prefix, powers, recurrence.len() - 1, budget)
            }
        }
    }

    /// The ruling on an automaton whose transitions all read `letter`.
    pub(super) fn one_letter(&self, letter: Letter, budget: &mut Budget) -> Result<Ruling> {
        let cycle = [letter];
        let mut powers = self.powers(&[], &cycle, budget)?;
        let recurrence = powers.recurrence(budget, self.limits)?;
        match classify(&recurrence, budget, self.limits)? {
            Roots::Bounded { inside, circle } => Ok(self.minimal.ruling(
                RulingOutcome::Bounded,
                "the values are 0 except on the powers of one letter, where they satisfy a linear \
                 recurrence whose roots have modulus less than 1, or are simple and of modulus 1",
                Rational::OneLetter { inside, circle },
            )),
            Roots::Unbounded { .. } => self
                .witness(Direction::Either, &[], powers, recurrence.len() - 1, budget)?
                .ok_or_else(|| {
                    invalid("no suffix shows the growth of a minimal automaton, which is a bug")
                }),
        }
    }

    /// The vectors λ·μ(prefix·cycleⁿ), up to the first that seems to depend on the earlier ones.
    fn powers<'p>(
        &'p self,
        prefix: &[Letter],
        cycle: &'p [Letter],
        budget: &mut Budget,
    ) -> Result<Powers<'p>> {
        let minimal = &self.minimal.automaton;
        let start = self.integral.after(
            &integer_multiple(&minimal.initial, self.limits)?,
            prefix,
            budget,
        )?;
        let echelon = Echelon::new(self.field, minimal.states(), self.limits);
        budget.spend(8 + minimal.states() / 16)?;
        Powers::until_dependent(&self.integral, start, cycle, (self.field, echelon), budget)
    }

    /// Finds a suffix y on which the values are unbounded in `direction`. The vectors `powers` must be
    /// unbounded, and `order` is the degree of their minimal polynomial.
    fn witness(
        &self,
        direction: Direction,
        prefix: &[Letter],
        mut powers: Powers<'_>,
        order: usize,
        budget: &mut Budget,
    ) -> Result<Option<Ruling>> {
        let (minimal, limits) = (&self.minimal.automaton, self.limits);
        while powers.vectors.len() < 2 * order {
            powers.extend(budget)?;
        }
        let finals = integer_multiple(&minimal.finals, limits)?;
        let reversed = minimal.reversed(limits)?;
        let backwards = Integral::new(&reversed, limits)?;
        let vectors = powers.on_common_scale(budget)?;
        for index in 0..minimal.states() {
            let mut suffix: Word = self.suffixes.word(index);
            let column = backwards.after(&finals, &suffix, budget)?;
            suffix.reverse();
            let mut values = Vec::new();
            for vector in &vectors {
                values.push(from_integer(scalar_product(vector, &column, budget)?));
            }
            // The values satisfy the recurrence of the vectors, and so does every linear
            // combination of their shifts. Such a combination is 0 if its first `order` terms are.
            // So the first relation among the windows of that length is the minimal polynomial of
            // the values.
            let window = |values: &[Number]| {
                values
                    .iter()
                    .cloned()
                    .enumerate()
                    .filter(|entry| !entry.1.is_zero())
                    .collect()
            };
            let windows: Vec<Sparse<Number>> = values.windows(order).map(window).collect();
            let recurrence = least_recurrence(&windows, budget, limits)?
                .expect("there are more windows than entries in one");
            if let Roots::Unbounded { repeated } = classify(&recurrence, budget, limits)?
                && direction.admits(&recurrence, &values, budget, limits)?
            {
                let root = match repeated {
                    None => "a root of modulus greater than 1",
                    Some(_) => "a repeated root of modulus at least 1",
                };
                let reason = format!(
                    "the values on the witness form a linear recurrent sequence whose minimal \
                     polynomial has {root}"
                );
                let words = [prefix.to_vec(), powers.cycle.to_vec(), suffix];
                let outcome =
                    RulingOutcome::Unbounded(AutomatonWitness::Pump(Pump::of(words.clone())));
                let proof = Rational::Growth {
                    words,
                    recurrence,
                    repeated,
                };
                return Ok(Some(self.minimal.ruling(outcome, reason, proof)));
            }
        }
        Ok(None)
    }
}

fn scalar_product(
    row: &Sparse<BigInt>,
    column: &Sparse<BigInt>,
    budget: &mut Budget,
) -> Result<BigInt> {
    budget.spend(1 + row.len())?;
    let mut sum = BigInt::ZERO;
    for (state, entry) in row {
        if let Ok(found) = column.binary_search_by_key(state, |entry| entry.0) {
            sum += product(entry, &column[found].1, budget)?;
        }
    }
    Ok(sum)
}
