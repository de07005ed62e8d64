//! Cleans Parquet, one column of one row group at a time, under the same schema.

mod check;

use std::io::{self, Write};
use std::sync::Arc;

use parquet::basic::Type as Physical;
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use parquet::errors::ParquetError;
use parquet::file::metadata::ParquetMetaData;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::parser::parse_message_type;
use parquet::schema::types::{Type, TypePtr};

pub(super) use self::check::check;
use super::cuts::{ANNOTATION, Cleaning, Edits, Stretches, unwritable};
use crate::error::{Error, Result};
use crate::rows::Fields;
use crate::rows::parquet::{Cell, Column, Table};
use crate::store::Store;

/// Where Arrow keeps its own copy of the schema. A new field would contradict that, and so would a
/// shorter list where it says that all have one length.
const ARROW_SCHEMA: &str = "ARROW:schema";

pub(super) fn write(
    file: &Store,
    fields: Fields,
    mut edits: Edits,
    out: &mut (dyn Write + Send),
) -> Result<()> {
    check(file, fields, edits.cleaning)?;
    Table::with(file, |table| {
        let (metadata, documents) = (table.metadata(), Column::of_documents(table, fields)?);
        let keys = match edits.cleaning {
            Cleaning::Annotate => &Stretches::KEYS[..if documents.is_list { 2 } else { 4 }],
            _ => &[],
        };
        let leaves = metadata.file_metadata().schema_descr();
        // An earlier annotation is replaced.
        let stays =
            |&leaf: &usize| keys.is_empty() || leaves.get_column_root(leaf).name() != ANNOTATION;
        let cuts_lists = documents.is_list && edits.cleaning == Cleaning::Cut;
        let outdates_arrow =
            !keys.is_empty() || cuts_lists && may_have_one_length(table, &documents)?;
        let properties = properties(metadata, &documents, outdates_arrow);
        let schema = schema(metadata, keys).map_err(failure)?;
        let mut writer =
            SerializedFileWriter::new(out, schema, properties.into()).map_err(failure)?;
        for (group, rows) in metadata.row_groups().iter().map(|group| group.num_rows()).enumerate()
        {
            let first = edits.clone();
            if (0..rows).filter_map(|_| edits.next_document()).count() == 0 {
                continue;
            }
            let mut columns = writer.next_row_group().map_err(failure)?;
            let mut add = |write: &dyn Fn(&mut SerializedColumnWriter) -> Result<()>| {
                let column = columns.next_column().map_err(failure)?;
                column.map_or(Ok(()), |mut column| {
                    write(&mut column).and_then(|()| column.close().map_err(failure))
                })
            };
            for leaf in (0..leaves.num_columns()).filter(stays) {
                let is_cut = leaf == documents.index && first.cleaning == Cleaning::Cut;
                add(&|column| copy_column(table, [group, leaf], first.clone(), is_cut, column))?;
            }
            for key in 0..keys.len() {
                add(&|column| annotate(rows, key, first.clone(), column))?;
            }
            columns.close().map_err(failure)?;
        }
        writer.close().map(drop).map_err(failure)
    })
}

fn failure(error: ParquetError) -> Error {
    unwritable(match error {
        ParquetError::External(cause) => io::Error::other(cause),
        other => io::Error::other(other),
    })
}

/// The file's schema, with a list of structs that have these `keys` if there are any.
fn schema(metadata: &ParquetMetaData, keys: &[&str]) -> Result<TypePtr, ParquetError> {
    let root = metadata.file_metadata().schema_descr().root_schema_ptr();
    if keys.is_empty() {
        return Ok(root);
    }
    let numbers: String = keys.iter().map(|key| format!("required int64 {key}; ")).collect();
    let added = parse_message_type(&format!(
        "message m {{ required group {ANNOTATION} (LIST) {{ repeated group list {{ required group element {{ {numbers}}} }} }} }}"
    ))?;
    let fields = root
        .get_fields()
        .iter()
        .filter(|field| field.name() != ANNOTATION)
        .chain(added.get_fields());
    Type::group_type_builder(root.name())
        .with_fields(fields.cloned().collect())
        .build()
        .map(Arc::new)
}

