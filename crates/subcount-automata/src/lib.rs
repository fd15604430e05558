//! Weighted automata: the encodings of counting functions, exact algorithms, absolute boundedness,
//! and file formats.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod ambiguity;
mod automaton;
mod bisimulation;
mod bounded;
mod builder;
mod certify;
mod decision;
mod deterministic;
mod empty;
mod encode;
mod equal;
mod evaluate;
mod format;
mod general;
mod graph;
pub mod language;
mod minimize;
pub mod pattern;
mod recover;
mod semiring;
mod series;
mod short_words;
mod shortest;

pub use ambiguity::{Ambiguity, Fork};
pub use automaton::{Automaton, Transition};
pub use builder::Builder;
pub use decision::{Boundedness, Decision, Pump, Ruling};
pub use encode::Encoding;
pub use equal::Difference;
pub use format::{AutomatonInput, Dialect, Export, Format, Import, Side, json_members, plain_dot};
pub use semiring::Semiring;
