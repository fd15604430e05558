//! The automaton itself, and what every algorithm needs of it: its semiring, its builder, its value
//! on a word, and searches in its graph.

pub(crate) mod automaton;
pub(crate) mod builder;
mod copy;
pub(crate) mod empty;
pub(crate) mod evaluate;
pub(crate) mod graph;
pub(crate) mod heaviest;
pub(crate) mod numeration;
pub(crate) mod registers;
pub(crate) mod semiring;
pub(crate) mod shortest;
