//! Makes a whole row the stretch if too little would be left of it.

use std::mem;
use std::ops::Range;

use bytemuck::Pod;
use lcs_formats::internal::{Kind, begins_char};
use lcs_store::{Error, Result, Spool};

use super::Give;
use super::units::first_char;
use crate::part::Part;
use crate::{Corpus, Options, Region, Side};

/// Holds back the stretches of a row until enough of it is known to remain.
#[derive(Debug)]
pub(super) struct Remains<'a> {
    side: &'a Side,
    options: &'a Options,
    fewest: usize,
    /// The pieces of the open row, and its last stretch.
    open: Option<(Range<usize>, Region)>,
    /// How many more symbols must remain of it, after that stretch.
    lacking: usize,
    /// Its stretches so far, and their sources. There may be any number.
    waiting: [Spool; 2],
}

impl<'a> Remains<'a> {
    pub(super) fn new(corpus: &'a Corpus, fewest: usize) -> Self {
        let options = &corpus.catalog.reader.options;
        let waiting = [(); 2].map(|()| Spool::new(options));
        Self { side: corpus.last(), options, fewest, open: None, lacking: 0, waiting }
    }

    pub(super) fn add<T: Pod, E: From<Error>>(
        &mut self,
        region: Region,
        source: T,
        give: Give<T, E>,
    ) -> Result<(), E> {
        if self.fewest == 0 {
            return give(region, source);
        }
        let part = self.side.part_of(region);
        let (pieces, from) = match &self.open {
            Some((pieces, last))
                if last.batch == region.batch && pieces.contains(&region.document) =>
            {
                (pieces.clone(), (last.document, last.end))
            }
            _ => {
                self.close_row(give)?;
                self.lacking = self.fewest;
                let pieces = part.row(part.row_of(region.document));
                (pieces.clone(), (pieces.start, 0))
            }
        };
        self.count(part, from.0..region.document + 1, from.1..region.start)?;
        self.open = Some((pieces, region));
        if self.lacking == 0 {
            return self.release(give).and_then(|()| give(region, source));
        }
        self.waiting[0].push(region)?;
        Ok(self.waiting[1].push(source)?)
    }

    pub(super) fn close_row<T: Pod, E: From<Error>>(&mut self, give: Give<T, E>) -> Result<(), E> {
        let Some((pieces, last)) = self.open.take() else { return Ok(()) };
        self.count(self.side.part_of(last), last.document..pieces.end, last.end..usize::MAX)?;
        if self.lacking == 0 {
            return self.release(give);
        }
        // A piece takes the source of its first stretch, or else that of the row's.
        let [regions, sources] = self.take_waiting()?;
        let (regions, sources) = (regions.items::<Region>(), sources.items::<T>());
        let wholes = pieces.map(|document| self.side.around(Region { document, ..last }));
        wholes.filter(|whole| !whole.range().is_empty()).try_for_each(|whole| {
            let first = regions.partition_point(|region| region.document < whole.document);
            let is_own = regions.get(first).is_some_and(|&region| region.shares_document(whole));
            give(whole, sources[if is_own { first } else { 0 }])
        })
    }

    fn take_waiting(&mut self) -> Result<[lcs_store::Store; 2]> {
        let [regions, sources] =
            mem::replace(&mut self.waiting, [(); 2].map(|()| Spool::new(self.options)));
        Ok([regions.finish()?, sources.finish()?])
    }

    fn release<T: Pod, E: From<Error>>(&mut self, give: Give<T, E>) -> Result<(), E> {
        if self.waiting[0].len() == 0 {
            return Ok(());
        }
        let [regions, sources] = self.take_waiting()?;
        let mut waiting = regions.items::<Region>().iter().zip(sources.items::<T>());
        waiting.try_for_each(|(&region, &source)| give(region, source))
    }

    /// Counts what lies `within` these original positions of some `pieces` as remaining.
    fn count(&mut self, part: &Part, pieces: Range<usize>, within: Range<usize>) -> Result<()> {
        for piece in pieces {
            if self.lacking == 0 {
                break;
            }
            let bounds = part.original_document(piece);
            let range = bounds.start.max(within.start)..bounds.end.min(within.end);
            self.lacking -= match part.scheme.kind {
                _ if part.scheme.has_words() => part.len_within(range).min(self.lacking),
                Kind::Sequences(_) | Kind::Tokens(_) => range.len().min(self.lacking),
                kind => {
                    let text = part
                        .content
                        .bytes()
                        .get(part.bytes_of(range))
                        .ok_or_else(Error::changed)?;
                    let counted =
                        solid_bytes(text).filter(|&byte| kind != Kind::Text || begins_char(byte));
                    counted.take(self.lacking).count()
                }
            };
        }
        Ok(())
    }
}

/// The bytes of `text` that belong to no white space.
fn solid_bytes(mut text: &[u8]) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        while let Some(blank) = first_char(text).filter(|c| c.is_whitespace()) {
            text = &text[blank.len_utf8()..];
        }
        text.split_off_first().copied()
    })
}