/// Whether all lists in the first row group that are not empty have one length.
fn may_have_one_length(table: &Table, lists: &Column) -> Result<bool> {
    let (mut first, mut are_equal) = (None, true);
    let mut note = |len| {
        are_equal &= len == 0 || len == *first.get_or_insert(len);
        Ok(())
    };
    match lists.physical {
        _ if table.metadata().num_row_groups() == 0 => {}
        Physical::INT32 => {
            table.each_cell::<Int32Type>([0, lists.index], |cell| note(cell.values.len()))?
        }
        _ => table.each_cell::<Int64Type>([0, lists.index], |cell| note(cell.values.len()))?,
    }
    Ok(are_equal)
}

/// Keeps each column's compression, and the file's keys and values.
fn properties(
    metadata: &ParquetMetaData,
    documents: &Column,
    outdates_arrow: bool,
) -> WriterProperties {
    let mut pairs = metadata.file_metadata().key_value_metadata().cloned();
    pairs
        .iter_mut()
        .for_each(|pairs| pairs.retain(|pair| !outdates_arrow || pair.key != ARROW_SCHEMA));
    let mut builder = WriterProperties::builder().set_key_value_metadata(pairs);
    for (leaf, chunk) in
        metadata.row_groups().iter().take(1).flat_map(|group| group.columns()).enumerate()
    {
        builder = builder.set_column_compression(chunk.column_path().clone(), chunk.compression());
        if leaf == documents.index {
            builder = builder.set_compression(chunk.compression());
            builder = builder
                .set_column_dictionary_enabled(chunk.column_path().clone(), documents.is_list);
        }
    }
    builder.build()
}

fn copy_column(
    table: &Table,
    place: [usize; 2],
    edits: Edits,
    is_cut: bool,
    out: &mut SerializedColumnWriter,
) -> Result<()> {
    let rows = Rows { table, place, edits, is_cut };
    match table.metadata().file_metadata().schema_descr().column(place[1]).physical_type() {
        Physical::BYTE_ARRAY => rows.copy(out, cut_text),
        Physical::INT32 => rows.copy::<Int32Type>(out, cut_list),
        Physical::INT64 => rows.copy::<Int64Type>(out, cut_list),
        Physical::INT96 => rows.copy::<Int96Type>(out, cut_list),
        Physical::BOOLEAN => rows.copy::<BoolType>(out, cut_list),
        Physical::FLOAT => rows.copy::<FloatType>(out, cut_list),
        Physical::DOUBLE => rows.copy::<DoubleType>(out, cut_list),
        Physical::FIXED_LEN_BYTE_ARRAY => rows.copy::<FixedLenByteArrayType>(out, cut_list),
    }
}

/// One column of one row group.
struct Rows<'a> {
    table: &'a Table,
    place: [usize; 2],
    edits: Edits<'a>,
    is_cut: bool,
}

impl Rows<'_> {
    fn copy<T: DataType>(
        mut self,
        out: &mut SerializedColumnWriter,
        cut: fn(&mut Cell<T>, Stretches),
    ) -> Result<()> {
        self.table.each_cell(self.place, |cell| {
            let Some(stretches) = self.edits.next_document() else { return Ok(()) };
            if self.is_cut && !stretches.is_empty() {
                cut(cell, stretches);
            }
            write_cell(cell, out)
        })
    }
}

fn write_cell<T: DataType>(cell: &Cell<T>, out: &mut SerializedColumnWriter) -> Result<()> {
    let [definitions, repetitions] = [&cell.definitions, &cell.repetitions]
        .map(|levels| (!levels.is_empty()).then_some(&levels[..]));
    out.typed::<T>().write_batch(&cell.values, definitions, repetitions).map(drop).map_err(failure)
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

/// Writes one column of the annotation, that of `Stretches::KEYS[key]`, for the next `rows` rows.
fn annotate(
    rows: i64,
    key: usize,
    mut edits: Edits,
    out: &mut SerializedColumnWriter,
) -> Result<()> {
    for stretches in (0..rows).filter_map(|_| edits.next_document()) {
        let values: Vec<_> = stretches.annotations().map(|numbers| numbers[key] as i64).collect();
        // An empty list has one level, which says so.
        let definitions = vec![i16::from(!values.is_empty()); values.len().max(1)];
        let repetitions = (0..definitions.len()).map(|item| i16::from(item > 0)).collect();
        write_cell(&Cell::<Int64Type> { values, definitions, repetitions }, out)?;
    }
    Ok(())
}
