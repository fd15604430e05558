//! Whether a vector lies in the convex hull of some points, by the simplex method in floating point.
//!
//! The programme is to write the target as Σ cᵢ·vᵢ + r at the least cost. A point costs |cᵢ|, and each
//! entry of the rest r has a price. So the axes are always a feasible basis to start from.
//!
//! A search solves thousands of these small dense programmes, and needs only to know if the cost is
//! below some value. A general solver would spend its time on setting up, and could neither stop early
//! nor count its steps. Each pivot takes O(n·(n + m)) operations for m points of n entries.
#![allow(
    clippy::float_arithmetic,
    reason = "exact arithmetic confirms all that is proposed here"
)]

use subcount_core::Result;
use subcount_core::limits::Budget;

/// What one unit costs on an axis, in each direction.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) up: f64,
    pub(super) down: f64,
}

impl Price {
    fn of(self, entry: f64) -> f64 {
        if entry < 0.0 {
            -entry * self.down
        } else {
            entry * self.up
        }
    }
}

pub(super) struct Hull {
    size: usize,
    /// The points, one after another.
    points: Vec<f64>,
    /// Whether the negative of each point belongs to it too.
    is_symmetric: bool,
    /// The largest absolute entry of a point on each axis.
    extents: Vec<f64>,
}

/// A column of the programme, with its sign.
#[derive(Clone, Copy)]
enum Column {
    Point(usize, f64),
    Axis(usize, f64),
}

/// A feasible basis.
struct Basis {
    columns: Vec<Column>,
    costs: Vec<f64>,
    amounts: Vec<f64>,
    /// The rows of the inverse of the matrix of the columns.
    inverse: Vec<Vec<f64>>,
}

/// Four sums at once, which the compiler can put in one register.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((lefts, left_tail), (rights, right_tail)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (left, right) in lefts.iter().zip(rights) {
        for lane in 0..4 {
            sums[lane] += left[lane] * right[lane];
        }
    }
    let tail: f64 = left_tail.iter().zip(right_tail).map(|(x, y)| x * y).sum();
    sums.iter().sum::<f64>() + tail
}

impl Hull {
    /// A hull of no points, in a space of `size` ≥ 1 dimensions.
    pub(super) fn new(size: usize, is_symmetric: bool) -> Hull {
        Hull {
            size,
            points: Vec::new(),
            is_symmetric,
            extents: vec![0.0; size],
        }
    }

    pub(super) fn push(&mut self, point: &[f64]) {
        self.points.extend(point);
        for (extent, entry) in self.extents.iter_mut().zip(point) {
            *extent = extent.max(entry.abs());
        }
    }

    pub(super) fn point(&self, number: usize) -> &[f64] {
        &self.points[number * self.size..][..self.size]
    }

    pub(super) fn extent(&self, axis: usize) -> f64 {
        self.extents[axis]
    }

