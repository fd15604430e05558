//! Certificates, and the program that checks them.
//!
//! A referee who reads `rules.rs` has read the whole argument. It takes nothing in a certificate on
//! trust, and uses no method. It does share core with the methods: the readers, the numbers, the
//! automaton of the domain, and the evaluator, with which some of them also compute a witness's
//! slope. The module [`automaton`] does the same for the verdicts on weighted automata, and for
//! ranges and growth.
//!
//! This is an inner crate with no promise of stability. Depend on `subcount` instead.

pub mod automaton;
mod certificate;
mod file;
mod format;
mod rejection;
mod rules;

pub use certificate::{Certificate, Node, Proof, certificate};
pub use rejection::Rejection;
pub use rules::verify;
