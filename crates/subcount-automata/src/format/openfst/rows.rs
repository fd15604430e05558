//! Splits the lines of the AT&T text into fields.
//!
//! OpenFst splits at spaces and tabs, into *words*. HFST and foma split at tabs, into *cells*, so a
//! label may be empty or have spaces. On most lines the two agree.

use std::ops::Deref;

use subcount_core::brief;
use subcount_core::read::Fault;

use crate::format::Dialect;
use crate::format::blanks::{fields, filled_lines, trimmed};

/// An arc has at most five fields, so a sixth is enough to refuse it.
const MOST_FIELDS: usize = 6;

/// A final state with any weight, or an arc: two states, one or two labels, and any weight.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    fields: [&'a str; MOST_FIELDS],
    length: usize,
    pub(super) split: Split,
}

/// How a line was split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Split {
    /// At spaces and tabs.
    Words,
    /// At tabs, which gave two equal labels. That is unlikely to be chance.
    SurelyCells,
    /// At tabs, although splitting at spaces may have been meant. This gets a note.
    PerhapsCells,
}

impl<'a> Deref for Row<'a> {
    type Target = [&'a str];

    fn deref(&self) -> &[&'a str] {
        &self.fields[..self.length]
    }
}

impl<'a> Row<'a> {
    fn new(given: impl Iterator<Item = &'a str>, split: Split) -> Row<'a> {
        let (mut fields, mut length) = ([""; MOST_FIELDS], 0);
        for (slot, field) in fields.iter_mut().zip(given) {
            *slot = field;
            length += 1;
        }
        Row {
            fields,
            length,
            split,
        }
    }

    fn words(line: &'a str) -> Row<'a> {
        Row::new(fields(line), Split::Words)
    }

    fn cells(line: &'a str) -> Row<'a> {
        let inner_or_blank = |cell: &'a str| {
            Some(trimmed(cell))
                .filter(|inner| !inner.is_empty())
                .unwrap_or(cell)
        };
        Row::new(line.split('\t').map(inner_or_blank), Split::PerhapsCells)
    }

    pub(super) fn is_arc(&self) -> bool {
        self.len() > 2
    }

    fn has_two_states(&self) -> bool {
        self.is_arc() && is_whole_number(self[0]) && is_whole_number(self[1])
    }

    fn repeats_label(&self) -> bool {
        self.len() >= 4 && self[2] == self[3]
    }

    /// Without the blank cells after the labels, and without an empty second label.
    fn unpadded(mut self) -> Row<'a> {
        while self.length > 4 && trimmed(self[self.length - 1]).is_empty() {
            self.length -= 1;
        }
        if self.length == 4 && self[3].is_empty() && !self[2].is_empty() {
            self.length = 3;
        }
        self
    }
}

/// The lines of one file.
pub(super) struct Rows<'a> {
    text: &'a str,
    dialect: Option<Dialect>,
    /// Whether two numbers and then only tabs are an arc with an empty label. They could also be a
    /// final state with its weight, in a file whose lines are padded.
    has_bare_arcs: bool,
}

impl<'a> Rows<'a> {
    /// `dialect` is the one that the user named.
    pub(super) fn new(text: &'a str, dialect: Option<Dialect>) -> Result<Rows<'a>, Fault> {
        let (mut is_padded, mut has_plain_final, mut has_ended) = (false, false, false);
        for line in filled_lines(text) {
            if is_separator(line) {
                has_ended = true;
                continue;
            }
            if has_ended {
                return Err(Fault::new(
                    line,
                    "a second automaton starts here, after `--`; give each its own file, as \
                     `hfst-split` does, or unite them",
                ));
            }
            let words = fields(line).take(3).count();
            let may_be_bare_arc = words == 2 && Row::cells(line).has_two_states();
            has_plain_final |= words <= 2 && !may_be_bare_arc;
            is_padded |= line.ends_with('\t') && !may_be_bare_arc;
        }
        Ok(Rows {
            text,
            dialect,
            has_bare_arcs: has_plain_final && !is_padded,
        })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        filled_lines(self.text)
            .filter(|line| !is_separator(line))
            .map(|line| self.row(line))
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.all().filter(Row::is_arc)
    }

    /// Splits `line` at tabs, or at spaces too. Where the two differ, tabs win if they give an
    /// arc, unless the line looks like a padded final state or has spaces typed for tabs.
    fn row(&self, line: &'a str) -> Row<'a> {
        let words = Row::words(line);
        if self.dialect == Some(Dialect::OpenFst) || !line.contains('\t') {
            return words;
        }
        let cells = Row::cells(line).unpadded();
        let can_be_arc = cells.has_two_states() && cells.get(4).is_none_or(|last| is_weight(last));
        if cells[..] == words[..] || !can_be_arc {
            return words;
        }
        let is_bare = !words.is_arc();
        if cells.repeats_label() && !(is_bare && cells[2].is_empty()) {
            return Row {
                split: Split::SurelyCells,
                ..cells
            };
        }
        // Someone has mixed spaces with the tabs, as in `0⇥1⇥a a⇥2` or `0⇥1⇥a 2`.
        let is_mixed =
            words.repeats_label() || (cells.len() == 3 && words.len() == 4 && is_weight(words[3]));
        let suits_words = if is_bare {
            !self.has_bare_arcs
        } else {
            is_mixed && self.dialect.is_none()
        };
        if suits_words { words } else { cells }
    }
}

fn is_separator(line: &str) -> bool {
    trimmed(line) == "--"
}

/// Whether a field is infinity, which stands for no run.
pub(super) fn is_infinite(field: &str) -> bool {
    let unsigned = field.strip_prefix('+').unwrap_or(field);
    ["inf", "infinity"]
        .iter()
        .any(|name| unsigned.eq_ignore_ascii_case(name))
}

/// Whether a field has the look of a weight.
pub(super) fn is_weight(field: &str) -> bool {
    let is_numeric = field
        .bytes()
        .all(|byte| byte.is_ascii_digit() || b"+-./eE".contains(&byte));
    is_infinite(field) || (is_numeric && field.contains(|c: char| c.is_ascii_digit()))
}

pub(super) fn is_whole_number(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

pub(super) fn whole_number(field: &str, what: &str) -> Result<u64, Fault> {
    field.parse().map_err(|_| {
        Fault::new(
            field,
            format!("expected the number of a {what}, not `{}`", brief(field)),
        )
    })
}
