//! Finds the columns that the fields name, and the pieces within a row of one.

use std::ops::Range;

use lcs_store::{Error, Result};
use parquet::basic::{ConvertedType, LogicalType, Type};
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use super::leaf::Leaf;
use super::table::Table;
use crate::columnar;
use crate::fields::{EACH, Fields, PieceId};
use crate::rows::Complaint;
use crate::scheme::Integer;

pub(crate) struct Column<'a> {
    pub(crate) index: usize,
    pub(crate) leaf: ColumnDescPtr,
    /// The path that names it, and the place of that among the fields.
    pub(crate) path: &'a str,
    field: usize,
    /// The type of its values, unless they are strings.
    pub(crate) integer: Option<Integer>,
    /// Whether its innermost list is tokens.
    pub(crate) is_list: bool,
}

/// The entries of a cell that belong to one piece. An entry is a value, a null or an empty list.
pub(crate) struct Entries {
    pub(crate) piece: PieceId,
    pub(crate) levels: Range<usize>,
    pub(crate) values: Range<usize>,
}

impl<'a> Column<'a> {
    /// The columns of strings or of integer lists that hold the documents. There is at least one.
    pub(crate) fn of_documents(table: &Table, fields: Fields<'a>) -> Result<Vec<Self>> {
        let (leaves, mut columns) = (Leaf::all(table), Vec::<Self>::new());
        for (field, path) in fields.paths().enumerate() {
            let Some(mut column) = Self::find(table, &leaves, path, field) else { continue };
            let lists = usize::try_from(column.leaf.max_rep_level()).unwrap_or_default();
            // A name may itself have brackets, and so reach into fewer lists than it seems to.
            let reached =
                if leaves[column.index].name() == path { 0 } else { path.matches(EACH).count() };
            column.is_list = column.integer.is_some() && lists > reached;
            let has_value_type = column.is_list || column.is_text() || column.holds_only_nulls();
            if !has_value_type || lists != reached + usize::from(column.is_list) {
                return Err(unsuitable(table, path, "strings nor lists of integers"));
            }
            if columns.iter().all(|other| other.index != column.index) {
                columns.push(column);
            }
        }
        if columns.is_empty() {
            return Err(Complaint::from(fields.missing(&present(table))).into());
        }
        Ok(columns)
    }

    /// The column of strings or integers that names the rows.
    pub(super) fn of_ids(table: &Table, fields: Fields<'a>) -> Result<Option<Self>> {
        let Some(path) = fields.id else { return Ok(None) };
        match Self::find(table, &Leaf::all(table), path, 0) {
            None => Err(Complaint::from(fields.missing_id(&present(table))).into()),
            Some(ids)
                if ids.leaf.max_rep_level() == 0 && (ids.integer.is_some() || ids.is_text()) =>
            {
                Ok(Some(ids))
            }
            Some(_) => Err(unsuitable(table, path, "strings nor integers")),
        }
    }

    fn find(table: &Table, leaves: &[Leaf], path: &'a str, field: usize) -> Option<Self> {
        let named = |is_named: &dyn Fn(&Leaf) -> bool| leaves.iter().position(is_named);
        let index = named(&|leaf| leaf.alias() == path)
            .or_else(|| named(&|leaf| leaf.name() == path))
            .or_else(|| {
                named(&|leaf| {
                    leaf.path().strip_prefix(path).is_some_and(|rest| ["", EACH].contains(&rest))
                })
            })?;
        let leaf = table.metadata().file_metadata().schema_descr().column(index);
        Some(Self { index, integer: integer_of(&leaf), leaf, path, field, is_list: false })
    }

    pub(crate) fn is_text(&self) -> bool {
        self.leaf.physical_type() == Type::BYTE_ARRAY
    }

    pub(crate) fn holds_only_nulls(&self) -> bool {
        self.leaf.logical_type_ref() == Some(&LogicalType::Unknown)
    }

    /// Divides the cell that has these levels.
    pub(crate) fn pieces(
        &self,
        definitions: &[i16],
        repetitions: &[i16],
    ) -> impl Iterator<Item = Entries> {
        // An entry's repetition level tells which list gets a new item there, from 1 for the outermost.
        let lists = self.leaf.max_rep_level() - i16::from(self.is_list);
        let (len, defined) = (definitions.len().max(1), self.leaf.max_def_level());
        let (mut piece, mut start, mut first_value) = (PieceId::first_of(self.field), 0, 0);
        std::iter::from_fn(move || {
            if start == len {
                return None;
            }
            if let Some(&level @ 1..) = repetitions.get(start) {
                let items = piece.items.get_mut(level as usize - 1..)?;
                let (item, inner) = items.split_first_mut()?;
                *item += 1;
                inner.fill(0);
            }
            let end = (start + 1..len).find(|&at| repetitions[at] <= lists).unwrap_or(len);
            let is_value = |&at: &usize| definitions.get(at).is_none_or(|&level| level == defined);
            let values = first_value..first_value + (start..end).filter(is_value).count();
            let levels = start..end;
            (start, first_value) = (end, values.end);
            Some(Entries { piece, levels, values })
        })
    }
}

fn present(table: &Table) -> Vec<Vec<u8>> {
    let columns = table.metadata().file_metadata().schema_descr().columns();
    let name = |leaf: &Leaf| match columns[leaf.index].physical_type() {
        Type::BYTE_ARRAY => leaf.path(),
        // Integers in the structs of a list are tokens only under their plain name.
        _ if !leaf.path().ends_with(EACH) => leaf.name(),
        _ => leaf.path().trim_end_matches(EACH).to_owned(),
    };
    Leaf::all(table)
        .iter()
        .take(Fields::MOST_NAMED + 1)
        .map(|leaf| name(leaf).into_bytes())
        .collect()
}

fn unsuitable(table: &Table, path: &str, expected: &str) -> Error {
    columnar::unsuitable(path, expected, &present(table))
}

fn integer_of(leaf: &ColumnDescriptor) -> Option<Integer> {
    let (width, is_signed) = match (leaf.physical_type(), leaf.converted_type()) {
        (Type::INT32, ConvertedType::UINT_8) => (1, false),
        (Type::INT32, ConvertedType::INT_8) => (1, true),
        (Type::INT32, ConvertedType::UINT_16) => (2, false),
        (Type::INT32, ConvertedType::INT_16) => (2, true),
        (Type::INT32, converted) => (4, converted != ConvertedType::UINT_32),
        (Type::INT64, converted) => (8, converted != ConvertedType::UINT_64),
        _ => return None,
    };
    Some(Integer { width, is_signed })
}
