//! Chooses the barrier of each text: a symbol that the other text lacks.
//!
//! If the other text uses every value of the symbol type, both are copied to a type twice as wide.

use lcs_formats::internal::BARRIERS;
use lcs_store::{Error, ErrorKind, Result, Store, Word, by_width, holds};

use super::text::Text;
use crate::Options;
use crate::part::mask;

/// Writes those of `texts` that need it, and returns the bytes in their symbols.
pub(super) fn place(options: &Options, texts: &mut [Text; 2], is_within: bool) -> Result<usize> {
    let model = &texts[0].side.placed_parts[0].part;
    let (width, is_sequence) = (model.width, model.scheme.format().is_sequence());
    // Sequences are read with the barrier of their side in place of gaps and unknown letters.
    let masks_of = |index: usize| -> Result<Vec<Store>> {
        let is_masked = is_sequence && options.mask_runs.is_none() && !(is_within && index == 1);
        let side = if is_within { 0 } else { index };
        let mask = |part| {
            if is_masked { Ok(Store::default()) } else { mask::unmatchable(options, side, part) }
        };
        texts[index].side.parts().map(mask).collect()
    };
    let masks = [masks_of(0)?, masks_of(1)?];
    let mut is_done = [0, 1].map(|index| texts[index].is_laid_out() && masks[index][0].len() == 0);
    // Separators match only each other, so it is enough that one text has none. That holds only in a
    // pair: the gap between two files is no separator, but a filler that either text may hold.
    let has_only_separators =
        |text: &Text| text.is_laid_out() && text.side.parts().all(|part| part.has_separators);
    let one_is_enough =
        options.is_pair && options.mask_runs.is_none() && texts.iter().all(has_only_separators);
    let are_enough = |done: [bool; 2]| done == [true; 2] || one_is_enough && done.contains(&true);
    let (shorter, mut taken) =
        (usize::from(texts[1].symbols.len() <= texts[0].symbols.len()), None);
    for index in [shorter, 1 - shorter] {
        if !is_done[index] && !are_enough(is_done) {
            by_width!(width, S => {
                let free = match is_sequence {
                    true => Some(BARRIERS[index].into()),
                    false => unused(texts[1 - index].side.parts().map(|part| part.symbols.items::<S>()), taken),
                };
                if let Some(barrier) = free {
                    texts[index].write::<S, S>(options, &masks[index], truncated(barrier))?;
                    (is_done[index], taken) = (true, free);
                }
            });
        }
    }
    if are_enough(is_done) {
        return Ok(width);
    }
    for ((text, masks), below) in texts.iter_mut().zip(&masks).zip(0u8..) {
        match width {
            1 => text.write::<u8, u16>(options, masks, u16::MAX - u16::from(below)),
            2 => text.write::<u16, u32>(options, masks, u32::MAX - u32::from(below)),
            4 => text.write::<u32, u64>(options, masks, u64::MAX - u64::from(below)),
            _ => Err(Error::new(ErrorKind::Limit, "no token ID is free to end a document")),
        }?;
    }
    Ok(2 * width)
}

fn truncated<S: Word>(value: u64) -> S {
    S::truncated(value)
}

/// A value that `parts` lack, and that is not `taken`. It first tries the largest two, which few
/// vocabularies reach. Failing that, it divides the 32-bit values into buckets by their upper 16 bits, and
/// looks for a hole in the emptiest bucket. With under 2³² symbols that bucket cannot be full.
fn unused<'a, S: Word>(
    parts: impl Iterator<Item = &'a [S]> + Clone,
    taken: Option<u64>,
) -> Option<u64> {
    let largest: u64 = S::truncated(u64::MAX).into();
    let is_free = |&value: &u64| {
        Some(value) != taken && !parts.clone().any(|symbols| holds(symbols, S::truncated(value)))
    };
    if let Some(free) = [largest, largest - 1].into_iter().find(is_free) {
        return Some(free);
    }
    let low_bits = |value: u64| value as u32 as usize;
    let values = || parts.clone().flatten().map(|&symbol| symbol.into()).chain(taken).map(low_bits);
    let largest = low_bits(largest);
    let mut counts = vec![0usize; (largest >> 16) + 1];
    values().for_each(|value| counts[value >> 16] += 1);
    let upper = (0..counts.len()).min_by_key(|&upper| counts[upper])?;
    let mut is_used = vec![false; (largest & 0xffff) + 1];
    values().filter(|value| value >> 16 == upper).for_each(|value| is_used[value & 0xffff] = true);
    let lower = is_used.iter().position(|&is_used| !is_used)?;
    Some((upper << 16 | lower) as u64)
}
