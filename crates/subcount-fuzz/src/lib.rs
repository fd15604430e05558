//! Generators that plant the answer, and a fuzzer for subcount's methods and for other people's
//! programs.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod answer;
#[cfg(feature = "quickcheck")]
mod arbitrary;
mod automata;
mod case;
mod failure;
mod fuzzer;
mod generate;
mod process;
mod saved;
mod shrink;
mod target;
mod trial;

pub use automata::{AutomatonCase, AutomatonGenerator};
pub use case::Case;
pub use failure::{Failure, FailureKind, pause_saving};
pub use fuzzer::{Fuzzer, Report, Setup};
pub use generate::Generator;
pub use target::{Reply, Target, hosted_target};
pub use trial::Subject;
