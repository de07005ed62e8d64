//! The documents of files, as Python objects.

use crate::settings::Settings;
use crate::sources::{Input, sources};
use crate::waiting::wait_for;
use lcs_input::{Portions, Scheme};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

/// Calls `visit` with the file, the number, the ID and the content of each document of the last side.
/// An earlier side only helps to choose their format. Returns the unit of their positions.
#[pyfunction]
pub(crate) fn read(
    sides: Vec<Vec<Input>>,
    keywords: &Bound<PyDict>,
    visit: &Bound<PyAny>,
) -> PyResult<&'static str> {
    let (py, sides, settings) = (visit.py(), sources(sides)?, Settings::new(keywords)?);
    let advance = |mut portions: Portions| Ok((portions.next().transpose()?, portions));
    let (scheme, (mut portion, mut portions)) = wait_for(py, None, move |watch| {
        let catalog = watch.job(&settings).reading().list(sides)?;
        Ok((catalog.scheme(), advance(catalog.portions())?))
    })?;
    while let Some(corpus) = portion {
        for (at, content) in corpus.last().documents().zip(corpus.last().contents()) {
            let id = at.location.record().map(|record| record.id()).or(at.location.id());
            let id = id.map(|id| decode_id(py, id)).transpose()?;
            visit.call1((at.path.as_os_str(), at.document, id, convert(py, scheme, content)?))?;
        }
        drop(corpus);
        if portions.divides_reference() {
            break;
        }
        (portion, portions) = wait_for(py, None, move |_| advance(portions))?;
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
