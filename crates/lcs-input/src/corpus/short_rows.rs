//! The documents that are too short for a window, each as one symbol.
//!
//! That symbol is a hash of the document's pieces. So a search for windows of one symbol finds equal
//! documents, by the same rules as any other copies. Each is then confirmed on the text.

use std::hash::{BuildHasher, Hasher, RandomState};
use std::ops::Range;

use lcs_formats::internal::Kind;
use lcs_store::{Result, Spool, Store, threads};

use super::loaded::Corpus;
use super::side::{Batch, Span};
use super::sources::Hit;
use crate::part::Part;

/// One batch of hashes for each batch of a corpus, on both its sides.
#[derive(Debug)]
pub struct ShortRows<'a> {
    corpus: &'a Corpus,
    batches: Vec<Hashed>,
}

#[derive(Debug)]
struct Hashed {
    symbols: Store,
    /// The hashes of the reverse complements, backwards.
    reversed: Store,
    ends: Store,
    /// The row of each symbol.
    rows: Store,
}

/// The symbols of each piece of `row` that has any. A token that ends or pads a piece is not among them.
fn pieces(part: &Part, row: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let has_tokens = matches!(part.scheme.kind, Kind::Tokens(_));
    let ranges: &[[usize; 2]] = if has_tokens { part.unmatchable.items() } else { &[] };
    let trim = move |mut symbols: Range<usize>| {
        let begun = &ranges[..ranges.partition_point(|&[start, _]| start < symbols.end)];
        for &[start, end] in begun.iter().rev() {
            if end < symbols.end || symbols.is_empty() {
                break;
            }
            symbols.end = start;
        }
        symbols
    };
    part.row(row).map(|piece| part.document(piece)).map(trim).filter(|symbols| !symbols.is_empty())
}

/// The bytes of some `symbols`, or of their reverse complement.
fn bytes(part: &Part, Range { start, end }: Range<usize>, is_reversed: bool) -> &[u8] {
    match is_reversed {
        false => &part.symbols.bytes()[start * part.width..end * part.width],
        true => &part.reversed.bytes()[part.reversed.len() - end..part.reversed.len() - start],
    }
}

/// Whether `row` has no symbol that matches nothing.
pub(super) fn is_matchable(part: &Part, row: usize) -> bool {
    let ranges: &[[usize; 2]] = part.unmatchable.items();
    pieces(part, row).all(|symbols| {
        let next = ranges.get(ranges.partition_point(|&[_, end]| end <= symbols.start));
        next.is_none_or(|&[start, _]| start >= symbols.end)
    })
}

/// Whether `row` is not empty, but has no piece of `window` symbols.
pub(super) fn is_short(part: &Part, row: usize, window: usize) -> bool {
    pieces(part, row).map(|symbols| symbols.len()).max().is_some_and(|longest| longest < window)
}

impl<'a> ShortRows<'a> {
    /// Takes the rows that have no piece of `window` symbols, unless they are empty or hold a symbol
    /// that matches nothing. Each call hashes them in a new way.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile).
    pub fn new(corpus: &'a Corpus, window: usize) -> Result<Self> {
        let (options, keys) = (&corpus.catalog.reader.options, RandomState::new());
        let hash_part = |part: &Part| {
            let hash = |row: usize, is_reversed: bool| {
                let mut hasher = keys.build_hasher();
                for symbols in pieces(part, row) {
                    hasher.write_usize(symbols.len());
                    hasher.write(bytes(part, symbols, is_reversed));
                }
                hasher.finish()
            };
            let [mut symbols, mut reversed, mut ends, mut rows] =
                [(); 4].map(|()| Spool::new(options));
            let counts = |&row: &usize| is_short(part, row, window) && is_matchable(part, row);
            for (row, end) in (0..part.row_count()).filter(counts).zip(1_usize..) {
                symbols.push(hash(row, false))?;
                ends.push(end)?;
                rows.push(row)?;
            }
            let mut rows = rows.finish()?;
            if part.reversed.len() > 0 {
                rows.items().iter().rev().try_for_each(|&row| reversed.push(hash(row, true)))?;
            }
            let (mut symbols, mut reversed, mut ends) =
                (symbols.finish()?, reversed.finish()?, ends.finish()?);
            let all = &mut [&mut symbols, &mut reversed, &mut ends, &mut rows];
            Store::evict(options, all, corpus.catalog.allowance())?;
            Ok(Hashed { symbols, reversed, ends, rows })
        };
        let parts = Vec::from_iter(corpus.sides.iter().flat_map(|side| side.parts()));
        let threads =
            threads::worthwhile(options.threads, parts.iter().map(|part| part.symbols.len()));
        Ok(Self { corpus, batches: threads::map(threads, parts, hash_part)? })
    }

    /// The batches of the first side, and those of the last if it is another.
    pub fn batches(&self) -> impl Iterator<Item = Batch<'_, u64>> {
        self.batches.iter().map(|Hashed { symbols, reversed, ends, .. }| Batch {
            symbols: symbols.items(),
            document_ends: ends.items(),
            unmatchable: &[],
            reversed: Some(reversed.items()),
        })
    }

    /// Turns the `hit` of one hash into one for each piece of its row. Returns `None` if the rows
    /// differ although their hashes are equal.
    pub fn confirm(&self, hit: Hit) -> Option<impl Iterator<Item = Hit>> {
        let row_at = |batch: usize, offset: usize| {
            let (side, index) = self.corpus.side_of(batch);
            (&side.placed_parts[index].part, self.batches[batch].rows.items::<usize>()[offset])
        };
        let (at, copy, is_reversed) = (hit.span(), hit.copy(), hit.is_reversed());
        let (part, row) = row_at(self.corpus.reference_batches() + at.batch, at.start);
        let (other, other_row) = row_at(copy.batch, copy.start);
        let (own, copies) = (pieces(part, row), pieces(other, other_row));
        let own_bytes = own.clone().map(|symbols| bytes(part, symbols, false));
        own_bytes.eq(copies.clone().map(|symbols| bytes(other, symbols, is_reversed))).then(|| {
            let within = |Span { batch, .. }, Range { start, end }| Span { batch, start, end };
            own.zip(copies).map(move |(own, other)| {
                Hit::new(within(at, own), 0, within(copy, other), is_reversed)
                    .held_by(hit.holders())
            })
        })
    }
}
