//! Writes the matrix of one middle v as a row vector plus a column vector, with as few non-zero
//! entries as there can be.
//!
//! The cell (x, y) holds the coefficient of x·v·y. If cell(x, y) = row(x) + column(y) everywhere,
//! then the first row and the first column fix both vectors, up to a constant that can move from
//! one to the other. So the vectors are read off those lines, that constant is chosen, and then
//! every cell is compared. For example:
//!
//! ```text
//!        a  b  c     read off    after moving −1
//!     a  1  3  1     row  0      row 1
//!     b  0  2  0     row −1      row 0
//!     c  0  2  0     row −1      row 0
//!                    columns     columns
//!                    1  3  1     0  2  0
//! ```
//!
//! The cost is that of sorting the cells and the letters: a matrix that passes has a cell for
//! nearly every letter.

use std::cmp::Reverse;

use subcount_core::group::inverse;
use subcount_core::number::{Sum, require_digits};
use subcount_core::{Letter, Limits, Number, Result};

/// A row and a column.
type Place = (Letter, Letter);

/// The term x·v·y, and where its word is.
pub(super) struct Cell {
    pub(super) x: Letter,
    pub(super) y: Letter,
    pub(super) start: usize,
    pub(super) value: Number,
}

impl Cell {
    fn place(&self) -> Place {
        (self.x, self.y)
    }
}

/// The first and the last letter of a middle that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) first: Letter,
    pub(super) last: Letter,
}

/// A row or a column that has been taken off a matrix, as the word xv or vy.
pub(super) struct Line {
    pub(super) is_row: bool,
    pub(super) letter: Letter,
    /// Where the word is. A single letter may be in no term, and needs no place.
    pub(super) start: usize,
    pub(super) coefficient: Number,
}

/// An entry of the row vector or of the column vector.
struct Entry {
    letter: Letter,
    value: Number,
}

/// A constant that would make one entry zero, if it moved from the rows to the columns.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Shift {
    amount: Number,
    /// Among amounts that clear equally many entries, the lowest of these wins.
    priority: usize,
}

/// Space that is reused from one matrix to the next.
pub(super) struct Splitter {
    rank: usize,
    group: bool,
    /// Sorted, with no place twice and no zero.
    cells: Vec<Cell>,
    /// An entry for each letter that may stand before the middle, and for each that may stand after
    /// it.
    rows: Vec<Entry>,
    columns: Vec<Entry>,
    shifts: Vec<Shift>,
    /// Where a word of each column is.
    column_starts: Vec<usize>,
}

impl Splitter {
    pub(super) fn new(rank: usize, group: bool) -> Splitter {
        let (cells, rows, columns, shifts) = Default::default();
        Splitter {
            rank,
            group,
            cells,
            rows,
            columns,
            shifts,
            column_starts: vec![0; rank],
        }
    }

    /// Adds the rows and columns of the matrix to `lines`, or gives a place at which it is not such
    /// a sum.
    pub(super) fn split(
        &mut self,
        cells: impl Iterator<Item = Cell>,
        ends: Option<Ends>,
        lines: &mut Vec<Line>,
        limits: &Limits,
    ) -> Result<Option<Place>> {
        self.collect(cells, limits)?;
        if self.cells.is_empty() {
            return Ok(None);
        }
        self.read_off_vectors(ends);
        self.make_sparse(ends);
        if let Some(place) = self.first_mismatch(ends) {
            return Ok(Some(place));
        }
        self.write_lines(lines, limits)?;
        Ok(None)
    }

    /// Keeps `cells`, with those at one place added up.
    fn collect(&mut self, cells: impl Iterator<Item = Cell>, limits: &Limits) -> Result<()> {
        self.cells.clear();
        self.cells.extend(cells);
        self.cells.sort_unstable_by_key(Cell::place);
        for equal in self
            .cells
            .chunk_by_mut(|left, right| left.place() == right.place())
        {
            if equal.len() > 1 {
                let mut sum = Sum::default();
                for cell in equal.iter_mut() {
                    sum.add(&cell.value);
                    cell.value = Number::ZERO;
                }
                equal[0].value = sum.total(limits)?;
            }
        }
        self.cells.retain(|cell| !cell.value.is_zero());
        Ok(())
    }

    fn value_at(&self, x: Letter, y: Letter) -> Number {
        match self.cells.binary_search_by_key(&(x, y), Cell::place) {
            Ok(index) => self.cells[index].value.clone(),
            Err(_) => Number::ZERO,
        }
    }

    /// The letters that may stand beside one end of the middle: in a free group, all but its
    /// inverse.
    fn neighbours(&self, end: Option<Letter>) -> impl Iterator<Item = Letter> + use<> {
        let cancelling = if self.group { end.map(inverse) } else { None };
        (0..self.rank as u32)
            .map(Letter::new)
            .filter(move |&letter| Some(letter) != cancelling)
    }

