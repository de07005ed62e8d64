//! Inputs, as `_inputs.py` hands them over.

use crate::borrowed::Borrowed;
use lcs_input::{Items, Source};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};
use std::path::PathBuf;

#[derive(FromPyObject)]
pub(crate) enum Input<'py> {
    /// A name, the kind and the bytes of an item, the data, and the 64-bit ends of its documents.
    Lent(String, String, usize, Bound<'py, PyAny>, PyBackedBytes),
    File(PathBuf),
}

pub(crate) fn sources(sides: Vec<Vec<Input>>) -> PyResult<Vec<Vec<Source>>> {
    sides.into_iter().map(|side| side.into_iter().map(source).collect()).collect()
}

fn source(input: Input) -> PyResult<Source> {
    let (name, kind, width, data, ends) = match input {
        Input::File(path) => return Ok(path.into()),
        Input::Lent(name, kind, width, data, ends) => (name, kind, width, data, ends),
    };
    let items = match &kind[..] {
        "text" => Items::Utf8,
        "bytes" => Items::Bytes,
        "signed" => Items::Signed(width),
        "unsigned" => Items::Unsigned(width),
        _ => return Err(PyValueError::new_err("unknown kind of item")),
    };
    let ends = ends.as_chunks().0.iter().map(|&end| u64::from_ne_bytes(end) as usize);
    let ends: std::sync::Arc<[_]> = ends.collect();
    Ok(if data.is_instance_of::<PyString>() {
        Source::lent(&name, items, data.extract::<PyBackedStr>()?, ends)
    } else if data.is_instance_of::<PyBytes>() {
        Source::lent(&name, items, data.extract::<PyBackedBytes>()?, ends)
    } else {
        Source::lent(&name, items, Borrowed::new(&data)?, ends)
    })
}
