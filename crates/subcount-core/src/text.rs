//! Users' text, made safe to show.

/// How an expression spells a `]` in a longer name, where it would close the word.
pub(crate) const BRACKET_IN_NAME: &str = "\\rbrack{}";

/// Whether a character acts on a terminal or on the layout of the text round it, instead of
/// showing.
pub(crate) fn is_active(c: char) -> bool {
    let breaks_or_reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || breaks_or_reorders
}

/// `c`, or `�` in place of a character that would act on a terminal.
pub(crate) fn visible(c: char) -> char {
    if is_active(c) {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// Users' text, made harmless for one line of a terminal.
pub fn printable(text: impl std::fmt::Display) -> String {
    text.to_string().chars().map(visible).collect()
}

/// As [`printable`], for a message that has line breaks of its own.
pub fn printable_lines(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(printable).collect();
    lines.join("\n")
}

/// Users' text, made short and harmless enough for a message.
pub fn brief(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut shown: String = text.chars().take(SHOWN).map(visible).collect();
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown
}

/// `text` as a quoted DOT string that Graphviz draws as it stands. Every label goes through here,
/// since dot-writer escapes nothing.
pub fn dot_string(text: &str) -> String {
    // Graphviz's scanner refuses a quoted string of 16 KiB, but joins pieces that have a `+`
    // between them.
    const PIECE: usize = 2000;
    let mut quoted = String::from('"');
    for (index, c) in text.chars().enumerate() {
        if index > 0 && index % PIECE == 0 {
            quoted.push_str("\" + \"");
        }
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(visible(c)),
        }
    }
    quoted + "\""
}
