//! The files of Walnut, the prover for automatic sequences. Its letters are digits.

mod count;
mod words;

pub(super) use count::{read as read_count, starts_count};
pub(super) use words::{is_header, read as read_words};
