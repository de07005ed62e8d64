//! Selects what the page shows. Each part has a limit, so neither grows with the inputs.

use std::cmp::Reverse;
use std::path::Path;

use lcs_input::Scheme;
use lcs_jobs::{Covered, Error, Listener, Passage, Stretch, Stretches, Totals};

use crate::{document, text};

const MOST_FILES: usize = 500;
const MOST_DOCUMENTS: usize = 100;
pub(crate) const BINS: usize = 10;

/// Listens to a search for stretches, and then gives its [`page`](Self::page).
#[derive(Debug)]
pub struct Report {
    pub(crate) scheme: Scheme,
    pub(crate) is_overlap: bool,
    pub(crate) command: String,
    pub(crate) rule: String,
    /// The files with the most touched documents, each with its name as HTML.
    pub(crate) files: Best<usize, (String, Totals)>,
    /// The documents by their covered fractions. Each bin includes its upper end.
    pub(crate) histogram: [usize; BINS],
    /// The most covered documents, as HTML.
    pub(crate) documents: Best<(u64, usize), String>,
    pub(crate) repeats: String,
}

/// The items with the greatest keys, of which the earlier wins a tie.
#[derive(Debug)]
pub(crate) struct Best<K, T> {
    most: usize,
    /// The best first, each with its place among all that were offered.
    pub(crate) kept: Vec<(Reverse<K>, usize, T)>,
    pub(crate) offered: usize,
}

impl<K: Ord, T> Best<K, T> {
    fn new(most: usize) -> Self {
        Self { most, kept: Vec::new(), offered: 0 }
    }

    /// Calls `make` with the place of the item only if it is kept.
    fn offer(&mut self, key: K, make: impl FnOnce(usize) -> Result<T, Error>) -> Result<(), Error> {
        let rank = self.kept.partition_point(|(Reverse(other), ..)| *other >= key);
        if rank < self.most {
            self.kept.truncate(self.most - 1);
            self.kept.insert(rank, (Reverse(key), self.offered, make(self.offered)?));
        }
        self.offered += 1;
        Ok(())
    }
}

impl Report {
    /// For these `stretches`, which the user has asked for with this `command`.
    pub fn new(stretches: &Stretches, command: &str) -> Self {
        Self {
            scheme: stretches.catalog().scheme(),
            is_overlap: stretches.is_overlap(),
            command: text::name(command.as_bytes(), text::LONGEST_COMMAND),
            rule: stretches.rule(),
            files: Best::new(MOST_FILES),
            histogram: [0; BINS],
            documents: Best::new(MOST_DOCUMENTS),
            repeats: String::new(),
        }
    }
}

impl Listener for Report {
    type Error = Error;

    fn stretch(&mut self, _: &Stretch) -> Result<(), Error> {
        Ok(())
    }

    fn document(&mut self, found: &Covered) -> Result<(), Error> {
        let bin = (BINS * found.covered).div_ceil(found.stretches[0].at.document_len);
        self.histogram[bin.clamp(1, BINS) - 1] += 1;
        // The bits of a positive number are in its order.
        let key = (found.fraction().to_bits(), found.covered);
        self.documents.offer(key, |place| document::article(self.scheme, found, place))
    }

    fn file(&mut self, path: &Path, totals: Totals) -> Result<(), Error> {
        self.files.offer(totals.touched, |_| Ok((text::path(path), totals)))
    }

    fn wants_details(&self) -> bool {
        true
    }

    fn repeated(&mut self, at: &Passage, content: &[u8], count: usize) {
        self.repeats += &document::repeat(self.scheme, at, content, count);
    }
}
