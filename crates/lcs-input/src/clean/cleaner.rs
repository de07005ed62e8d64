//! Collects the stretches of a corpus, and then writes its files.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::{fs, io, mem};

use lcs_formats::internal::{Kind, is_utf8, whole_characters};
use lcs_formats::{ANNOTATION, Cleaning, Cut, DocumentId, Format};
use lcs_store::{Draft, Error, ErrorKind, Note, Result, Spool, Store, escape_path, threads};

use super::guards;
use super::marks::{Marks, id_of};
use super::names::Names;
use super::tally::Tally;
use crate::{Catalog, Corpus, Passage, Region, Side};

/// Writes each file of a catalog's last side again, under its own name in another folder.
///
/// No input is ever overwritten, and a file gets its name only when it is complete.
#[derive(Debug)]
pub struct Cleaner {
    pub(super) catalog: Catalog,
    pub(super) side: usize,
    pub(super) cleaning: Cleaning,
    pub(super) folder: PathBuf,
    pub(super) names: Names,
    pub(super) marks: Marks<Spool>,
    tally: Tally,
    notes: Vec<Note>,
    /// The last document of bytes that had a stretch, and whether it is valid UTF-8.
    checked: Option<(DocumentId, bool)>,
    /// Whether the user knows that some file is cut as bytes.
    has_warned_of_bytes: bool,
    /// The files that tasks have already written, if any have.
    pub(super) is_written: Vec<bool>,
    /// A hash of the stretches so far, for the fingerprint of a saved dataset.
    #[cfg(feature = "parquet")]
    pub(super) digest: u64,
}

impl Cleaner {
    /// Checks that the files can be written to `folder`, and creates the folder.
    ///
    /// # Errors
    ///
    /// If an output would replace an input, or `cleaning` does not suit the format. Under
    /// [`Format::Auto`], also if a file has a structure that cutting would break, as XML and tar do.
    pub fn new(
        catalog: &Catalog,
        folder: impl AsRef<Path>,
        cleaning: Cleaning,
    ) -> Result<Self, Error> {
        let (folder, notes) = (folder.as_ref(), guards::check(catalog, cleaning)?);
        let names = Names::choose(catalog, folder)?;
        draft(&folder.join("attempt"), None).map_err(|cause| Error::write(cause).at(folder))?;
        let cleaner = Self { notes, ..Self::unchecked(catalog, folder, cleaning, names) };
        #[cfg(feature = "parquet")]
        cleaner.descriptions()?;
        Ok(cleaner)
    }

    pub(super) fn unchecked(
        catalog: &Catalog,
        folder: &Path,
        cleaning: Cleaning,
        names: Names,
    ) -> Self {
        let side = catalog.sides.len() - 1;
        let mut profiles = catalog.profiles.iter().filter(|file| file.side == side);
        Self {
            catalog: catalog.clone(),
            side,
            cleaning,
            folder: folder.to_owned(),
            names,
            marks: Marks::new(&catalog.reader.options),
            tally: Tally {
                cleaning,
                masks: catalog.scheme().format().is_sequence(),
                ..Tally::default()
            },
            notes: Vec::new(),
            is_written: Vec::new(),
            #[cfg(feature = "parquet")]
            digest: 1,
            checked: None,
            has_warned_of_bytes: profiles.any(|file| !file.is_unicode_text()),
        }
    }

    /// The warnings since the last call. Some come from [`new`](Self::new), and others from writing.
    pub fn take_notes(&mut self) -> Vec<Note> {
        mem::take(&mut self.notes)
    }

    /// What has been written so far.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Whether files are cut as bytes although nobody has said that they are no text.
    fn guesses_bytes(&self) -> bool {
        let is_guess = self.catalog.reader.options.format == Format::Auto;
        is_guess && self.catalog.scheme().kind == Kind::Bytes && self.cleaning == Cleaning::Cut
    }

    /// The part of the stretch at `region` that is cut: in UTF-8 that is read as bytes, only whole
    /// characters. Its `source` moves along with its start.
    #[doc(hidden)]
    pub fn fit(&mut self, side: &Side, region: Region, source: &mut Passage) -> Region {
        let document = self.guesses_bytes().then(|| side.region_content(side.around(region)));
        let Some(document) = document.flatten() else { return region };
        let at = side.locate_region(region);
        let id = id_of(&at);
        let known = self.checked.filter(|&(checked, _)| checked == id);
        let (_, is_text) = *self.checked.insert(known.unwrap_or_else(|| (id, is_utf8(document))));
        if !is_text {
            if !mem::replace(&mut self.has_warned_of_bytes, true) {
                self.notes.push(Note::warning(guards::cut_as_bytes(&escape_path(at.path))));
            }
            return region;
        }
        let (start, end) = (at.location.start(), at.location.end());
        let cut = whole_characters(document, start..end);
        let skipped = source.len.min(cut.start - start);
        source.len -= skipped;
        source.location.skip(skipped);
        let first = region.start - start;
        region.with(first + cut.start..first + cut.end)
    }

