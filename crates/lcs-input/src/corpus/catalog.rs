//! The files of a corpus before they are loaded, and the way in which they will be read.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::files::{Argument, Files};
use super::globs::Globs;
use super::side::PlacedPart;
use crate::error::{Error, ErrorKind, Result, escape_path};
use crate::part::Part;
use crate::profile::Profile;
use crate::read::{Goal, Reader, heap_allowance};
use crate::source::{Content, Stamp};
use crate::{Note, Options, Scheme, Source, archive, sniff, threads};

const DEFAULT_DECODER_MEMORY: u64 = 256 << 20;

/// The files on one or two sides, listed and recognised. [`load`](Self::load) reads them.
#[derive(Clone, Debug)]
pub struct Catalog {
    pub(crate) reader: Arc<Reader>,
    pub(crate) sides: Vec<Arc<Files>>,
    /// One profile for each kind of file, however many files are of that kind.
    #[cfg_attr(not(feature = "clean"), expect(dead_code))]
    pub(crate) profiles: Arc<[Profile]>,
    /// The bytes of all files, as they are stored.
    pub(super) size: u64,
    /// The file that each profile was taken from, as its side and its index there.
    pub(super) representatives: Arc<[(usize, usize)]>,
}

impl Options {
    /// Lists the files of one side, or of a reference and the side that is compared with it. A
    /// folder stands for the files in and below it, in the order of their names' bytes. Left
    /// out are further paths to one file, and a dataset's companions, such as its card and indexes.
    ///
    /// # Errors
    ///
    /// If a source cannot be read, a side has no file, or the options do not suit the files.
    pub fn list(&self, sides: impl IntoIterator<Item = Vec<Source>>) -> Result<Catalog, Error> {
        let sides: Vec<_> = sides.into_iter().collect();
        if !(1..=2).contains(&sides.len()) {
            return Err(Error::options("a corpus has one or two sides"));
        }
        let names: Vec<_> =
            sides.iter().map(|side| side.first().map(|first| first.name.clone())).collect();
        let globs = Globs::new(self)?;
        let none = match self.include.is_empty() && self.exclude.is_empty() {
            true => "holds no files",
            false => "holds no files that \0Options::include and \0Options::exclude let in",
        };
        let list =
            |(arguments, name): (_, Option<String>)| match Files::new(self, &globs, arguments)? {
                files if files.count() > 0 => Ok(Arc::new(files)),
                _ => Err(Error::new(ErrorKind::Read, none).in_file(&name.unwrap_or_default())),
            };
        let sides: Vec<_> =
            drain(self, sides)?.into_iter().zip(names).map(list).collect::<Result<_>>()?;
        let warnings = sides.iter().flat_map(|files| files.warnings.clone());
        let warnings = warnings.chain(globs.unused()).chain(on_both_sides(&sides)).collect();
        Catalog::new(self, sides, None, warnings)
    }
}

/// Warns of a file that is compared with itself.
fn on_both_sides(sides: &[Arc<Files>]) -> Option<Note> {
    let [first, last] = sides else { return None };
    let identities = (0..last.count()).map(|file| last.stamp(file).identity());
    let mut identities: Vec<_> = identities.filter(|&identity| identity != [0; 2]).collect();
    identities.sort_unstable();
    let is_shared = |&file: &usize| identities.binary_search(&first.stamp(file).identity()).is_ok();
    let name = escape_path(first.path((0..first.count()).find(is_shared)?));
    Some(Note::warning(format!(
        "{name} is on both sides, so it is compared with itself; \0Options::exclude leaves it out of a folder"
    )))
}

