//! Saves a file in a job, so that a KeyboardInterrupt leaves no partial file.

use std::path::Path;

use pyo3::prelude::*;
use subcount::{Files, Limits, Result};

use crate::host::as_file;
use crate::job::{self, generous};

/// Runs `write` as a job, with the files to use and the name to give them for `path`.
pub(crate) fn save(
    py: Python<'_>,
    path: &Path,
    write: impl FnOnce(&Files, &Path, &Limits) -> Result<()> + Send + 'static,
) -> PyResult<()> {
    let (files, path) = (Files::new(), as_file(path));
    let shared = files.clone();
    let saved = job::run(py, generous(), move |job| {
        write(&shared, &path, &job.limits)
    });
    if saved.is_err() {
        // An interrupted job goes on by itself. It must neither replace the file later, nor leave
        // its draft behind if the interpreter exits first.
        py.detach(|| files.abandon_saves());
    }
    saved
}
