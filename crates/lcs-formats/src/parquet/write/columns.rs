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

use super::{categories, failure};
use crate::columnar::pandas::Labels;
use crate::edits::{Edits, Key, RowCuts, Stretches};
use crate::fields::Fields;
use crate::parquet::read::{Cell, Column, Table};

pub(super) struct Group<'a, W: Write> {
    pub(super) table: &'a Table,
    pub(super) index: usize,
    /// At its first row.
    pub(super) edits: Edits<'a>,
    pub(super) properties: &'a WriterProperties,
    pub(super) out: SerializedRowGroupWriter<'a, W>,
}

/// What happens to a column's values in the rows that stay.
#[derive(Clone, Copy)]
pub(super) enum Treatment<'a> {
    Copy,
    CopyWithDictionary,
    Cut(&'a Column<'a>),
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
        cut: fn(&mut Cell<T>, &Column, RowCuts),
    ) -> Result<()> {
        let (table, place, edits) = (self.table, [self.index, leaf], self.edits.clone());
        let fill = |out: &mut ColumnWriterImpl<T>| {
            let mut edits = edits.clone();
            table.each_cell(place, |cell| {
                let Some(cuts) = edits.next_row() else { return Ok(()) };
                if let (Treatment::Cut(column), false) = (how, cuts.is_empty()) {
                    cut(cell, column, cuts);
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

    /// Writes one column of the annotation.
    pub(super) fn annotate(&mut self, key: Key, fields: Fields) -> Result<()> {
        fn list<T: DataType>(values: Vec<T::T>) -> Cell<T> {
            // An empty list has one level, which says so.
            let definitions = vec![i16::from(!values.is_empty()); values.len().max(1)];
            let repetitions = (0..definitions.len()).map(|item| i16::from(item > 0)).collect();
            Cell { values, definitions, repetitions }
        }
        match key {
            Key::Field => self.add_cells::<ByteArrayType>(&|_, row| {
                list(row.names(fields).map(|name| name.into_bytes().into()).collect())
            }),
            _ => self.add_cells::<Int64Type>(&|_, row| {
                list(row.cuts.iter().filter_map(|cut| Some(key.number(cut)? as i64)).collect())
            }),
        }
    }

    /// Writes the labels of its rows, of which the first is `first_row` in the input.
    pub(super) fn label(&mut self, labels: &Labels, first_row: i64) -> Result<()> {
        self.add_cells::<Int64Type>(&|row, _| Cell {
            values: vec![labels.of_row(first_row + row)],
            definitions: Vec::new(),
            repetitions: Vec::new(),
        })
    }

    /// Adds a column with a `cell` for each row that stays, given its number in the group.
    fn add_cells<T: DataType>(&mut self, cell: &dyn Fn(i64, RowCuts) -> Cell<T>) -> Result<()> {
        let (rows, edits) =
            (self.table.metadata().row_group(self.index).num_rows(), self.edits.clone());
        self.add(&|out| {
            let mut edits = edits.clone();
            (0..rows)
                .filter_map(|row| Some(cell(row, edits.next_row()?)))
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

fn cut_text(cell: &mut Cell<ByteArrayType>, column: &Column, cuts: RowCuts) {
    for entries in column.pieces(&cell.definitions, &cell.repetitions) {
        for text in &mut cell.values[entries.values] {
            *text = ByteArray::from(kept(text.data(), cuts.of(entries.piece)));
        }
    }
}

/// Parquet gives each item a definition and a repetition level. Within a list only the first item's
/// differ, so it is enough to shorten the levels, whichever items are cut.
fn cut_list<T: DataType>(cell: &mut Cell<T>, column: &Column, cuts: RowCuts) {
    if !column.is_list {
        return;
    }
    let mut new =
        Cell::<T> { values: Vec::new(), definitions: Vec::new(), repetitions: Vec::new() };
    for entries in column.pieces(&cell.definitions, &cell.repetitions) {
        let values = kept(&cell.values[entries.values.clone()], cuts.of(entries.piece));
        let levels = entries.levels.start..entries.levels.start + values.len().max(1);
        if values.is_empty() && !entries.values.is_empty() {
            // The level below that of an item stands for an empty list.
            new.definitions.push(column.leaf.repeated_ancestor_def_level() - 1);
        } else {
            new.definitions.extend(&cell.definitions[levels.clone()]);
        }
        new.repetitions.extend(&cell.repetitions[levels]);
        new.values.extend(values);
    }
    *cell = new;
}

fn kept<T: Clone>(items: &[T], stretches: Stretches) -> Vec<T> {
    stretches.kept(items.len()).map(|range| &items[range]).collect::<Vec<_>>().concat()
}
