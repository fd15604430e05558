//! Generators that plant the answer, and a fuzzer for subcount's methods and for other people's
//! programs.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod answer;
#[cfg(feature = "quickcheck")]
mod arbitrary;
mod automata;
mod case;
mod excerpt;
mod failure;
mod fuzzer;
mod generate;
mod outside;
mod process;
mod reduction;
mod runner;
mod saved;
mod shrink;
mod target;
mod trial;

pub use automata::{AmbiguityBound, AutomatonCase, AutomatonGenerator};
pub use case::Case;
pub use excerpt::excerpt;
pub use failure::{Failure, FailureKind, notes_on_returned, pause_saving};
pub use fuzzer::{Fuzzer, Setup};
pub use generate::Generator;
pub use runner::{Report, Runner};
pub use target::{Reply, Target, hosted_target};
pub use trial::Subject;