    /// Notes the next stretch of the last side.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`].
    pub fn mark(&mut self, stretch: &Passage) -> Result<(), Error> {
        self.marks.push(stretch, DocumentId { file: usize::MAX, number: 0 })
    }

    /// Like [`mark`](Self::mark), for a repeat whose first copy at `source` is meant to stay.
    #[doc(hidden)]
    pub fn mark_repeat(&mut self, stretch: &Passage, source: &Passage) -> Result<(), Error> {
        self.marks.push(stretch, id_of(source))
    }

    /// Writes the files of the last side of `corpus`, which may be a portion, and forgets the
    /// stretches. It takes the corpus to free its temporary files first.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Write`], or any error of reading the files again.
    pub fn write(&mut self, corpus: Corpus) -> Result<(), Error> {
        let (files, options) = (corpus.last().files(), &self.catalog.reader.options);
        let marks = self.marks.take(options)?;
        let (cuts, names) = (marks.cuts.items::<Cut>(), &self.catalog.sides[self.side]);
        if self.side == 0 || options.joins_sides {
            self.notes.extend(self.tally.earlier_output(names, corpus.last(), cuts));
            self.notes.extend(self.tally.lost_passages(options, names, cuts)?);
        }
        drop(corpus);
        self.write_files(files.clone(), &marks)?;
        #[cfg(feature = "parquet")]
        self.describe(cuts, files.end == self.catalog.sides[self.side].count())?;
        self.notes.extend(self.untyped_annotation(cuts));
        self.tally.add(files.len(), cuts);
        Ok(())
    }

    /// JSON cannot say what an empty list would hold, and loaders go by the first file.
    fn untyped_annotation(&self, cuts: &[Cut]) -> Option<Note> {
        let is_json = self.cleaning == Cleaning::Annotate
            && matches!(self.catalog.scheme().format(), Format::Jsonl | Format::Json);
        let is_late = self.tally.edited == 0 && cuts.first()?.document.file > 0;
        (is_json && is_late).then(|| {
            let first = escape_path(&self.output(0));
            Note::warning(format!(
                "{first} has no stretch, so a loader that infers types from it fails on later files; \
                 tell it that {ANNOTATION} is a list of objects, as those files have it"
            ))
        })
    }

    pub(super) fn write_files(&self, files: Range<usize>, marks: &Marks<Store>) -> Result<()> {
        let threads = self.catalog.reader.options.threads.min(files.len());
        let write = |file: usize| {
            if self.is_written.get(file) != Some(&true) {
                self.write_file(file, marks)?;
            }
            Ok(self
                .catalog
                .cleaned
                .fetch_add(self.catalog.sides[self.side].size(file..file + 1), Relaxed))
        };
        threads::map(threads, files, write).map(drop)
    }

    pub(super) fn output(&self, file: usize) -> PathBuf {
        self.folder.join(self.names.of(&self.catalog.sides[self.side], file))
    }

    fn write_file(&self, file: usize, marks: &Marks<Store>) -> Result<()> {
        let (files, options) = (&self.catalog.sides[self.side], &self.catalog.reader.options);
        let path = self.output(file);
        let stored = files.read(options, file)?;
        let name = stored.name.clone();
        let write = || {
            let original = files.is_on_disk(file).then(|| files.path(file));
            let draft = draft(&path, original).map_err(Error::write)?;
            let edits = marks.edits(self.cleaning, self.tally.masks, file);
            self.write_index(file, &stored, &edits)?;
            self.catalog.reader.choice.write(options, self.side, stored, edits, draft.file())?;
            files.check_unchanged(file)?;
            draft.replace().map_err(Error::write)
        };
        write().map_err(|error| match error.kind() {
            ErrorKind::Write => error.at(&path),
            _ => error.in_file(&name),
        })
    }
}

pub(super) fn draft(path: &Path, original: Option<&Path>) -> io::Result<Draft> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    Draft::new(path, original)
}
