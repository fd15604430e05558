//! OpenFst's binary files of the types `vector` and `const`, with `standard` arcs.
//!
//! A file is a header, any symbol tables, and the states with their arcs, all little-endian. rustfst
//! reads it too, but panics on some damaged files, so it serves only in the tests.

mod bytes;
mod layout;
mod read;
mod write;

pub(in crate::format) use read::read;
pub(super) use write::write;

const FILE_MARK: u32 = 0x7eb2_fdd6;
const TABLE_MARK: u32 = 0x7eb2_fb74;
const STANDARD_ARCS: &str = "standard";
const HAS_INPUT_SYMBOLS: u32 = 1;
const HAS_OUTPUT_SYMBOLS: u32 = 2;

pub(in crate::format) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(&FILE_MARK.to_le_bytes())
}
