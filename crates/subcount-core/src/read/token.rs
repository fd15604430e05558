//! The smallest steps of the parsers, which advance a `&mut &str`.

/// White space, and the invisible characters that come along when text is pasted.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}'
        )
}

/// Whether a character ends a line, in any of Unicode's ways.
pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Takes `token` if it comes next. A LaTeX command matches only as a whole.
pub(super) fn eat(rest: &mut &str, token: &str) -> bool {
    let is_command = token.starts_with('\\') && token.ends_with(|c: char| c.is_ascii_alphabetic());
    let Some(after) = rest.strip_prefix(token) else {
        return false;
    };
    if is_command && after.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return false;
    }
    *rest = after;
    true
}

/// Takes the first of `tokens` that comes next.
pub(super) fn eat_any(rest: &mut &str, tokens: &[&str]) -> bool {
    tokens.iter().any(|token| eat(rest, token))
}

/// Takes `(` or `{`, and gives the bracket that closes it.
pub(super) fn take_opener(rest: &mut &str) -> Option<&'static str> {
    if eat(rest, "(") {
        Some(")")
    } else if eat(rest, "{") {
        Some("}")
    } else {
        None
    }
}

/// Takes the longest prefix whose characters all pass.
pub(super) fn take_while<'a>(rest: &mut &'a str, test: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

/// Takes one LaTeX command that only changes the spacing or the size of brackets.
pub(super) fn eat_typesetting(rest: &mut &str) -> bool {
    const COMMANDS: &[&str] = &[
        "\\,",
        "\\;",
        "\\:",
        "\\!",
        "\\ ",
        "\\quad",
        "\\qquad",
        "\\left",
        "\\right",
        "\\big",
        "\\bigl",
        "\\bigr",
        "\\Big",
        "\\Bigl",
        "\\Bigr",
        "\\bigg",
        "\\biggl",
        "\\biggr",
        "\\displaystyle",
    ];
    rest.starts_with('\\') && eat_any(rest, COMMANDS)
}

/// Takes one LaTeX command that only chooses a font. Its braces are left as a bracket.
pub(super) fn eat_font(rest: &mut &str) -> bool {
    const COMMANDS: &[&str] = &[
        "\\mathtt",
        "\\mathrm",
        "\\mathit",
        "\\mathbf",
        "\\mathsf",
        "\\texttt",
        "\\textrm",
        "\\textit",
        "\\textbf",
        "\\textsf",
        "\\text",
        "\\boldsymbol",
        "\\tt",
        "\\rm",
        "\\it",
        "\\bf",
    ];
    eat_any(rest, COMMANDS)
}

/// The commands that put a bar over a word, for its inverse.
pub const BARS: &[&str] = &["\\bar", "\\overline"];

/// The spellings of a minus sign.
pub(super) const MINUS: &[&str] = &["-", "−", "–"];

/// Takes an exponent such as `^3`, `^{-1}` or `²`. Returns its sign and digits in ASCII, and
/// whether it was written with `^` and no brackets. The text is empty if a bracket is not closed.
pub(super) fn take_exponent(rest: &mut &str) -> Option<(String, bool)> {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    let lowered = |c: char| {
        RAISED
            .chars()
            .zip("0123456789-".chars())
            .find(|pair| pair.0 == c)
            .map(|pair| pair.1)
    };
    if !eat(rest, "^") {
        let raised = take_while(rest, |c| !c.is_ascii() && lowered(c).is_some());
        return (!raised.is_empty()).then(|| (raised.chars().filter_map(lowered).collect(), false));
    }
    take_while(rest, |c| c == ' ');
    let closer = take_opener(rest);
    let skip_inside = |rest: &mut &str| take_while(rest, |c| c == ' ' && closer.is_some()).len();
    skip_inside(rest);
    let sign = if eat_any(rest, MINUS) { "-" } else { "" };
    let digits = take_while(rest, |c| c.is_ascii_digit());
    skip_inside(rest);
    let closed = closer.is_none_or(|closer| eat(rest, closer));
    Some((
        if closed {
            format!("{sign}{digits}")
        } else {
            String::new()
        },
        closer.is_none(),
    ))
}

/// (is negative, absolute value) of an exponent, or `None` if it is no integer. A value too large
/// for `u64` becomes `u64::MAX`, which is past every limit.
pub(super) fn exponent_value(text: &str) -> Option<(bool, u64)> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let whole = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    whole.then(|| {
        (
            digits.len() < text.len(),
            digits.parse().unwrap_or(u64::MAX),
        )
    })
}

/// The lines of `text`, whether they end in LF, CRLF or CR.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let end = memchr::memchr2(b'\n', b'\r', text.as_bytes())
            .or((!text.is_empty()).then_some(text.len()))?;
        let (line, rest) = text.split_at(end);
        text = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(rest);
        Some(line)
    })
}

/// Where `part`, a slice of `text`, begins in it.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
