//! Leaves out of a side what its folders hold besides its data.
//!
//! These are the companions of a dataset, such as its card, and further paths to one file. Either
//! would count as a copy, and cleaning would then remove the only real one. A file that was named on
//! its own always stays, unless it was also found in a folder.

use std::ops::Range;
use std::path::Path;

use lcs_formats::{Format, Profile};
use lcs_store::{Message, Note, Result, escape_path, message};

use super::companions::{Role, is_hidden, is_indexed_bin};
use super::files::Files;
use super::globs::Globs;
use crate::Options;
use crate::options::INCLUDE;

/// How many files a warning names.
const MOST_NAMED: usize = 3;

pub(super) struct Selection<'a> {
    options: &'a Options,
    files: &'a Files,
    /// The files that each folder among the arguments stands for.
    folders: &'a [Range<usize>],
    pub(super) stays: Vec<bool>,
    pub(super) warnings: Vec<Note>,
    /// A file that was named after another path to it.
    pub(super) named_twice: Option<String>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(
        options: &'a Options,
        globs: &Globs,
        files: &'a Files,
        folders: &'a [Range<usize>],
    ) -> Result<Self> {
        let stays = vec![true; files.count()];
        let mut selection =
            Self { options, files, folders, stays, warnings: Vec::new(), named_twice: None };
        selection.leave_out_further_paths();
        selection.leave_out_companions(globs)?;
        Ok(selection)
    }

    /// The first file of the folder in which `file` was found, unless it was named.
    fn folder_of(&self, file: usize) -> Option<usize> {
        let index = self.folders.partition_point(|folder| folder.end <= file);
        self.folders.get(index).filter(|folder| folder.contains(&file)).map(|folder| folder.start)
    }

    fn leave_out_further_paths(&mut self) {
        let (files, mut further) = (self.files, Vec::new());
        let identity = |file: usize| files.stamp(file).identity();
        let mut order: Vec<_> =
            (0..files.count()).filter(|&file| identity(file) != [0; 2]).collect();
        order.sort_unstable_by_key(|&file| (identity(file), file));
        for paths in
            order.chunk_by(|&a, &b| identity(a) == identity(b)).filter(|paths| paths.len() > 1)
        {
            if paths.iter().all(|&file| self.folder_of(file).is_none()) {
                let [first, second] =
                    [paths[0], paths[1]].map(|file| escape_path(files.path(file)));
                if self.named_twice.is_none() {
                    self.warn(format!(
                        "{second} is the same file as {first}, so all of it counts as a copy"
                    ));
                    self.named_twice = Some(second);
                }
                continue;
            }
            let best = paths.iter().min_by_key(|&&file| self.rank(file));
            further.extend(paths.iter().filter(|&file| Some(file) != best));
        }
        further.sort_unstable();
        self.leave_out(
            &further,
            "whose content is already read by another path",
            Message::default(),
        );
    }

    /// Orders the paths of one file. Caches keep the content in a hidden folder or under a bare
    /// hash, and give it its real name with a link.
    fn rank(&self, file: usize) -> impl Ord + use<> {
        let (path, within) = (self.files.path(file), self.files.own_name(file));
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        let is_hash = name.len() >= 32 && name.iter().all(u8::is_ascii_hexdigit);
        let argument = self.folder_of(file).unwrap_or(file);
        (
            within.parent().is_some_and(is_hidden),
            argument,
            is_hash,
            is_hidden(within),
            path.is_symlink(),
        )
    }

    fn leave_out_companions(&mut self, globs: &Globs) -> Result<()> {
        let (files, mut companions) = (self.files, Vec::<usize>::new());
        let is_companion = |&file: &usize| Role::of(files.own_name(file)).is_companion();
        for folder in self.folders {
            let (found, others): (Vec<_>, Vec<_>) =
                folder.clone().filter(|&file| self.stays[file]).partition(is_companion);
            if !found.is_empty() && self.is_dataset(&others)? {
                let is_wanted = |within: &Path| globs.asks_for(within, is_hidden(within));
                companions.extend(found.iter().filter(|&&file| !is_wanted(files.own_name(file))));
            }
        }
        self.leave_out(
            &companions,
            "that only accompany a dataset",
            message!("; {} takes one by its name", INCLUDE),
        );
        // A shell's `*` names the card along with the data.
        let named =
            (0..files.count()).filter(|&file| self.stays[file] && self.folder_of(file).is_none());
        let (found, others): (Vec<_>, Vec<_>) = named.partition(is_companion);
        if !found.is_empty() && self.is_dataset(&others)? {
            let found = self.list(&found);
            self.warn(format!("reading {found} as data, not as a companion of the dataset; name their folder to leave such files out"));
        }
        Ok(())
    }

    /// Whether these files, none of which is a companion, are a dataset and not plain files.
    fn is_dataset(&self, candidates: &[usize]) -> Result<bool> {
        let Self { options, files, .. } = *self;
        let Some(&first) = candidates.first() else { return Ok(false) };
        if options.format != Format::Auto {
            return Ok(!matches!(options.format, Format::Bytes | Format::Text));
        }
        let mut data = 0;
        for &file in candidates {
            match Role::of(files.own_name(file)) {
                Role::Table => return Ok(true),
                role => {
                    data += usize::from(role == Role::OtherData || is_indexed_bin(files.path(file)))
                }
            }
        }
        Ok(2 * data > candidates.len()
            || Profile::examine(options, 0, &files.read(options, first)?)?.has_records())
    }

    fn leave_out(&mut self, files: &[usize], which: &str, advice: Message) {
        if files.is_empty() {
            return;
        }
        let list = self.list(files);
        if self.options.keeps_every_path {
            return self.warn(format!(
                "the work was begun with files {which}, so they count as data: {list}"
            ));
        }
        files.iter().for_each(|&file| self.stays[file] = false);
        self.warn(message!("leaving out files {which}: {list}{}", advice));
    }

    fn list(&self, files: &[usize]) -> String {
        let names = files.iter().take(MOST_NAMED).map(|&file| escape_path(self.files.path(file)));
        let names = names.collect::<Vec<_>>().join(", ");
        match files.len().saturating_sub(MOST_NAMED) {
            0 => names,
            more => format!("{names} and {more} more"),
        }
    }

    fn warn(&mut self, message: impl lcs_store::Piece) {
        self.warnings.push(Note::warning(message));
    }
}
