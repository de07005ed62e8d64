//! Loads the files of a catalog.

use std::sync::Arc;

use lcs_formats::internal::{Kind, reverse_complement};
use lcs_formats::{Scheme, Strands};
use lcs_store::{CHUNK, Error, Result, Spool, Store, threads};

use super::side::{PlacedPart, Side};
use crate::part::{Repertoire, mask};
use crate::{Catalog, Options};

/// Many inputs on one or two sides, ready to be searched.
///
/// It takes a few MiB of heap and no file descriptors, however many files and documents it has.
/// Large files are mapped and must not change while it lives, as for a [`Pair`](crate::Pair).
#[derive(Clone, Debug)]
pub struct Corpus {
    pub(crate) catalog: Catalog,
    pub(crate) sides: Vec<Side>,
}

impl Catalog {
    /// Reads all files, on as many threads as the options allow.
    ///
    /// # Errors
    ///
    /// Any [`ErrorKind`](crate::ErrorKind). No input is ever read in part.
    pub fn load(&self) -> Result<Corpus, Error> {
        self.assemble(self.read_all()?, [0; 2])
    }

    /// Like [`load`](Self::load), but without what only batches need.
    pub(crate) fn load_unmasked(&self) -> Result<Corpus> {
        let mut placed_parts = self.read_all()?;
        self.number(&mut placed_parts, &Repertoire::default())?;
        Ok(self.arrange(placed_parts, [0; 2]))
    }

    fn read_all(&self) -> Result<Vec<PlacedPart>> {
        let groups: Vec<_> = self.groups().collect();
        let (options, scheme) = (&self.reader.options, self.scheme());
        // Two mapped files that need no scan are read before a thread has started.
        let is_instant = options.is_pair
            && !scheme.has_documents()
            && matches!(scheme.kind, Kind::Bytes | Kind::Tokens(_));
        let sizes =
            groups.iter().map(|(side, files)| self.sides[*side].size(files.clone()) as usize);
        let threads = if is_instant { 1 } else { threads::worthwhile(options.threads, sizes) };
        loop {
            let read = threads::map(threads, &groups, |(side, files)| {
                self.placed_parts(*side, files.clone())
            })?;
            let placed_parts = Vec::from_iter(read.into_iter().flatten());
            if self.are_words_distinct(&placed_parts, (0, 1))? {
                return Ok(placed_parts);
            }
        }
    }

    pub(super) fn are_words_distinct(
        &self,
        placed_parts: &[PlacedPart],
        shares: (usize, usize),
    ) -> Result<bool> {
        self.reader.are_words_distinct(placed_parts.iter().map(|placed| &placed.part), shares)
    }

    fn number(&self, placed_parts: &mut [PlacedPart], elsewhere: &Repertoire) -> Result<()> {
        let parts = placed_parts.iter_mut().map(|placed| (placed.side, &mut placed.part));
        self.reader.number_characters(parts.collect(), elsewhere)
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
        self.number(placed_parts, elsewhere)?;
        let has_masks = self.scheme().format().is_sequence()
            || options.is_pair
            || options.mask_runs.is_some()
            || !options.separators.is_empty();
        if has_masks {
            let sizes = placed_parts.iter().map(|placed| placed.part.symbols.len());
            let threads = threads::worthwhile(options.threads, sizes);
            threads::map(threads, placed_parts, |PlacedPart { side, part, .. }| {
                part.unmatchable = mask::unmatchable(options, *side, part)?;
                if (*side == 0 || options.joins_sides || options.reverses_both_sides)
                    && options.strands != Strands::Forward
                {
                    part.reversed = reverse(options, &part.symbols)?;
                }
                part.evict(options, self.allowance())
            })?;
        }
        Ok(())
    }

    pub(super) fn arrange(&self, placed_parts: Vec<PlacedPart>, mut offsets: [usize; 2]) -> Corpus {
        let options = &self.reader.options;
        let new_side = |(side, files)| Side {
            files: Arc::clone(files),
            placed_parts: Vec::new(),
            is_pair: options.is_pair,
            fields: options.field_paths(side).map(str::to_owned).collect(),
        };
        let mut sides: Vec<_> = self.sides.iter().enumerate().map(new_side).collect();
        for mut placed in placed_parts {
            placed.offset = offsets[placed.side];
            offsets[placed.side] += placed.part.len();
            sides[placed.side].placed_parts.push(placed);
        }
        Corpus { catalog: self.clone(), sides }
    }
}

/// The reverse complement of `symbols`.
pub(crate) fn reverse(options: &Options, symbols: &Store) -> Result<Store> {
    let (mut spool, mut copy) = (Spool::new(options), Vec::new());
    for chunk in symbols.bytes().rchunks(CHUNK) {
        chunk.clone_into(&mut copy);
        reverse_complement(options, &mut copy);
        spool.extend(&copy)?;
    }
    spool.finish()
}

impl Corpus {
    /// How the files are read.
    pub fn scheme(&self) -> Scheme {
        self.catalog.scheme()
    }

    /// Its files, and what the user should know about them.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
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

    /// The bytes of the symbols on all strands that are stored.
    #[doc(hidden)]
    pub fn text_bytes(&self) -> u64 {
        let parts = self.sides.iter().flat_map(|side| &side.placed_parts);
        parts.map(|placed| (placed.part.symbols.len() + placed.part.reversed.len()) as u64).sum()
    }

    /// Says whether the first side will be read at scattered places, as when sources are located.
    #[doc(hidden)]
    pub fn set_scattered(&self, yes: bool) {
        self.first().placed_parts.iter().for_each(|placed| placed.part.content.set_scattered(yes));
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
