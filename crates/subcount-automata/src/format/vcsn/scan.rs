//! Vcsn's letters, and its lists of them with ranges.

use subcount_core::read::Fault;

/// The most letters that the ranges of one list may name by their codes.
const WIDEST_RANGE: usize = 4096;

pub(super) fn eat(rest: &mut &str, prefix: &str) -> bool {
    let Some(after) = rest.trim_ascii_start().strip_prefix(prefix) else {
        return false;
    };
    *rest = after;
    true
}

/// Takes a character, which a backslash may escape, or one byte as in `\x23`.
fn scan_char(rest: &mut &str, bytes: &mut Vec<u8>) -> Result<(), Fault> {
    let start = *rest;
    let not_a_letter = || Fault::new(start, "expected a letter");
    let escaped = start.strip_prefix('\\');
    if let Some((digits, after)) =
        escaped.and_then(|after| after.strip_prefix('x')?.split_at_checked(2))
    {
        bytes.push(u8::from_str_radix(digits, 16).map_err(|_| not_a_letter())?);
        *rest = after;
        return Ok(());
    }
    let mut chars = escaped.unwrap_or(start).chars();
    let found = match (escaped.is_some(), chars.next()) {
        (true, Some('n')) => '\n',
        (true, Some('t')) => '\t',
        (true, Some(c)) if c.is_ascii_alphanumeric() => return Err(not_a_letter()),
        (_, found) => found.ok_or_else(not_a_letter)?,
    };
    bytes.extend(found.encode_utf8(&mut [0; 4]).bytes());
    *rest = chars.as_str();
    Ok(())
}

/// Takes one character, or a name in single quotes.
pub(super) fn scan_letter(rest: &mut &str) -> Result<String, Fault> {
    *rest = rest.trim_ascii_start();
    let (start, mut bytes) = (*rest, Vec::new());
    if eat(rest, "'") {
        while !rest.starts_with('\'') {
            scan_char(rest, &mut bytes)?;
        }
        *rest = &rest[1..];
    } else {
        scan_char(rest, &mut bytes)?;
    }
    String::from_utf8(bytes).map_err(|_| Fault::new(start, "this letter is not valid UTF-8"))
}

/// A letter in a list, or a range such as `a-z`.
pub(super) struct Span<'a> {
    pub(super) low: String,
    pub(super) high: String,
    pub(super) at: &'a str,
}

/// Takes letters and ranges, up to and including `close`.
pub(super) fn scan_spans<'a>(rest: &mut &'a str, close: &str) -> Result<Vec<Span<'a>>, Fault> {
    let (start, mut spans) = (*rest, Vec::<Span<'a>>::new());
    while !eat(rest, close) {
        let at = rest.trim_ascii_start();
        if at.is_empty() {
            let cause = format!("these letters are never closed by `{close}`");
            return Err(Fault::new(start, cause));
        }
        let upper_end = rest
            .strip_prefix('-')
            .filter(|after| !after.starts_with(close));
        if let Some((span, mut after)) = spans.last_mut().zip(upper_end) {
            let high = scan_letter(&mut after)?;
            if high < span.high {
                return Err(Fault::new(span.at, "this range runs backwards"));
            }
            (span.high, *rest) = (high, after);
        } else {
            let low = scan_letter(rest)?;
            let high = low.clone();
            spans.push(Span { low, high, at });
        }
    }
    Ok(spans)
}

/// The letters of `spans` where no alphabet is known: a range has each character between its ends.
pub(super) fn expand_by_code_point(spans: &[Span<'_>]) -> Result<Vec<String>, Fault> {
    let (mut names, mut room) = (Vec::new(), WIDEST_RANGE);
    for span in spans {
        if span.low == span.high {
            names.push(span.low.clone());
            continue;
        }
        let (Ok(low), Ok(high)) = (span.low.parse::<char>(), span.high.parse::<char>()) else {
            return Err(Fault::new(
                span.at,
                "this range needs one character at each end",
            ));
        };
        let left = room.checked_sub((low..=high).count());
        room = left.ok_or_else(|| Fault::new(span.at, "this range names too many letters"))?;
        names.extend((low..=high).map(String::from));
    }
    Ok(names)
}
