//! The documents of files, as Python objects.

use crate::settings::Settings;
use crate::sources::{Input, sources};
use crate::waiting::wait_for;
use lcs_cli::host::{Call, Document, Reading};
use lcs_input::Scheme;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::sync::Arc;

/// Calls `visit` with the file, the number, the ID and the content of each document of the last side.
/// Returns the unit of their positions.
#[pyfunction]
pub(crate) fn read(
    sides: Vec<Vec<Input>>,
    settings: &Settings,
    visit: &Bound<PyAny>,
) -> PyResult<&'static str> {
    let (py, sides, settings) = (visit.py(), sources(sides)?, Arc::clone(&settings.0));
    let advance = |mut reading: Reading| Ok((reading.advance()?, reading));
    let (mut has_more, mut reading) =
        wait_for(py, None, move |watch| advance(Call::new(&settings, watch).reading(sides)?))?;
    let scheme = reading.scheme();
    while has_more {
        for Document { path, number, id, content, .. } in reading.documents() {
            let id = id.map(|id| decode_id(py, id)).transpose()?;
            visit.call1((path.as_os_str(), number, id, convert(py, scheme, content)?))?;
        }
        (has_more, reading) = wait_for(py, None, move |_| advance(reading))?;
    }
    Ok(scheme.unit())
}

/// Invalid bytes become lone surrogates, as in Python's file names, so different IDs stay different.
fn decode_id<'py>(py: Python<'py>, id: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    match str::from_utf8(id) {
        Ok(id) => id.into_bound_py_any(py),
        Err(_) => PyBytes::new(py, id).call_method1("decode", ("utf-8", "surrogateescape")),
    }
}

fn convert(py: Python, scheme: Scheme, content: &[u8]) -> PyResult<Py<PyAny>> {
    match scheme.token_ids(content) {
        Some(ids) => ids.collect::<Vec<_>>().into_py_any(py),
        None if scheme.format() == lcs_input::Format::Bytes => {
            PyBytes::new(py, content).into_py_any(py)
        }
        None => String::from_utf8_lossy(content).into_py_any(py),
    }
}
