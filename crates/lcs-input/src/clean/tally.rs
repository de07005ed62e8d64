//! Counts what cleaning has done, and notices where that may not be what the user meant.

use std::fmt;

use lcs_formats::setting::DROP_ABOVE;
use lcs_formats::{Cleaning, Cut, DocumentId, Fate, Stretches};
use lcs_store::{Note, Result, Spool, between, escape_path, message};

use crate::catalog::Files;
use crate::options::EXCLUDE;
use crate::{Options, Side};

/// What a [`Cleaner`](crate::Cleaner) has written. It displays as one line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// The documents that were cut, masked or annotated.
    pub edited: usize,
    /// The documents that were dropped.
    pub dropped: usize,
    /// The files in which either happened.
    pub changed_files: usize,
    /// All files that were written.
    pub files: usize,
    pub(super) cleaning: Cleaning,
    pub(super) masks: bool,
}

fn documents(cuts: &[Cut]) -> impl Iterator<Item = Stretches<'_>> {
    cuts.chunk_by(|a, b| a.document == b.document).map(Stretches)
}

fn files(cuts: &[Cut]) -> impl Iterator<Item = &[Cut]> {
    cuts.chunk_by(|a, b| a.document.file == b.document.file)
}

impl Tally {
    fn count(&self, cuts: &[Cut], fate: Fate) -> usize {
        documents(cuts).filter(|document| document.fate(self.cleaning, self.masks) == fate).count()
    }

    /// Adds `count` files that have these `cuts`.
    pub(super) fn add(&mut self, count: usize, cuts: &[Cut]) {
        self.files += count;
        for file in files(cuts) {
            let (edited, dropped) =
                (self.count(file, Fate::Edited), self.count(file, Fate::Dropped));
            self.edited += edited;
            self.dropped += dropped;
            self.changed_files += usize::from(edited + dropped > 0);
        }
    }

    /// Warns of dropped documents whose first copy lies in a dropped document too, maybe their own.
    pub(super) fn lost_passages(
        &self,
        options: &Options,
        names: &Files,
        cuts: &[Cut],
    ) -> Result<Option<Note>> {
        let Cleaning::DropAbove(_) = self.cleaning else { return Ok(None) };
        let dropped = || {
            documents(cuts)
                .filter(|document| document.fate(self.cleaning, self.masks) == Fate::Dropped)
        };
        let mut ids = Spool::new(options);
        dropped().try_for_each(|document| ids.push(document.0[0].document))?;
        let ids = ids.finish()?;
        let has_lost_its_source =
            |cut: &Cut| ids.items::<DocumentId>().binary_search(&cut.source).is_ok();
        let mut lost =
            dropped().filter_map(|document| document.0.iter().find(|cut| has_lost_its_source(cut)));
        let Some(&Cut { document: DocumentId { file, number }, .. }) = lost.next() else {
            return Ok(None);
        };
        let (name, others) = (escape_path(names.path(file)), lost.count());
        let others =
            if others > 0 { format!(", and so were {others} more") } else { String::new() };
        Ok(Some(Note::warning(message!(
            "document {number} of {name} was dropped for a passage whose first copy was dropped too{others}; \
             no copy of it may be left, whereas without {} one stays",
            DROP_ABOVE
        ))))
    }

    /// Warns of a file of `side` that is mostly a copy of another one with its name.
    pub(super) fn earlier_output(&self, names: &Files, side: &Side, cuts: &[Cut]) -> Option<Note> {
        let ends = side.file_ends();
        files(cuts).find_map(|cuts| {
            let (file, source) = (cuts[0].document.file, cuts[0].source.file);
            let [own, other] =
                [file, source].map(|file| (file < names.count()).then(|| names.path(file)));
            let (own, other) = (own?, other?);
            let copies = documents(cuts).filter(|document| document.fraction() > 0.5).count();
            let is_copy = 2 * copies >= between(&ends, file).len();
            (file != source && own.file_name() == other.file_name() && is_copy).then(|| {
                let [own, other] = [own, other].map(escape_path);
                Note::warning(message!(
                    "{own} is mostly a copy of {other}, and is cleaned as such; \
                     if one is an earlier output, leave it out with {}",
                    EXCLUDE
                ))
            })
        })
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { edited, dropped, changed_files, files, cleaning, masks } = *self;
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let verb = match cleaning {
            Cleaning::Annotate => "annotated",
            _ if masks => "masked",
            _ => "cut",
        };
        write!(out, "{edited} document{} {verb} and {dropped} dropped, ", plural(edited))?;
        write!(out, "in {changed_files} of {files} file{}", plural(files))
    }
}
