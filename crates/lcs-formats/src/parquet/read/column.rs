//! Finds the column that a field names, and what it holds.

use lcs_store::{Error, ErrorKind, Result, escape, message};
use parquet::basic::{ConvertedType, LogicalType, Type};
use parquet::schema::types::ColumnDescriptor;

use super::leaf::Leaf;
use super::table::Table;
use crate::fields::Fields;
use crate::scheme::Integer;

pub(crate) struct Column {
    pub(crate) index: usize,
    pub(crate) physical: Type,
    /// The type of its values, unless they are strings.
    pub(crate) integer: Option<Integer>,
    pub(crate) is_list: bool,
}

impl Column {
    /// The column of strings or of integer lists that holds the documents.
    pub(crate) fn of_documents(table: &Table, fields: Fields) -> Result<Self> {
        Self::find(table, fields, fields.text, "strings nor lists of integers", |leaf, integer| {
            let holds_only_nulls = leaf.logical_type_ref() == Some(&LogicalType::Unknown);
            leaf.max_rep_level() == i16::from(integer.is_some() && !holds_only_nulls)
        })
    }

    /// The column of strings or integers with this `name`.
    pub(super) fn of_ids(table: &Table, fields: Fields, name: &str) -> Result<Self> {
        Self::find(table, fields, name, "strings nor integers", |leaf, _| leaf.max_rep_level() == 0)
    }

    fn find(
        table: &Table,
        fields: Fields,
        name: &str,
        expected: &str,
        suits: fn(&ColumnDescriptor, Option<Integer>) -> bool,
    ) -> Result<Self> {
        let leaves = table.metadata().file_metadata().schema_descr().columns();
        let places = Leaf::all(table);
        let names = || places.iter().map(|leaf| leaf.name().into_bytes());
        let present = || names().take(Fields::MOST_NAMED + 1).collect::<Vec<_>>();
        let named = |name_of: fn(&_) -> String| places.iter().find(|&leaf| name_of(leaf) == name);
        let Some(&Leaf { index, .. }) = named(Leaf::alias).or_else(|| named(Leaf::name)) else {
            let (cause, advice) = fields.missing(name, &present());
            return Err(Error::new(ErrorKind::Malformed, message!("{cause}; {}", advice)));
        };
        let (leaf, physical) = (&leaves[index], leaves[index].physical_type());
        let integer = integer_of(leaf);
        if (integer.is_some() || physical == Type::BYTE_ARRAY) && suits(leaf, integer) {
            return Ok(Self { index, physical, integer, is_list: leaf.max_rep_level() > 0 });
        }
        let (name, present) = (escape(name.as_bytes()), Fields::list(&present()));
        let message =
            format!("the field \"{name}\" holds neither {expected}; the fields are {present}");
        Err(Error::new(ErrorKind::Malformed, message))
    }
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
