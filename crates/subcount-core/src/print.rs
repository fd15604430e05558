//! Formal sums as text that reads back.

use std::fmt::{self, Write};

use crate::alphabet::{Alphabet, Letter};
use crate::number::Number;
use crate::text::BRACKET_IN_NAME;

/// Builds text such as `2[ab] - 1/3[ba] + ends[b]`.
#[derive(Debug)]
pub struct FormalSum<'a> {
    alphabet: &'a Alphabet,
    text: String,
}

impl<'a> FormalSum<'a> {
    /// The empty sum, which shows as `0`.
    pub fn new(alphabet: &'a Alphabet) -> FormalSum<'a> {
        FormalSum {
            alphabet,
            text: String::new(),
        }
    }

    /// Appends `coefficient·name[word]`.
    pub fn push(&mut self, coefficient: &Number, name: &str, word: &[Letter]) {
        self.text
            .push_str(match (self.text.is_empty(), coefficient.is_negative()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            });
        if coefficient.abs() != Number::ONE {
            let gap = if name.is_empty() { "" } else { " " };
            // Writing to a string cannot fail.
            let _ = write!(self.text, "{}{gap}", coefficient.abs());
        }
        let mut spelled = self.alphabet.spell(word);
        if spelled.contains(']') {
            let escaped = |name: &str| match name {
                "]" => "\\rbrack ".to_owned(),
                _ => name.replace(']', BRACKET_IN_NAME),
            };
            let names: Vec<String> = word
                .iter()
                .map(|&letter| escaped(self.alphabet.name(letter)))
                .collect();
            spelled = names.join(if self.alphabet.is_spaced() { " " } else { "" });
        }
        self.text.extend([name, "[", &spelled, "]"]);
    }
}

impl fmt::Display for FormalSum<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.text.is_empty() {
            "0"
        } else {
            &self.text
        })
    }
}
