//! Turns the rows of Arrow data into documents.

use arrow_array::Array;
use arrow_schema::SchemaRef;
use lcs_store::Result;

use super::batches::{self, Batches};
use super::column::{self, Column, Values};
use crate::columnar::{self, NullToken};
use crate::rows::{Place, Row, Stop};
use crate::syntax::{File, Holds, Peek, Sample};
use crate::{Documents, Format, archive};

/// The schema, if the file seems to be Arrow data or is said to be.
pub(super) fn schema(sample: &Sample) -> Option<SchemaRef> {
    let seems = sample.profile.container.and_then(|container| container.format);
    let may_be = seems == Some(Format::Arrow) || sample.asked == Format::Arrow;
    may_be.then(|| batches::schema(sample.bytes).ok())?
}

pub(super) fn holds(peek: &Peek) -> Result<Holds> {
    let columns = Column::of_documents(&*batches::schema(peek.data.bytes())?, peek.fields)?;
    let typed = columns.iter().filter(|column| column.values != Values::Nulls);
    columnar::holds(typed.map(|column| (&column.path[..], column.tokens())))
}

pub(super) fn read(file: &File, out: &mut Documents) -> Result<()> {
    out.has_separators = false;
    let (before, mut number) = (out.size(), 0);
    Batches::with(file.settings, file.data, |batches| {
        let columns = Column::of_documents(&batches.schema, file.fields())?;
        let ids = Column::of_ids(&batches.schema, file.fields())?;
        let mut roots = Vec::from_iter(columns.iter().chain(&ids).map(|column| column.root));
        roots.sort_unstable();
        roots.dedup();
        batches.each(Some(&roots), &mut |batch, _| {
            let root =
                |column: &Column| batch.column(roots.partition_point(|&root| root < column.root));
            for index in 0..batch.num_rows() {
                let fill = |row: &mut Row| {
                    columns
                        .iter()
                        .try_for_each(|column| add_pieces(column, root(column), index, row))?;
                    Ok(ids.iter().try_for_each(|ids| add_id(ids, root(ids), index, row))?)
                };
                out.add_row(Place::Row(number), fill, NullToken::explain)?;
                // Dictionaries, views and nulls can expand as an archive does.
                archive::check_size(file.settings, file.data.len(), out.size() - before)?;
                number += 1;
            }
            Ok(true)
        })
    })
}

fn add_pieces(
    column: &Column,
    root: &dyn Array,
    index: usize,
    row: &mut Row,
) -> Result<(), Stop<NullToken>> {
    column.each(root, index, &mut |piece, array, index| {
        if column.tokens().is_some() {
            let (tokens, range) = column::items(array, index);
            column::integers(tokens, range, |id| row.token(id.ok_or(Stop::own(NullToken))?))?;
        } else {
            row.text(column::text(array, index).unwrap_or_default())?;
        }
        Ok(row.end_piece(piece)?)
    })
}

fn add_id(ids: &Column, root: &dyn Array, index: usize, row: &mut Row) -> Result<()> {
    ids.each(root, index, &mut |_, array, index| match column::text(array, index) {
        Some(id) => row.id(id, false),
        None => column::integers(array, index..index + 1, |id| {
            id.map_or(Ok(()), |id| row.id(id.to_string().as_bytes(), true))
        }),
    })
}
