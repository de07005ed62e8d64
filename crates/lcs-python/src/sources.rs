//! Inputs, as `_inputs.py` hands them over.

use crate::borrowed::Borrowed;
use lcs_input::{Items, LentRows, PieceId, Source};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(FromPyObject)]
pub(crate) enum Input<'py> {
    /// A name, the kind and the bytes of an item, the data, and the 64-bit ends of its documents.
    /// If those are pieces, then the ends of their rows and the 32-bit numbers of each `PieceId`.
    Lent(String, String, usize, Bound<'py, PyAny>, PyBackedBytes, Option<[PyBackedBytes; 2]>),
    File(PathBuf),
}

pub(crate) fn sources(sides: Vec<Vec<Input>>) -> PyResult<Vec<Vec<Source>>> {
    sides.into_iter().map(|side| side.into_iter().map(source).collect()).collect()
}

fn source(input: Input) -> PyResult<Source> {
    let (name, kind, width, data, ends, rows) = match input {
        Input::File(path) => return Ok(path.into()),
        Input::Lent(name, kind, width, data, ends, rows) => (name, kind, width, data, ends, rows),
    };
    let items = match &kind[..] {
        "text" => Items::Utf8,
        "bytes" => Items::Bytes,
        "signed" => Items::Signed(width),
        "unsigned" => Items::Unsigned(width),
        _ => return Err(PyValueError::new_err("unknown kind of item")),
    };
    let ends = numbers(&ends);
    let source = if data.is_instance_of::<PyString>() {
        Source::lent(&name, items, data.extract::<PyBackedStr>()?, ends)
    } else if data.is_instance_of::<PyBytes>() {
        Source::lent(&name, items, data.extract::<PyBackedBytes>()?, ends)
    } else {
        Source::lent(&name, items, Borrowed::new(&data)?, ends)
    };
    let Some([ends, pieces]) = rows else { return Ok(source) };
    let pieces =
        pieces.chunks_exact(size_of::<PieceId>()).map(bytemuck::pod_read_unaligned).collect();
    Ok(source.in_rows(LentRows { ends: numbers(&ends), pieces }))
}

fn numbers(bytes: &[u8]) -> Arc<[usize]> {
    bytes.as_chunks().0.iter().map(|&end| u64::from_ne_bytes(end) as usize).collect()
}
