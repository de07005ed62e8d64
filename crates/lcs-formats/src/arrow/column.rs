//! Finds the values that the fields name, in a schema and then in each row.

use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::{Array, downcast_dictionary_array};
use arrow_schema::{DataType, Field, Schema};
use lcs_store::Result;

use crate::columnar::unsuitable;
use crate::fields::{EACH, Fields, PieceId};
use crate::rows::Complaint;
use crate::scheme::Integer;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    /// To this field of a struct.
    Child(usize),
    /// To each item of a list.
    Each,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    Text,
    Tokens(Integer),
    Integers,
    Nulls,
    Other,
}

/// What lies at the end of a path. A list of integers counts as one value.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) path: String,
    /// Its place in the schema, and the way down from there.
    pub(super) root: usize,
    pub(super) steps: Vec<Step>,
    pub(super) data_type: DataType,
    pub(super) values: Values,
    /// The place of its path among the fields.
    field: usize,
}

fn integer_of(data_type: &DataType) -> Option<Integer> {
    let width = data_type.primitive_width().filter(|_| data_type.is_integer())?;
    Some(Integer { width, is_signed: data_type.is_signed_integer() })
}

pub(super) fn item_of(data_type: &DataType) -> Option<&Field> {
    match data_type {
        DataType::List(item) | DataType::LargeList(item) | DataType::FixedSizeList(item, _) => {
            Some(item)
        }
        _ => None,
    }
}

fn values_of(data_type: &DataType) -> Values {
    use DataType::*;
    match data_type {
        Utf8 | LargeUtf8 | Utf8View | Binary | LargeBinary | BinaryView => Values::Text,
        Dictionary(_, values) if values_of(values) == Values::Text => Values::Text,
        Null => Values::Nulls,
        _ if data_type.is_integer() => Values::Integers,
        _ => item_of(data_type)
            .and_then(|item| integer_of(item.data_type()))
            .map_or(Values::Other, Values::Tokens),
    }
}

fn all(schema: &Schema) -> Vec<Column> {
    fn descend(
        data_type: &DataType,
        root: usize,
        path: String,
        steps: Vec<Step>,
        all: &mut Vec<Column>,
    ) {
        let further = |step| [&steps[..], &[step]].concat();
        match (data_type, item_of(data_type), values_of(data_type)) {
            (DataType::Struct(fields), ..) => {
                for (index, field) in fields.iter().enumerate() {
                    let path = format!("{path}.{}", field.name());
                    descend(field.data_type(), root, path, further(Step::Child(index)), all);
                }
            }
            (_, Some(item), Values::Other) => {
                descend(item.data_type(), root, path + EACH, further(Step::Each), all)
            }
            (.., values) => all.push(Column {
                path,
                root,
                steps,
                data_type: data_type.clone(),
                values,
                field: 0,
            }),
        }
    }
    let mut all = Vec::new();
    for (root, field) in schema.fields().iter().enumerate() {
        descend(field.data_type(), root, field.name().clone(), Vec::new(), &mut all);
    }
    all
}

pub(super) fn present(schema: &Schema) -> Vec<Vec<u8>> {
    all(schema).into_iter().take(Fields::MOST_NAMED + 1).map(|column| column.path.into()).collect()
}

pub(super) fn has_any(schema: &Schema, fields: Fields) -> bool {
    all(schema).iter().any(|column| fields.paths().any(|path| column.goes_by(path)))
}

impl Column {
    fn goes_by(&self, path: &str) -> bool {
        self.path == path || self.tokens().is_some() && path.strip_suffix(EACH) == Some(&self.path)
    }

    pub(super) fn tokens(&self) -> Option<Integer> {
        if let Values::Tokens(integer) = self.values { Some(integer) } else { None }
    }

    /// Those that hold the documents. There is at least one.
    pub(super) fn of_documents(schema: &Schema, fields: Fields) -> Result<Vec<Self>> {
        let (mut all, mut columns) = (all(schema), Vec::new());
        for (field, path) in fields.paths().enumerate() {
            let Some(found) = all.iter().position(|column| column.goes_by(path)) else { continue };
            if matches!(all[found].values, Values::Integers | Values::Other) {
                return Err(unsuitable(path, "strings nor lists of integers", &present(schema)));
            }
            columns.push(Self { field, ..all.remove(found) });
        }
        if columns.is_empty() {
            return Err(Complaint::from(fields.missing(&present(schema))).into());
        }
        Ok(columns)
    }

