//! The names and versions of the three formats of certificate.

use subcount_core::read::{Fault, Object};

pub(crate) const FUNCTION_FORMAT: &str = "subcount-certificate";
pub(crate) const FUNCTION_VERSION: u64 = 1;

pub(crate) const AUTOMATON_FORMAT: &str = "subcount-automaton-certificate";
pub(crate) const AUTOMATON_VERSION: u64 = 1;

pub(crate) const MEASURE_FORMAT: &str = "subcount-measure-certificate";
pub(crate) const MEASURE_VERSION: u64 = 1;

/// Fails if `file` has the format `other`, with the message "this certificate is about `about`".
pub(crate) fn refuse_format(file: &Object<'_>, other: &str, about: &str) -> Result<(), Fault> {
    match file.get("format")? {
        Some(named) if named.string().is_ok_and(|name| name == other) => {
            Err(named.fault(format!("this certificate is about {about}")))
        }
        _ => Ok(()),
    }
}
