//! Counting quasimorphisms of a free group: their exact defects, and the lower bounds that they
//! give on stable commutator length. `docs/mathematics.md` has the proofs.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

mod bavard;
mod best;
mod defect;
mod legs;
mod peaks;
mod symmetry;
mod tripod;

pub use bavard::{Bound, bound, is_trivial_in_homology};
pub use best::{Best, best_bound};
pub use defect::{Attained, Defects, defects};
