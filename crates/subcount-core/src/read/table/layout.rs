//! Where a table keeps its words and its coefficients.

use super::cells::{BLANKS, split};
use super::decimal::is_numeric;
use crate::read::{Fault, offset_in};

#[derive(Clone, Copy, Debug)]
pub(in crate::read) struct Layout {
    pub(super) separator: char,
    /// The columns of the word and of the coefficient, from 0, and how many columns there are.
    pub(super) word: usize,
    pub(super) coefficient: usize,
    pub(super) columns: usize,
    /// Where the header begins, and where the rows begin. Both are 0 if there is no header.
    pub(super) header: usize,
    pub(super) body: usize,
}

impl Layout {
    /// No header, the word in the column `word`, and the coefficient in the next.
    pub(super) fn two_columns(separator: char, word: usize) -> Layout {
        Layout {
            separator,
            word,
            coefficient: word + 1,
            columns: word + 2,
            header: 0,
            body: 0,
        }
    }

    /// Whether `line` has a word, and a number where the coefficient belongs.
    pub(super) fn has_coefficient(&self, line: &str) -> bool {
        self.fields(line, true)
            .is_ok_and(|(_, coefficient)| is_numeric(coefficient))
    }

    /// The word and the coefficient of a row. `declared` says that the alphabet will catch a number
    /// in the word.
    pub(super) fn fields<'a>(
        &self,
        line: &'a str,
        declared: bool,
    ) -> Result<(&'a str, &'a str), Fault> {
        // An editor may have turned the tab of one row into spaces.
        let separator = if self.separator == '\t' && !line.contains('\t') {
            BLANKS
        } else {
            self.separator
        };
        let mut cells = split(line, separator)?;
        if self.columns == 2 && cells.len() > 2 {
            match separator {
                // The further tabs only align the columns.
                '\t' => cells.retain(|cell| !cell.is_empty()),
                BLANKS => self.join_spaced_word(line, &mut cells, declared)?,
                _ => {}
            }
        }
        for (column, cell) in cells.iter().enumerate() {
            let is_margin = self.body == 0 && column < self.word;
            if (is_margin || column >= self.columns) && !cell.is_empty() {
                let cause = "this row has a cell too many; a header such as \
                     `word,coefficient,note` names the columns";
                return Err(Fault::new(cell, cause));
            }
        }
        let filled = |column: usize, missing: &str| match cells.get(column) {
            Some(cell) if !cell.is_empty() => Ok(*cell),
            Some(empty) => Err(Fault::new(empty, missing)),
            None => Err(Fault::new(&line[line.len()..], missing)),
        };
        let word = filled(
            self.word,
            "this row has no word; the empty word is written ε",
        )?;
        Ok((
            word,
            filled(self.coefficient, "this row has no coefficient")?,
        ))
    }

    /// Makes one cell of all but the coefficient, as in `up down 3`.
    fn join_spaced_word<'a>(
        &self,
        line: &'a str,
        cells: &mut Vec<&'a str>,
        declared: bool,
    ) -> Result<(), Fault> {
        let pieces = self.word..self.word + cells.len() - 1;
        if !declared
            && let Some(number) = cells[pieces.clone()].iter().find(|cell| is_numeric(cell))
        {
            let cause = "this row has more than one number; quote the word if digits and spaces \
                 are part of it";
            return Err(Fault::new(number, cause));
        }
        let (first, last) = (cells[pieces.start], cells[pieces.end - 1]);
        let word = &line[offset_in(line, first)..offset_in(line, last) + last.len()];
        cells.splice(pieces, [word]);
        Ok(())
    }
}
