//! How large the values get, with the proof of each answer.

mod bounded;
mod certify;
pub(crate) mod counted;
pub(crate) mod decision;
mod determinize;
pub(crate) mod digits;
pub(crate) mod extremes;
mod general;
pub(crate) mod growth;
pub(crate) mod order;
pub(crate) mod range;
mod recover;
mod rounding;
mod vectors;
