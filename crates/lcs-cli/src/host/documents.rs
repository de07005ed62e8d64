//! Documents as a host sees them: numbered through their side, with text in characters.

use super::call::Call;
use crate::error::Error;
use lcs_input::{Corpus, Location, Passage, Portions, Scheme, Side, Source};
use std::ops::Range;
use std::path::Path;

/// The positions of `at` within its document.
pub(super) fn range(at: &Location) -> Range<usize> {
    let start = at.start_in_document().unwrap_or(at.start());
    at.characters().unwrap_or(start..start + (at.end() - at.start()))
}

/// Numbers the documents of a side that may come in portions.
#[derive(Default)]
pub(super) struct Numbering {
    /// The documents before each file.
    before: Vec<usize>,
    count: usize,
}

impl Numbering {
    pub(super) fn of(side: &Side) -> Self {
        let mut numbering = Self::default();
        numbering.extend(side, |_| {});
        numbering
    }

    /// Numbers the documents of `side` and passes each to `visit`. Files that an earlier portion also
    /// had are skipped.
    pub(super) fn extend(&mut self, side: &Side, mut visit: impl FnMut(&Passage)) {
        if side.files().end > self.before.len() {
            for document in side.documents() {
                self.before.resize(document.file + 1, self.count);
                self.count += 1;
                visit(&document);
            }
            self.before.resize(side.files().end, self.count);
        }
    }

    pub(super) fn number(&self, at: &Passage) -> usize {
        self.before[at.file] + at.document
    }
}

/// One document of a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Document<'a> {
    /// Its file.
    pub path: &'a Path,
    /// Its place in that file.
    pub number: usize,
    /// The ID of its record or row.
    pub id: Option<&'a [u8]>,
    /// What it holds, in the terms of [`Reading::scheme`].
    pub content: &'a [u8],
}

/// The documents of the last side, loaded one portion at a time.
#[derive(Debug)]
pub struct Reading {
    portions: Portions,
    scheme: Scheme,
    corpus: Option<Corpus>,
}

impl Call<'_> {
    /// Lists the files. An earlier side only helps to choose their format.
    pub fn reading(&self, sides: Vec<Vec<Source>>) -> Result<Reading, Error> {
        let catalog = self.list(sides)?;
        Ok(Reading { portions: catalog.portions(), scheme: catalog.scheme(), corpus: None })
    }
}

impl Reading {
    /// How the files are read.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// Loads the next portion, and tells whether there was one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        let had_all = self.corpus.take().is_some() && self.portions.divides_reference();
        self.corpus = if had_all { None } else { self.portions.next().transpose()? };
        Ok(self.corpus.is_some())
    }

    /// The documents of the portion that was loaded last.
    pub fn documents(&self) -> impl Iterator<Item = Document<'_>> {
        let sides = self.corpus.iter().map(Corpus::last);
        sides.flat_map(|side| side.documents().zip(side.contents())).map(|(at, content)| {
            let id = at.location.record().map(|record| record.id()).or(at.location.id());
            Document { path: at.path, number: at.document, id, content }
        })
    }
}
