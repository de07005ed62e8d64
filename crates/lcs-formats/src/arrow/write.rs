//! Cleans Arrow data, a few rows at a time, with the same schema, framing and codec.

use std::io;
use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, Int64Array, ListArray, RecordBatch, RecordBatchWriter, StringArray,
    StructArray, UInt64Array,
};
use arrow_buffer::OffsetBuffer;
use arrow_ipc::writer::{FileWriter, IpcWriteOptions, StreamWriter};
use arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};
use lcs_store::{Error, ErrorKind, Message, Result};
use serde_json::Value;

use super::batches::{Batches, corrupt};
use super::column::{self, Column, Values};
use super::cut::{cut, keep};
use crate::columnar::pandas::{self, Labels};
use crate::columnar::{self, annotate_features, annotation_field, cannot_cut};
use crate::edits::{ANNOTATION, Cleaning, Edits, Key, RowCuts};
use crate::fields::Fields;
use crate::in_step;
use crate::syntax::{File, Out};

/// A batch is copied in slices of about so many bytes, and at most so many rows.
const SLICE_BYTES: usize = 2 << 20;
const SLICE_ROWS: usize = 1 << 14;

/// How many rows are read to tell whether lists run in step.
const SAMPLE_ROWS: usize = 1000;

const HUGGING_FACE: &str = "huggingface";

/// Refuses a file that `cleaning` would damage. Otherwise returns the warning it needs, if any.
pub(super) fn check(file: &File, cleaning: Cleaning) -> Result<Option<Message>> {
    Batches::with(file.settings, file.data, |batches| {
        let plan = Plan::new(file, &batches.schema, cleaning, batches.survey()?.0, 0)?;
        let mut warnings = Vec::new();
        for column in plan.cut.iter().filter(|column| column.tokens().is_some()) {
            warnings.extend(in_step::out_of_step(&column.path, &lists_in_step(batches, column)?));
        }
        warnings.extend(plan.labels.map(|labels| labels.warning()));
        Ok(columnar::joined(warnings))
    })
}

/// The names of the other columns whose first lists are as long as those of `tokens`.
fn lists_in_step(batches: &Batches, tokens: &Column) -> Result<Vec<Vec<u8>>> {
    let mut names = Vec::new();
    batches.each(None, &mut |batch, _| {
        let rows = 0..batch.num_rows().min(SAMPLE_ROWS);
        let length = |row| {
            let mut len = 0;
            let Ok(()) = tokens.each::<std::convert::Infallible>(
                batch.column(tokens.root),
                row,
                &mut |_, lists, index| {
                    len += column::items(lists, index).1.len();
                    Ok(())
                },
            );
            len
        };
        let ours = Vec::from_iter(rows.clone().map(length));
        for (root, (field, lists)) in
            batches.schema.fields().iter().zip(batch.columns()).enumerate()
        {
            if column::item_of(field.data_type()).is_some() && root != tokens.root {
                let theirs =
                    Vec::from_iter(rows.clone().map(|row| column::items(lists, row).1.len()));
                names.extend(
                    in_step::run_in_step(&ours, &theirs).then(|| field.name().clone().into()),
                );
            }
        }
        Ok(rows.is_empty())
    })?;
    Ok(names)
}

pub(super) fn write(file: &File, mut edits: Edits, out: Out) -> Result<()> {
    Batches::with(file.settings, file.data, |batches| {
        let (rows, codec) = batches.survey()?;
        let mut ahead = edits.clone();
        let kept = (0..rows).filter_map(|_| ahead.next_row()).count() as i64;
        let plan = Plan::new(file, &batches.schema, edits.cleaning, rows, kept)?;
        let options = IpcWriteOptions::default().try_with_compression(codec).map_err(corrupt)?;
        let Some(footer) = batches.footer else {
            let writer = StreamWriter::try_new_with_options(out, &plan.schema, options);
            return plan.copy(batches, &mut edits, writer.map_err(failure)?);
        };
        let mut writer =
            FileWriter::try_new_with_options(out, &plan.schema, options).map_err(failure)?;
        for pair in footer.custom_metadata().into_iter().flatten() {
            writer.write_metadata(pair.key().unwrap_or_default(), pair.value().unwrap_or_default());
        }
        plan.copy(batches, &mut edits, writer)
    })
}

fn failure(error: ArrowError) -> Error {
    Error::write(match error {
        ArrowError::IoError(_, cause) => cause,
        other => io::Error::other(other),
    })
}

/// What the cleaned file has.
struct Plan<'a> {
    fields: Fields<'a>,
    schema: SchemaRef,
    /// The columns of the input that stay, and those that are cut.
    roots: Vec<usize>,
    cut: Vec<Column>,
    /// Those of the annotation. None if there is no annotation.
    keys: &'static [Key],
    labels: Option<Labels>,
}

