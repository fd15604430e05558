//! Weighted automata: the encodings of counting functions, exact algorithms, absolute boundedness,
//! and file formats.
//!
//! | Module | Its job |
//! |---|---|
//! | `model` | The type, its builder, its values and its graph |
//! | `structure` | Ambiguity and bisimulation |
//! | `construct` | Encodings, operations, registers, subsets and minimisation |
//! | `compare` | Equality of values |
//! | `measure` | Boundedness, range and growth, their certificates, and the deterministic forms that rest on them |
//! | `language` | Domains, from automata and regular expressions |
//! | `format` | Weighted expressions, and the files of subcount and of other tools |
//!
//! Each module uses only those above it.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod compare;
mod construct;
mod format;
pub mod language;
mod measure;
mod model;
mod structure;

pub use compare::equal::Difference;
pub use construct::encode::Encoding;
pub use construct::registers::from_weighted_form;
pub use format::{
    AutomatonInput, Dialect, Export, ExpressionInput, Format, Import, Side, flags_of, json_members,
    plain_dot,
};
pub use measure::counted::certify_function_range;
pub use measure::decision::{AutomatonWitness, Boundedness, Decision, Pump, Ruling, RulingOutcome};
pub use measure::digits::Digits;
pub use measure::extremes::{Extremes, Extremum};
pub use measure::growth::{Growth, GrowthOutcome};
pub use measure::order::{certify_growth, growth};
pub use measure::range::{certify_extremes, check_measure, extremes};
pub use model::automaton::{Automaton, Transition};
pub use model::builder::Builder;
pub use model::semiring::Semiring;
pub use structure::ambiguity::{Ambiguity, Fork};
