//! Awali's `fsm-json`, for automata on letters over B, N, Z, Q, R, Z-min-plus and Z-max-plus.

mod read;
mod write;

pub(super) use read::{read, with_strict_numbers};
pub(super) use write::write;