    /// The one that names the rows.
    pub(super) fn of_ids(schema: &Schema, fields: Fields) -> Result<Option<Self>> {
        let Some(path) = fields.id else { return Ok(None) };
        match all(schema).into_iter().find(|column| column.path == path) {
            None => Err(Complaint::from(fields.missing_id(&present(schema))).into()),
            Some(ids @ Self { values: Values::Text | Values::Integers | Values::Nulls, .. })
                if !ids.steps.contains(&Step::Each) =>
            {
                Ok(Some(ids))
            }
            Some(_) => Err(unsuitable(path, "strings nor integers", &present(schema))),
        }
    }

    /// Visits each value in a `row` of its `root` that is not null, as an array and an index there.
    pub(super) fn each<E>(&self, root: &dyn Array, row: usize, visit: Visit<E>) -> Result<(), E> {
        if self.values == Values::Nulls {
            return Ok(());
        }
        walk(root, row, &self.steps, (PieceId::first_of(self.field), 0), visit)
    }
}

pub(super) type Visit<'a, E> = &'a mut dyn FnMut(PieceId, &dyn Array, usize) -> Result<(), E>;

/// `depth` lists lie above `array`.
fn walk<E>(
    array: &dyn Array,
    index: usize,
    steps: &[Step],
    (mut piece, depth): (PieceId, usize),
    visit: Visit<E>,
) -> Result<(), E> {
    match steps {
        _ if array.is_null(index) => Ok(()),
        [] => visit(piece, array, index),
        [Step::Child(child), steps @ ..] => {
            walk(array.as_struct().column(*child), index, steps, (piece, depth), visit)
        }
        [Step::Each, steps @ ..] => {
            let (values, range) = items(array, index);
            range.enumerate().try_for_each(|(item, index)| {
                piece.items[depth] = item as u32;
                walk(values, index, steps, (piece, depth + 1), visit)
            })
        }
    }
}

/// The items of all `lists`, and which of them are those of the one at `index`.
pub(super) fn items(lists: &dyn Array, index: usize) -> (&dyn Array, Range<usize>) {
    if let Some(lists) = lists.as_list_opt::<i32>() {
        (lists.values(), lists.offsets()[index] as usize..lists.offsets()[index + 1] as usize)
    } else if let Some(lists) = lists.as_list_opt::<i64>() {
        (lists.values(), lists.offsets()[index] as usize..lists.offsets()[index + 1] as usize)
    } else {
        let lists = lists.as_fixed_size_list();
        let len = lists.value_length() as usize;
        (lists.values(), index * len..(index + 1) * len)
    }
}

/// The string at `index`, unless it is null or something else.
pub(super) fn text(array: &dyn Array, index: usize) -> Option<&[u8]> {
    Some(match array.data_type() {
        _ if array.is_null(index) => return None,
        DataType::Utf8 => array.as_string::<i32>().value(index).as_bytes(),
        DataType::LargeUtf8 => array.as_string::<i64>().value(index).as_bytes(),
        DataType::Utf8View => array.as_string_view().value(index).as_bytes(),
        DataType::Binary => array.as_binary::<i32>().value(index),
        DataType::LargeBinary => array.as_binary::<i64>().value(index),
        DataType::BinaryView => array.as_binary_view().value(index),
        _ => downcast_dictionary_array! {
            array => text(array.values(), array.key(index)?)?,
            _ => return None,
        },
    })
}

/// Visits each integer in `range`, or `None` for a null.
pub(super) fn integers<E>(
    array: &dyn Array,
    mut range: Range<usize>,
    mut visit: impl FnMut(Option<i128>) -> Result<(), E>,
) -> Result<(), E> {
    arrow_array::downcast_integer_array! {
        array => range.try_for_each(|at| visit(array.is_valid(at).then(|| array.value(at).into()))),
        _ => Ok(()),
    }
}
