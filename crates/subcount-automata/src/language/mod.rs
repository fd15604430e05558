//! Regular languages as domains, from an automaton or from a regular expression.

mod accepted;
pub mod numbers;
mod pattern;

pub use accepted::{ACCEPTED, accepted_by, may_lack_values};
pub use pattern::Pattern;
