//! Users' text, made safe to show.

/// Users' text, made short and harmless enough for a message.
pub fn brief(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown
}

/// `text` as a quoted DOT string that Graphviz draws as it stands. Every label goes through here, since dot-writer
/// escapes nothing.
pub fn dot_string(text: &str) -> String {
    // Graphviz's scanner refuses a quoted string of 16 KiB, but joins pieces that have a `+` between them.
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
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
