//! The N × N matrix of coordinates under one key, held as cells plus rows, columns and a constant.
//!
//! A row of it is zero exactly when each explicit cell cancels its row + column + constant, and no
//! other place in the row has such a sum that is not zero. A histogram of the columns counts those
//! places, so the test costs as much as the entries, not r².

use foldhash::HashMap;
use subcount_core::number::Sum;
use subcount_core::{Letter, Limits, Number, Result};

/// A value at a cell, or along a wildcard.
pub(super) type Part = (Option<Letter>, Option<Letter>, Number);

/// A row, a column and the value there.
pub(super) type Cell = (Letter, Letter, Number);

pub(super) struct Matrix<'a> {
    rank: usize,
    /// Sorted, with no place twice and no zero.
    parts: &'a [Part],
}

impl<'a> Matrix<'a> {
    /// Adds up `parts` in place.
    pub(super) fn new(
        parts: &'a mut Vec<Part>,
        rank: usize,
        limits: &Limits,
    ) -> Result<Matrix<'a>> {
        parts.sort_unstable_by_key(|part| (part.0, part.1));
        for equal in parts.chunk_by_mut(|left, right| (left.0, left.1) == (right.0, right.1)) {
            if equal.len() > 1 {
                let mut sum = Sum::default();
                for part in equal.iter_mut() {
                    sum.add(&std::mem::take(&mut part.2));
                }
                equal[0].2 = sum.total(limits)?;
            }
        }
        parts.retain(|part| !part.2.is_zero());
        Ok(Matrix { rank, parts })
    }

    /// What the wildcards in both places add up to.
    pub(super) fn constant(&self) -> Number {
        self.part(None, None)
    }

    fn part(&self, x: Option<Letter>, y: Option<Letter>) -> Number {
        let found = self
            .parts
            .binary_search_by_key(&(x, y), |part| (part.0, part.1));
        found.map_or(Number::ZERO, |index| self.parts[index].2.clone())
    }

    /// The columns if `x` is the wildcard, and else the explicit cells of the row `x`.
    fn line(&self, x: Option<Letter>) -> &'a [Part] {
        let start = self
            .parts
            .partition_point(|part| (part.0, part.1) <= (x, None));
        &self.parts[start..self.parts.partition_point(|part| part.0 <= x)]
    }

    fn others(&self) -> impl Iterator<Item = Letter> + use<> {
        (1..self.rank as u32).map(Letter::new)
    }

    /// The non-zero cells in order. It costs the entries, plus r for each row that is not zero.
    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        self.nonzero_rows().into_iter().flat_map(move |x| {
            let base = self.constant() + self.part(Some(x), None);
            // Without a wildcard across it, a row has only its explicit cells.
            let sparse = base.is_zero() && self.line(None).is_empty();
            let columns: Vec<Letter> = if sparse {
                self.line(Some(x))
                    .iter()
                    .filter_map(|part| part.1)
                    .collect()
            } else {
                self.others().collect()
            };
            let cell = move |y| {
                (
                    x,
                    y,
                    &base + &self.part(None, Some(y)) + self.part(Some(x), Some(y)),
                )
            };
            columns
                .into_iter()
                .map(cell)
                .filter(|(_, _, value)| !value.is_zero())
        })
    }

    fn nonzero_rows(&self) -> Vec<Letter> {
        if self.parts.is_empty() {
            return Vec::new();
        }
        let columns = self.line(None);
        let mut histogram: HashMap<&Number, usize> = HashMap::default();
        for column in columns {
            *histogram.entry(&column.2).or_default() += 1;
        }
        let is_zero = |base: Number, cells: &[Part]| {
            let unreached = if base.is_zero() {
                self.rank - 1 - columns.len()
            } else {
                histogram.get(&-&base).copied().unwrap_or(0)
            };
            let cancels = |cell: &Part| (&base + &self.part(None, cell.1) + &cell.2).is_zero();
            unreached + cells.len() == self.rank - 1 && cells.iter().all(cancels)
        };
        let row_is_zero = |&x: &Letter| {
            is_zero(
                self.constant() + self.part(Some(x), None),
                self.line(Some(x)),
            )
        };
        let mut rows: Vec<Letter> = if is_zero(self.constant(), &[]) {
            self.parts.iter().filter_map(|part| part.0).collect()
        } else {
            self.others().collect()
        };
        rows.dedup();
        rows.retain(|x| !row_is_zero(x));
        rows
    }
}

#[cfg(test)]
mod tests {
    use subcount_core::Random;

    use super::*;

    #[test]
    fn the_rows_and_cells_are_those_of_the_matrix_written_out() {
        let random = &mut Random::new(1, 0);
        for _ in 0..2_000 {
            let rank = random.between(2, 5);
            let others = || (1..rank as u32).map(Letter::new);
            let mut parts: Vec<Part> = Vec::new();
            for _ in 0..random.below(8) {
                let mut side = || {
                    Some(Letter::new(random.below(rank) as u32)).filter(|letter| letter.index() > 0)
                };
                parts.push((side(), side(), (*random.pick(&[-2, -1, 1, 2])).into()));
            }
            let at = |parts: &[Part], x: Letter, y: Letter| {
                let covering = parts
                    .iter()
                    .filter(|part| part.0.unwrap_or(x) == x && part.1.unwrap_or(y) == y);
                covering.fold(Number::ZERO, |sum, part| sum + &part.2)
            };
            // One row is cancelled cell by cell, which is what the histogram is for.
            let cancelled = Letter::new(random.between(1, rank - 1) as u32);
            for y in others() {
                parts.push((Some(cancelled), Some(y), -at(&parts, cancelled, y)));
            }

            let places = others().flat_map(|x| others().map(move |y| (x, y)));
            let cells: Vec<Cell> = places
                .map(|(x, y)| (x, y, at(&parts, x, y)))
                .filter(|cell| !cell.2.is_zero())
                .collect();
            let matrix = Matrix::new(&mut parts, rank, &Limits::default()).unwrap();
            assert_eq!(matrix.cells().collect::<Vec<_>>(), cells);
            assert!(
                matrix
                    .nonzero_rows()
                    .into_iter()
                    .eq(others().filter(|&x| cells.iter().any(|cell| cell.0 == x)))
            );
        }
    }
}
