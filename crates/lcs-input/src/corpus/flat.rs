//! A corpus as two plain texts, so that a search that knows no documents can list its repeats.
//!
//! The documents are written out twice. Each copy has its own *barrier*, a symbol that occurs nowhere
//! else, after every document and in place of whatever must not match:
//!
//! ```text
//! documents     abca  bc
//! first text    abca#bc#
//! second text   abca$bc$
//! ```
//!
//! No common substring can hold a barrier, so each lies within one document on both sides.

use super::side::{Side, Span};
use crate::error::{Error, ErrorKind, Result};
use crate::store::{CHUNK, Spool, Store, between};
use crate::word::{Word, by_width, holds};
use crate::{Corpus, Options, Strand, Strands, Symbols};

/// Each attempt to find free barriers reads all symbols.
const MOST_ATTEMPTS: u64 = 16;

/// The first side of a [`Corpus`] twice over. Each text has a barrier of its own after every document
/// and in place of whatever is unmatchable, so every common substring is a true repeat. The second
/// text has the strands that are searched, the forward one first.
#[derive(Debug)]
pub struct Flat {
    texts: [Store; 2],
    width: usize,
    /// Where each piece ends in the first text, with its barrier. A piece is a maximal run of
    /// matchable symbols within one document.
    ends: Store,
    /// The batch of each piece, and its offset there.
    origins: Store,
    /// Where the reverse strand starts in the second text.
    reverse_start: usize,
}

impl Corpus {
    /// Copies the symbols twice, unless they are one document on one strand.
    ///
    /// # Errors
    ///
    /// If the copies cannot be stored, or no symbol is free to be a barrier.
    pub fn flatten(&self) -> Result<Flat, Error> {
        let (options, side) = (&self.catalog.reader.options, self.first());
        let width = self.symbol_bytes();
        if options.strands == Strands::Forward && is_one_piece(side) {
            let symbols = &side.placed_parts[0].part.symbols;
            let (mut ends, mut origins) = (Spool::new(options), Spool::new(options));
            ends.push(symbols.len() / width + 1)?;
            origins.push([0usize; 2])?;
            let (texts, ends, origins) =
                ([symbols.clone(), symbols.clone()], ends.finish()?, origins.finish()?);
            return Ok(Flat { texts, width, ends, origins, reverse_start: usize::MAX });
        }
        let are_free = |barriers: &[u64; 2]| by_width!(width, S => lacks::<S>(side, barriers));
        // Only 64-bit symbols get more attempts. Narrower ones are widened if the first fails.
        let attempts = if width == size_of::<u64>() { MOST_ATTEMPTS } else { 1 };
        let (free, usual) = ((0..attempts).map(barriers).find(are_free), barriers(0));
        match (width, free) {
            (_, Some(free)) => by_width!(width, S => copy::<S, S>(options, side, free)),
            (1, None) => copy::<u8, u16>(options, side, usual),
            (2, None) => copy::<u16, u32>(options, side, usual),
            (4, None) => copy::<u32, u64>(options, side, usual),
            _ => Err(Error::new(ErrorKind::Limit, "no token ID is free to end a document")),
        }
    }
}

fn is_one_piece(side: &Side) -> bool {
    matches!(&side.placed_parts[..], [only] if only.part.document_count() == 1 && only.part.unmatchable.len() == 0)
}

fn lacks<S: Word>(side: &Side, values: &[u64]) -> bool {
    let mut batches = side.batches::<S>().into_iter().flatten();
    !batches.any(|batch| values.iter().any(|&value| holds(batch.symbols, S::truncated(value))))
}

/// Two values to try. The first are just below the largest, which is a common mark for padding, and
/// the others are scattered over all 64-bit values.
fn barriers(attempt: u64) -> [u64; 2] {
    [1, 2].map(|below| (u64::MAX - below) ^ attempt.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

fn copy<S: Word, T: Word + From<S>>(
    options: &Options,
    side: &Side,
    barriers: [u64; 2],
) -> Result<Flat> {
    let [mut first, mut second, mut ends, mut origins] = [(); 4].map(|()| Spool::new(options));
    let batches: Vec<_> = side.batches::<S>().into_iter().flatten().collect();
    let mut widened = Vec::new();
    let mut append = |spool: &mut Spool, symbols: &[S], text: usize| {
        for chunk in symbols.chunks(CHUNK) {
            widened.clear();
            widened.extend(chunk.iter().map(|&symbol| T::from(symbol)));
            spool.extend(&widened)?;
        }
        spool.push(T::truncated(barriers[text]))
    };
    for (index, batch) in batches.iter().enumerate() {
        let mut holes = batch.unmatchable.iter().peekable();
        let mut start = 0;
        for &end in batch.document_ends.iter().chain([&batch.symbols.len()]) {
            while start < end {
                let [stop, resume] =
                    holes.next_if(|hole| hole[0] < end).copied().unwrap_or([end; 2]);
                if start < stop {
                    append(&mut first, &batch.symbols[start..stop], 0)?;
                    if options.strands != Strands::Reverse {
                        append(&mut second, &batch.symbols[start..stop], 1)?;
                    }
                    ends.push(first.len() / size_of::<T>())?;
                    origins.push([index, start])?;
                }
                start = resume;
            }
        }
    }
    let (ends, origins, reverse_start) =
        (ends.finish()?, origins.finish()?, second.len() / size_of::<T>());
    for (piece, &[batch, start]) in origins.items::<[usize; 2]>().iter().enumerate() {
        let Some(reversed) = batches[batch].reversed else { break };
        let end = reversed.len() - start;
        append(&mut second, &reversed[end + 1 - between(ends.items(), piece).len()..end], 1)?;
    }
    Ok(Flat {
        texts: [first.finish()?, second.finish()?],
        width: size_of::<T>(),
        ends,
        origins,
        reverse_start,
    })
}

impl Flat {
    /// The two texts.
    pub fn symbols(&self) -> Symbols<'_> {
        Symbols::new(self.width, self.texts.each_ref().map(Store::bytes))
    }

    /// The two places in the corpus of a match between the texts, and the strand of the second place.
    ///
    /// A search finds each repeat twice, once in each order, and also matches every place with
    /// itself. This is `None` for those extra matches, so that each repeat is given once.
    pub fn repeat(
        &self,
        a_start: usize,
        b_start: usize,
        len: usize,
    ) -> Option<([Span; 2], Strand)> {
        let ends: &[usize] = self.ends.items();
        let piece_at = |start: usize| {
            Some(ends.partition_point(|&end| end <= start)).filter(|&piece| piece < ends.len())
        };
        let (b_start, strand) = match b_start.checked_sub(self.reverse_start) {
            None if a_start >= b_start => return None,
            None => (b_start, Strand::Forward),
            Some(start) => {
                let piece = between(ends, piece_at(start)?);
                (
                    (piece.start + piece.end - 1).checked_sub(start.checked_add(len)?)?,
                    Strand::Reverse,
                )
            }
        };
        let span = |start: usize| {
            let piece = piece_at(start)?;
            let [batch, offset] = self.origins.items::<[usize; 2]>()[piece];
            Some(Span::new(batch, offset + start - between(ends, piece).start, len))
        };
        (a_start <= b_start).then_some(([span(a_start)?, span(b_start)?], strand))
    }
}
