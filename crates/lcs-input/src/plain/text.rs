//! One plain text: where each strand of each document lies in it, and how it is written.

use std::ops::Range;

use lcs_formats::Strand;
use lcs_formats::internal::reverse_complement;
use lcs_store::{CHUNK, Result, Spool, Store, Word};

use crate::part::Part;
use crate::{Options, Side, Span};

/// Which strands a text has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    Forward,
    Reverse,
    /// Each record is followed by its reverse strand.
    Alternating,
    /// All forward strands come first.
    ReverseLast,
}

#[derive(Debug)]
pub(super) struct Text {
    /// Those of the first part, until the text is [written](Self::write).
    pub(super) symbols: Store,
    pub(super) side: Side,
    pub(super) layout: Layout,
    /// Where each part begins, and the last one ends, on one strand with a barrier after each document.
    starts: Vec<usize>,
}

/// Where `document` of `part` begins, if each earlier one is followed by one symbol.
#[inline]
fn start_in(part: &Part, document: usize) -> usize {
    let ends: &[usize] = part.ends.items();
    document.checked_sub(1).map_or(0, |last| ends[last]) + document * (1 - part.gap)
}

impl Text {
    pub(super) fn new(side: &Side, layout: Layout) -> Self {
        let mut starts = vec![0];
        for part in side.parts() {
            starts.push(starts[starts.len() - 1] + start_in(part, part.document_count()));
        }
        let symbols = side.placed_parts[0].part.symbols.clone();
        Self { symbols, side: side.clone(), layout, starts }
    }

    /// Whether the symbols of its one part already lie as the text has them.
    pub(super) fn is_laid_out(&self) -> bool {
        let [only] = &self.side.placed_parts[..] else { return false };
        self.layout == Layout::Forward && (only.part.gap == 1 || only.part.document_count() <= 1)
    }

    fn strand_len(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// Where one strand of a document lies, if the text has that strand.
    #[inline]
    pub(super) fn range(
        &self,
        batch: usize,
        document: usize,
        strand: Strand,
    ) -> Option<Range<usize>> {
        let part = &self.side.placed_parts[batch].part;
        let (before, len) =
            (self.starts[batch] + start_in(part, document), part.document(document).len());
        let start = match (self.layout, strand) {
            (Layout::Forward | Layout::ReverseLast, Strand::Forward)
            | (Layout::Reverse, Strand::Reverse) => before,
            (Layout::ReverseLast, Strand::Reverse) => self.strand_len() + before,
            (Layout::Alternating, Strand::Forward) => 2 * before,
            (Layout::Alternating, Strand::Reverse) => 2 * before + len + 1,
            (Layout::Forward | Layout::Reverse, _) => return None,
        };
        Some(start..start + len)
    }

    /// What `len` symbols from `start` are a strand of, unless they leave their document.
    #[inline]
    pub(super) fn span(&self, start: usize, len: usize) -> Option<(Span, Strand)> {
        let on_one_strand = match self.layout {
            Layout::Alternating => start / 2,
            Layout::ReverseLast => start.checked_rem(self.strand_len())?,
            Layout::Forward | Layout::Reverse => start,
        };
        let batch =
            self.starts[1..self.starts.len() - 1].partition_point(|&next| next <= on_one_strand);
        let part = &self.side.placed_parts[batch].part;
        let (mut document, mut beyond) = (0, part.document_count());
        while beyond > document + 1 {
            let middle = document.midpoint(beyond);
            let is_reached = self.starts[batch] + start_in(part, middle) <= on_one_strand;
            (document, beyond) = if is_reached { (middle, beyond) } else { (document, middle) };
        }
        [Strand::Forward, Strand::Reverse].into_iter().filter(|_| beyond > 0).find_map(|strand| {
            let copy = self.range(batch, document, strand)?;
            let (before, after) =
                (start.checked_sub(copy.start)?, copy.end.checked_sub(start.checked_add(len)?)?);
            let skipped = if strand == Strand::Forward { before } else { after };
            Some((Span::new(batch, part.document(document).start + skipped, len), strand))
        })
    }

    /// Copies the symbols as `T`, with `barrier` between the documents and in the `masks` of each part.
    pub(super) fn write<S: Word, T: Word + From<S>>(
        &mut self,
        options: &Options,
        masks: &[Store],
        barrier: T,
    ) -> Result<()> {
        let passes: &[&[Strand]] = match self.layout {
            Layout::Forward => &[&[Strand::Forward]],
            Layout::Reverse => &[&[Strand::Reverse]],
            Layout::Alternating => &[&[Strand::Forward, Strand::Reverse]],
            Layout::ReverseLast => &[&[Strand::Forward], &[Strand::Reverse]],
        };
        let (mut spool, mut chunk) = (Spool::new(options), Vec::new());
        // A file that is used in place has no gap after its last document, and keeps its length.
        let is_in_place = self.is_laid_out();
        for strands in passes {
            for (part, mask) in self.side.parts().zip(masks) {
                let symbols: &[S] = part.symbols.items();
                for document in part.documents() {
                    for &strand in *strands {
                        let mut rest = document.clone();
                        while !rest.is_empty() {
                            let range = take(&mut rest, CHUNK / size_of::<T>(), strand);
                            chunk.clear();
                            chunk.extend(
                                symbols[range.clone()].iter().map(|&symbol| T::from(symbol)),
                            );
                            fill(&mut chunk, range, mask.items(), barrier);
                            if strand == Strand::Reverse {
                                reverse_complement(options, bytemuck::cast_slice_mut(&mut chunk));
                            }
                            spool.extend(&chunk)?;
                        }
                        if !is_in_place || document.end < symbols.len() {
                            spool.push(barrier)?;
                        }
                    }
                }
            }
        }
        self.symbols = spool.finish()?;
        Ok(())
    }
}

/// Takes up to `len` symbols from the end of `rest` at which `strand` begins.
fn take(rest: &mut Range<usize>, len: usize, strand: Strand) -> Range<usize> {
    let (whole, len) = (rest.clone(), len.min(rest.len()));
    if strand == Strand::Forward {
        rest.start += len;
        whole.start..rest.start
    } else {
        rest.end -= len;
        rest.end..whole.end
    }
}

/// Puts `barrier` wherever `mask` covers `chunk`, which has the symbols of `range`.
fn fill<T: Copy>(chunk: &mut [T], range: Range<usize>, mask: &[[usize; 2]], barrier: T) {
    let rest = &mask[mask.partition_point(|&[_, end]| end <= range.start)..];
    for &[start, end] in rest.iter().take_while(|&&[start, _]| start < range.end) {
        chunk[start.max(range.start) - range.start..end.min(range.end) - range.start].fill(barrier);
    }
}
