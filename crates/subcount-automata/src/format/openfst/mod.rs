//! OpenFst's files, whose weights are min-plus in 32-bit floats: the binary ones, and the AT&T text
//! that it shares with HFST, foma, Kaldi and k2.

mod binary;
mod columns;
mod float;
mod labels;
mod rows;
mod suspects;
mod symbols;
mod text;
mod write;

pub(super) use binary::{is_binary, read as read_binary};
pub(super) use symbols::SymbolTable;
pub(super) use text::read as read_text;
pub(super) use write::write;

const TRANSDUCER: &str = "the output label differs from the input: this is a transducer; \
     `--project input` or `--project output` keeps one side";
