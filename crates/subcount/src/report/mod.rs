//! The answer to each question, as a type that displays as the command's text and serialises as its
//! JSON.
//!
//! [`Question`](crate::Question) and [`AutomatonQuestion`](crate::AutomatonQuestion) make most of
//! these. Later releases keep the fields and the JSON members, and may add more. The text is for
//! people, and may change.

mod answer;
mod automaton;
mod basis;
mod bavard;
mod check;
mod converted;
mod crosscheck;
mod defect;
mod explanation;
#[cfg(feature = "fuzz")]
mod fuzz;
#[cfg(feature = "fuzz")]
mod generated;
mod members;
mod normal_form;
mod phrases;
mod range;
#[cfg(feature = "fuzz")]
mod saved_case;
mod setting;
mod span;
mod subject;
mod unknown;
mod values;
mod verification;

pub(crate) use answer::Outcome;
pub use answer::{Answer, Answered};
pub(crate) use automaton::note_on_alphabets;
pub use automaton::{
    AutomatonBounded, AutomatonEquiv, AutomatonGrowth, AutomatonInfo, AutomatonRange,
    AutomatonValues, Recovery, Written,
};
pub use basis::Basis;
pub use bavard::Bavard;
pub use check::Check;
pub use converted::Converted;
pub(crate) use converted::function_file;
pub use crosscheck::Crosscheck;
pub use defect::Defect;
#[cfg(feature = "fuzz")]
pub use fuzz::Fuzz;
#[cfg(feature = "fuzz")]
pub use generated::Generated;
pub use normal_form::NormalForm;
pub use range::Range;
pub use setting::Setting;
pub use span::Span;
pub(crate) use subject::Subject;
pub use unknown::Unknown;
pub(crate) use unknown::suggested_value;
pub use values::Values;
pub use verification::Verification;
