//! The lines of an automaton and of a symbol table, as fields between white space.

use subcount_core::brief;
use subcount_core::read::{Fault, lines};

/// The fields of each line that is not blank.
pub(super) fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    lines(text)
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .filter(|fields| !fields.is_empty())
}

/// The fields of each arc: its two states, and then one to three of input label, output label and
/// weight.
pub(super) fn arcs(text: &str) -> impl Iterator<Item = Vec<&str>> {
    rows(text).filter(|fields| fields.len() > 2)
}

pub(super) fn is_whole_number(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

pub(super) fn whole_number(field: &str, what: &str) -> Result<u64, Fault> {
    field.parse().map_err(|_| {
        Fault::new(
            field,
            format!("expected the number of a {what}, not `{}`", brief(field)),
        )
    })
}
