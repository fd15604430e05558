//! Titles and comments. Each may be mistaken for a row, and a row for one of them.

use super::decimal::is_numeric;
use super::heading::as_header;
use super::layout::Layout;
use super::records::is_border;
use super::shape::word_first;
use crate::read::declaration::{comments, significant_lines};
use crate::read::note::Doubt;
use crate::read::token::is_blank;
use crate::read::{Fault, Reader};
use crate::text::brief;

/// Whether `text` starts as a sentence or a name does.
pub(super) fn is_capitalised(text: &str) -> bool {
    let mut chars = text.trim_start_matches(['"', ' ']).chars();
    chars.next().is_some_and(char::is_uppercase)
        && chars.take(2).filter(|c| c.is_lowercase()).count() == 2
}

pub(super) fn is_prose(line: &str) -> bool {
    let is_word = |piece: &&str| piece.len() > 1 && piece.chars().all(char::is_alphabetic);
    is_capitalised(line)
        || (line.contains(' ')
            && !line.contains(['[', '_', '('])
            && line.split([' ', ',']).filter(is_word).count() > 2)
}

/// Refuses a faulty first row that `--header` would pass over as the header: its word is in the
/// table's letters, and the line above it has the header's shape.
pub(super) fn reject_row_as_header(
    reader: &Reader,
    text: &str,
    layout: &Layout,
) -> Result<(), Fault> {
    let header = significant_lines(&text[layout.header..layout.body]).next();
    let above = significant_lines(&text[..layout.header]).last();
    let (Some(header), Some(above), Some(true)) = (header, above, reader.options.header) else {
        return Ok(());
    };
    let [cells, cells_above] =
        [header, above].map(|line| layout.dialect.split(line).unwrap_or_default());
    let has_word = cells
        .get(layout.word)
        .is_some_and(|word| !word.is_empty() && is_in_letters(reader, word));
    let is_title_above =
        cells_above.len() < layout.columns || (layout.dialect.separator == ' ' && is_prose(above));
    if has_word && !is_title_above && as_header(header, false).is_none() {
        return Err(Fault::new(
            header,
            "this line is not a word and a coefficient like the rows below; if it is the header, \
             start the lines above it with `# `",
        ));
    }
    Ok(())
}

/// Checks the lines above the header or the rows, once the table's letters are known. A line whose
/// word is spelled in those letters is refused as a stray or faulty row. Any other gets a note,
/// unless it is plainly a title.
pub(super) fn check_title(reader: &mut Reader, title: &str, layout: &Layout) -> Result<(), Fault> {
    let has_header = layout.header < layout.body;
    for line in significant_lines(title).filter(|line| !is_border(line)) {
        let own = word_first(line, layout.dialect.literal).filter(|_| !has_header);
        let as_row = [Some(*layout), own]
            .into_iter()
            .flatten()
            .find(|layout| layout.has_coefficient(line));
        if has_header && as_row.is_none() {
            continue;
        }
        let cells = layout.dialect.split(line).unwrap_or_default();
        let word = match as_row.unwrap_or(*layout).fields(line, true) {
            Ok((word, _)) => word,
            Err(_) if layout.dialect.separator == ' ' => line,
            Err(_) => cells.get(layout.word).copied().unwrap_or(line),
        };
        if is_in_letters(reader, word) && (has_header || !is_prose(line) || as_row.is_some()) {
            let cause = if has_header {
                "this row stands above the header; move it below, or start it with `# ` if it is a title"
            } else {
                "this line is not a word and a coefficient like the rows below; start it with `# ` \
                 if it is a title, or say --header"
            };
            return Err(Fault::new(line, cause));
        }
        let has_number = cells.iter().any(|cell| is_numeric(cell)) && cells.len() > 1;
        if as_row.is_some() || !is_prose(line) || (has_number && layout.dialect.separator != ' ') {
            let place = if has_header { "header" } else { "rows" };
            reader.source_notes.add(Doubt::Title, || {
                format!(
                    "the line `{}` above the {place} was taken as a title; start it with `# `, or \
                     say --header or --no-header",
                    brief(&line.replace('\t', " "))
                )
            });
        }
    }
    Ok(())
}

fn is_in_letters(reader: &Reader, word: &str) -> bool {
    let lexicon = &reader.lexicon;
    word.chars()
        .all(|c| is_blank(c) || c == 'ε' || lexicon.has(c))
        || word
            .split(is_blank)
            .all(|name| lexicon.find(name).is_some())
}

/// Notes a comment that parses as a row, in a table where `#` may be a letter.
pub(super) fn note_comment_like_row(reader: &mut Reader, text: &str, layout: &Layout) {
    let is_row = |comment: &&str| {
        comment.contains(layout.dialect.separator) && layout.has_coefficient(comment)
    };
    if layout.dialect.literal
        && let Some(comment) = comments(text).find(is_row)
    {
        reader.source_notes.add(Doubt::Comment, || {
            format!(
                "`# {}` was taken as a comment; quote its word if it is a row",
                brief(&comment.replace('\t', " "))
            )
        });
    }
}
