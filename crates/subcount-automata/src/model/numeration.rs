//! The number system of a word automaton from Walnut, if some words in it stand for no number.

use subcount_core::brief;

#[derive(Debug)]
pub(crate) struct Numeration {
    header: String,
    /// What no number has among its digits, with `^` and `$` for the ends of the word. `None` if
    /// the system is not known here.
    pub(crate) forbidden: Option<&'static [&'static str]>,
}

impl Numeration {
    /// The numeration of a file's `header`, which names `system`. Returns `None` if every word
    /// stands for a number.
    pub(crate) fn of(header: &str, system: &str) -> Option<Numeration> {
        let forbidden: Option<&[&str]> = match system.strip_prefix("neg_").unwrap_or(system) {
            "fib" => Some(&["11"]),
            "trib" => Some(&["111"]),
            "pell" if header.starts_with("lsd") => Some(&["12", "22", "^2"]),
            "pell" => Some(&["21", "22", "2$"]),
            base if base.starts_with('{') || base.bytes().all(|byte| byte.is_ascii_digit()) => {
                return None;
            }
            _ => None,
        };
        let header = brief(header);
        Some(Numeration { header, forbidden })
    }

    /// The note that starts with `finding`, such as "the word 11 stands".
    pub(crate) fn note(&self, finding: &str) -> String {
        format!(
            "{finding} for no number in Walnut's `{}`; every word counts here, and a first line that \
             lists the digits, such as {{0,1}}, says so",
            self.header
        )
    }
}
