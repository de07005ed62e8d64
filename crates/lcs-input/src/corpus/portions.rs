//! Loads the larger side of a catalog a few files at a time, so that it needs little temporary space.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lcs_store::{Error, Result, threads};

use super::loaded::Corpus;
use super::side::PlacedPart;
use crate::Catalog;

/// The bytes at which a portion is full. The smaller side is searched again with each portion, so a
/// portion is several times as large. At the higher ratio the search skips most of the portion, which is
/// worth more temporary space, but not any amount.
fn full_size(small: usize) -> usize {
    small.saturating_mul(32).clamp(32 << 20, 512 << 20).max(small.saturating_mul(4))
}

/// Corpora that each have all of the smaller side, and the next files of the larger one.
///
/// If the first side is the one [divided](Self::divides_reference), a [`Union`](crate::Union) joins
/// what is found in each. A catalog with one side, or whose sides are searched as one, is a single portion.
#[derive(Debug)]
pub struct Portions {
    catalog: Catalog,
    large: usize,
    small: Vec<PlacedPart>,
    /// The groups of the large side in the last portion, and the length of all so far.
    groups: Range<usize>,
    len: usize,
    ready: Option<Corpus>,
}

impl Catalog {
    /// Reads the files as they are needed. Drop each portion before asking for the next.
    #[doc(hidden)]
    pub fn portions(&self) -> Portions {
        let size = |side: &usize| self.sides[*side].size(0..self.sides[*side].count());
        let large = (0..self.sides.len()).max_by_key(size).unwrap_or(0);
        Portions {
            catalog: self.clone(),
            large,
            small: Vec::new(),
            groups: 0..0,
            len: 0,
            ready: None,
        }
    }
}

impl From<Corpus> for Portions {
    /// One portion, which is already loaded.
    fn from(corpus: Corpus) -> Self {
        let portions = corpus.catalog.portions();
        Self { groups: 0..portions.group_count(), ready: Some(corpus), ..portions }
    }
}

impl Portions {
    fn group_count(&self) -> usize {
        self.catalog.sides[self.large].groups.len()
    }

    /// Whether the portion just given has only some files of the first side.
    pub fn divides_reference(&self) -> bool {
        self.large == 0 && self.groups.len() < self.group_count()
    }

    /// Whether the portion just given is the last.
    pub fn is_done(&self) -> bool {
        self.groups.end == self.group_count()
    }

    /// The part of all the work, between 0 and 1, that the portion just given stands for.
    pub fn share(&self) -> Range<f64> {
        let fraction = |groups: usize| groups as f64 / self.group_count() as f64;
        fraction(self.groups.start)..fraction(self.groups.end)
    }

    fn load(&mut self) -> Result<Corpus> {
        let Self { catalog, large, .. } = &*self;
        let first = self.groups.end;
        if catalog.sides.len() == 1 || catalog.reader.options.joins_sides {
            self.groups = 0..self.group_count();
            return self.catalog.load();
        }
        let bytes = |placed_parts: &[PlacedPart]| {
            let parts = placed_parts.iter().map(|placed| &placed.part);
            parts.map(|part| part.content.len() + part.ends.len()).sum()
        };
        let loaded = [AtomicUsize::new(0), AtomicUsize::new(0)];
        loaded[1 - large].store(bytes(&self.small), Relaxed);
        let has_room =
            |_: &_| loaded[*large].load(Relaxed) < full_size(loaded[1 - large].load(Relaxed));
        let groups_of = |wanted| catalog.groups().filter(move |&(side, _)| side == wanted);
        let lacks_small = self.small.is_empty();
        let small = groups_of(1 - large).filter(|_| lacks_small);
        let groups = small.chain(groups_of(*large).skip(first).take_while(has_room));
        let read = threads::map(catalog.reader.options.threads, groups, |(side, files)| {
            let placed_parts = catalog.placed_parts(side, files)?;
            loaded[side].fetch_add(bytes(&placed_parts), Relaxed);
            Ok(placed_parts)
        })?;
        let (portion, small): (Vec<_>, Vec<_>) =
            read.into_iter().partition(|placed_parts| placed_parts[0].side == *large);
        self.small.extend(small.into_iter().flatten());
        self.groups = first..first + portion.len();
        let mut offsets = [0; 2];
        offsets[self.large] = self.len;
        let mut placed_parts: Vec<_> = portion.into_iter().flatten().collect();
        let len: usize = placed_parts.iter().map(|placed| placed.part.len()).sum();
        placed_parts.extend(if self.is_done() {
            std::mem::take(&mut self.small)
        } else {
            self.small.clone()
        });
        if !self.catalog.are_words_distinct(&placed_parts, (0, 1))? {
            drop(placed_parts);
            (self.groups, self.small) = (first..first, Vec::new());
            return self.load();
        }
        self.len += len;
        self.catalog.assemble(placed_parts, offsets)
    }
}

impl Iterator for Portions {
    type Item = Result<Corpus, Error>;

    /// After an error, there are no more.
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(corpus) = self.ready.take() {
            return Some(Ok(corpus));
        }
        let end = self.group_count();
        (!self.is_done()).then(|| self.load().inspect_err(|_| self.groups = end..end))
    }
}
