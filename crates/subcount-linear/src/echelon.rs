//! Sparse Gaussian elimination modulo a prime, one row at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use subcount_core::limits::Budget;
use subcount_core::{Limit, Limits, Result};

use crate::{Field, Sparse};

/// Rows whose leading entries are 1, in different columns.
#[derive(Debug)]
pub struct Echelon {
    pub(crate) field: Field,
    rows: Vec<Sparse<u64>>,
    /// The row that leads in each column.
    leaders: Vec<Option<u32>>,
    /// The row that is being reduced, in full, and the columns in which it may not be zero.
    scratch: Vec<u64>,
    is_touched: Vec<bool>,
    touched: BinaryHeap<Reverse<usize>>,
    steps: Budget,
    entries: Budget,
    pub(crate) work: u64,
}

impl Echelon {
    /// No rows yet.
    pub fn new(field: Field, columns: usize, limits: &Limits) -> Echelon {
        Echelon {
            field,
            rows: Vec::new(),
            leaders: vec![None; columns],
            scratch: vec![0; columns],
            is_touched: vec![false; columns],
            touched: BinaryHeap::new(),
            steps: Budget::new(limits, Limit::Steps, "the elimination"),
            entries: Budget::new(
                limits,
                Limit::Transitions,
                "the entries of the eliminated matrix",
            ),
            work: 0,
        }
    }

    /// The number of rows.
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// The row that was inserted as number `index`, as it stood after reduction by the earlier
    /// ones.
    pub fn row(&self, index: usize) -> &[(usize, u64)] {
        &self.rows[index]
    }

    /// Adds the sum of `entries` as a row, and gives its number, unless it depends on the earlier
    /// rows.
    pub fn insert(
        &mut self,
        entries: impl IntoIterator<Item = (usize, u64)>,
    ) -> Result<Option<usize>> {
        let mut row = self.reduced(entries)?;
        let Some(&(column, leading)) = row.first() else {
            return Ok(None);
        };
        let normalise = self.field.multiplier(self.field.inverse(leading));
        for entry in &mut row {
            entry.1 = normalise(entry.1);
        }
        self.entries.spend(row.len())?;
        self.leaders[column] = Some(self.rows.len() as u32);
        self.rows.push(row);
        Ok(Some(self.rows.len() - 1))
    }

    /// What is left of the sum of `entries` when every leading column is cleared.
    fn reduced(&mut self, entries: impl IntoIterator<Item = (usize, u64)>) -> Result<Sparse<u64>> {
        let Echelon {
            field,
            rows,
            leaders,
            scratch,
            is_touched,
            touched,
            ..
        } = self;
        let mut work = 0;
        let add = |scratch: &mut [u64],
                   is_touched: &mut [bool],
                   touched: &mut BinaryHeap<_>,
                   column: usize,
                   value: u64| {
            scratch[column] = field.add(scratch[column], value);
            if !is_touched[column] {
                is_touched[column] = true;
                touched.push(Reverse(column));
            }
        };
        for (column, value) in entries {
            add(scratch, is_touched, touched, column, value);
            work += 1;
        }
        let mut rest = Vec::new();
        while let Some(Reverse(column)) = touched.pop() {
            is_touched[column] = false;
            match (std::mem::take(&mut scratch[column]), leaders[column]) {
                (0, _) => {}
                (value, None) => rest.push((column, value)),
                (value, Some(leader)) => {
                    let (tail, scale) = (
                        &rows[leader as usize][1..],
                        field.multiplier(field.negate(value)),
                    );
                    for &(column, entry) in tail {
                        add(scratch, is_touched, touched, column, scale(entry));
                    }
                    work += tail.len() as u64 + 1;
                }
            }
        }
        self.work += work;
        self.steps.spend(work)?;
        Ok(rest)
    }

    /// The rows of the reduced echelon form, by increasing leading column.
    pub(crate) fn reduced_rows(&mut self) -> Result<Vec<Sparse<u64>>> {
        let order: Vec<usize> = self
            .leaders
            .iter()
            .flatten()
            .map(|&row| row as usize)
            .collect();
        for &index in order.iter().rev() {
            let tail = self.rows[index].split_off(1);
            let rest = self.reduced(tail)?;
            self.entries.spend(rest.len())?;
            self.rows[index].extend(rest);
        }
        Ok(order
            .into_iter()
            .map(|index| std::mem::take(&mut self.rows[index]))
            .collect())
    }
}
