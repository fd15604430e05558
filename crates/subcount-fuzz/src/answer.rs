//! Tells a solver's answer from a message that happens to start like one.

const ANSWERS: [(&str, Option<bool>); 3] = [
    ("bounded", Some(true)),
    ("unbounded", Some(false)),
    ("unknown", None),
];

/// What a line answers: true for bounded, and `None` for unknown. The outer `None` is a line that
/// is no answer.
pub(crate) fn read(line: &str) -> Option<Option<bool>> {
    let line = line.to_lowercase();
    let (word, rest) = line.split_at(
        line.find(|c: char| !c.is_alphabetic())
            .unwrap_or(line.len()),
    );
    let (_, answer) = ANSWERS.into_iter().find(|&(name, _)| name == word)?;
    (!continues_name(rest) && !denies(rest)).then_some(answer)
}

/// As in `bounded.py: no such file`, `bounded_check` or `bounded2`.
fn continues_name(rest: &str) -> bool {
    let after_joint = rest.strip_prefix(['.', '-', '_', '/']).unwrap_or(rest);
    after_joint.starts_with(char::is_alphanumeric)
}

/// As in `bounded: false` or `bounded? no`, where the word is the question.
fn denies(rest: &str) -> bool {
    let Some(value) = rest.trim_start().strip_prefix([':', '=', '?']) else {
        return false;
    };
    ["false", "no", "none", "null", "unknown"]
        .contains(&value.trim_matches(|c: char| !c.is_alphanumeric()))
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn an_answer_is_a_whole_word() {
        for line in [
            "bounded",
            "Bounded.",
            "BOUNDED over {a, b}",
            "bounded: no cycle grows",
            "bounded (by 3)",
        ] {
            assert_eq!(read(line), Some(Some(true)), "{line}");
        }
        assert_eq!(
            [read("unbounded, on ab"), read("unknown")],
            [Some(Some(false)), Some(None)]
        );
        let messages = [
            "Boundedness check failed",
            "bounded.py: error",
            "bounded_check",
            "bounded: false",
            "unbounded? No",
            "unknowns",
        ];
        for line in messages {
            assert_eq!(read(line), None, "{line}");
        }
    }
}
