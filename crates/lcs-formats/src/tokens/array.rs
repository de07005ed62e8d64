//! Where the tokens of a file lie: after the header of NumPy or llm.c, or everywhere.

use std::ops::Range;

use lcs_store::{Error, ErrorKind, Result, escape, message};

use crate::Format;
use crate::scheme::Integer;
use crate::setting::FORMAT;

const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// An llm.c shard begins with 256 numbers: a magic one, a version, the count of tokens, and zeros.
const SHARD_HEADER: usize = 1024;
const SHARD_COUNT: Range<usize> = 8..12;

/// Rows of no columns take no room in a file, but each would take some in our tables.
const MOST_EMPTY_ROWS: usize = 1 << 24;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Array {
    pub(crate) integer: Integer,
    pub(crate) is_big_endian: bool,
    /// The length of the header.
    pub(crate) start: usize,
    pub(crate) len: usize,
    /// Present if there are two dimensions.
    pub(crate) rows: Option<usize>,
    /// Whether the file holds one column after the other.
    pub(crate) is_transposed: bool,
}

impl Array {
    pub(super) fn flat(integer: Integer, start: usize, len: usize) -> Self {
        Self { integer, is_big_endian: false, start, len, rows: None, is_transposed: false }
    }

    /// The format that the header of `file` tells, if it has one that we know.
    pub(crate) fn format_of(file: &[u8]) -> Option<Format> {
        let numbers = file.get(..SHARD_COUNT.start).map(|head| head.as_chunks().0);
        match numbers.map(|numbers| [numbers[0], numbers[1]].map(u32::from_le_bytes)) {
            _ if file.starts_with(NPY_MAGIC) => Some(Format::Npy),
            Some([20_240_520, 1]) => Some(Format::U16),
            Some([20_240_801, 7]) => Some(Format::U32),
            _ => None,
        }
    }

    /// Reads only the header, so `file` may be cut. Without one, the file is in `format`.
    pub(crate) fn describe(file: &[u8], format: Format) -> Result<Self> {
        let known = Self::format_of(file).filter(|_| format != Format::Bytes);
        let integer = Integer::unsigned(match known.unwrap_or(format) {
            Format::Npy if !file.is_empty() => return npy(file),
            Format::U16 => 2,
            Format::U32 => 4,
            _ => 1,
        });
        if known.is_none() {
            return Ok(Self::flat(integer, 0, file.len() / integer.width));
        }
        let count = file.get(SHARD_COUNT).and_then(|count| count.try_into().ok());
        Ok(Self::flat(integer, SHARD_HEADER, count.map_or(0, u32::from_le_bytes) as usize))
    }

    /// Like [`describe`](Self::describe), for a whole file.
    pub(crate) fn of(file: &[u8], format: Format) -> Result<Self> {
        let array = Self::describe(file, format)?;
        let (len, width) = (file.len(), array.integer.width);
        let expected = array.start as u128 + array.len as u128 * width as u128;
        let message = match array.start {
            _ if expected == len as u128 => return Ok(array),
            0 => message!(
                "its length of {len} bytes is not a multiple of {width}; \
                 it is cut, or is not {} {format}",
                FORMAT
            ),
            _ => message!(
                "its header announces {} tokens, which make {expected} bytes, but it has {len}; \
                 it is cut, or has more after them",
                array.len
            ),
        };
        Err(Error::new(ErrorKind::Malformed, message))
    }

    pub(crate) fn columns(&self) -> usize {
        self.len / self.rows.unwrap_or(1).max(1)
    }

    /// The header for `len` tokens in `rows`, in place of the `old` one. Rows come in order.
    pub(crate) fn header(&self, old: &[u8], rows: usize, len: usize) -> Vec<u8> {
        if !old.starts_with(NPY_MAGIC) {
            let mut header = old.to_vec();
            if let Some(count) = header.get_mut(SHARD_COUNT) {
                count.copy_from_slice(&(len as u32).to_le_bytes());
            }
            return header;
        }
        let Integer { width, is_signed } = self.integer;
        let order = if self.is_big_endian { '>' } else { '<' };
        let kind = if is_signed { 'i' } else { 'u' };
        let shape = match self.rows {
            Some(_) => format!("{rows}, {}", self.columns()),
            None => format!("{len},"),
        };
        let fields = format!(
            "{{'descr': '{order}{kind}{width}', 'fortran_order': False, 'shape': ({shape}), }}"
        );
        // With 118 bytes of fields, the tokens begin at a multiple of 64.
        [NPY_MAGIC, &[1, 0, 118, 0], format!("{fields:117}\n").as_bytes()].concat()
    }
}

fn npy(file: &[u8]) -> Result<Array> {
    let fault = |cause: String| Error::new(ErrorKind::Malformed, cause);
    let broken = || {
        Error::new(
            ErrorKind::Malformed,
            message!(
                "has no whole NumPy header; for tokens without one, use {} or u32",
                FORMAT.at("u16")
            ),
        )
    };
    let (start, len) = match file.strip_prefix(NPY_MAGIC) {
        Some(&[1, _, low, high, ..]) => (10, u16::from_le_bytes([low, high]).into()),
        Some(&[2 | 3, _, a, b, c, d, ..]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return Err(broken()),
    };
    let header = file[start..].get(..len).and_then(|header| str::from_utf8(header).ok());
    // The header is a Python dictionary, whose keys may come in any order.
    let value = |key: &str| {
        let (_, after) = header?.split_once(key)?;
        Some(after.trim_start_matches(['\'', '"', ' ']).strip_prefix(':')?.trim_start())
    };
    let name = value("descr").and_then(|name| name.split(['\'', '"']).nth(1)).ok_or_else(broken)?;
    let integer = match name.as_bytes() {
        &[b'<' | b'>' | b'|' | b'=', kind @ (b'i' | b'u'), width @ (b'1' | b'2' | b'4' | b'8')]
            if !value("descr").is_some_and(|fields| fields.starts_with('[')) =>
        {
            Integer { width: usize::from(width - b'0'), is_signed: kind == b'i' }
        }
        other => {
            let other = escape(&other[..other.len().min(20)]);
            return Err(fault(format!("holds the type '{other}', but tokens must be integers")));
        }
    };
    let shape = value("shape").and_then(|shape| shape.strip_prefix('(')?.split_once(')'));
    let sizes =
        shape.ok_or_else(broken)?.0.split(',').map(str::trim).filter(|size| !size.is_empty());
    let sizes = sizes.take(3).map(|size| size.trim_end_matches('L').parse().map_err(|_| broken()));
    let (rows, count) = match sizes.collect::<Result<Vec<usize>>>()?[..] {
        [count] => (None, count),
        [rows, 0] if rows > MOST_EMPTY_ROWS => {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("has over {MOST_EMPTY_ROWS} empty rows"),
            ));
        }
        [rows, columns] => (Some(rows), rows.checked_mul(columns).ok_or_else(broken)?),
        _ => return Err(fault("must have one or two dimensions; reshape it".to_owned())),
    };
    Ok(Array {
        is_big_endian: name.starts_with('>') && integer.width > 1,
        is_transposed: rows.is_some()
            && value("fortran_order").ok_or_else(broken)?.starts_with("True"),
        rows,
        ..Array::flat(integer, start + len, count)
    })
}
