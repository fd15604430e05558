//! An exact interval for an exponential rate of growth, which is the joint spectral radius of a minimal
//! automaton.
//!
//! The spectral radius of μ(u), to the power 1/|u|, is a lower bound. It is located by bisection on the
//! minimal polynomial. A number r is an upper bound if the automaton with its matrices divided by r grows
//! at most polynomially. The first r that is tried lies just above the lower bound. If that fails, the
//! search works down from the largest absolute row sum.

use std::sync::Arc;

use subcount_core::error::invalid;
use subcount_core::limits::Budget;
use subcount_core::{Limit, Number, Result, Word};
use subcount_verify::automaton::{Order, Rational};

use super::loops;
use crate::measure::decision::{Pump, Ruling};
use crate::measure::general::attempts::Attempts;
use crate::measure::general::series::cycles::Cycles;
use crate::measure::general::series::direction::Direction;
use crate::measure::general::series::integral::Integral;
use crate::measure::general::series::patterns::{self, Finding, is_non_negative};
use crate::measure::general::series::recurrence::Powers;
use crate::measure::general::series::roots::{are_inside, unit_roots};
use crate::measure::general::series::view::{View, first_ruling, only_letter};
use crate::measure::general::series::{blocks, norms, units};
use crate::measure::growth::{Growth, GrowthGrounds, GrowthOutcome};
use crate::measure::rounding::{
    ceiling, decimal_between, magnitude, over, power, simplest_between,
};
use crate::model::evaluate::cost;
use crate::structure::ambiguity::Fork;

/// A word whose powers grow exponentially.
pub(super) struct Cycle {
    word: Word,
    /// A monic polynomial whose largest root is an eigenvalue of the word's matrix, or is less than one.
    polynomial: Vec<Number>,
    /// If no weight is negative, the state at which the word loops. Else the matrix is that of the
    /// minimal automaton.
    state: Option<usize>,
}

impl Cycle {
    pub(super) fn through(cycle: Fork, weight: Number) -> Cycle {
        Cycle {
            word: cycle.word,
            polynomial: vec![-weight, Number::ONE],
            state: Some(cycle.from),
        }
    }

    /// The cycle, if the matrix of `word` has an eigenvalue outside the unit circle.
    pub(super) fn if_expanding(
        minimal: &View,
        word: Word,
        attempts: &Attempts<'_>,
    ) -> Result<Option<Cycle>> {
        let limits = attempts.limits;
        attempts.run(attempts.all_steps(), |budget| {
            let integral = Integral::new(&minimal.automaton, limits)?;
            let polynomial = Powers::of_random_vector(&integral, &word, budget, limits)?
                .recurrence(budget, limits)?;
            let expands = unit_roots(&polynomial, budget, limits)?.is_none();
            Ok(expands.then(|| Cycle {
                word: word.clone(),
                polynomial,
                state: None,
            }))
        })
    }

    /// Whether some root has a modulus of at least `rate` to the length of the word.
    fn reaches(&self, rate: &Number, budget: &mut Budget, attempts: &Attempts<'_>) -> Result<bool> {
        let (numerator, denominator) = (rate.numerator(), rate.denominator());
        let length = u32::try_from(self.word.len()).unwrap_or(u32::MAX);
        budget.spend((u128::from(length) * u128::from(numerator.bits()) / 64).pow(2) / 8)?;
        let radius = over(
            &numerator.pow(length).into(),
            &denominator.pow(length).into(),
        );
        let (mut scaled, mut factor) = (Vec::new(), Number::ONE);
        for coefficient in &self.polynomial {
            scaled.push(coefficient * &factor);
            factor *= &radius;
            budget.spend(cost(&factor))?;
        }
        Ok(!are_inside(&scaled, budget, attempts.limits)?)
    }
}

/// What an attempt at an upper bound gives.
enum Probe {
    Proved(Box<Order>),
    /// This cycle grows faster than the rate that was tried.
    Faster(Cycle),
    Failed,
}

pub(super) struct Rates<'a> {
    pub(super) given: View,
    pub(super) minimal: Option<View>,
    pub(super) error: &'a Number,
    pub(super) attempts: &'a Attempts<'a>,
}

