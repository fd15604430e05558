//! The reports on weighted automata.

mod bounded;
mod equiv;
mod info;
#[cfg(feature = "fuzz")]
pub(super) mod listing;
mod recovery;
mod values;
mod written;

pub use bounded::AutomatonBounded;
pub use equiv::AutomatonEquiv;
pub(crate) use equiv::note_on_alphabets;
pub use info::AutomatonInfo;
pub use recovery::Recovery;
pub use values::AutomatonValues;
pub use written::Written;