/// Reads the streams and lists among `sides`, all at once.
fn drain(options: &Options, sides: Vec<Vec<Source>>) -> Result<Vec<Vec<Argument>>> {
    let (mut streams, mut places, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
    for (side, sources) in sides.into_iter().enumerate() {
        arguments.push(Vec::new());
        for (index, source) in sources.into_iter().enumerate() {
            let can_wait = |path: &Path| {
                path.metadata().ok().is_none_or(|kind| kind.is_file() || kind.is_dir())
            };
            if !source.is_list && source.path().is_some_and(can_wait) {
                arguments[side].push(Argument::Path(source));
            } else {
                places.push((side, index, source.is_list));
                streams.push(source);
            }
        }
    }
    for (content, (side, index, is_list)) in
        Source::read_all(options, streams)?.into_iter().zip(places)
    {
        let argument = if is_list { Argument::List(content) } else { Argument::Stream(content) };
        arguments[side].insert(index, argument);
    }
    Ok(arguments)
}

/// One profile for each kind of file in `groups`, with the side and the index of the first such
/// file.
fn survey(
    options: &Options,
    sides: &[Arc<Files>],
    groups: Vec<(usize, Range<usize>)>,
) -> Result<Vec<((usize, usize), Profile)>> {
    let found = Mutex::new(Vec::<((usize, usize), Profile)>::new());
    let threads = options.threads.min(groups.len());
    threads::map(threads, groups, |(side, mut group)| {
        group.try_for_each(|file| {
            let stored = sides[side].read(options, file)?;
            let window = archive::window(options, &stored);
            let mut head = archive::open(options, stored.clone(), sniff::ENOUGH)?;
            // Parquet describes itself at its end.
            if head.store.bytes().starts_with(b"PAR1") {
                head = archive::open(options, stored, usize::MAX)?;
            }
            let profile = Profile { window, ..Profile::examine(options, side, &head)? };
            let place = (side, file);
            let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
            match found.iter_mut().find(|(_, known)| known.is_like(&profile)) {
                Some(known) if place < known.0 => *known = (place, profile),
                Some(_) => {}
                None => found.push((place, profile)),
            }
            Ok(())
        })
    })?;
    let mut found = found.into_inner().unwrap_or_else(PoisonError::into_inner);
    found.sort_unstable_by_key(|&(place, _)| place);
    Ok(found)
}

impl Catalog {
    /// Looks at every file, or only at the `representatives` if an earlier run has found them.
    pub(super) fn new(
        options: &Options,
        sides: Vec<Arc<Files>>,
        representatives: Option<Vec<(usize, usize)>>,
        warnings: Vec<Note>,
    ) -> Result<Self> {
        let mut options = Options { detects_all: true, ..options.clone() };
        let groups = match representatives {
            Some(representatives) => {
                representatives.into_iter().map(|(side, file)| (side, file..file + 1)).collect()
            }
            None => (sides.iter().enumerate())
                .flat_map(|(side, files)| {
                    files.groups.iter().map(move |group| (side, group.clone()))
                })
                .collect(),
        };
        let (representatives, profiles): (Vec<_>, Vec<_>) =
            survey(&options, &sides, groups)?.into_iter().unzip();
        if let Some(window) = profiles.iter().filter_map(|file| file.window).max() {
            let decoders = options.decoder_memory.unwrap_or(DEFAULT_DECODER_MEMORY) / window;
            options.threads = (options.threads as u64).min(decoders).max(1) as usize;
        }
        let mut reader = Reader::new(&options, Goal::Corpus, &profiles)?;
        reader.choice.notes.splice(..0, warnings);
        let reader = Arc::new(reader);
        let size = sides.iter().map(|files| files.size(0..files.count())).sum();
        Ok(Self {
            reader,
            sides,
            profiles: profiles.into(),
            size,
            representatives: representatives.into(),
        })
    }

    /// How the files are read.
    pub fn scheme(&self) -> Scheme {
        self.reader.choice.scheme
    }

    /// What the user should know about that.
    pub fn notes(&self) -> &[Note] {
        &self.reader.choice.notes
    }

    /// Whether `path` is one of the files, under any name.
    pub fn contains(&self, path: &Path) -> bool {
        self.recogniser()(path)
    }

    /// [`contains`](Self::contains) as a function that is cheap to call for many paths.
    pub(crate) fn recogniser(&self) -> impl Fn(&Path) -> bool {
        // Where the system tells no identity, the full path stands for it.
        let hasher = RandomState::new();
        let identity = move |path: &Path, stamp: Stamp| match stamp.identity() {
            [0, 0] => Some([0, hasher.hash_one(path.canonicalize().ok()?)]),
            known => Some(known),
        };
        let files =
            self.sides.iter().flat_map(|files| (0..files.count()).map(move |file| (files, file)));
        let mut all: Vec<_> = files
            .filter_map(|(files, file)| identity(files.path(file), files.stamp(file)))
            .collect();
        all.sort_unstable();
        move |path| {
            let found =
                path.metadata().ok().and_then(|metadata| identity(path, Stamp::of(&metadata)));
            found.is_some_and(|found| all.binary_search(&found).is_ok())
        }
    }

    /// The groups of files on `side`, each with that side.
    pub(super) fn groups(&self, side: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.sides[side].groups.iter().map(move |group| (side, group.clone()))
    }

    /// The heap that one part may keep.
    pub(super) fn allowance(&self) -> usize {
        heap_allowance(self.sides.iter().map(|files| files.groups.len()).sum())
    }

    /// The bytes of one file, expanded.
    fn content(&self, side: usize, file: usize) -> Result<Content> {
        let options = &self.reader.options;
        archive::open(options, self.sides[side].read(options, file)?, usize::MAX)
    }

    /// Reads one group of files on `side`.
    pub(super) fn placed_parts(&self, side: usize, files: Range<usize>) -> Result<Vec<PlacedPart>> {
        let options = &self.reader.options;
        let parts = if files.len() == 1 {
            // A file that is most of the input gets most of the threads.
            let share = self.sides[side].size(files.clone()) as f64 / self.size as f64;
            let threads = (share * options.threads as f64).round() as usize;
            self.reader.parts(side, self.content(side, files.start)?, threads)?
        } else {
            vec![self.reader.part(side, files.clone().map(|file| self.content(side, file)))?]
        };
        let (allowance, mut next) = (self.allowance() / parts.len(), 0);
        let place = |mut part: Part| {
            part.evict(options, allowance)?;
            let first_document = next;
            next += part.document_count();
            Ok(PlacedPart { side, part, files: files.clone(), first_document, offset: 0 })
        };
        parts.into_iter().map(place).collect()
    }
}
