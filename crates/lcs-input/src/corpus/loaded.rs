//! Loads the files of a catalog.

use std::sync::Arc;

use super::catalog::Catalog;
use super::side::{Shelf, Side};
use crate::error::{Error, Result};
use crate::sequence::reverse_complement;
use crate::store::Spool;
use crate::{Scheme, Strands, mask, threads};

/// Many inputs on one or two sides, ready to be searched.
///
/// It takes a few MiB of heap and no file descriptors, however many files and documents it has.
/// Large files are mapped and must not change while it lives, as for a [`Pair`](crate::Pair).
#[derive(Debug)]
pub struct Corpus {
    pub(super) catalog: Catalog,
    sides: Vec<Side>,
}

impl Catalog {
    /// Reads all files, on as many threads as the options allow.
    ///
    /// # Errors
    ///
    /// Any [`ErrorKind`](crate::ErrorKind). No input is ever read in part.
    pub fn load(&self) -> Result<Corpus, Error> {
        let groups: Vec<_> = (0..self.sides.len())
            .flat_map(|side| self.sides[side].groups.iter().map(move |group| (side, group.clone())))
            .collect();
        let threads = self.reader.options.threads.min(groups.len());
        let shelves = threads::map(threads, groups, |(side, files)| {
            Ok((side, Shelf { part: self.part(side, files.clone())?, files, offset: 0 }))
        })?;
        self.assemble(shelves)
    }

    /// Makes a corpus of parts in order, each with its side.
    fn assemble(&self, mut shelves: Vec<(usize, Shelf)>) -> Result<Corpus> {
        let options = &self.reader.options;
        let parts = shelves.iter_mut().map(|(side, shelf)| (*side, &mut shelf.part));
        self.reader.number_characters(parts.collect())?;
        let has_masks = self.scheme().format.is_sequence()
            || options.mask_runs.is_some()
            || !options.separators.is_empty();
        if has_masks {
            let sizes = shelves.iter().map(|(_, shelf)| shelf.part.symbols.len());
            let threads = threads::worthwhile(options.threads, sizes);
            threads::map(threads, &mut shelves, |(side, Shelf { part, .. })| {
                part.unmatchable = mask::unmatchable(options, *side, part)?;
                if *side == 0 && options.strands != Strands::Forward {
                    let mut reversed = Spool::new(options);
                    reverse_complement(options, part.symbols.bytes(), &mut reversed)?;
                    part.reversed = reversed.finish()?;
                }
                part.evict(options, self.allowance())
            })?;
        }
        let new_side = |files| Side { files: Arc::clone(files), shelves: Vec::new() };
        let mut sides: Vec<_> = self.sides.iter().map(new_side).collect();
        for (side, mut shelf) in shelves {
            let last = sides[side].shelves.last();
            shelf.offset = last.map_or(0, |last| last.offset + last.part.len());
            sides[side].shelves.push(shelf);
        }
        Ok(Corpus { catalog: self.clone(), sides })
    }
}

impl Corpus {
    /// How the files are read.
    pub fn scheme(&self) -> Scheme {
        self.catalog.scheme()
    }

    /// The bytes in a symbol: 1, 2, 4 or 8.
    pub fn symbol_bytes(&self) -> usize {
        self.sides[0].shelves[0].part.width
    }

    /// The first side: the reference, if there are two.
    pub fn first(&self) -> &Side {
        &self.sides[0]
    }

    /// The last side, which may be the first.
    pub fn last(&self) -> &Side {
        &self.sides[self.sides.len() - 1]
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
            let mut alone = side.shelves.iter().filter(|shelf| shelf.files.len() == 1);
            alone.try_for_each(|shelf| side.files.check_unchanged(shelf.files.start))
        })
    }
}
