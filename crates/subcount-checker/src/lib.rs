//! Puts each question about a counting function to the method that suits its domain.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod checker;
mod method;
mod short_witness;

pub use checker::{Checker, Span};
pub use method::{Method, decide};
pub use subcount_potentials::Range;
