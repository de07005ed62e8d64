//! Replaces what must not match with a *barrier*: a symbol that the other side of the pair lacks.
//!
//! The search then needs to know nothing of documents or masks, since no common substring can hold a
//! barrier. If the other side uses every value of the symbol type, both sides are copied to a type
//! twice as wide.

use crate::error::{Error, ErrorKind, Result};
use crate::part::Part;
use crate::store::{CHUNK, Spool, Store};
use crate::word::{Word, by_width, holds};
use crate::{Options, mask};

pub(super) fn place(options: &Options, parts: &mut [Part]) -> Result<()> {
    let masks_runs = options.mask_runs.is_some();
    // Sequences get their barriers as they are read.
    if parts[0].scheme.format.is_sequence() && !masks_runs {
        return Ok(());
    }
    let mask = |side: usize| mask::unmatchable(options, side, &parts[side]);
    let masks = [mask(0)?, mask(1)?];
    // Separators match only each other, so it is enough that one side has none.
    let one_is_enough = !masks_runs && parts.iter().all(|part| part.has_separators);
    let mut is_done = masks.each_ref().map(|mask| mask.len() == 0);
    let are_enough = |done: [bool; 2]| done == [true; 2] || one_is_enough && done.contains(&true);
    let shorter = usize::from(parts[1].symbols.len() <= parts[0].symbols.len());
    for side in [shorter, 1 - shorter] {
        if !is_done[side] && !are_enough(is_done) {
            is_done[side] = by_width!(parts[side].width, S => {
                let barrier = unused::<S>(parts[1 - side].symbols.items());
                let placed = |barrier| rewrite::<S, S>(options, &mut parts[side], &masks[side], barrier);
                barrier.map(placed).transpose()?.is_some()
            });
        }
    }
    if are_enough(is_done) { Ok(()) } else { widen(options, parts, &masks) }
}

/// Makes room for two barriers.
fn widen(options: &Options, parts: &mut [Part], masks: &[Store; 2]) -> Result<()> {
    parts.iter_mut().zip(masks).zip(0u8..).try_for_each(|((part, mask), side)| match part.width {
        1 => rewrite::<u8, u16>(options, part, mask, u16::MAX - u16::from(side)),
        2 => rewrite::<u16, u32>(options, part, mask, u32::MAX - u32::from(side)),
        4 => rewrite::<u32, u64>(options, part, mask, u64::MAX - u64::from(side)),
        _ => Err(Error::new(ErrorKind::Limit, "no token ID is free to end a document")),
    })
}

/// A value that `symbols` lack. It first tries the largest, which few vocabularies reach. Failing
/// that, it divides the 32-bit values into buckets by their upper 16 bits, and looks for a hole in
/// the emptiest bucket. With under 2³² symbols that bucket cannot be full.
fn unused<S: Word>(symbols: &[S]) -> Option<S> {
    let largest = S::truncated(u64::MAX);
    if !holds(symbols, largest) {
        return Some(largest);
    }
    let low_bits = |symbol: S| symbol.into() as u32 as usize;
    let (values, largest) = (|| symbols.iter().copied().map(low_bits), low_bits(largest));
    let mut counts = vec![0usize; (largest >> 16) + 1];
    values().for_each(|value| counts[value >> 16] += 1);
    let upper = (0..counts.len()).min_by_key(|&upper| counts[upper])?;
    let mut is_used = vec![false; (largest & 0xffff) + 1];
    values().filter(|value| value >> 16 == upper).for_each(|value| is_used[value & 0xffff] = true);
    let lower = is_used.iter().position(|&is_used| !is_used)?;
    Some(S::truncated((upper << 16 | lower) as u64))
}

/// Copies the symbols of `part` as `T`, with `barrier` in the ranges of `mask`.
fn rewrite<S: Word, T: Word + From<S>>(
    options: &Options,
    part: &mut Part,
    mask: &Store,
    barrier: T,
) -> Result<()> {
    let (mut spool, mut copy) = (Spool::new(options), Vec::new());
    let mut mask: &[[usize; 2]] = mask.items();
    let len = CHUNK / size_of::<T>();
    for (chunk, start) in part.symbols.items::<S>().chunks(len).zip((0..).step_by(len)) {
        copy.clear();
        copy.extend(chunk.iter().map(|&symbol| T::from(symbol)));
        let end = start + chunk.len();
        for &[from, to] in mask.iter().take_while(|&&[from, _]| from < end) {
            copy[from.max(start) - start..to.min(end) - start].fill(barrier);
        }
        mask = &mask[mask.iter().take_while(|&&[_, to]| to <= end).count()..];
        spool.extend(&copy)?;
    }
    (part.symbols, part.width) = (spool.finish()?, size_of::<T>());
    Ok(())
}
