//! OpenFst's text format, whose weights are min-plus in 32-bit floats, and its symbol tables.

mod fields;
mod labels;
mod read;
mod write;

pub(super) use labels::SymbolTable;
pub(super) use read::read;
pub(super) use write::write;
