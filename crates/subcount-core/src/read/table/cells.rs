//! Splits a line into cells that remain slices of the text, so that an error can point at one.

use crate::read::Fault;
use crate::read::declaration::starts_comment;
use crate::read::token::{is_blank, take_while};

/// The separator that stands for any run of spaces and tabs.
pub(super) const BLANKS: char = ' ';

/// In the order in which they are tried: a comma may be a decimal mark in a table that has one of
/// the others.
pub(super) const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', BLANKS];

/// The cells of a line, without their quotes and the blanks round them, up to a comment.
pub(super) fn split(line: &str, separator: char) -> Result<Vec<&str>, Fault> {
    let ends_cell = |c: char| {
        if separator == BLANKS {
            is_blank(c)
        } else {
            c == separator
        }
    };
    let is_padding = |c: char| is_blank(c) && (separator == BLANKS || c != separator);
    let comment = line
        .match_indices('#')
        .find(|&(at, _)| line[..at].ends_with(is_blank) && starts_comment(&line[at..]));
    let mut rest = comment.map_or(line, |(at, _)| &line[..at]);
    let mut cells = Vec::with_capacity(2);
    loop {
        take_while(&mut rest, is_padding);
        cells.push(match take_quoted(&mut rest) {
            Some(inside) => inside.trim_matches(is_blank),
            None => take_while(&mut rest, |c| !ends_cell(c)).trim_matches(is_blank),
        });
        take_while(&mut rest, is_padding);
        if rest.is_empty() {
            return Ok(cells);
        } else if separator != BLANKS {
            rest = rest
                .strip_prefix(separator)
                .ok_or_else(|| Fault::new(rest, "expected a separator after the closing quote"))?;
        }
    }
}

/// Takes a cell in double quotes, inside which a quote is doubled.
fn take_quoted<'a>(rest: &mut &'a str) -> Option<&'a str> {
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
