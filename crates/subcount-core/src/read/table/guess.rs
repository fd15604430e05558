//! Decides whether a text is a table, and finds its layout from its first lines.
//!
//! The first of these that holds decides:
//! 1. the caller names the columns;
//! 2. a header names them;
//! 3. the first line is a spreadsheet's `sep=;`;
//! 4. some line begins the rows, and those above it have no notation of an expression;
//! 5. a line has such notation, so the text is an expression;
//! 6. the first line has a separator, so it is a faulty row, and the reader of rows will say why.

use super::cells::{BLANKS, Dialect};
use super::heading::as_header;
use super::layout::Layout;
use super::records::is_border;
use super::sample::{
    SAMPLE_LINES, Sample, content_lines, header_candidates, is_comment, with_separator_of_rows,
};
use super::shape::{coefficient_first, word_first};
use super::title::is_prose;
use super::{chosen, dataframe, doubts};
use crate::read::declaration::significant_lines;
use crate::read::expression::{has_expression_syntax, has_indexed_count, has_sigma_sum};
use crate::read::{Fault, Reader, lines, offset_in};

/// The layout of `text`, or `None` if it is to be read as an expression.
pub(in crate::read) fn layout(reader: &mut Reader, text: &str) -> Result<Option<Layout>, Fault> {
    let text = dataframe::without_footer(text)?;
    let sample = Sample {
        text,
        lines: content_lines(text).take(SAMPLE_LINES).collect(),
        literal: reader.options.tokens
            || reader
                .letters()
                .any(|name| name.len() > 1 && name.contains('[')),
    };
    let Some(&first) = sample.lines.first() else {
        return Ok(None);
    };
    // The commas of a σ sum would pass for separators, and its letters for a header.
    let is_sum = |line: &&str| has_sigma_sum(line) && word_first(line, sample.literal).is_none();
    if sample.lines.iter().take(2).any(is_sum) {
        return Ok(None);
    }
    let starts_an_expression = has_notation(first) && word_first(first, sample.literal).is_none();
    let named = find_header(text).filter(|header| {
        let is_remark_on_an_expression = is_comment(&text[header.header..]) && starts_an_expression;
        reader.options.header != Some(false)
            && !is_remark_on_an_expression
            && !is_sentence(header, &sample)
    });
    let found = if reader.options.columns.is_some() {
        chosen::layout(reader, &sample, starts_an_expression)?
    } else if let Some(header) = named {
        let header = with_separator_of_rows(header, &sample);
        Some(dataframe::with_row_labels(reader, &sample, header))
    } else if let Some(separator) = declared_separator(first) {
        let dialect = Dialect {
            separator,
            literal: sample.literal,
        };
        let first_row = 1 + usize::from(reader.options.header == Some(true));
        Some(sample.with_rows_from(
            Layout::two_columns(dialect, 0),
            first_row.min(sample.lines.len()),
            true,
        ))
    } else {
        layout_without_names(reader, &sample)
    };
    if let Some(layout) = &found {
        doubts::note_sample(reader, sample.lines_from(layout.body), layout);
    }
    Ok(found.map(|layout| {
        let first_row = sample.lines_from(layout.body).first();
        let preamble = &text[..first_row.map_or(text.len(), |row| sample.start_of(row))];
        let has_borders = layout.has_borders || lines(preamble).any(is_border);
        Layout {
            end: text.len(),
            has_borders,
            ..layout
        }
    }))
}

/// Whether the supposed `header` is a title such as "Counts of words": it has more than two cells
/// between spaces, and the first row has two.
fn is_sentence(header: &Layout, sample: &Sample<'_>) -> bool {
    let has_two_cells = |row: &&str| {
        !header.has_coefficient(row)
            && word_first(row, sample.literal)
                .is_some_and(|own| own.dialect.split(row).is_ok_and(|cells| cells.len() == 2))
    };
    header.dialect.separator == BLANKS
        && header.columns > 2
        && sample
            .lines_from(header.body)
            .first()
            .is_some_and(has_two_cells)
}

fn has_notation(line: &str) -> bool {
    has_expression_syntax(line) || has_indexed_count(line)
}

/// The layout of a table in which no line names the columns.
fn layout_without_names(reader: &mut Reader, sample: &Sample<'_>) -> Option<Layout> {
    let header = reader.options.header;
    let last_candidate = if header == Some(false) {
        1
    } else {
        sample.lines.len()
    };
    for (index, line) in sample.lines[..last_candidate].iter().enumerate() {
        let must_be_header = index == 0 && header == Some(true);
        if !must_be_header && let Some(layout) = rows_from(reader, sample, index) {
            return Some(layout);
        }
        let is_title =
            (is_prose(line) && !line.contains('=')) || word_first(line, sample.literal).is_some();
        if has_notation(line) && !is_title {
            return None;
        }
    }
    let first_row = usize::from(header == Some(true));
    let row = sample.lines.get(first_row).unwrap_or(&sample.lines[0]);
    let separator = ['\t', ';', ',']
        .into_iter()
        .find(|&separator| row.contains(separator))?;
    let layout = Layout::two_columns(
        Dialect {
            separator,
            literal: sample.literal,
        },
        0,
    );
    let is_expression = sample.lines.iter().any(|line| has_expression_syntax(line));
    (!is_expression).then(|| sample.with_rows_from(layout, first_row, first_row > 0))
}

/// The layout of the rows, if they begin with the line at `first`.
fn rows_from(reader: &mut Reader, sample: &Sample<'_>, first: usize) -> Option<Layout> {
    let rows = &sample.lines[first..];
    if let Some(layout) = dataframe::layout_with_row_numbers(reader, sample, first) {
        return Some(layout);
    }
    let layout = word_first(rows[0], sample.literal);
    if let Some(layout) = &layout
        && reader.options.header != Some(false)
        && doubts::is_header_or_title(reader, sample, first, layout)
    {
        return None;
    }
    let layout = layout.or_else(|| coefficient_first(rows, sample.literal))?;
    let has_header = first > 0 && dataframe::is_header(reader, sample, first - 1, layout.dialect);
    if !has_header && reader.options.header.is_none() {
        doubts::note_header_like_row(reader, rows, &layout);
    }
    doubts::note_swapped_columns(reader, rows, &layout);
    Some(sample.with_rows_from(layout, first, has_header))
}

/// The last line above the first row that looks like a header. An earlier one is a title, such as
/// "Word counts".
fn find_header(text: &str) -> Option<Layout> {
    let mut header: Option<Layout> = None;
    for line in header_candidates(text) {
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

fn declared_separator(line: &str) -> Option<char> {
    let separator: char = line.trim().strip_prefix("sep=")?.parse().ok()?;
    separator.is_ascii().then_some(separator)
}
