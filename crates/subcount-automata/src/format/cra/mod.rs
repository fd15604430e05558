//! Cost-register automata, as a text that people type and as version 2 of `subcount-cra`.

mod draft;
mod formula;
mod json;
mod lines;
mod names;
mod scan;
mod text;
mod write;

pub(super) use json::{members as json_members, read as read_json};
pub(super) use lines::is_heading;
pub(super) use text::read as read_text;
pub(super) use write::{assignments, formula, initial_values, text as write_text};
