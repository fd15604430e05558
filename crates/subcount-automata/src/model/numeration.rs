//! The number system of a word automaton from Walnut, in which some words may stand for no number.

use subcount_core::brief;

#[derive(Debug)]
pub(crate) struct Numeration {
    /// The first line of the file.
    pub(crate) header: String,
    /// What no number has among its digits, with `^` and `$` for the ends of the word. `None` if
    /// the system is not known here.
    pub(crate) forbidden: Option<&'static [&'static str]>,
}

impl Numeration {
    /// The numeration of a file's `header`, which names `system`.
    pub(crate) fn of(header: &str, system: &str) -> Numeration {
        let forbidden: Option<&[&str]> = match system.strip_prefix("neg_").unwrap_or(system) {
            "fib" => Some(&["11"]),
            "trib" => Some(&["111"]),
            "pell" if header.starts_with("lsd") => Some(&["12", "22", "^2"]),
            "pell" => Some(&["21", "22", "2$"]),
            base if base.starts_with('{') || base.bytes().all(|byte| byte.is_ascii_digit()) => {
                Some(&[])
            }
            _ => None,
        };
        Numeration {
            header: header.to_owned(),
            forbidden,
        }
    }

    /// Whether every word stands for a number.
    pub(crate) fn is_complete(&self) -> bool {
        self.forbidden.is_some_and(<[_]>::is_empty)
    }

    /// Whether the digits, if they are 0 to k − 1, are those of the base k.
    pub(crate) fn is_positional(&self) -> bool {
        self.is_complete() && !self.header.contains("neg_")
    }

    /// The note that starts with `finding`, such as "the word 11 stands".
    pub(crate) fn note(&self, finding: &str) -> String {
        format!(
            "{finding} for no number in Walnut's `{}`; every word counts here, and a first line that \
             lists the digits, such as {{0,1}}, says so",
            brief(&self.header)
        )
    }
}
