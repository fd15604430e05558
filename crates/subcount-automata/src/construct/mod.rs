//! Makes an automaton from a counting function, from registers, or from other automata.

mod deterministic;
mod disjoint;
pub(crate) mod encode;
pub(crate) mod minimize;
mod operations;
mod product;
pub(crate) mod rational;
pub(crate) mod registers;
mod restrict;
mod series;
mod stand_in;