    /// Coefficients cᵢ by increasing i, for which `target` costs at most `enough`. Returns `None` if none
    /// are found.
    pub(super) fn cover(
        &self,
        target: &[f64],
        prices: &[Price],
        enough: f64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<(usize, f64)>>> {
        let mut basis = Basis::of_axes(target, prices);
        for _ in 0..16 * self.size + 32 {
            budget.spend(8 + (self.points.len() + 4 * self.size * self.size) / 48)?;
            let cost = dot(&basis.costs, &basis.amounts);
            if cost <= enough {
                let coefficients = basis.coefficients();
                // The basis has gathered rounding errors, so the rest is computed afresh.
                if self.cost(target, &coefficients, prices) <= enough {
                    return Ok(Some(coefficients));
                }
            }
            let Some((column, own_cost)) = self.entering(&basis.duals(), prices, cost / enough)
            else {
                break;
            };
            let direction = basis.inverse.iter().map(|row| match column {
                Column::Point(number, sign) => sign * dot(row, self.point(number)),
                Column::Axis(axis, sign) => sign * row[axis],
            });
            if !basis.pivot(column, own_cost, direction.collect()) {
                break;
            }
        }
        Ok(None)
    }

    fn cost(&self, target: &[f64], coefficients: &[(usize, f64)], prices: &[Price]) -> f64 {
        let (mut rest, mut cost) = (target.to_vec(), 0.0);
        for &(number, coefficient) in coefficients {
            cost += coefficient.abs();
            for (entry, own) in rest.iter_mut().zip(self.point(number)) {
                *entry -= coefficient * own;
            }
        }
        cost + rest
            .iter()
            .zip(prices)
            .map(|(entry, price)| price.of(*entry))
            .sum::<f64>()
    }

    /// The column that lowers the cost fastest, and its own cost. Returns `None` if the `duals` show
    /// that the cost cannot fall by the factor `excess`.
    fn entering(&self, duals: &[f64], prices: &[Price], excess: f64) -> Option<(Column, f64)> {
        const TOLERANCE: f64 = 1e-12;
        let (mut best, mut best_gain) = (None, TOLERANCE);
        for (axis, (&dual, price)) in duals.iter().zip(prices).enumerate() {
            let own_cost = price.of(dual.signum());
            let gain = (dual.abs() - own_cost) * self.extents[axis];
            if gain > best_gain {
                (best, best_gain) = (Some((Column::Axis(axis, dual.signum()), own_cost)), gain);
            }
        }
        let are_axes_feasible = best.is_none();
        for (number, point) in self.points.chunks_exact(self.size).enumerate() {
            let worth = dot(duals, point);
            let gain = if self.is_symmetric {
                worth.abs()
            } else {
                worth
            } - 1.0;
            if gain > best_gain {
                (best, best_gain) = (Some((Column::Point(number, worth.signum()), 1.0)), gain);
            }
        }
        // The duals divided by 1 + gain are then feasible, and bound the cost from below.
        let is_hopeless = are_axes_feasible && 1.0 + best_gain < excess;
        best.filter(|_| !is_hopeless)
    }
}

impl Basis {
    fn of_axes(target: &[f64], prices: &[Price]) -> Basis {
        let size = target.len();
        let largest = target
            .iter()
            .fold(0.0_f64, |most, entry| most.max(entry.abs()));
        let mut basis = Basis {
            columns: Vec::new(),
            costs: Vec::new(),
            amounts: Vec::new(),
            inverse: vec![vec![0.0; size]; size],
        };
        for (axis, (&entry, price)) in target.iter().zip(prices).enumerate() {
            let sign = if entry > 0.0 { 1.0 } else { -1.0 };
            basis.columns.push(Column::Axis(axis, sign));
            basis.costs.push(price.of(sign));
            // Small unequal shifts break the ties on which the method could cycle.
            basis
                .amounts
                .push(entry.abs() + largest * 1e-17 * (axis + 1) as f64);
            basis.inverse[axis][axis] = sign;
        }
        basis
    }

    fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.costs.len()];
        for (cost, row) in self.costs.iter().zip(&self.inverse) {
            for (dual, entry) in duals.iter_mut().zip(row) {
                *dual += cost * entry;
            }
        }
        duals
    }

    /// The coefficients of the points, as multiples of 2⁻⁵² so that they are short fractions.
    fn coefficients(&self) -> Vec<(usize, f64)> {
        let mut coefficients = Vec::new();
        for (column, amount) in self.columns.iter().zip(&self.amounts) {
            if let Column::Point(number, sign) = *column {
                coefficients.push((
                    number,
                    sign * (amount / f64::EPSILON).round() * f64::EPSILON,
                ));
            }
        }
        coefficients.sort_by_key(|entry| entry.0);
        coefficients.dedup_by_key(|entry| entry.0);
        coefficients
    }

    /// Brings in a column that has the coordinates `direction`. Returns false if none can leave.
    fn pivot(&mut self, column: Column, cost: f64, direction: Vec<f64>) -> bool {
        let smallest = 1e-11
            * direction
                .iter()
                .fold(0.0_f64, |most, entry| most.max(entry.abs()));
        let ratio = |row: &usize| self.amounts[*row] / direction[*row];
        let candidates = (0..direction.len()).filter(|&row| direction[row] > smallest);
        let Some(leaving) = candidates.min_by(|left, right| ratio(left).total_cmp(&ratio(right)))
        else {
            return false;
        };
        let amount = ratio(&leaving);
        let pivot_row: Vec<f64> = self.inverse[leaving]
            .iter()
            .map(|entry| entry / direction[leaving])
            .collect();
        for ((row, own), factor) in self
            .inverse
            .iter_mut()
            .zip(&mut self.amounts)
            .zip(&direction)
        {
            *own = (*own - factor * amount).max(0.0);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry -= factor * above;
            }
        }
        (self.inverse[leaving], self.amounts[leaving]) = (pivot_row, amount);
        (self.columns[leaving], self.costs[leaving]) = (column, cost);
        true
    }
}
