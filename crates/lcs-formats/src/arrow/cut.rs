//! Makes new arrays without what is cut or dropped.

use std::borrow::Cow;
use std::convert::Infallible;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{
    Array, ArrayRef, BinaryArray, BinaryViewArray, GenericListArray, LargeBinaryArray,
    LargeStringArray, OffsetSizeTrait, StringArray, StringViewArray, UInt64Array, make_array,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{ArrowError, DataType};
use arrow_select::take::take;

use super::column::{self, Column, Step};
use crate::edits::{RowCuts, Stretches};

type Made = Result<ArrayRef, ArrowError>;

/// The stretches of each value of an array.
type Marks<'a> = &'a dyn Fn(usize) -> Stretches<'a>;

/// `root` without the stretches that each of its `rows` has in `column`.
pub(super) fn cut(column: &Column, root: &ArrayRef, rows: &[RowCuts]) -> Made {
    let mut marks = Vec::new();
    for (row, cuts) in rows.iter().enumerate().filter(|(_, cuts)| !cuts.is_empty()) {
        let Ok(()) = column.each::<Infallible>(root, row, &mut |piece, _, index| {
            marks.push((index, cuts.of(piece)));
            Ok(())
        });
    }
    if marks.is_empty() {
        return Ok(root.clone());
    }
    let of = |index| {
        let found = marks.binary_search_by_key(&index, |&(index, _)| index);
        found.map_or(Stretches(&[]), |found| marks[found].1)
    };
    cut_below(root, &column.steps, &of)
}

fn cut_below(array: &dyn Array, steps: &[Step], marks: Marks) -> Made {
    let Some((step, steps)) = steps.split_first() else {
        return match array.data_type() {
            DataType::List(_) => cut_tokens(array.as_list::<i32>(), marks),
            DataType::LargeList(_) => cut_tokens(array.as_list::<i64>(), marks),
            _ => Ok(cut_text(array, marks)),
        };
    };
    let (data, child) = (array.to_data(), if let Step::Child(child) = *step { child } else { 0 });
    let mut children = data.child_data().to_vec();
    children[child] = cut_below(&make_array(children[child].clone()), steps, marks)?.to_data();
    data.into_builder().child_data(children).build().map(make_array)
}

fn cut_text(array: &dyn Array, marks: Marks) -> ArrayRef {
    let bytes = (0..array.len()).map(|index| {
        let (text, stretches) = (column::text(array, index)?, marks(index));
        Some(match stretches.is_empty() {
            true => Cow::Borrowed(text),
            false => {
                Vec::from_iter(stretches.kept(text.len()).map(|range| &text[range])).concat().into()
            }
        })
    });
    let bytes = Vec::from_iter(bytes);
    // Stretches hold whole characters, so nothing is lost.
    let texts = bytes.iter().map(|text| text.as_deref().map(String::from_utf8_lossy));
    let bytes = bytes.iter().map(Option::as_deref);
    match array.data_type() {
        DataType::Utf8 => Arc::new(StringArray::from_iter(texts)),
        DataType::LargeUtf8 => Arc::new(LargeStringArray::from_iter(texts)),
        DataType::Utf8View => Arc::new(StringViewArray::from_iter(texts)),
        DataType::Binary => Arc::new(BinaryArray::from_iter(bytes)),
        DataType::LargeBinary => Arc::new(LargeBinaryArray::from_iter(bytes)),
        _ => Arc::new(BinaryViewArray::from_iter(bytes)),
    }
}

fn cut_tokens<O: OffsetSizeTrait>(lists: &GenericListArray<O>, marks: Marks) -> Made {
    let (mut kept, mut lengths) = (Vec::new(), Vec::new());
    for index in 0..lists.len() {
        let (before, (_, range)) = (kept.len(), column::items(lists, index));
        kept.extend(marks(index).kept(range.len()).flatten().map(|at| (range.start + at) as u64));
        lengths.push(kept.len() - before);
    }
    let (item, _, values, nulls) = lists.clone().into_parts();
    let values = take(&values, &UInt64Array::from(kept), None)?;
    Ok(Arc::new(GenericListArray::<O>::try_new(
        item,
        OffsetBuffer::from_lengths(lengths),
        values,
        nulls,
    )?))
}

/// A copy of these `rows`, which holds no text of the others but in a dictionary.
pub(super) fn keep(array: &dyn Array, rows: &UInt64Array) -> Made {
    compact(take(array, rows, None)?)
}

/// Views share their buffers with the array that they were taken from, and all of those are written.
fn compact(array: ArrayRef) -> Made {
    match array.data_type() {
        DataType::Utf8View => Ok(Arc::new(array.as_string_view().gc())),
        DataType::BinaryView => Ok(Arc::new(array.as_binary_view().gc())),
        DataType::Dictionary(..) => Ok(array),
        nested if nested.is_nested() => {
            let data = array.to_data();
            let children = data
                .child_data()
                .iter()
                .map(|child| Ok(compact(make_array(child.clone()))?.to_data()));
            let children = children.collect::<Result<_, ArrowError>>()?;
            data.into_builder().child_data(children).build().map(make_array)
        }
        _ => Ok(array),
    }
}
