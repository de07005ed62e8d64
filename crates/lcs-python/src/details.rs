//! What a result tells of its rows besides numbers: their pieces, and on request files, IDs and text.

use crate::reading::{convert, decode_id};
use lcs_input::{Passage, Scheme};
use lcs_jobs::Error;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use std::collections::TryReserveError;
use std::path::PathBuf;

/// One value for each row, end to end.
#[derive(Default)]
struct Column {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Column {
    fn push(&mut self, parts: &[&[u8]]) -> Result<(), TryReserveError> {
        for part in parts {
            self.bytes.try_reserve(part.len())?;
            self.bytes.extend_from_slice(part);
        }
        self.ends.try_reserve(1).map(|()| self.ends.push(self.bytes.len()))
    }

    fn list<'py>(
        &self,
        py: Python<'py>,
        convert: impl Fn(&[u8]) -> PyResult<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (list, mut start) = (PyList::empty(py), 0);
        for &end in &self.ends {
            list.append(convert(&self.bytes[std::mem::replace(&mut start, end)..end])?)?;
        }
        Ok(list)
    }
}

/// The columns for one of the places that each row has.
#[derive(Default)]
struct Places {
    /// What begins the names of the columns.
    prefix: &'static str,
    /// Each run of rows in one file, with its length.
    files: Vec<(PathBuf, usize)>,
    /// Each ID follows a byte that tells what it is.
    ids: Column,
    fields: Column,
}

const ABSENT: u8 = 0;
const STRING: u8 = 1;
const INTEGER: u8 = 2;

#[derive(Default)]
pub(crate) struct Details {
    /// Absent if there is nothing to tell.
    scheme: Option<Scheme>,
    are_asked: bool,
    places: Vec<Places>,
    texts: Column,
}

impl Details {
    /// For rows with a place for each of the `prefixes`.
    pub(crate) fn new(scheme: Scheme, are_asked: bool, prefixes: &[&'static str]) -> Self {
        let places =
            prefixes.iter().map(|&prefix| Places { prefix, ..Places::default() }).collect();
        let scheme = (are_asked || scheme.has_pieces()).then_some(scheme);
        Self { scheme, are_asked, places, texts: Column::default() }
    }

    pub(crate) fn push<'a>(
        &mut self,
        places: &[&Passage],
        content: impl FnOnce() -> Result<&'a [u8], Error>,
    ) -> Result<(), Error> {
        if self.scheme.is_none() {
            return Ok(());
        }
        for (columns, Passage { path, location, .. }) in self.places.iter_mut().zip(places) {
            if let Some(field) = location.field() {
                columns.fields.push(&[field.to_string().as_bytes()]).map_err(too_large)?;
            }
            if !self.are_asked {
                continue;
            }
            match columns.files.last_mut() {
                Some((last, count)) if last.as_os_str() == path.as_os_str() => *count += 1,
                _ => columns.files.push((path.to_path_buf(), 1)),
            }
            let id = location.record().map(|record| record.id()).or(location.id());
            let kind =
                id.map_or(ABSENT, |_| if location.id_is_integer() { INTEGER } else { STRING });
            columns.ids.push(&[&[kind], id.unwrap_or_default()]).map_err(too_large)?;
        }
        if self.are_asked { self.texts.push(&[content()?]).map_err(too_large) } else { Ok(()) }
    }

    /// A list for each name.
    pub(crate) fn columns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let columns = PyDict::new(py);
        let Some(scheme) = self.scheme else { return Ok(columns) };
        for Places { prefix, files, ids, fields } in &self.places {
            if self.are_asked {
                let paths = PyList::empty(py);
                for (path, count) in files {
                    let path = path.into_bound_py_any(py)?;
                    (0..*count).try_for_each(|_| paths.append(&path))?;
                }
                columns.set_item(format!("{prefix}file"), paths)?;
                let id = |id: &[u8]| match id {
                    [STRING, id @ ..] => Ok(decode_id(py, id)?.unbind()),
                    [INTEGER, id @ ..] => Ok(py
                        .get_type::<pyo3::types::PyInt>()
                        .call1((decode_id(py, id)?,))?
                        .unbind()),
                    _ => Ok(py.None()),
                };
                columns.set_item(format!("{prefix}id"), ids.list(py, id)?)?;
            }
            if scheme.has_pieces() {
                let name = |name: &[u8]| {
                    (!name.is_empty()).then(|| String::from_utf8_lossy(name)).into_py_any(py)
                };
                columns.set_item(format!("{prefix}field"), fields.list(py, name)?)?;
            }
        }
        if self.are_asked {
            columns.set_item("text", self.texts.list(py, |text| convert(py, scheme, text))?)?;
        }
        Ok(columns)
    }
}

/// In place of the end of Python's process, which a plain `push` would be.
pub(crate) fn too_large(_: TryReserveError) -> Error {
    Error::new(lcs_jobs::ErrorKind::Memory, "the result is too large; raise min_length")
}
