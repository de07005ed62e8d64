//! The documents of files, as Python objects.

use crate::settings::Settings;
use crate::sources::{Input, sources};
use crate::waiting::wait_for;
use lcs_input::{Passage, Portions, Scheme, Side};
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
        visit_all(corpus.last(), scheme, visit)?;
        drop(corpus);
        if portions.divides_reference() {
            break;
        }
        (portion, portions) = wait_for(py, None, move |_| advance(portions))?;
    }
    Ok(scheme.unit())
}

/// The content of a row that may have several pieces is a dict of those.
fn visit_all(side: &Side, scheme: Scheme, visit: &Bound<PyAny>) -> PyResult<()> {
    let (py, mut pieces) = (visit.py(), side.pieces().peekable());
    for (at, content) in side.documents().zip(side.contents()) {
        let id = at.location.record().map(|record| record.id()).or(at.location.id());
        let id = id.map(|id| decode_id(py, id)).transpose()?;
        let content = if scheme.has_pieces() {
            let row = PyDict::new(py);
            let is_own =
                |(piece, _): &(Passage, _)| (piece.file, piece.document) == (at.file, at.document);
            while let Some((piece, content)) = pieces.next_if(is_own) {
                let name = piece
                    .location
                    .field()
                    .map(|field| field.to_string())
                    .filter(|name| !name.is_empty());
                if name.is_some() || !content.is_empty() {
                    row.set_item(name, convert(py, scheme, content)?)?;
                }
            }
            row.into_any().unbind()
        } else {
            convert(py, scheme, content)?
        };
        visit.call1((at.path.as_os_str(), at.document, id, content))?;
    }
    Ok(())
}

/// Invalid bytes become lone surrogates, as in Python's file names, so different IDs stay different.
pub(crate) fn decode_id<'py>(py: Python<'py>, id: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    match str::from_utf8(id) {
        Ok(id) => id.into_bound_py_any(py),
        Err(_) => PyBytes::new(py, id).call_method1("decode", ("utf-8", "surrogateescape")),
    }
}

pub(crate) fn convert(py: Python, scheme: Scheme, content: &[u8]) -> PyResult<Py<PyAny>> {
    match scheme.token_ids(content) {
        Some(ids) => ids.collect::<Vec<_>>().into_py_any(py),
        None if scheme.format() == lcs_input::Format::Bytes => {
            PyBytes::new(py, content).into_py_any(py)
        }
        None => String::from_utf8_lossy(content).into_py_any(py),
    }
}