    /// Takes the first row as the column vector, and what the first column has beyond that as the
    /// row vector.
    fn read_off_vectors(&mut self, ends: Option<Ends>) {
        let (first, last) = (ends.map(|ends| ends.first), ends.map(|ends| ends.last));
        let top = self
            .neighbours(first)
            .next()
            .expect("some letter can precede the middle");
        let left = self
            .neighbours(last)
            .next()
            .expect("some letter can follow the middle");
        self.columns.clear();
        for letter in self.neighbours(last) {
            self.columns.push(Entry {
                letter,
                value: self.value_at(top, letter),
            });
        }
        self.rows.clear();
        for letter in self.neighbours(first) {
            self.rows.push(Entry {
                letter,
                value: self.value_at(letter, left) - &self.columns[0].value,
            });
        }
        if self.group && ends.is_none() {
            // The cells aA and Aa do not exist, so the lines of A are read off the lines of b.
            let (a_inverse, b) = (Letter::new(1), Letter::new(2));
            self.columns[a_inverse.index()].value =
                self.value_at(b, a_inverse) - &self.rows[b.index()].value;
            self.rows[a_inverse.index()].value =
                self.value_at(a_inverse, b) - &self.columns[b.index()].value;
        }
    }

    /// Moves the constant from the rows to the columns that makes the most entries zero.
    fn make_sparse(&mut self, ends: Option<Ends>) {
        self.shifts.clear();
        for row in &self.rows {
            // In a tie, keep the row of the middle's first letter. Else `starts[aⁿ] − ends[aⁿ]`
            // would become 2n tests.
            let is_kept = ends.is_some_and(|ends| ends.first == row.letter);
            let priority = row.letter.index() + if is_kept { self.rank } else { 0 };
            self.shifts.push(Shift {
                amount: row.value.clone(),
                priority,
            });
        }
        for column in &self.columns {
            self.shifts.push(Shift {
                amount: -&column.value,
                priority: 2 * self.rank,
            });
        }
        self.shifts.sort_unstable();
        let by_amount = self
            .shifts
            .chunk_by(|left, right| left.amount == right.amount);
        let best = by_amount.min_by_key(|equal| (Reverse(equal.len()), equal[0].priority));
        let amount = &best.expect("a matrix has a row")[0].amount;
        for row in &mut self.rows {
            row.value -= amount;
        }
        for column in &mut self.columns {
            column.value += amount;
        }
    }

    /// The first place at which the matrix is not row plus column. The non-zero sums and the cells
    /// are walked together, both in order.
    fn first_mismatch(&self, ends: Option<Ends>) -> Option<Place> {
        let all_columns: Vec<&Entry> = self.columns.iter().collect();
        let nonzero_columns: Vec<&Entry> = self
            .columns
            .iter()
            .filter(|column| !column.value.is_zero())
            .collect();
        let mut cells = self.cells.iter();
        for row in &self.rows {
            let columns = if row.value.is_zero() {
                &nonzero_columns
            } else {
                &all_columns
            };
            for column in columns {
                let (place, sum) = ((row.letter, column.letter), &row.value + &column.value);
                let cancels = self.group && ends.is_none() && column.letter == inverse(row.letter);
                if sum.is_zero() || cancels {
                    continue;
                }
                let Some(cell) = cells.next() else {
                    return Some(place);
                };
                if cell.place() != place || cell.value != sum {
                    return Some(cell.place().min(place));
                }
            }
        }
        cells.next().map(Cell::place)
    }

    /// In the sparsest form each non-zero line has a cell, so its word is a slice of that cell's.
    fn write_lines(&mut self, lines: &mut Vec<Line>, limits: &Limits) -> Result<()> {
        for Entry { letter, value } in self.rows.iter().filter(|row| !row.value.is_zero()) {
            require_digits(value, limits)?;
            let first_cell = self
                .cells
                .get(self.cells.partition_point(|cell| cell.x < *letter));
            let start = first_cell.map_or(0, |cell| cell.start);
            lines.push(Line {
                is_row: true,
                letter: *letter,
                start,
                coefficient: value.clone(),
            });
        }
        for cell in &self.cells {
            self.column_starts[cell.y.index()] = cell.start + 1;
        }
        for Entry { letter, value } in self.columns.iter().filter(|column| !column.value.is_zero())
        {
            require_digits(value, limits)?;
            let start = self.column_starts[letter.index()];
            lines.push(Line {
                is_row: false,
                letter: *letter,
                start,
                coefficient: value.clone(),
            });
        }
        Ok(())
    }
}
