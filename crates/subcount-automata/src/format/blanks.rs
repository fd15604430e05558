//! The white space of other tools' texts. Only a space and a tab separate their fields, so a
//! character such as U+00A0 or U+3000 is a label there, or part of one.

use subcount_core::read::lines;

/// The note on a file that could only be read with its [other spaces](is_other_space) replaced.
pub(super) const REPLACED: &str = "a character such as the no-break space U+00A0 was read as a \
     space, though the format takes it for a letter; retype it";

pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t')
}

/// Whether `c` is white space to Unicode, but neither a blank nor a line end to these formats.
pub(super) fn is_other_space(c: char) -> bool {
    c.is_whitespace() && !is_blank(c) && !matches!(c, '\n' | '\r')
}

pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(is_blank)
}

pub(super) fn fields(line: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    line.split(is_blank).filter(|field| !field.is_empty())
}

/// The lines that have more than blanks.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).filter(|line| !trimmed(line).is_empty())
}
