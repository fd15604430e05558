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
    // Graphviz's scanner refuses 16 KiB without a backslash. One before a line break adds nothing.
    const LONGEST_RUN: usize = 12_000;
    let mut quoted = String::from('"');
    let mut run = 0;
    for (at, c) in text.char_indices() {
        if run > LONGEST_RUN {
            quoted.push_str("\\\n");
            run = 0;
        }
        let before = quoted.len();
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            // Graphviz would draw `&lt;` as `<`. Any other `&` stays, since Vcsn decodes nothing.
            '&' if starts_entity(&text[at + 1..]) => quoted.push_str("&#38;"),
            // A code keeps two such letters apart, which one replacement character would not.
            _ if is_active(c) => quoted += &format!("<U+{:04X}>", u32::from(c)),
            _ => quoted.push(c),
        }
        let is_escaped = quoted[before..].starts_with('\\');
        run = if is_escaped {
            0
        } else {
            run + quoted.len() - before
        };
    }
    quoted + "\""
}

/// Whether `text`, which follows an `&`, makes an entity of it.
fn starts_entity(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#')
        .starts_with(';')
}
