//! Proposals from microlp's simplex method. Nothing here is trusted.
//!
//! Most tripods never matter, so they are added as they are found to be above 1. Each coefficient
//! also has a small price. Of the many best functions, that picks one with few terms, and it keeps
//! the solver from wandering among them.
#![allow(clippy::float_arithmetic, reason = "these numbers decide nothing")]

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use subcount_core::limits::Budget;
use subcount_core::number::to_parts;
use subcount_core::parallel::stoppable;
use subcount_core::{Limit, Limits, Number, Result};
use subcount_linear::Sparse;

use super::programme::{Form, Programme, WHAT};

/// The prices to try, against an objective whose largest entry is 1. A high one may cost the
/// optimum.
pub(super) const PRICES: [f64; 3] = [1e-4, 1e-6, 0.0];

/// A smaller difference is taken for rounding.
const TOLERANCE: f64 = 1e-7;

/// Shares are far smaller than coefficients, since hundreds of them may add up to 1.
const SMALLEST_SHARE: f64 = 1e-10;

/// The largest coefficient, which keeps the programme bounded while it has few tripods.
const LARGEST: f64 = 100.0;

pub(super) struct Proposal {
    /// The unknowns that are not 0.
    pub(super) coefficients: Sparse<f64>,
    /// The tripods that seem to be exactly 1.
    pub(super) tight: Vec<Form>,
}

pub(super) struct Solver<'a> {
    programme: &'a Programme,
    limits: &'a Limits,
    objective: Vec<f64>,
    tripods: Vec<Form>,
    work: Budget,
}

/// microlp can pause only by the clock, which would make its answer depend on the machine's load.
/// So it always finishes its one programme, even after a request to stop.
fn solve(problem: Problem, limits: &Limits) -> Result<Option<Solution>> {
    stoppable(limits, WHAT, move || {
        problem.solve().ok()?.into_solution().ok()
    })
}

fn value_of(form: &Form, values: &[f64]) -> f64 {
    let products = form
        .iter()
        .map(|&(unknown, count)| count as f64 * values[unknown]);
    products.sum()
}

impl<'a> Solver<'a> {
    pub(super) fn new(programme: &'a Programme, limits: &'a Limits) -> Solver<'a> {
        let largest = programme.objective.iter().map(Number::abs).max();
        let scaled = programme.objective.iter().map(|value| {
            let ratio = largest
                .as_ref()
                .and_then(|largest| value.checked_div(largest));
            let (top, bottom) = to_parts(&ratio.unwrap_or(Number::ZERO));
            BigRational::new_raw(top, bottom).to_f64().unwrap_or(0.0)
        });
        Solver {
            programme,
            limits,
            objective: scaled.collect(),
            tripods: Vec::new(),
            work: Budget::new(limits, Limit::Steps, WHAT),
        }
    }

    /// The best function at `price`, unless the solver fails.
    pub(super) fn propose(&mut self, price: f64) -> Result<Option<Proposal>> {
        let values = loop {
            let Some(values) = self.best_under_known_tripods(price)? else {
                return Ok(None);
            };
            let known = self.tripods.len();
            for tripod in self.tripods_above_one(&values) {
                // A known one is above 1 only by rounding, and would come back for ever.
                if !self.tripods.contains(&tripod) {
                    self.tripods.push(tripod);
                }
            }
            if self.tripods.len() == known {
                break values;
            }
        };
        let is_tight = |tripod: &&Form| value_of(tripod, &values) > 1.0 - TOLERANCE;
        let tight = self.tripods.iter().filter(is_tight).cloned().collect();
        let mut coefficients = Sparse::from_iter(values.into_iter().enumerate());
        coefficients.retain(|(_, value)| value.abs() > TOLERANCE);
        Ok(Some(Proposal {
            coefficients,
            tight,
        }))
    }

    fn best_under_known_tripods(&mut self, price: f64) -> Result<Option<Vec<f64>>> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        // An unknown is a difference of two parts, so that its size can have a price.
        let mut parts = Vec::new();
        for &gain in &self.objective {
            let plus = problem.add_var(gain - price, (0.0, LARGEST));
            let minus = problem.add_var(-gain - price, (0.0, LARGEST));
            parts.push((plus, minus));
        }
        for tripod in &self.tripods {
            let mut sum = Vec::new();
            for &(unknown, count) in tripod {
                let (plus, minus) = parts[unknown];
                sum.extend([(plus, count as f64), (minus, -count as f64)]);
            }
            problem.add_constraint(sum, ComparisonOp::Le, 1.0);
        }
        let Some(solution) = solve(problem, self.limits)? else {
            return Ok(None);
        };
        let steps_of_pivot = (self.tripods.len() + 2 * parts.len()) as u64;
        self.work
            .spend(solution.stats().lp_iterations * steps_of_pivot)?;
        let value = |(plus, minus)| solution.var_value(plus) - solution.var_value(minus);
        Ok(Some(parts.into_iter().map(value).collect()))
    }

    /// For each leg, the largest tripod with it, if that is above 1. The largest come first.
    fn tripods_above_one(&self, values: &[f64]) -> Vec<Form> {
        let Programme { legs, branch, .. } = *self.programme;
        let joins = self.programme.joins.iter();
        let joins = Vec::from_iter(joins.map(|join| value_of(join, values)));
        let next_branch = |leg: usize| (leg / branch + 1) * branch;
        let mut worst = vec![(1.0 + TOLERANCE, None); legs];
        for x in 0..legs {
            for y in next_branch(x)..legs {
                for z in next_branch(y)..legs {
                    let value = joins[x * legs + y] + joins[y * legs + z] - joins[x * legs + z];
                    let tripod = if value > 0.0 { [x, y, z] } else { [x, z, y] };
                    for leg in tripod {
                        if value.abs() > worst[leg].0 {
                            worst[leg] = (value.abs(), Some(tripod));
                        }
                    }
                }
            }
        }
        worst.sort_by(|left, right| right.0.total_cmp(&left.0).then(left.1.cmp(&right.1)));
        worst.dedup();
        let tripods = worst.into_iter().filter_map(|(_, tripod)| tripod);
        tripods
            .map(|tripod| self.programme.tripod(tripod))
            .collect()
    }

    /// Some tight tripods of which the objective seems to be a positive combination.
    pub(super) fn propose_ceiling(&self, proposal: &Proposal) -> Result<Option<Vec<Form>>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut sums = vec![Vec::new(); self.objective.len()];
        let mut shares = Vec::new();
        for tripod in &proposal.tight {
            let share = problem.add_var(1.0, (0.0, f64::INFINITY));
            for &(unknown, count) in tripod {
                sums[unknown].push((share, count as f64));
            }
            shares.push(share);
        }
        for (sum, &gain) in sums.into_iter().zip(&self.objective) {
            problem.add_constraint(sum, ComparisonOp::Eq, gain);
        }
        let Some(solution) = solve(problem, self.limits)? else {
            return Ok(None);
        };
        let mut used = Vec::new();
        for (tripod, share) in proposal.tight.iter().zip(shares) {
            if solution.var_value(share) > SMALLEST_SHARE {
                used.push(tripod.clone());
            }
        }
        Ok(Some(used))
    }
}
