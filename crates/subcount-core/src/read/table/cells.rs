//! Splits a line into cells that remain slices of the text, so that an error can point at one.

use crate::read::declaration::starts_comment;
use crate::read::token::{is_blank, take_while};
use crate::read::{Fault, offset_in};

/// The separator that stands for any run of spaces and tabs.
pub(super) const BLANKS: char = ' ';

/// The separators, in the order in which they are tried. Tabs and semicolons come before the comma,
/// which may be a decimal mark in a table that has them.
pub(super) const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', BLANKS];

/// How a line is cut into cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub(super) separator: char,
    /// Whether `#` and a lone `"` are tokens like any other, and start no comment or quotation.
    pub(super) literal: bool,
}

/// The cells of a line, without their quotes and the blanks round them, up to a comment.
pub(super) fn split(line: &str, separator: char) -> Result<Vec<&str>, Fault> {
    Dialect {
        separator,
        literal: false,
    }
    .split(line)
}

impl Dialect {
    fn ends_cell(self, c: char) -> bool {
        if self.separator == BLANKS {
            is_blank(c)
        } else {
            c == self.separator
        }
    }

    fn skip_padding(self, rest: &mut &str) {
        take_while(rest, |c| {
            is_blank(c) && (self.separator == BLANKS || c != self.separator)
        });
    }

    /// Whether `text` starts with the quote that opens a cell.
    pub(super) fn opens_quote(self, text: &str) -> bool {
        let is_token = |after: &str| self.literal && after.starts_with(is_blank);
        text.strip_prefix('"').is_some_and(|after| !is_token(after))
    }

    /// As [`split`].
    pub(super) fn split(self, line: &str) -> Result<Vec<&str>, Fault> {
        let is_comment = |at: &str| {
            !self.literal && starts_comment(at) && line[..offset_in(line, at)].ends_with(is_blank)
        };
        let (mut rest, mut cells) = (line, Vec::with_capacity(2));
        loop {
            self.skip_padding(&mut rest);
            let quoted = if self.opens_quote(rest) {
                take_quoted(&mut rest)
            } else {
                None
            };
            let cell = quoted.unwrap_or_else(|| {
                let ends = |&(at, c): &(usize, char)| {
                    self.ends_cell(c) || (c == '#' && is_comment(&rest[at..]))
                };
                let end = rest
                    .char_indices()
                    .find(ends)
                    .map_or(rest.len(), |(at, _)| at);
                let (cell, after) = rest.split_at(end);
                rest = after;
                cell
            });
            cells.push(cell.trim_matches(is_blank));
            self.skip_padding(&mut rest);
            if rest.is_empty() || is_comment(rest) {
                return Ok(cells);
            } else if self.separator != BLANKS {
                rest = rest.strip_prefix(self.separator).ok_or_else(|| {
                    Fault::new(rest, "expected a separator after the closing quote")
                })?;
            }
        }
    }
}

/// `cell`, a slice of `line`, with the blanks round it that are no tabs.
pub(super) fn with_padding<'a>(line: &'a str, cell: &str) -> &'a str {
    let is_padding = |c: char| is_blank(c) && c != '\t';
    let (before, from_cell) = line.split_at(offset_in(line, cell));
    let after = from_cell[cell.len()..].trim_start_matches(is_padding);
    &line[before.trim_end_matches(is_padding).len()..offset_in(line, after)]
}

/// Whether `cell`, a slice of `line`, stands in quotes.
pub(super) fn is_quoted(line: &str, cell: &str) -> bool {
    line[..offset_in(line, cell)].ends_with('"')
}

/// All that stands between the quotes round `cell`, a slice of `line`, if it has any.
pub(super) fn between_quotes<'a>(line: &'a str, cell: &str) -> Option<&'a str> {
    let (before, from_cell) = line.split_at(offset_in(line, cell));
    let before = before.trim_end_matches(is_blank).strip_suffix('"')?;
    let after = from_cell[cell.len()..].trim_start_matches(is_blank);
    // An odd number of quotes before would make this one the end of the previous cell.
    let opens = before.matches('"').count().is_multiple_of(2);
    (opens && after.starts_with('"')).then(|| &line[before.len() + 1..offset_in(line, after)])
}

/// Takes a cell in double quotes, inside which a quote is doubled.
pub(super) fn take_quoted<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let inside = rest.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    *rest = &inside[end + 1..];
    Some(&inside[..end])
}

/// The cell with its doubled quotes made single, if it has any.
pub(super) fn unescaped(cell: &str) -> Option<String> {
    cell.contains("\"\"").then(|| cell.replace("\"\"", "\""))
}
