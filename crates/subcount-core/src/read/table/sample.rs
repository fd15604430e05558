//! The first lines of a text, from which the layout of a table is guessed.

use super::cells::{BLANKS, Dialect};
use super::layout::Layout;
use super::records::is_border;
use super::shape::dialects;
use crate::read::declaration::{is_insignificant, significant_lines, starts_declaration};
use crate::read::{lines, offset_in};

/// The number of lines from which the layout is guessed. A title and a header must lie within them.
pub(super) const SAMPLE_LINES: usize = 30;

/// The first lines of a text that may be a table.
pub(super) struct Sample<'a> {
    pub(super) text: &'a str,
    /// The first [`SAMPLE_LINES`] of its [`content_lines`].
    pub(super) lines: Vec<&'a str>,
    /// Whether a letter may be any token, even `#` or one with brackets. See [`Dialect::literal`].
    pub(super) literal: bool,
}

impl<'a> Sample<'a> {
    pub(super) fn start_of(&self, line: &str) -> usize {
        offset_in(self.text, line)
    }

    /// The lines from the offset `start` on.
    pub(super) fn lines_from(&self, start: usize) -> &[&'a str] {
        &self.lines[self
            .lines
            .partition_point(|line| self.start_of(line) < start)..]
    }

    /// `layout`, with its rows from the line at `first` on, and the line before as a header if
    /// `has_header`.
    pub(super) fn with_rows_from(&self, layout: Layout, first: usize, has_header: bool) -> Layout {
        let body = self
            .lines
            .get(first)
            .map_or(self.text.len(), |line| self.start_of(line));
        let header = if has_header {
            self.start_of(self.lines[first - 1])
        } else {
            body
        };
        Layout {
            header,
            body,
            ..layout
        }
    }
}

/// The lines of `text` other than blank lines, comments, declarations and borders.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    significant_lines(text).filter(|line| !is_border(line))
}

/// Whether `head`, the start of a text, is long enough to give the same sample as the whole text.
/// Its last line may be cut short, so it needs lines to spare.
pub(in crate::read) fn has_whole_sample(head: &str) -> bool {
    content_lines(head).nth(SAMPLE_LINES + 1).is_some()
}

pub(super) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// The first lines that may be a header. These include comments, as in `# word count`, but no
/// declaration such as `# alphabet: a, w, c`.
pub(super) fn header_candidates(text: &str) -> impl Iterator<Item = &str> {
    let is_remark =
        |line: &str| is_comment(line) && !starts_declaration(line.trim_start_matches([' ', '#']));
    lines(text)
        .filter(move |line| is_remark(line) || !is_insignificant(line))
        .take(SAMPLE_LINES)
}

/// Returns `header`, with the separator under which the first row parses if that is another. People
/// often align a header with spaces above rows that have tabs or commas.
pub(super) fn with_separator_of_rows(header: Layout, sample: &Sample<'_>) -> Layout {
    let with = |separator: char| Layout {
        dialect: Dialect {
            separator,
            literal: sample.literal,
        },
        ..header
    };
    let own = header.dialect.separator;
    match sample.lines_from(header.body).first() {
        Some(row) if own == BLANKS || !row.contains(own) => {
            let mut candidates =
                dialects(row, sample.literal).map(|dialect| with(dialect.separator));
            candidates
                .find(|candidate| candidate.has_coefficient(row))
                .unwrap_or(with(own))
        }
        _ => with(own),
    }
}
