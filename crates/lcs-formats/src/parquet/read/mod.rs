//! Turns the rows of a Parquet file into documents.

mod column;
mod dictionary;
mod leaf;
mod limits;
mod table;

use lcs_store::{Result, Store};
use parquet::basic::Type;
use parquet::data_type::{ByteArrayType, Int32Type, Int64Type};

use self::table::Cursor;
use crate::columnar::{self, NullToken};
use crate::fields::Fields;
use crate::rows::{Place, Row, Stop};
use crate::syntax::Holds;
use crate::{Documents, Settings, archive};

pub(super) use self::column::Column;
pub(super) use self::table::Table;
pub(super) use self::{leaf::Leaf, table::Cell};

pub(crate) fn holds(file: &Store, fields: Fields) -> Result<Holds> {
    let columns = Table::with(file, |table| Column::of_documents(table, fields))?;
    let typed = columns.iter().filter(|column| column.is_list || column.is_text());
    columnar::holds(typed.map(|column| (column.path, column.integer)))
}

pub(crate) fn read(
    settings: &Settings,
    file: &Store,
    fields: Fields,
    out: &mut Documents,
) -> Result<()> {
    out.has_separators = false;
    let before = out.size();
    Table::with(file, |table| {
        let (columns, ids) = (Column::of_documents(table, fields)?, Column::of_ids(table, fields)?);
        let mut index = 0;
        for (group, metadata) in table.metadata().row_groups().iter().enumerate() {
            let open = |column| Values::new(table, group, column);
            let mut documents = columns.iter().map(open).collect::<Result<Vec<_>>>()?;
            let mut ids = ids.as_ref().map(open).transpose()?;
            for _ in 0..metadata.num_rows() {
                documents.iter_mut().chain(&mut ids).try_for_each(Values::advance)?;
                let fill = |row: &mut Row| {
                    documents.iter().try_for_each(|values| values.add_pieces(row))?;
                    Ok(ids.iter().try_for_each(|values| values.add_id(row))?)
                };
                out.add_row(Place::Row(index), fill, NullToken::explain)?;
                // A dictionary or a run of nulls can expand as an archive does.
                archive::check_size(settings, file.len(), out.size() - before)?;
                index += 1;
            }
        }
        Ok(())
    })
}

/// What a column has in the current row.
struct Values<'a> {
    column: &'a Column<'a>,
    cursor: Typed,
}

enum Typed {
    Text(Cursor<ByteArrayType>),
    Narrow(Cursor<Int32Type>),
    Wide(Cursor<Int64Type>),
}

impl<'a> Values<'a> {
    fn new(table: &Table, group: usize, column: &'a Column) -> Result<Self> {
        let place = [group, column.index];
        let cursor = match column.leaf.physical_type() {
            Type::INT32 => Typed::Narrow(table.cursor(place)?),
            Type::INT64 => Typed::Wide(table.cursor(place)?),
            _ => Typed::Text(table.cursor(place)?),
        };
        Ok(Self { column, cursor })
    }

    fn advance(&mut self) -> Result<()> {
        match &mut self.cursor {
            Typed::Text(cursor) => cursor.advance(),
            Typed::Narrow(cursor) => cursor.advance(),
            Typed::Wide(cursor) => cursor.advance(),
        }
    }

    /// The levels of definition and of repetition.
    fn levels(&self) -> [&[i16]; 2] {
        match &self.cursor {
            Typed::Text(Cursor { cell, .. }) => [&cell.definitions, &cell.repetitions],
            Typed::Narrow(Cursor { cell, .. }) => [&cell.definitions, &cell.repetitions],
            Typed::Wide(Cursor { cell, .. }) => [&cell.definitions, &cell.repetitions],
        }
    }

    fn text(&self, index: usize) -> Option<&[u8]> {
        let Typed::Text(cursor) = &self.cursor else { return None };
        Some(cursor.cell.values.get(index)?.data())
    }

    fn integer(&self, index: usize) -> Option<i128> {
        Some(match (&self.cursor, self.column.integer?.is_signed) {
            (Typed::Narrow(cursor), true) => (*cursor.cell.values.get(index)?).into(),
            (Typed::Narrow(cursor), false) => cursor.cell.values.get(index)?.cast_unsigned().into(),
            (Typed::Wide(cursor), true) => (*cursor.cell.values.get(index)?).into(),
            (Typed::Wide(cursor), false) => cursor.cell.values.get(index)?.cast_unsigned().into(),
            (Typed::Text(_), _) => return None,
        })
    }

    fn add_pieces(&self, row: &mut Row) -> Result<(), Stop<NullToken>> {
        let ([definitions, repetitions], leaf) = (self.levels(), &self.column.leaf);
        let null_items = leaf.repeated_ancestor_def_level()..leaf.max_def_level();
        for entries in self.column.pieces(definitions, repetitions) {
            if self.column.is_list
                && definitions[entries.levels].iter().any(|level| null_items.contains(level))
            {
                return Err(Stop::own(NullToken));
            }
            for index in entries.values.clone() {
                match self.integer(index) {
                    Some(id) => row.token(id)?,
                    None => row.text(self.text(index).unwrap_or_default())?,
                }
            }
            if !entries.values.is_empty() {
                row.end_piece(entries.piece)?;
            }
        }
        Ok(())
    }

    fn add_id(&self, row: &mut Row) -> Result<()> {
        match self.integer(0) {
            Some(id) => row.id(id.to_string().as_bytes(), true),
            None => row.id(self.text(0).unwrap_or_default(), false),
        }
    }
}
