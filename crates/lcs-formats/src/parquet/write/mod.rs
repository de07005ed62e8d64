//! Cleans Parquet, one column of one row group at a time, under the same schema.

mod arrow;
mod categories;
mod check;
mod columns;
mod metadata;
mod properties;

use std::io::{self, Write};

use lcs_store::{Error, Result, Store};
use parquet::basic::{Repetition, Type as Physical};
use parquet::errors::ParquetError;
use parquet::file::properties::WriterPropertiesPtr;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use parquet::schema::types::{Type, TypePtr};

use self::arrow::Promise;
use self::columns::{Group, Treatment};
use self::metadata::Metadata;
use crate::columnar::pandas::Labels;
use crate::edits::{ANNOTATION, Cleaning, Edits, Key};
use crate::fields::Fields;
use crate::parquet::read::{Column, Table};

pub(super) use self::check::check;

pub(super) fn write(
    file: &Store,
    fields: Fields,
    mut edits: Edits,
    out: &mut (dyn Write + Send),
) -> Result<()> {
    Table::with(file, |table| {
        let (input, documents) = (table.metadata(), Column::of_documents(table, fields)?);
        let (footer, keys) =
            (input.file_metadata(), annotation_keys(edits.cleaning, fields, &documents));
        let cut = if edits.cleaning == Cleaning::Cut { &documents[..] } else { &[] };
        let rows = input.row_groups().iter().map(|group| group.num_rows()).sum();
        let (kept, mut metadata) = (count_kept(&mut edits.clone(), rows), Metadata::of(footer));
        let promises = metadata.promises();
        let treatment =
            |leaf| match (documents.iter().find(|column| column.index == leaf), promises[leaf]) {
                (Some(column), _) if !cut.is_empty() => Treatment::Cut(column),
                // The text of dropped documents is not kept for the sake of a mere encoding.
                (Some(_), Promise::Dictionary) if kept < rows => Treatment::Copy,
                (_, Promise::Dictionary | Promise::Categories) => Treatment::CopyWithDictionary,
                (_, Promise::Nothing | Promise::Length) => Treatment::Copy,
            };
        let labels = if kept < rows { metadata.drop_rows(kept)? } else { None };
        let mut leaves = Vec::from_iter(0..footer.schema_descr().num_columns());
        if !keys.is_empty() {
            metadata.annotate(keys)?;
            leaves.retain(|&leaf| footer.schema_descr().get_column_root(leaf).name() != ANNOTATION);
        }
        let properties: WriterPropertiesPtr = properties::like(input, &documents)
            .set_sorting_columns(properties::sorting(input, &leaves, cut))
            .set_key_value_metadata(Some(metadata.pairs).filter(|pairs| !pairs.is_empty()))
            .build()
            .into();
        let schema = schema(footer.schema_descr().root_schema_ptr(), keys, labels.as_ref());
        let mut writer = schema
            .and_then(|schema| SerializedFileWriter::new(out, schema, properties.clone()))
            .map_err(failure)?;
        let mut first_row = 0;
        for (index, rows) in input.row_groups().iter().map(|group| group.num_rows()).enumerate() {
            let first = edits.clone();
            if count_kept(&mut edits, rows) > 0 {
                let out = writer.next_row_group().map_err(failure)?;
                let mut group = Group { table, index, edits: first, properties: &properties, out };
                leaves.iter().try_for_each(|&leaf| group.copy(leaf, treatment(leaf)))?;
                keys.iter().try_for_each(|&key| group.annotate(key, fields))?;
                labels.iter().try_for_each(|labels| group.label(labels, first_row))?;
                group.out.close().map_err(failure)?;
            }
            first_row += rows;
        }
        writer.close().map(drop).map_err(failure)
    })
}

/// How many of the next `rows` rows stay.
fn count_kept(edits: &mut Edits, rows: i64) -> i64 {
    (0..rows).filter_map(|_| edits.next_document()).count() as i64
}

/// The keys in each item of the annotation. None if there is no annotation.
fn annotation_keys(cleaning: Cleaning, fields: Fields, documents: &[Column]) -> &'static [Key] {
    match cleaning {
        Cleaning::Annotate => Key::all(fields, documents.iter().any(|column| column.is_list)),
        _ => &[],
    }
}

/// `root`, with a last field for the `labels` or for an annotation with these `keys`, if there are
/// any. An earlier annotation is replaced.
fn schema(root: TypePtr, keys: &[Key], labels: Option<&Labels>) -> Result<TypePtr, ParquetError> {
    let added = match labels {
        Some(labels) => Type::primitive_type_builder(&labels.column, Physical::INT64)
            .with_repetition(Repetition::REQUIRED)
            .build()?
            .into(),
        None if keys.is_empty() => return Ok(root),
        None => {
            let member = |&key: &Key| match key {
                Key::Field => format!("required binary {} (STRING); ", key.name()),
                _ => format!("required int64 {}; ", key.name()),
            };
            let members: String = keys.iter().map(member).collect();
            let message = parse_message_type(&format!(
                "message m {{ required group {ANNOTATION} (LIST) {{ repeated group list {{ required group element {{ {members}}} }} }} }}"
            ))?;
            message.get_fields()[0].clone()
        }
    };
    let others = root.get_fields().iter().filter(|field| field.name() != added.name());
    let fields = others.chain([&added]).cloned().collect();
    Type::group_type_builder(root.name()).with_fields(fields).build().map(Into::into)
}

fn failure(error: ParquetError) -> Error {
    Error::write(match error {
        ParquetError::External(cause) => io::Error::other(cause),
        other => io::Error::other(other),
    })
}
