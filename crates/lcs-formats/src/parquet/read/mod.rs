//! Turns the rows of a Parquet file into documents.

mod column;
mod dictionary;
mod leaf;
mod limits;
mod table;

use lcs_store::{Error, ErrorKind, Result, Store};
use parquet::basic::Type;
use parquet::data_type::{ByteArrayType, Int32Type, Int64Type};

use crate::fields::Fields;
use crate::scheme::Integer;
use crate::text::is_utf8;
use crate::{Documents, Settings, archive};

pub(super) use self::column::Column;
pub(super) use self::table::Table;
pub(super) use self::{leaf::Leaf, table::Cell};

/// The type of the tokens in the field, or `None` if it holds text.
pub(crate) fn token_type(file: &Store, fields: Fields) -> Result<Option<Integer>> {
    let column = Table::with(file, |table| Column::of_documents(table, fields))?;
    Ok(column.integer.filter(|_| column.is_list))
}

pub(crate) fn read(
    settings: &Settings,
    file: &Store,
    fields: Fields,
    builder: &mut Documents,
) -> Result<()> {
    builder.has_separators = false;
    let (wanted, before) = (builder.scheme.integer(), builder.size());
    // A dictionary or a run of nulls can expand as an archive does.
    let check_size =
        |builder: &Documents| archive::check_size(settings, file.len(), builder.size() - before);
    Table::with(file, |table| {
        let (column, mut row) = (Column::of_documents(table, fields)?, 0);
        each_value(table, &column, |value| {
            row += 1;
            let fault =
                |cause| Err(Error::new(ErrorKind::Malformed, format!("row {row}: {cause}")));
            match value {
                Value::Text(text) if !is_utf8(text) => return fault("invalid UTF-8"),
                Value::Text(text) => builder.content.extend(text)?,
                Value::Integers(_, true) => return fault("a null among the tokens"),
                Value::Integers(ids, false) => {
                    for id in ids {
                        if wanted.is_signed && i64::try_from(id).is_err() {
                            return Err(Error::new(ErrorKind::Limit, Integer::CLASH));
                        }
                        builder.content.extend(&id.to_le_bytes()[..wanted.width])?;
                    }
                }
            }
            builder.end_document(b'\n')?;
            check_size(builder)
        })?;
        let Some(name) = fields.id else { return Ok(()) };
        each_value(table, &Column::of_ids(table, fields, name)?, |value| {
            match value {
                Value::Text(id) => builder.row_id(false, |ids| ids.extend(id))?,
                Value::Integers(id, _) => {
                    let id = id.next().map(|id| id.to_string());
                    builder.row_id(id.is_some(), |ids| {
                        ids.extend(id.unwrap_or_default().as_bytes())
                    })?;
                }
            }
            check_size(builder)
        })
    })
}

/// What a row has in a column. A null is empty.
enum Value<'a> {
    Text(&'a [u8]),
    /// The integers, and whether a null lies among them.
    Integers(&'a mut dyn Iterator<Item = i128>, bool),
}

fn each_value(
    table: &Table,
    column: &Column,
    mut visit: impl FnMut(Value) -> Result<()>,
) -> Result<()> {
    let leaf = table.metadata().file_metadata().schema_descr().column(column.index);
    let null_items = leaf.repeated_ancestor_def_level()..leaf.max_def_level();
    let has_null =
        |levels: &[i16]| column.is_list && levels.iter().any(|level| null_items.contains(level));
    let is_signed = column.integer.is_some_and(|integer| integer.is_signed);
    for place in (0..table.metadata().num_row_groups()).map(|group| [group, column.index]) {
        match column.physical {
            Type::INT32 => table.each_cell::<Int32Type>(place, |cell| {
                let widen = |&id: &i32| if is_signed { id.into() } else { (id as u32).into() };
                visit(Value::Integers(
                    &mut cell.values.iter().map(widen),
                    has_null(&cell.definitions),
                ))
            }),
            Type::INT64 => table.each_cell::<Int64Type>(place, |cell| {
                let widen = |&id: &i64| if is_signed { id.into() } else { (id as u64).into() };
                visit(Value::Integers(
                    &mut cell.values.iter().map(widen),
                    has_null(&cell.definitions),
                ))
            }),
            _ => table.each_cell::<ByteArrayType>(place, |cell| {
                visit(Value::Text(cell.values.first().map_or(&[], |text| text.data())))
            }),
        }?;
    }
    Ok(())
}
