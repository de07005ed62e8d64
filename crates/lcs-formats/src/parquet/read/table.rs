//! An open Parquet file, and the rows of its columns.

use std::panic::{self, AssertUnwindSafe};

use bytes::{Buf, Bytes};
use lcs_store::{Error, ErrorKind, Result, Store, escape};
use parquet::column::reader::{ColumnReaderImpl, get_typed_column_reader};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::metadata::ParquetMetaData;
use parquet::file::reader::{ChunkReader, FileReader, Length, SerializedFileReader};

use super::limits;

pub(crate) struct Table(SerializedFileReader<Pages>);

/// One column's part of one row, with the levels that place its values among nulls and lists.
pub(crate) struct Cell<T: DataType> {
    pub(crate) values: Vec<T::T>,
    pub(crate) definitions: Vec<i16>,
    pub(crate) repetitions: Vec<i16>,
}

/// Reads a column of a row group, one row at a time.
pub(crate) struct Cursor<T: DataType> {
    reader: ColumnReaderImpl<T>,
    pub(crate) cell: Cell<T>,
}

impl<T: DataType> Cursor<T> {
    /// Puts the next row into its cell.
    pub(crate) fn advance(&mut self) -> Result<()> {
        let Cell { values, definitions, repetitions } = &mut self.cell;
        values.clear();
        definitions.clear();
        repetitions.clear();
        match self
            .reader
            .read_records(1, Some(definitions), Some(repetitions), values)
            .map_err(failure)?
        {
            (_, _, 0) => Err(corrupt("a column ends early")),
            _ => Ok(()),
        }
    }
}

impl Table {
    /// Opens `file` for `work`. The `parquet` crate panics on some corrupt data, so this catches
    /// that.
    pub(crate) fn with<T>(file: &Store, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        limits::check_schema(file.bytes())?;
        let pages = Pages(Bytes::from_owner(file.clone()));
        let run = || work(&Self(SerializedFileReader::new(pages).map_err(failure)?));
        panic::catch_unwind(AssertUnwindSafe(run))
            .unwrap_or_else(|_| Err(corrupt("its parts do not fit together")))
    }

    pub(crate) fn metadata(&self) -> &ParquetMetaData {
        self.0.metadata()
    }

    /// The dictionary of a column in a row group, which is empty if there is none.
    pub(crate) fn dictionary<T: DataType>(&self, [group, column]: [usize; 2]) -> Result<Vec<T::T>> {
        let group = self.0.get_row_group(group).map_err(failure)?;
        let mut pages = group.get_column_page_reader(column).map_err(failure)?;
        let leaf = group.metadata().column(column).column_descr();
        super::dictionary::values::<T>(leaf, &mut *pages).map_err(failure)
    }

    /// Visits each row of a column in a row group. `T` must be the column's physical type.
    pub(crate) fn each_cell<T: DataType>(
        &self,
        place: [usize; 2],
        visit: impl FnMut(&mut Cell<T>) -> Result<()>,
    ) -> Result<()> {
        self.first_cells(place, usize::MAX, visit)
    }

    /// The same for at most `count` rows.
    pub(crate) fn first_cells<T: DataType>(
        &self,
        place: [usize; 2],
        count: usize,
        mut visit: impl FnMut(&mut Cell<T>) -> Result<()>,
    ) -> Result<()> {
        let mut cursor = self.cursor(place)?;
        for _ in (0..self.metadata().row_group(place[0]).num_rows()).take(count) {
            cursor.advance()?;
            visit(&mut cursor.cell)?;
        }
        Ok(())
    }

    pub(crate) fn cursor<T: DataType>(&self, [group, column]: [usize; 2]) -> Result<Cursor<T>> {
        let group = self.0.get_row_group(group).map_err(failure)?;
        let reader = get_typed_column_reader(group.get_column_reader(column).map_err(failure)?);
        let cell = Cell { values: Vec::new(), definitions: Vec::new(), repetitions: Vec::new() };
        Ok(Cursor { reader, cell })
    }
}

/// Our own error if the crate only passes it on, and otherwise its complaint about the file.
fn failure(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => match cause.downcast::<Error>() {
            Ok(ours) => *ours,
            Err(other) => corrupt(&other.to_string()),
        },
        other => corrupt(other.to_string().trim_start_matches("Parquet error: ")),
    }
}

fn corrupt(cause: &str) -> Error {
    let cause = escape(&cause.as_bytes()[..cause.len().min(200)]);
    Error::new(ErrorKind::Malformed, format!("cut or corrupt Parquet data ({cause})"))
}

/// The bytes of the file. The crate asks for a reader wherever a page begins.
struct Pages(Bytes);

impl Length for Pages {
    fn len(&self) -> u64 {
        self.0.len() as u64
    }
}

impl ChunkReader for Pages {
    type T = bytes::buf::Reader<Bytes>;

    fn get_read(&self, start: u64) -> Result<Self::T, ParquetError> {
        let reader = self.0.get_read(start)?;
        // The last 8 bytes give the length of the footer, and are no page.
        if reader.get_ref().remaining() > 8 {
            limits::check_page(reader.get_ref())
                .map_err(|error| ParquetError::External(error.into()))?;
        }
        Ok(reader)
    }

    fn get_bytes(&self, start: u64, len: usize) -> Result<Bytes, ParquetError> {
        self.0.get_bytes(start, len)
    }
}
