//! The small parts of a register automaton's text. Each function skips the spaces before its part.

use std::borrow::Cow;

use subcount_core::read::{Fault, Json, offset_in};

const ARROWS: [&str; 2] = ["->", "→"];

/// A state or a letter, as it was written.
pub(super) struct Label<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) is_quoted: bool,
    pub(super) at: &'a str,
}

/// Takes the first of `marks` that comes next, if any.
pub(super) fn eat(rest: &mut &str, marks: &[&str]) -> bool {
    *rest = rest.trim_start();
    let after = marks.iter().find_map(|mark| rest.strip_prefix(mark));
    *rest = after.unwrap_or(rest);
    after.is_some()
}

pub(super) fn eat_arrow(rest: &mut &str) -> bool {
    eat(rest, &ARROWS)
}

/// Takes a name such as `x`, `y_2` or `z'`.
pub(super) fn take_name<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let start = rest.trim_start();
    let after = start
        .strip_prefix(|c: char| c.is_alphabetic() || c == '_')?
        .trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\''));
    *rest = after;
    Some(&start[..offset_in(start, after)])
}

/// Takes a string of JSON, or else the text up to a space, a comma, a colon or an arrow. `what`
/// completes "expected …".
pub(super) fn take_label<'a>(rest: &mut &'a str, what: &str) -> Result<Label<'a>, Fault> {
    let at = rest.trim_start();
    let is_quoted = at.starts_with('"');
    let end = if is_quoted {
        quoted_length(at).ok_or_else(|| Fault::new(at, "this name is never closed by `\"`"))?
    } else {
        let ends = |&(offset, c): &(usize, char)| {
            c.is_whitespace()
                || matches!(c, ',' | ':' | '"')
                || ARROWS.iter().any(|arrow| at[offset..].starts_with(arrow))
        };
        at.char_indices()
            .find(ends)
            .map_or(at.len(), |(offset, _)| offset)
    };
    if end == 0 {
        return Err(Fault::new(at, format!("expected {what}")));
    }
    *rest = &at[end..];
    let name = if is_quoted {
        Json::parse(&at[..end])?.string()?
    } else {
        Cow::Borrowed(&at[..end])
    };
    Ok(Label {
        name,
        is_quoted,
        at,
    })
}

/// Takes labels with commas between them.
pub(super) fn take_labels<'a>(rest: &mut &'a str, what: &str) -> Result<Vec<Label<'a>>, Fault> {
    let mut labels = vec![take_label(rest, what)?];
    while eat(rest, &[","]) {
        labels.push(take_label(rest, what)?);
    }
    Ok(labels)
}

/// The length of the quoted string that `text` starts with, if it is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    while let Some((offset, c)) = chars.next() {
        match c {
            '"' => return Some(offset + 1),
            '\\' => drop(chars.next()),
            _ => {}
        }
    }
    None
}

/// The line up to a `#` outside quotes, without its outer spaces.
pub(super) fn without_comment(line: &str) -> &str {
    let mut rest = line;
    while let Some(offset) = rest.find(['#', '"']) {
        rest = &rest[offset..];
        if rest.starts_with('#') {
            return line[..offset_in(line, rest)].trim();
        }
        rest = &rest[quoted_length(rest).unwrap_or(rest.len())..];
    }
    line.trim()
}

/// `why` explains that nothing may follow.
pub(super) fn require_end(rest: &str, why: &str) -> Result<(), Fault> {
    match rest.trim_start() {
        "" => Ok(()),
        more => Err(Fault::new(
            more,
            format!("expected the end of the line: {why}"),
        )),
    }
}
