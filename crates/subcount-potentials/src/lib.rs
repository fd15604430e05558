//! A counting function as weights on its Aho–Corasick automaton, run beside the automaton of a
//! domain.
//!
//! The value on a word is the weight of its path. So the function is bounded exactly when the
//! weights in each strongly connected component are differences of a potential; its extremes are
//! longest and shortest paths; and its growth rates are extreme cycle means. Nothing here uses the
//! paper's methods or core's matcher, which it checks.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod components;
mod cycle_mean;
mod lists;
mod machine;
mod potential;
mod product;
mod range;
mod span;
mod spelling;
mod weight;

pub use potential::{Levelled, decide, potentials};
pub use range::{Extreme, Range, Rate, range};
pub use span::equations;
