//! The reports on weighted automata.

mod bounded;
mod equiv;
mod growth;
mod info;
#[cfg(feature = "fuzz")]
pub(super) mod listing;
mod range;
mod recovery;
mod scope;
mod values;
mod written;

pub use bounded::AutomatonBounded;
pub use equiv::AutomatonEquiv;
pub(crate) use equiv::note_on_alphabets;
pub use growth::AutomatonGrowth;
pub use info::AutomatonInfo;
pub use range::AutomatonRange;
pub use recovery::Recovery;
pub use values::AutomatonValues;
pub use written::Written;
