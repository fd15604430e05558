//! Colours the verdicts in the text of a report.

use anstyle::AnsiColor::{self, Green, Red, Yellow};

const VERDICTS: [(&str, AnsiColor); 19] = [
    ("bounded", Green),
    ("equivalent", Green),
    ("cohomologous", Green),
    ("valid", Green),
    ("equal", Green),
    ("agree", Green),
    ("quasimorphism", Green),
    ("unknown", Yellow),
    ("unbounded", Red),
    ("inequivalent", Red),
    ("not cohomologous", Red),
    ("invalid", Red),
    ("not equal", Red),
    ("disagree", Red),
    ("no counting function", Red),
    ("no quasimorphism", Red),
    ("wrong", Red),
    ("crash", Red),
    ("timeout", Red),
];

/// `text`, with colour on each verdict that opens a line.
pub(crate) fn verdicts(text: &str) -> String {
    let mut coloured = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (lead, rest) = line.split_at(lead_length(line));
        match VERDICTS
            .iter()
            .find(|(verdict, _)| rest.starts_with(verdict))
        {
            Some((verdict, colour)) => {
                let style = colour.on_default().bold();
                coloured += &format!("{lead}{style}{verdict}{style:#}{}", &rest[verdict.len()..]);
            }
            None => coloured += line,
        }
    }
    coloured
}

/// The length of what may stand before a verdict: the number of a batch's line, or the subject of
/// `crosscheck`.
fn lead_length(line: &str) -> usize {
    let numbered = line
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .strip_prefix(": ");
    let rest = numbered
        .or(line.strip_prefix("the methods "))
        .unwrap_or(line);
    line.len() - rest.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_verdict_that_opens_a_line_gets_colour() {
        let coloured = super::verdicts(
            "12: unbounded over {a}\nthe methods agree: bounded\n  naive bounded\n",
        );
        let plain = coloured
            .replace("\x1b[1m\x1b[31m", "<red>")
            .replace("\x1b[1m\x1b[32m", "<green>");
        let expected = "12: <red>unbounded</> over {a}\nthe methods <green>agree</>: bounded\n  naive \
             bounded\n";
        assert_eq!(plain.replace("\x1b[0m", "</>"), expected);
    }
}
