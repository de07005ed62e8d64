//! The options of a call, checked once and then shared with the thread that searches.

use crate::waiting::wait_for;
use lcs_cli::host;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::sync::Arc;

#[pyclass(frozen)]
pub(crate) struct Settings(pub(crate) Arc<host::Settings>);

#[pymethods]
impl Settings {
    #[new]
    fn new(py: Python, words: Vec<OsString>) -> PyResult<Self> {
        wait_for(py, None, move |_| host::Settings::new(&words)).map(Arc::new).map(Self)
    }
}
