//! The flags that several commands share, so that each means the same in all of them.

mod att;
mod choice;
mod destination;
mod general;
mod shape;
mod table;
mod texts;
mod tree;
mod words;

pub(crate) use att::Att;
pub(crate) use choice::one_of;
pub(crate) use destination::Destination;
pub(crate) use general::General;
pub(crate) use shape::Shape;
pub(crate) use table::Table;
pub(crate) use texts::Texts;
pub(crate) use tree::Tree;
pub(crate) use words::{Domain, Letters, Words};

/// The help on an argument that is a function.
pub(crate) const FUNCTION: &str =
    "An expression, a file (expression, table or JSON), or - for standard input";