impl<'a> Plan<'a> {
    /// For a file of which `kept` of the `rows` stay.
    fn new(
        file: &'a File,
        input: &Schema,
        cleaning: Cleaning,
        rows: i64,
        kept: i64,
    ) -> Result<Self> {
        let (fields, mut schema) = (file.fields(), input.clone());
        let mut cut = Column::of_documents(input, fields)?;
        cut.retain(|column| cleaning == Cleaning::Cut && column.values != Values::Nulls);
        for Column { path, data_type, .. } in &cut {
            match data_type {
                DataType::Dictionary(..) => {
                    return Err(cannot_cut(path, "this Arrow column's type has categories"));
                }
                DataType::FixedSizeList(..) => {
                    return Err(cannot_cut(
                        path,
                        "this Arrow column's type gives its lists a fixed length",
                    ));
                }
                _ => {}
            }
        }
        let stored =
            input.metadata.get(pandas::KEY).map_or(Some(Value::Null), |text| pandas::parse(text));
        let stored = stored.ok_or_else(|| unreadable(pandas::KEY))?;
        let mut roots = Vec::from_iter(0..input.fields.len());
        let (mut keys, mut labels, mut added) = (&[][..], None, None);
        if cleaning == Cleaning::Annotate {
            keys = Key::all(fields, !file.scheme.is_utf8());
            roots.retain(|&root| input.field(root).name() != ANNOTATION);
            // `datasets` would copy a column whose type differs from its own in any way.
            added = Some(annotation_field(keys, Field::LIST_FIELD_DEFAULT_NAME, true));
            pandas::check_annotation(&stored, "Arrow")?;
            edit(&mut schema, pandas::KEY, |text| pandas::edit(text, &pandas::annotate))?;
            edit(&mut schema, HUGGING_FACE, |text| {
                let mut stored: Value = serde_json::from_str(text).ok()?;
                annotate_features(stored.pointer_mut("/info/features"), keys);
                Some(stored.to_string())
            })?;
        } else if kept < rows && pandas::range(&stored).is_some() {
            let names = Vec::from_iter(input.fields.iter().map(|field| &field.name()[..]));
            labels = Labels::of(&stored, rows, &names);
            added =
                labels.as_ref().map(|labels| Field::new(&labels.column, DataType::Int64, false));
            edit(&mut schema, pandas::KEY, |text| {
                pandas::edit(text, &|stored| match &labels {
                    Some(labels) => labels.describe(stored),
                    None => pandas::renumber(stored, kept),
                })
            })?;
        }
        schema.fields = roots
            .iter()
            .map(|&root| input.fields[root].clone())
            .chain(added.map(Arc::new))
            .collect();
        Ok(Self { fields, schema: schema.into(), roots, cut, keys, labels })
    }

    fn copy(
        &self,
        batches: &Batches,
        edits: &mut Edits,
        mut writer: impl RecordBatchWriter,
    ) -> Result<()> {
        // Each slice of such lists would be written with the items of all.
        let is_whole = self.schema.flattened_fields().iter().any(|field| {
            matches!(field.data_type(), DataType::ListView(_) | DataType::LargeListView(_))
        });
        let mut first_row = 0;
        batches.each(None, &mut |batch, size| {
            let len = batch.num_rows();
            let step =
                if is_whole { len } else { len.div_ceil(size / SLICE_BYTES + 1).min(SLICE_ROWS) };
            for start in (0..len).step_by(step.max(1)) {
                let kept = (start..len.min(start + step))
                    .filter_map(|row| Some((row as u64, edits.next_row()?)));
                let (rows, cuts): (Vec<_>, Vec<_>) = kept.unzip();
                if !rows.is_empty() {
                    let slice =
                        self.slice(batch, &rows.into(), &cuts, first_row).map_err(corrupt)?;
                    writer.write(&slice).map_err(failure)?;
                }
            }
            first_row += len as i64;
            Ok(true)
        })?;
        writer.close().map_err(failure)
    }

    /// These `rows` of a batch, which have these `cuts`. So many rows precede the batch.
    fn slice(
        &self,
        batch: &RecordBatch,
        rows: &UInt64Array,
        cuts: &[RowCuts],
        first_row: i64,
    ) -> Result<RecordBatch, ArrowError> {
        let mut arrays = Vec::new();
        for &root in &self.roots {
            let mut own = self.cut.iter().filter(|column| column.root == root);
            arrays.push(own.try_fold(keep(batch.column(root), rows)?, |array, column| {
                cut(column, &array, cuts)
            })?);
        }
        if let Some(labels) = &self.labels {
            let labels = rows.values().iter().map(|&row| labels.of_row(first_row + row as i64));
            arrays.push(Arc::new(Int64Array::from_iter_values(labels)));
        }
        if !self.keys.is_empty() {
            arrays.push(self.annotation(cuts)?);
        }
        RecordBatch::try_new(self.schema.clone(), arrays)
    }

    fn annotation(&self, rows: &[RowCuts]) -> Result<ArrayRef, ArrowError> {
        let member = |&key: &Key| {
            let numbers = rows.iter().flat_map(|row| row.cuts).filter_map(|cut| key.number(cut));
            let names = rows.iter().flat_map(|row| row.names(self.fields));
            let array: ArrayRef = match key {
                Key::Field => Arc::new(StringArray::from_iter_values(Vec::from_iter(names))),
                _ => Arc::new(Int64Array::from_iter_values(numbers.map(|number| number as i64))),
            };
            (Arc::new(Field::new(key.name(), array.data_type().clone(), true)), array)
        };
        let items = StructArray::from(Vec::from_iter(self.keys.iter().map(member)));
        let item = Field::new_list_field(items.data_type().clone(), true);
        let offsets = OffsetBuffer::from_lengths(rows.iter().map(|row| row.cuts.len()));
        Ok(Arc::new(ListArray::try_new(item.into(), offsets, Arc::new(items), None)?))
    }
}

/// Changes the metadata under `key`, if there is any. `change` gives `None` if it cannot be read.
fn edit(schema: &mut Schema, key: &str, change: impl FnOnce(&str) -> Option<String>) -> Result<()> {
    if let Some(text) = schema.metadata.remove(key) {
        schema.metadata.insert(key, change(&text).ok_or_else(|| unreadable(key))?);
    }
    Ok(())
}

fn unreadable(key: &str) -> Error {
    let message = format!(
        "cannot read the Arrow metadata \"{key}\", which cleaning could make false; \
         write the file again without it"
    );
    Error::new(ErrorKind::Malformed, message)
}
