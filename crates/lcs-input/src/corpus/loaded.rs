//! Loads the files of a catalog.

use std::sync::Arc;

use super::catalog::Catalog;
use super::side::{PlacedPart, Side, Span};
use crate::error::{Error, Result};
use crate::sequence::reverse_complement;
use crate::store::{CHUNK, Spool};
use crate::text::Repertoire;
use crate::{Note, Options, Scheme, Strands, advice, applicable, mask, threads};

/// Many inputs on one or two sides, ready to be searched.
///
/// It takes a few MiB of heap and no file descriptors, however many files and documents it has.
/// Large files are mapped and must not change while it lives, as for a [`Pair`](crate::Pair).
#[derive(Debug)]
pub struct Corpus {
    pub(crate) catalog: Catalog,
    sides: Vec<Side>,
}

impl Catalog {
    /// Reads all files, on as many threads as the options allow.
    ///
    /// # Errors
    ///
    /// Any [`ErrorKind`](crate::ErrorKind). No input is ever read in part.
    pub fn load(&self) -> Result<Corpus, Error> {
        let groups: Vec<_> = (0..self.sides.len()).flat_map(|side| self.groups(side)).collect();
        let threads = self.reader.options.threads.min(groups.len());
        let placed_parts =
            threads::map(threads, groups, |(side, files)| self.placed_parts(side, files))?;
        self.assemble(placed_parts.into_iter().flatten().collect(), [0; 2])
    }

    /// Makes a corpus of parts in order. `offsets` has the length before them on each side.
    pub(super) fn assemble(
        &self,
        mut placed_parts: Vec<PlacedPart>,
        offsets: [usize; 2],
    ) -> Result<Corpus> {
        self.prepare(&mut placed_parts, &Repertoire::default())?;
        Ok(self.arrange(placed_parts, offsets))
    }

    /// Gives parts their symbols and masks. `elsewhere` has the characters of all other parts.
    pub(super) fn prepare(
        &self,
        placed_parts: &mut [PlacedPart],
        elsewhere: &Repertoire,
    ) -> Result<()> {
        let options = &self.reader.options;
        let parts = placed_parts.iter_mut().map(|placed| (placed.side, &mut placed.part));
        self.reader.number_characters(parts.collect(), elsewhere)?;
        let has_masks = self.scheme().format.is_sequence()
            || options.mask_runs.is_some()
            || !options.separators.is_empty();
        if has_masks {
            let sizes = placed_parts.iter().map(|placed| placed.part.symbols.len());
            let threads = threads::worthwhile(options.threads, sizes);
            threads::map(threads, placed_parts, |PlacedPart { side, part, .. }| {
                part.unmatchable = mask::unmatchable(options, *side, part)?;
                if *side == 0 && options.strands != Strands::Forward {
                    let mut spool = Spool::new(options);
                    reverse_into(options, part.symbols.bytes(), &mut spool)?;
                    part.reversed = spool.finish()?;
                }
                part.evict(options, self.allowance())
            })?;
        }
        Ok(())
    }

    pub(super) fn arrange(&self, placed_parts: Vec<PlacedPart>, mut offsets: [usize; 2]) -> Corpus {
        let new_side = |files| Side { files: Arc::clone(files), placed_parts: Vec::new() };
        let mut sides: Vec<_> = self.sides.iter().map(new_side).collect();
        for mut placed in placed_parts {
            placed.offset = offsets[placed.side];
            offsets[placed.side] += placed.part.len();
            sides[placed.side].placed_parts.push(placed);
        }
        Corpus { catalog: self.clone(), sides }
    }
}

/// Appends the reverse complement of `symbols`.
pub(crate) fn reverse_into(options: &Options, symbols: &[u8], spool: &mut Spool) -> Result<()> {
    let mut copy = Vec::new();
    for chunk in symbols.rchunks(CHUNK) {
        chunk.clone_into(&mut copy);
        reverse_complement(options, &mut copy);
        spool.extend(&copy)?;
    }
    Ok(())
}

impl Corpus {
    /// How the files are read.
    pub fn scheme(&self) -> Scheme {
        self.catalog.scheme()
    }

    /// The bytes in a symbol: 1, 2, 4 or 8.
    pub fn symbol_bytes(&self) -> usize {
        self.sides[0].placed_parts[0].part.width
    }

    /// The first side: the reference, if there are two.
    pub fn first(&self) -> &Side {
        &self.sides[0]
    }

    /// The last side, which may be the first.
    pub fn last(&self) -> &Side {
        &self.sides[self.sides.len() - 1]
    }

    /// What the user should know about the longest stretch of the last side, such as that it is
    /// only padding.
    pub fn advice(&self, span: Span) -> Option<Note> {
        advice::on_content(&self.catalog.reader.options, self.scheme(), self.last().content(span)?)
    }

    /// A warning that only the loaded files can tell: that no file holds a separator.
    #[doc(hidden)]
    pub fn warning(&self) -> Option<Note> {
        let parts =
            self.sides.iter().flat_map(|side| &side.placed_parts).map(|placed| &placed.part);
        applicable::unused_separator(&self.catalog.reader.options, parts)
    }

    /// How many documents of the last side are not empty, but have fewer than `len` symbols.
    #[doc(hidden)]
    pub fn count_shorter(&self, len: usize) -> usize {
        let documents = self.last().placed_parts.iter().flat_map(|placed| placed.part.documents());
        documents.filter(|symbols| (1..len).contains(&symbols.len())).count()
    }

    /// The content of the document of the last side in which `span` begins.
    #[cfg(feature = "clean")]
    pub(crate) fn document_of(&self, span: Span) -> Option<&[u8]> {
        let part = &self.last().placed_parts.get(span.batch)?.part;
        part.content_of(part.document_at(span.start)?.1)
    }

    /// Confirms that the files which may be mapped kept their size and modification time. Call it
    /// after a search, before trusting the answer.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Changed`](crate::ErrorKind::Changed) if one did not.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.sides.iter().try_for_each(|side| {
            // Files that share a part were copied.
            let mut alone = side.placed_parts.iter().filter(|placed| placed.files.len() == 1);
            alone.try_for_each(|placed| side.files.check_unchanged(placed.files.start))
        })
    }
}
