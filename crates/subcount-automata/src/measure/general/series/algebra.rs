//! Exact linear algebra on sparse rows.

use subcount_core::limits::Budget;
use subcount_core::{Letter, Limits, Number, Result};
use subcount_linear::{Sparse, collected, kernel};

use crate::model::automaton::Automaton;
use crate::model::evaluate::cost;

pub(super) type Row = Sparse<Number>;

/// The entry of `row` at `position`.
pub(super) fn entry(row: &Row, position: usize) -> Option<&Number> {
    let found = row.binary_search_by_key(&position, |entry| entry.0);
    found.ok().map(|index| &row[index].1)
}

pub(super) fn dot(row: &Row, column: &Row) -> Number {
    let products = row
        .iter()
        .filter_map(|(position, value)| Some(value * entry(column, *position)?));
    products.fold(Number::ZERO, |sum, product| &sum + &product)
}

/// `factor`·`row`, for a factor other than 0.
pub(super) fn times(factor: &Number, row: &Row) -> Row {
    row.iter()
        .map(|(position, value)| (*position, factor * value))
        .collect()
}

pub(super) fn absolute(row: &Row) -> Row {
    row.iter()
        .map(|(position, value)| (*position, value.abs()))
        .collect()
}

/// Σ |vₚ|.
pub(super) fn length(row: &Row) -> Number {
    row.iter()
        .fold(Number::ZERO, |sum, (_, value)| &sum + &value.abs())
}

/// The steps that one operation on each entry takes.
pub(super) fn size(row: &Row) -> u64 {
    1 + row.iter().map(|entry| cost(&entry.1)).sum::<u64>()
}

/// `row` − Σ cᵢ·vᵢ, where c is `coefficients` and `vector` gives each vᵢ.
pub(super) fn rest<'a>(
    row: &Row,
    coefficients: &Row,
    vector: impl Fn(usize) -> &'a Row,
    budget: &mut Budget,
) -> Result<Row> {
    let mut terms = row.clone();
    for (index, coefficient) in coefficients {
        terms.extend(times(&-coefficient, vector(*index)));
    }
    budget.spend(2 * size(&terms))?;
    Ok(collected(terms))
}

/// `row`·p(μ(`cycle`)), by Horner's rule.
pub(super) fn applied(
    automaton: &Automaton,
    row: &Row,
    (polynomial, cycle): (&[Number], &[Letter]),
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Row> {
    let mut sum = Row::new();
    for coefficient in polynomial.iter().rev() {
        sum = automaton.after_word(&sum, cycle, budget, limits)?;
        if !coefficient.is_zero() {
            sum.extend(times(coefficient, row));
            budget.spend(size(&sum))?;
            sum = collected(sum);
        }
    }
    Ok(sum)
}

/// A basis of the span of `rows`. Each vector ends with a 1, at a position where the others are 0.
pub(super) fn span(rows: Vec<Row>, positions: usize, limits: &Limits) -> Result<Vec<Row>> {
    kernel(kernel(rows, positions, limits)?, positions, limits)
}
