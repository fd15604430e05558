//! Makes a program's output short and harmless enough for a report.

use subcount_core::printable;

/// The lines that are kept of a long text. Java and Rust put an error's message first, and Python
/// puts it last.
const FIRST_LINES: usize = 5;
const LAST_LINES: usize = 15;
/// The characters that are kept at each end of a long line.
const LINE_END: usize = 150;

/// The first and last lines of `text` that are not blank, each cut in the middle if it is long. It
/// has `�` for each control character but the line breaks.
pub fn excerpt(text: &str) -> String {
    let lines: Vec<&str> = text
        .split(['\n', '\r'])
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .collect();
    let mut shown = Vec::new();
    let mut rest = &lines[..];
    // Nothing is gained by leaving out one line.
    if lines.len() > FIRST_LINES + LAST_LINES + 1 {
        shown.extend(lines[..FIRST_LINES].iter().map(|line| shortened(line)));
        shown.push(format!(
            "… {} more lines",
            lines.len() - FIRST_LINES - LAST_LINES
        ));
        rest = &lines[lines.len() - LAST_LINES..];
    }
    shown.extend(rest.iter().map(|line| shortened(line)));
    shown.join("\n")
}

fn shortened(line: &str) -> String {
    let line = printable(line.replace('\t', "    "));
    let starts = || line.char_indices().map(|(at, _)| at);
    match (starts().nth(LINE_END), starts().nth_back(LINE_END - 1)) {
        (Some(head), Some(tail)) if head < tail => format!("{} … {}", &line[..head], &line[tail..]),
        _ => line,
    }
}

#[cfg(test)]
mod tests {
    use super::excerpt;

    #[test]
    fn controls_and_blank_lines_go() {
        assert_eq!(
            excerpt("\n\x1b[31ma\u{202e}\r\n\n\tb\rc \n"),
            "�[31ma�\n    b\nc"
        );
    }

    #[test]
    fn both_ends_of_a_long_text_stay() {
        let lines =
            |numbers: std::ops::Range<u32>| numbers.map(|n| format!("{n}\n")).collect::<String>();
        assert_eq!(excerpt(&lines(0..21)) + "\n", lines(0..21));
        assert_eq!(
            excerpt(&lines(0..100)) + "\n",
            lines(0..5) + "… 80 more lines\n" + &lines(85..100)
        );
        let (start, end) = ("é".repeat(150), "ж".repeat(150));
        assert_eq!(excerpt(&format!("{start}{end}")), format!("{start}{end}"));
        assert_eq!(
            excerpt(&format!("{start}x{end}")),
            format!("{start} … {end}")
        );
    }
}
