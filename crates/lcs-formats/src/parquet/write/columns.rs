//! Writes the columns of one row group.

use std::io::Write;

use lcs_store::Result;
use parquet::basic::Type as Physical;
use parquet::column::writer::ColumnWriterImpl;
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedRowGroupWriter;

use super::pandas::Labels;
use super::{categories, failure};
use crate::edits::{Edits, Stretches};
use crate::parquet::read::{Cell, Table};

pub(super) struct Group<'a, W: Write> {
    pub(super) table: &'a Table,
    pub(super) index: usize,
    /// At its first row.
    pub(super) edits: Edits<'a>,
    pub(super) properties: &'a WriterProperties,
    pub(super) out: SerializedRowGroupWriter<'a, W>,
}

/// What happens to a column's values in the rows that stay.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Treatment {
    Copy,
    CopyWithDictionary,
    Cut,
}

impl<'a, W: Write + Send> Group<'a, W> {
    pub(super) fn copy(&mut self, leaf: usize, how: Treatment) -> Result<()> {
        match self.table.metadata().file_metadata().schema_descr().column(leaf).physical_type() {
            Physical::BYTE_ARRAY => self.copy_typed(leaf, how, cut_text),
            Physical::INT32 => self.copy_typed::<Int32Type>(leaf, how, cut_list),
            Physical::INT64 => self.copy_typed::<Int64Type>(leaf, how, cut_list),
            Physical::INT96 => self.copy_typed::<Int96Type>(leaf, how, cut_list),
            Physical::BOOLEAN => self.copy_typed::<BoolType>(leaf, how, cut_list),
            Physical::FLOAT => self.copy_typed::<FloatType>(leaf, how, cut_list),
            Physical::DOUBLE => self.copy_typed::<DoubleType>(leaf, how, cut_list),
            Physical::FIXED_LEN_BYTE_ARRAY => {
                self.copy_typed::<FixedLenByteArrayType>(leaf, how, cut_list)
            }
        }
    }

    fn copy_typed<T: DataType>(
        &mut self,
        leaf: usize,
        how: Treatment,
        cut: fn(&mut Cell<T>, Stretches),
    ) -> Result<()> {
        let (table, place, edits) = (self.table, [self.index, leaf], self.edits.clone());
        let fill = |out: &mut ColumnWriterImpl<T>| {
            let mut edits = edits.clone();
            table.each_cell(place, |cell| {
                let Some(stretches) = edits.next_document() else { return Ok(()) };
                if how == Treatment::Cut && !stretches.is_empty() {
                    cut(cell, stretches);
                }
                write_cell(cell, out)
            })
        };
        let dictionary = match how {
            Treatment::CopyWithDictionary => table.dictionary::<T>(place)?,
            _ => Vec::new(),
        };
        if dictionary.is_empty() {
            return self.add(&fill);
        }
        let leaf = table.metadata().file_metadata().schema_descr().column(leaf);
        let (bytes, chunk) = categories::encode(leaf, self.properties, &dictionary, &fill)?;
        self.out.append_column(&bytes, chunk).map_err(failure)
    }

    /// Writes one column of the annotation, that of `Stretches::KEYS[key]`.
    pub(super) fn annotate(&mut self, key: usize) -> Result<()> {
        self.add_numbers(&|_, stretches| {
            let values = Vec::from_iter(stretches.annotations().map(|all| all[key] as i64));
            // An empty list has one level, which says so.
            let definitions = vec![i16::from(!values.is_empty()); values.len().max(1)];
            let repetitions = (0..definitions.len()).map(|item| i16::from(item > 0)).collect();
            Cell { values, definitions, repetitions }
        })
    }

    /// Writes the labels of its rows, of which the first is `first_row` in the input.
    pub(super) fn label(&mut self, labels: &Labels, first_row: i64) -> Result<()> {
        self.add_numbers(&|row, _| Cell {
            values: vec![labels.of_row(first_row + row)],
            definitions: Vec::new(),
            repetitions: Vec::new(),
        })
    }

    /// Adds a column with a `cell` for each row that stays, given its number in the group.
    fn add_numbers(&mut self, cell: &dyn Fn(i64, Stretches) -> Cell<Int64Type>) -> Result<()> {
        let (rows, edits) =
            (self.table.metadata().row_group(self.index).num_rows(), self.edits.clone());
        self.add(&|out| {
            let mut edits = edits.clone();
            (0..rows)
                .filter_map(|row| Some(cell(row, edits.next_document()?)))
                .try_for_each(|cell| write_cell(&cell, out))
        })
    }

    fn add<T: DataType>(
        &mut self,
        fill: &dyn Fn(&mut ColumnWriterImpl<T>) -> Result<()>,
    ) -> Result<()> {
        let Some(mut column) = self.out.next_column().map_err(failure)? else { return Ok(()) };
        fill(column.typed())?;
        column.close().map_err(failure)
    }
}

fn write_cell<T: DataType>(cell: &Cell<T>, out: &mut ColumnWriterImpl<T>) -> Result<()> {
    let [definitions, repetitions] = [&cell.definitions, &cell.repetitions]
        .map(|levels| (!levels.is_empty()).then_some(&levels[..]));
    out.write_batch(&cell.values, definitions, repetitions).map(drop).map_err(failure)
}

fn cut_text(cell: &mut Cell<ByteArrayType>, stretches: Stretches) {
    for text in &mut cell.values {
        *text = ByteArray::from(kept(text.data(), stretches));
    }
}

/// Parquet gives each item a definition and a repetition level. Within a list only the first item's
/// differ, so it is enough to shorten the levels, whichever items are cut.
fn cut_list<T: DataType>(cell: &mut Cell<T>, stretches: Stretches) {
    cell.values = kept(&cell.values, stretches);
    cell.definitions.truncate(cell.values.len());
    cell.repetitions.truncate(cell.values.len());
}

fn kept<T: Clone>(items: &[T], stretches: Stretches) -> Vec<T> {
    stretches.kept(items.len()).map(|range| &items[range]).collect::<Vec<_>>().concat()
}
