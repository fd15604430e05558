//! The lines that hold no terms: blank lines, comments, Markdown's fences, and `alphabet: abc`.

use super::listing::alphabet;
use super::token::is_blank;
use crate::alphabet::Alphabet;
use crate::parallel::prelude::*;
use crate::read::{Fault, lines};

/// Where an alphabet came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The caller gave it.
    Given,
    /// The input declares it.
    Declared,
    /// It is the letters that appear, sorted.
    Inferred,
    /// No letter appears, so it is {a}. The verdict is then the same over every alphabet.
    Assumed,
}

const KEYWORD: &str = "alphabet";

/// Whether `text` starts with a comment. `#ab` does not: it is a slip for `[ab]`.
pub(super) fn starts_comment(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|after| {
        after.chars().next().is_none_or(|c| is_blank(c) || c == '#') || starts_declaration(after)
    })
}

/// Whether `text` starts with `alphabet:`.
pub(super) fn starts_declaration(text: &str) -> bool {
    let split = text.split_at_checked(KEYWORD.len());
    split.is_some_and(|(word, after)| {
        word.eq_ignore_ascii_case(KEYWORD) && after.trim_start_matches(' ').starts_with(':')
    })
}

/// Whether `text` starts with a line that opens or closes a block of code in Markdown. That line
/// may name a language.
pub(super) fn starts_fence(text: &str) -> bool {
    /// A fence has three marks or a few more. The bound keeps a long run of them from being scanned
    /// again at each one.
    const MOST_MARKS: usize = 10;
    let is_mark = |byte: &u8| b"`~".contains(byte);
    let marks = text.bytes().take(MOST_MARKS).take_while(is_mark).count();
    if marks < 3 {
        return false;
    }
    let mut after = text[marks..].trim_start_matches(' ');
    if after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '{') {
        after = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "{}+-".contains(c));
    }
    after = after.trim_start_matches(' ');
    after.is_empty() || after.starts_with(['\n', '\r'])
}

/// What lies between the first and the last line of `text` if both are fences, and else all of it.
pub fn unfenced(text: &str) -> &str {
    let block = text.trim_matches(is_blank);
    if !starts_fence(block) {
        return text;
    }
    match (block.find(['\n', '\r']), block.rfind(['\n', '\r'])) {
        (Some(start), Some(end)) if starts_fence(block[end..].trim_start()) => &block[start..=end],
        _ => text,
    }
}

/// What a spreadsheet puts round a line that it took for a row with one cell.
fn is_padding(c: char) -> bool {
    is_blank(c) || matches!(c, ',' | ';' | '"')
}

/// Whether a line holds no term.
pub(super) fn is_insignificant(line: &str) -> bool {
    let bare = line.trim_matches(is_padding);
    // `#` before a tab or a comma and a number is a row whose word is `#`.
    let is_row = |after: &str| {
        after.starts_with('\t')
            && after
                .trim()
                .starts_with(|c: char| c.is_ascii_digit() || c == '-')
    };
    bare.is_empty()
        || starts_fence(bare)
        || starts_declaration(bare)
        || (starts_comment(bare) && !is_row(&bare[1..]))
}

/// The lines of `text` other than blank ones, comments, fences and declarations of the alphabet.
pub fn significant_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).filter(|line| !is_insignificant(line))
}

/// The offsets of all occurrences of `byte`, found in parallel since the text may be huge.
fn positions(text: &str, byte: u8) -> Vec<usize> {
    const BLOCK: usize = 1 << 20;
    let blocks = text.as_bytes().par_chunks(BLOCK).enumerate();
    blocks
        .flat_map_iter(|(index, block)| {
            memchr::memchr_iter(byte, block).map(move |at| index * BLOCK + at)
        })
        .collect()
}

/// The alphabet of each `alphabet:` that starts a line or a comment, with the text that lists it.
pub(super) fn in_text(text: &str) -> Result<Vec<(Alphabet, &str)>, Fault> {
    let mut found = Vec::new();
    for colon in positions(text, b':') {
        let before = text[..colon].trim_end_matches(' ');
        let keyword = before
            .len()
            .checked_sub(KEYWORD.len())
            .and_then(|start| text.split_at_checked(start));
        let Some((before, _)) = keyword.filter(|(_, keyword)| starts_declaration(keyword)) else {
            continue;
        };
        let before = before.trim_end_matches(|c| is_padding(c) && !matches!(c, '\n' | '\r'));
        if before.is_empty() || before.ends_with(['\n', '\r', '#']) {
            let line = lines(&text[colon + 1..])
                .next()
                .unwrap_or(&text[colon..colon]);
            let value = if line.trim_start().starts_with("[\"") {
                line.rfind(']').map_or(line, |end| &line[..=end])
            } else {
                line.split(" # ")
                    .next()
                    .unwrap_or(line)
                    .trim_matches(is_padding)
            };
            found.push((alphabet(value)?, value));
        }
    }
    Ok(found)
}

/// The text of each comment that fills a line, without its `#`.
pub(super) fn comments(text: &str) -> impl Iterator<Item = &str> {
    positions(text, b'#').into_iter().filter_map(|at| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        let line = starts_line.then(|| lines(&text[at..]).next())??;
        Some(line.trim_start_matches('#').trim_matches(is_blank))
    })
}
