//! Finds, before the search, what cleaning would break in a Parquet file.

use lcs_store::{Message, Result, Store};
use parquet::basic::{ConvertedType, Type as Physical};
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};

use super::annotation_keys;
use super::arrow::Promise;
use super::metadata::Metadata;
use crate::columnar;
use crate::edits::Cleaning;
use crate::fields::Fields;
use crate::in_step;
use crate::parquet::read::{Column, Leaf, Table};

/// How many rows are read to tell whether lists run in step.
const SAMPLE_ROWS: usize = 1000;

/// Refuses a file that `cleaning` would damage. Otherwise returns the warning it needs, if any.
pub(crate) fn check(file: &Store, fields: Fields, cleaning: Cleaning) -> Result<Option<Message>> {
    Table::with(file, |table| {
        let documents = Column::of_documents(table, fields)?;
        let mut metadata = Metadata::of(table.metadata().file_metadata());
        if cleaning == Cleaning::Annotate {
            return metadata.annotate(annotation_keys(cleaning, fields, &documents)).map(|()| None);
        }
        let mut warnings = Vec::new();
        if cleaning == Cleaning::Cut {
            for column in &documents {
                warnings.extend(check_cut(table, &metadata, column)?);
            }
        }
        warnings.extend(metadata.drop_rows(0)?.map(|labels| labels.warning()));
        Ok(columnar::joined(warnings))
    })
}

fn check_cut(table: &Table, metadata: &Metadata, documents: &Column) -> Result<Option<Message>> {
    let leaves = Leaf::all(table);
    let refuse = |cause: &str| Err(columnar::cannot_cut(documents.path, cause));
    let cut = &leaves[documents.index];
    if documents.is_list && leaves.iter().filter(|leaf| cut.shares_list_with(leaf)).count() > 1 {
        return refuse(
            "it is one of several fields in the items of a Parquet list, and the others would fall \
             out of step",
        );
    }
    match metadata.promises()[cut.index] {
        Promise::Length if documents.is_list => {
            return refuse("this Parquet column's type gives its lists a fixed length");
        }
        Promise::Categories => return refuse("this Parquet column's type has fixed categories"),
        Promise::Nothing | Promise::Dictionary | Promise::Length => {}
    }
    if !documents.is_list {
        return match documents.leaf.converted_type() {
            ConvertedType::NONE | ConvertedType::UTF8 => Ok(None),
            kind => refuse(&format!("this Parquet column would no longer be a valid {kind}")),
        };
    }
    // Only that schema tells whether the lists have a fixed length.
    metadata.check_arrow()?;
    Ok(in_step::out_of_step(documents.path, &lists_in_step(table, &leaves, cut.index)?))
}

/// The names of the other lists that are as long as that of the leaf `cut`, in the first rows.
fn lists_in_step(table: &Table, leaves: &[Leaf], cut: usize) -> Result<Vec<Vec<u8>>> {
    let mut others = Vec::from_iter(leaves.iter().filter(|leaf| leaf.item_level().is_some()));
    others.retain(|leaf| leaf.index != cut);
    if others.is_empty() {
        return Ok(Vec::new());
    }
    let (ours, mut names) = (first_lengths(table, &leaves[cut])?, Vec::new());
    for other in others {
        if in_step::run_in_step(&ours, &first_lengths(table, other)?) {
            names.push(other.name().into_bytes());
        }
    }
    Ok(names)
}

/// The length of the outermost list above `leaf`, in each of the first rows.
fn first_lengths(table: &Table, leaf: &Leaf) -> Result<Vec<usize>> {
    fn typed<T: DataType>(table: &Table, leaf: &Leaf) -> Result<Vec<usize>> {
        let (mut lengths, item_level) = (Vec::new(), leaf.item_level().unwrap_or_default());
        for group in 0..table.metadata().num_row_groups() {
            table.first_cells::<T>([group, leaf.index], SAMPLE_ROWS - lengths.len(), |cell| {
                let levels = cell.definitions.iter().zip(&cell.repetitions);
                let items = levels.filter(|&(&defined, &depth)| defined >= item_level && depth < 2);
                lengths.push(items.count());
                Ok(())
            })?;
        }
        Ok(lengths)
    }
    match table.metadata().file_metadata().schema_descr().column(leaf.index).physical_type() {
        Physical::BYTE_ARRAY => typed::<ByteArrayType>(table, leaf),
        Physical::INT32 => typed::<Int32Type>(table, leaf),
        Physical::INT64 => typed::<Int64Type>(table, leaf),
        Physical::INT96 => typed::<Int96Type>(table, leaf),
        Physical::BOOLEAN => typed::<BoolType>(table, leaf),
        Physical::FLOAT => typed::<FloatType>(table, leaf),
        Physical::DOUBLE => typed::<DoubleType>(table, leaf),
        Physical::FIXED_LEN_BYTE_ARRAY => typed::<FixedLenByteArrayType>(table, leaf),
    }
}
