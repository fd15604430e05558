//! Decides whether a text is a table, and finds its layout from its first lines.
//!
//! The first of these that holds decides:
//! 1. a header names the columns;
//! 2. the first line is a spreadsheet's `sep=;`;
//! 3. the first line is a word and a number;
//! 4. a line has the notation of an expression, so the text is one;
//! 5. a later line is a word and a number, so the first is a stray title, which is an error;
//! 6. the first line has a separator, so it is a faulty row, and the reader of rows will say why.

use super::cells::{BLANKS, SEPARATORS, split};
use super::decimal::is_numeric;
use super::heading::as_header;
use super::layout::Layout;
use crate::read::declaration::{is_insignificant, significant_lines};
use crate::read::expression::{has_indexed_count, is_marked};
use crate::read::{Fault, lines, offset_in};

/// The most lines that a title and a header may take.
const PREAMBLE: usize = 30;

/// The layout of `text`, or `None` if it is to be read as an expression.
pub(in crate::read) fn layout(text: &str) -> Result<Option<Layout>, Fault> {
    let first_lines: Vec<&str> = significant_lines(text).take(PREAMBLE).collect();
    let Some(&first) = first_lines.first() else {
        return Ok(None);
    };
    if let Some(header) = find_header(text) {
        let starts_an_expression = is_marked(first) && as_row(first).is_none();
        let is_remark_on_an_expression = is_comment(&text[header.header..]) && starts_an_expression;
        if !is_remark_on_an_expression {
            return Ok(Some(with_separator_of_rows(header, text)));
        }
    }
    if let Some(separator) = declared_separator(first) {
        let body = offset_in(text, first) + first.len();
        return Ok(Some(Layout {
            body,
            ..Layout::two_columns(separator, 0)
        }));
    }
    if let Some(found) = as_row(first) {
        return Ok(Some(found));
    }
    if first_lines
        .iter()
        .any(|line| is_marked(line) || has_indexed_count(line))
    {
        return Ok(None);
    }
    if first_lines.iter().any(|line| as_row(line).is_some()) {
        let cause = "this line is not a word and a coefficient. A title needs a header such as `word,coefficient` below \
                     it, or `# ` before it; a coefficient comes first only under such a header";
        return Err(Fault::new(first, cause));
    }
    let separator = ['\t', ';', ',']
        .into_iter()
        .find(|&separator| first.contains(separator));
    Ok(separator.map(|separator| Layout::two_columns(separator, 0)))
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// The last line above the first row that looks like a header. An earlier one is a title, such as
/// "Word counts".
fn find_header(text: &str) -> Option<Layout> {
    let mut header: Option<Layout> = None;
    let candidates = lines(text).filter(|line| is_comment(line) || !is_insignificant(line));
    for line in candidates.take(PREAMBLE) {
        let commented = is_comment(line);
        let is_remark_below_header = commented && header.is_some();
        let found = if is_remark_below_header {
            None
        } else {
            as_header(line, commented)
        };
        if let Some(found) = found {
            let start = offset_in(text, line);
            // A comment in the midst of the rows must not turn those above it into a title.
            let is_remark_among_rows =
                commented && significant_lines(&text[..start]).next().is_some();
            if !is_remark_among_rows {
                header = Some(Layout {
                    header: start,
                    body: start + line.len(),
                    ..found
                });
            }
        } else if header.is_some_and(|header| header.has_coefficient(line)) {
            break;
        }
    }
    header
}

/// People align a header with spaces above rows that have tabs or commas, so the first row has the
/// last word.
fn with_separator_of_rows(header: Layout, text: &str) -> Layout {
    let Some(row) = significant_lines(&text[header.body..]).next() else {
        return header;
    };
    if header.separator != BLANKS && row.contains(header.separator) {
        return header;
    }
    let mut candidates = SEPARATORS.into_iter().map(|separator| Layout {
        separator,
        ..header
    });
    candidates
        .find(|candidate| candidate.has_coefficient(row))
        .unwrap_or(header)
}

fn declared_separator(line: &str) -> Option<char> {
    let separator: char = line.trim().strip_prefix("sep=")?.parse().ok()?;
    separator.is_ascii().then_some(separator)
}

/// The layout under which `line` is a word and a number.
fn as_row(line: &str) -> Option<Layout> {
    let mut present = SEPARATORS
        .into_iter()
        .filter(|&separator| separator == BLANKS || line.contains(separator));
    present.find_map(|separator| as_row_with(line, separator))
}

fn as_row_with(line: &str, separator: char) -> Option<Layout> {
    let first_filled = split(line, separator)
        .ok()?
        .iter()
        .position(|cell| !cell.is_empty())?;
    let layout = Layout::two_columns(separator, first_filled);
    let (word, coefficient) = layout.fields(line, true).ok()?;
    let is_row = is_numeric(coefficient)
        && !is_formula(word, separator)
        && !ends_in_half_a_number(word, separator);
    is_row.then_some(layout)
}

/// `[ab],2` is a row, but `[ab] 2` and `2[ab] + [ba],2` are faulty expressions.
fn is_formula(cell: &str, separator: char) -> bool {
    let bracketed = cell
        .strip_prefix('[')
        .and_then(|inside| inside.strip_suffix(']'));
    let word = if separator == BLANKS {
        cell
    } else {
        bracketed.unwrap_or(cell)
    };
    let ends_in_operator = word.ends_with(['*', '/', '·', '×']) || word.ends_with("\\cdot");
    let is_scaled_count = ends_in_operator && has_indexed_count(word);
    (is_marked(word) || is_scaled_count) && !cell.chars().all(char::is_alphanumeric)
}

/// In `ab 0,5` the comma is a decimal mark, and `ab 0` is no word.
fn ends_in_half_a_number(cell: &str, separator: char) -> bool {
    let Some((letters, last)) = cell.rsplit_once(' ') else {
        return false;
    };
    separator == ',' && is_numeric(last) && letters.contains(char::is_alphabetic)
}
