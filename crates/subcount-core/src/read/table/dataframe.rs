//! What pandas and R add to a table: labels of rows, headers that name nothing, and a footer.

use super::cells::{BLANKS, Dialect};
use super::decimal::is_numeric;
use super::heading;
use super::layout::Layout;
use super::records::is_border;
use super::sample::Sample;
use super::shape::{dialects, from_first_cell, labels};
use crate::read::declaration::{significant_lines, unfenced};
use crate::read::note::Doubt;
use crate::read::{Fault, Reader, offset_in};

/// The text without the line `dtype: int64` that ends a printed series.
pub(super) fn without_footer(text: &str) -> Result<&str, Fault> {
    let trimmed = unfenced(text).trim_end();
    let last =
        &trimmed[memchr::memrchr2(b'\n', b'\r', trimmed.as_bytes()).map_or(0, |end| end + 1)..];
    let is_footer = ["dtype: ", "Name: ", "Length: "]
        .iter()
        .any(|start| last.starts_with(start))
        && last.contains("dtype: ");
    if !is_footer {
        return Ok(text);
    }
    if last.contains("Length: ") {
        return Err(Fault::new(
            last,
            "pandas has left out rows of this series; write it with to_csv",
        ));
    }
    Ok(&text[..offset_in(text, last)])
}

/// Whether the non-empty cells of `line` are 0, 1, 2, …: the header that pandas gives to columns
/// without names.
pub(super) fn is_column_numbering(line: &str, dialect: Dialect) -> bool {
    let cells = dialect.split(line).unwrap_or_default();
    let filled: Vec<&str> = cells.into_iter().filter(|cell| !cell.is_empty()).collect();
    !filled.is_empty()
        && filled
            .iter()
            .enumerate()
            .all(|(index, cell)| *cell == index.to_string())
}

/// Whether a border such as Markdown's lies just below the line at `index`.
pub(super) fn is_underlined(sample: &Sample<'_>, index: usize) -> bool {
    let line = sample.lines[index];
    significant_lines(&sample.text[sample.start_of(line) + line.len()..])
        .next()
        .is_some_and(is_border)
}

/// Whether the line at `index`, which is just above the rows and no row itself, is surely a header.
pub(super) fn is_header(
    reader: &Reader,
    sample: &Sample<'_>,
    index: usize,
    dialect: Dialect,
) -> bool {
    let line = sample.lines[index];
    if reader.options.header == Some(true)
        || is_underlined(sample, index)
        || is_column_numbering(line, dialect)
    {
        return true;
    }
    // R calls a vector x, and the columns of a table V1 or Var1.
    let is_default = |cell: &str| ["x", "V1", "Var1"].contains(&cell) && line.contains('"');
    match dialect.split(line).unwrap_or_default()[..] {
        [only] => is_default(only) || heading::is_known(only),
        [first, "0"] => heading::is_known(first),
        [first, second] if !is_numeric(second) => {
            first.is_empty()
                || is_default(first)
                || heading::is_known(first)
                || heading::is_known(second)
        }
        _ => false,
    }
}

/// Returns `header`, with its columns shifted right by one if each row starts with a label that the
/// header has no cell for, as in R's tables.
pub(super) fn with_row_labels(reader: &mut Reader, sample: &Sample<'_>, header: Layout) -> Layout {
    let rows = sample.lines_from(header.body);
    let shifted = header.after_labels();
    let Some(labels) = labels(rows, &shifted, 0) else {
        return header;
    };
    let is_sure = labels.are_quoted || (labels.precede_letters && !reader.lexicon.named);
    // `1 2 men` under `count word` is a row as it stands.
    let may_be_spaced_word =
        header.coefficient == 0 && reader.lexicon.named && header.has_coefficient(rows[0]);
    let is_likely = is_sure || (labels.count_up && rows.len() > 1);
    if !is_likely || (may_be_spaced_word && !labels.are_quoted) {
        return header;
    }
    if !is_sure {
        note_row_labels(reader);
    }
    shifted
}

/// The layout in which each line from `first` on is a row label, a word and a coefficient. Returns
/// `None` unless the first column looks like labels, and gives a note if it may not be.
pub(super) fn layout_with_row_numbers(
    reader: &mut Reader,
    sample: &Sample<'_>,
    first: usize,
) -> Option<Layout> {
    let rows = &sample.lines[first..];
    dialects(rows[0], sample.literal).find_map(|dialect| {
        let plain = from_first_cell(rows[0], dialect)?;
        let layout = plain.after_labels();
        let labels = labels(rows, &layout, plain.word)?;
        let names_two = |line: &&str| {
            let cells = dialect.split(line).unwrap_or_default();
            cells.iter().filter(|cell| !cell.is_empty()).count() == 2
        };
        let above = first
            .checked_sub(1)
            .map(|index| sample.lines[index])
            .filter(names_two);
        let has_letters = labels.precede_letters && !reader.lexicon.named;
        let is_sure = above.is_some()
            && (labels.are_quoted
                || has_letters
                || (labels.count_up && dialect.separator != BLANKS));
        if !is_sure {
            let is_likely = labels.count_up && rows.len() > 1 && (has_letters || above.is_some());
            if !is_likely {
                return None;
            }
            note_row_labels(reader);
        }
        Some(sample.with_rows_from(layout, first, above.is_some()))
    })
}

fn note_row_labels(reader: &mut Reader) {
    reader.source_notes.add(Doubt::Columns, || {
        "the first column was taken to number the rows; --columns says which two to read".to_owned()
    });
}
