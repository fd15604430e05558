//! An automaton that has been written in some format, and waits to be shown or saved.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;

use crate::saving;

#[pyclass(frozen, module = "subcount._native")]
pub(crate) struct Export(pub(crate) Arc<subcount::Export>);

#[pymethods]
impl Export {
    #[getter]
    fn text(&self) -> &str {
        &self.0.text
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let export = self.0.clone();
        saving::save(py, &path, move |files, path, _| {
            files.save_export(path, &export, None)
        })
    }
}