impl Rates<'_> {
    /// The answer, for an automaton in which `cycle` grows.
    pub(super) fn enclose(&self, mut cycle: Cycle) -> Result<Growth> {
        let (lower, witness, upper) = loop {
            let (lower, witness, is_attained) = self.below(&cycle)?;
            if is_attained && let Some(upper) = self.exactly(&lower.rate)? {
                break (lower, witness, upper);
            }
            match self.probe(&just_above(&lower.rate, self.error))? {
                Probe::Proved(upper) => break (lower, witness, *upper),
                Probe::Faster(faster) => cycle = faster,
                Probe::Failed => {
                    let upper = self.above(&lower.rate)?;
                    break (lower, witness, upper);
                }
            }
        };
        let is_wide = &upper.rate - &lower.rate > self.error * &upper.rate;
        Ok(Growth {
            outcome: GrowthOutcome::Exponential {
                rate: lower.rate.clone()..=upper.rate.clone(),
                witness,
            },
            limit: self.attempts.limit_to_raise().filter(|_| is_wide),
            grounds: Arc::new(GrowthGrounds::Orders([Some(lower), Some(upper)])),
        })
    }

    /// The largest absolute row sum, or 1 if that is more. No product grows faster.
    fn row_sum(&self) -> Number {
        let rows = self
            .given
            .automaton
            .transitions
            .chunk_by(|left, right| (left.source, left.letter) == (right.source, right.letter));
        let sums = rows.map(|row| {
            row.iter()
                .fold(Number::ZERO, |sum, step| &sum + &step.weight.abs())
        });
        sums.fold(Number::ONE, Number::max)
    }

    /// An interval [low, high) with low > 1 that holds the rate of `cycle`.
    fn locate(&self, cycle: &Cycle, budget: &mut Budget) -> Result<(Number, Number)> {
        let precision = over(self.error, &16.into()).min(power(10, -9));
        // By Cauchy's bound, no root reaches this.
        let largest = cycle
            .polynomial
            .iter()
            .map(Number::abs)
            .max()
            .expect("it is monic");
        let (mut low, mut high) = (
            Number::ONE,
            power(2, (magnitude(&largest) + 3) / cycle.word.len() as i64 + 1),
        );
        while &high - &low > (&precision * &low).min(over(&(&low - &Number::ONE), &4.into())) {
            let middle = if magnitude(&high) > magnitude(&low) + 3 {
                power(2, (magnitude(&high) + magnitude(&low)) / 2)
            } else {
                over(&(&low + &high), &2.into())
            };
            if cycle.reaches(&middle, budget, self.attempts)? {
                low = middle;
            } else {
                high = middle;
            }
        }
        Ok((low, high))
    }

    /// The lower bound from `cycle`, its witness, and whether it is the exact rate of that cycle.
    fn below(&self, cycle: &Cycle) -> Result<(Order, Pump, bool)> {
        /// The rate of a cycle is rarely a fraction with a larger denominator.
        const SIMPLE_BITS: u64 = 12;
        let (attempts, limits) = (self.attempts, self.attempts.limits);
        let budget = &mut Budget::new(limits, Limit::Search, "locating the rate of growth");
        let (low, high) = self.locate(cycle, budget)?;
        let guess = simplest_between(&low, &high);
        let is_attained =
            guess.denominator().bits() <= SIMPLE_BITS && cycle.reaches(&guess, budget, attempts)?;
        let gap =
            (&over(self.error, &16.into()) * &low).min(over(&(&low - &Number::ONE), &4.into()));
        let rate = decimal_between(&(&low - &(&gap + &gap)), &(&low - &gap));
        let order = |rate: Number, view: &View, proof: Rational| Order {
            rate,
            degree: 0,
            reductions: view.steps.clone(),
            proof,
        };
        if let Some(state) = cycle.state {
            let fork = Fork {
                from: state,
                to: state,
                word: cycle.word.clone(),
            };
            let (pump, proof) = patterns::pumped(&self.given.automaton, &fork);
            return Ok((
                order(if is_attained { guess } else { rate }, &self.given, proof),
                pump,
                is_attained,
            ));
        }
        let minimal = self
            .minimal
            .as_ref()
            .expect("the cycle is one of the minimal automaton");
        if is_attained
            && let Some((loops, suffix)) =
                loops::lasting(&minimal.divided(&guess), &cycle.word, budget, limits)?
        {
            let pump = Pump::of([loops[0].before.clone(), cycle.word.clone(), suffix.clone()]);
            return Ok((
                order(guess, minimal, Rational::Loops(loops, suffix)),
                pump,
                true,
            ));
        }
        let divided = minimal.divided(&rate);
        let ruling = Cycles::new(&divided, limits)?.unbounded_after_some_prefix(
            Direction::Either,
            &cycle.word,
            budget,
        )?;
        let found = ruling.and_then(|ruling| Some((ruling.rational_proof()?.1, ruling.pump?)));
        let (proof, pump) =
            found.ok_or_else(|| invalid("no words show the rate of a cycle, which is a bug"))?;
        Ok((order(rate, minimal, proof), pump, false))
    }

    /// The upper bound `rate`, if the growth is polynomial once it is divided out.
    fn exactly(&self, rate: &Number) -> Result<Option<Order>> {
        if let Probe::Proved(order) = self.by_graph(rate)? {
            return Ok(Some(*order));
        }
        let limits = self
            .attempts
            .limits
            .clone()
            .with(Limit::Search, self.attempts.all_steps() / 8);
        let Some(minimal) = &self.minimal else {
            return Ok(None);
        };
        let found = blocks::degree(
            &minimal.divided(rate).automaton,
            u64::MAX,
            &Attempts::new(&limits),
        )?;
        Ok(found.map(|(degree, proof)| Order {
            rate: rate.clone(),
            degree,
            reductions: minimal.steps.clone(),
            proof,
        }))
    }

    /// Some upper bound above `lower`, as near as quick attempts get.
    pub(super) fn above(&self, lower: &Number) -> Result<Order> {
        let limits = self
            .attempts
            .limits
            .clone()
            .with(Limit::Search, self.attempts.all_steps() / 4);
        let quick = Rates {
            given: self.given.clone(),
            minimal: self.minimal.clone(),
            error: self.error,
            attempts: &Attempts::new(&limits),
        };
        let (highest, mut best) = (self.row_sum(), None);
        // A success is quick and a failure slow, so the gaps shrink until one fails.
        for gap in [1, 3, 10, 30, 100, 1000, 10_000, 1_000_000, 1_000_000_000]
            .map(|parts| over(&Number::ONE, &parts.into()))
        {
            let rate = just_above(lower, &gap);
            if gap <= *self.error || rate >= highest {
                continue;
            }
            match quick.probe(&rate)? {
                Probe::Proved(order) => best = Some(*order),
                Probe::Faster(_) | Probe::Failed => break,
            }
        }
        if let Some(order) = best {
            return Ok(order);
        }
        let rate = if highest.is_integer() {
            highest
        } else {
            over(&ceiling(&(&highest * &1000.into())), &1000.into())
        };
        let found = units::in_linear_time(&self.given.divided(&rate), self.attempts)?;
        from_ruling(&rate, found)
            .ok_or_else(|| invalid("the row sums give no bound on the rate within the limits"))
    }

    /// The attempts that need no linear algebra.
    fn by_graph(&self, rate: &Number) -> Result<Probe> {
        let views = self.given.divided(rate).both_ways(self.attempts.limits)?;
        if let Some(order) = from_ruling(
            rate,
            first_ruling(&views, |view| units::in_linear_time(view, self.attempts))?,
        ) {
            return Ok(Probe::Proved(Box::new(order)));
        }
        Ok(match patterns::find(&views[1].automaton, self.attempts)? {
            Some(Finding::Degree { chain, proof }) => Probe::Proved(Box::new(Order {
                rate: rate.clone(),
                degree: chain.len() as u64,
                reductions: Vec::new(),
                proof: Rational::Patterns(proof),
            })),
            Some(Finding::Heavy { cycle, weight }) if is_non_negative(&self.given.automaton) => {
                let undivided = cycle.word.iter().fold(weight, |weight, _| &weight * rate);
                Probe::Faster(Cycle::through(cycle, undivided))
            }
            _ => Probe::Failed,
        })
    }

    fn probe(&self, rate: &Number) -> Result<Probe> {
        let (attempts, limits) = (self.attempts, self.attempts.limits);
        match self.by_graph(rate)? {
            Probe::Failed => {}
            settled => return Ok(settled),
        }
        let mut views = Vec::from(self.given.divided(rate).both_ways(limits)?);
        if let Some(minimal) = self
            .minimal
            .as_ref()
            .filter(|minimal| !minimal.steps.is_empty())
        {
            views.extend(minimal.divided(rate).both_ways(limits)?);
        }
        let last = &views[views.len() - 1];
        let mut ruling = None;
        if let Some(letter) = only_letter(&last.automaton).filter(|_| self.minimal.is_some()) {
            ruling = attempts.run(attempts.all_steps(), |budget| {
                Cycles::new(last, limits)?
                    .one_letter(letter, budget)
                    .map(Some)
            })?;
        }
        if ruling.is_none() {
            ruling = norms::proof(&views, attempts)?;
        }
        if ruling.is_none() {
            ruling = blocks::if_contracting(&views, attempts)?;
        }
        Ok(from_ruling(rate, ruling).map_or(Probe::Failed, |order| Probe::Proved(Box::new(order))))
    }
}

/// A short decimal that exceeds `lower` by a little less than the fraction `gap` of it.
fn just_above(lower: &Number, gap: &Number) -> Number {
    let width = gap * lower;
    decimal_between(
        &(lower + &over(&(&width * &3.into()), &4.into())),
        &(lower + &width),
    )
}

/// The upper bound `rate`, if `ruling` says that the automaton divided by it is bounded.
fn from_ruling(rate: &Number, ruling: Option<Ruling>) -> Option<Order> {
    let (reductions, proof) = ruling
        .filter(|ruling| ruling.bounded == Some(true))?
        .rational_proof()?;
    Some(Order {
        rate: rate.clone(),
        degree: 0,
        reductions,
        proof,
    })
}
