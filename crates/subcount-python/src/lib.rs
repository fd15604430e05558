//! The module `subcount._native`, on which the Python package in `python/` is built.
//!
//! It turns Python's values into the library's requests, and its replies back.
//! Every call of the library is a [`job`].

#![cfg(feature = "python")]

mod arguments;
mod automaton;
mod certificate;
mod errors;
mod export;
mod function;
mod host;
mod job;
mod limits;
mod matrices;
mod members;
mod memory;
mod report;
mod request;
mod routine;
mod saving;
mod values;
mod workers;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::automaton::Automaton;
    #[pymodule_export]
    use crate::certificate::Certificate;
    #[pymodule_export]
    use crate::export::Export;
    #[pymodule_export]
    use crate::function::Function;
    #[pymodule_export]
    use crate::matrices::{from_entries, to_entries};
    #[pymodule_export]
    use crate::report::Report;
    #[pymodule_export]
    use crate::request::{ask, make};
    #[pymodule_export]
    use crate::workers::end_idle_threads;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, in a process that is there for nothing else.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        crate::memory::fail_as_the_command();
        py.detach(|| subcount_cli::main(&arguments))
    }
}
