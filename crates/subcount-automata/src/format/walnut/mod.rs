//! The files of Walnut, the prover for automatic sequences. Its letters are digits.

mod maple;
mod padding;
mod words;
mod write;

pub(super) use maple::{read as read_maple, starts_maple};
pub(super) use words::{is_word_automaton, read as read_words};
pub(super) use write::write;
