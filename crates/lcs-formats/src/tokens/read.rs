//! Turns an array into documents.

use lcs_store::{CHUNK, Error, ErrorKind, Result, Spool, Store, Word, by_width, positions};

use super::array::Array;
use crate::scheme::Integer;
use crate::{Documents, Format, Settings};

pub(crate) fn read(
    settings: &Settings,
    format: Format,
    file: &Store,
    builder: &mut Documents,
) -> Result<()> {
    let array = Array::of(file.bytes(), format)?;
    let (wanted, gap) =
        (builder.scheme.integer(), if array.rows.is_some() { builder.gap } else { 0 });
    let tokens = laid_out(settings, &array, file.slice(array.start..file.len()), wanted, gap)?;
    match array.rows {
        None => by_width!(wanted.width, S => split::<S>(settings, &tokens, builder)),
        Some(rows) => {
            builder.has_separators = false;
            let ends = (1..rows).map(|row| row * (array.columns() + gap));
            if rows == 0 { Ok(()) } else { builder.whole(tokens, None, ends) }
        }
    }
}

/// Converts `tokens` from their `own` type, in this machine's byte order, to the `wanted` type.
pub(crate) fn with_type(
    settings: &Settings,
    tokens: &Store,
    own: Integer,
    wanted: Integer,
) -> Result<Store> {
    let flat = Array::flat(own, 0, tokens.len() / own.width);
    let array = Array { is_big_endian: cfg!(target_endian = "big"), ..flat };
    laid_out(settings, &array, tokens.clone(), wanted, 0)
}

/// Leaves `tokens` in place if they can be searched as they are.
pub(super) fn laid_out(
    settings: &Settings,
    array: &Array,
    tokens: Store,
    wanted: Integer,
    gap: usize,
) -> Result<Store> {
    let data = tokens.bytes();
    let is_plain = array.integer == wanted && !array.is_big_endian && !array.is_transposed;
    if is_plain && gap == 0 && data.as_ptr().addr().is_multiple_of(wanted.width) {
        return Ok(tokens);
    }
    by_width!(array.integer.width, S => by_width!(wanted.width, T => {
        convert::<S, T>(settings, array, data, wanted, gap)
    }))
}

/// Copies the tokens row by row, as the `wanted` type and with `gap` more between two rows.
fn convert<S: Word, T: Word>(
    settings: &Settings,
    array: &Array,
    data: &[u8],
    wanted: Integer,
    gap: usize,
) -> Result<Store> {
    let (rows, columns) = (array.rows.unwrap_or(1), array.columns());
    let (row_step, column_step) = if array.is_transposed { (1, rows) } else { (columns, 1) };
    let unused_bits = 64 - 8 * size_of::<S>();
    let value = |index: usize| {
        let stored: S =
            bytemuck::pod_read_unaligned(&data[index * size_of::<S>()..][..size_of::<S>()]);
        let bits: u64 = stored.little_endian().into();
        let high = if array.is_big_endian { bits.swap_bytes() } else { bits << unused_bits };
        if array.integer.is_signed {
            (high as i64 >> unused_bits) as u64
        } else {
            high >> unused_bits
        }
    };
    let (mut spool, mut chunk) = (Spool::new(settings), Vec::new());
    for row in 0..rows {
        spool.extend(&[T::truncated(0)][..gap.min(row)])?;
        for start in (0..columns).step_by(CHUNK / 8) {
            let columns = start..columns.min(start + CHUNK / 8);
            chunk.clear();
            chunk.extend(
                columns.map(|column| T::truncated(value(row * row_step + column * column_step))),
            );
            if size_of::<S>() == 8
                && array.integer != wanted
                && chunk.iter().any(|&id| id.into() >> 63 == 1)
            {
                return Err(Error::new(ErrorKind::Limit, Integer::CLASH));
            }
            chunk.iter_mut().for_each(|id| *id = id.little_endian());
            spool.extend(&chunk)?;
        }
    }
    spool.finish()
}

fn split<S: Word>(settings: &Settings, tokens: &Store, builder: &mut Documents) -> Result<()> {
    let separators = separators::<S>(settings);
    let ends = positions(tokens.items(), &separators).map(|position| position + 1);
    builder.whole(tokens.clone(), None, ends)
}

/// The separators as they are stored.
pub fn separators<S: Word>(settings: &Settings) -> Vec<S> {
    settings.separators.iter().map(|&id| S::truncated(id.into()).little_endian()).collect()
}
