//! The files of a corpus before they are loaded, and the way in which they will be read.
//!
//! Consecutive small files form a *group*, which is read into one part, so that a million files do not
//! need a million mappings. A large file is a group of its own.

pub(crate) mod companions;
mod files;
mod globs;
mod selection;
mod walk;

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use lcs_formats::internal::Kind;
use lcs_formats::{Choice, Format, Profile, Scheme, Share, Strands, archive};
use lcs_store::{Error, ErrorKind, Message, Note, Result, Stamp, escape_path, message, threads};

use self::files::Argument;
use self::globs::Globs;
use crate::corpus::PlacedPart;
use crate::options::{EXCLUDE, INCLUDE};
use crate::part::{Part, Reader, heap_allowance};
use crate::{Options, Source};

pub(crate) use self::files::Files;

const DEFAULT_DECODER_MEMORY: u64 = 256 << 20;

/// The files on one or two sides, listed and recognised. [`load`](Self::load) reads them.
#[derive(Clone, Debug)]
pub struct Catalog {
    pub(crate) reader: Arc<Reader>,
    pub(crate) sides: Vec<Arc<Files>>,
    /// One profile for each kind of file, however many files are of that kind.
    pub(crate) profiles: Arc<[Profile]>,
    /// The bytes of all files, as they are stored.
    pub(crate) size: u64,
    /// The file that each profile was taken from, as its side and its index there.
    pub(crate) representatives: Arc<[(usize, usize)]>,
    /// The stored bytes of the files that have been read, and of those that have been cleaned.
    pub(crate) read: Arc<AtomicU64>,
    pub(crate) cleaned: Arc<AtomicU64>,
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
            true => message!("holds no files"),
            false => message!("holds no files that {} and {} let in", INCLUDE, EXCLUDE),
        };
        let list =
            |(arguments, name): (_, Option<String>)| match Files::new(self, &globs, arguments)? {
                files if files.count() > 0 => Ok(Arc::new(files)),
                _ => {
                    Err(Error::new(ErrorKind::Read, none.clone())
                        .in_file(&name.unwrap_or_default()))
                }
            };
        let sides: Vec<_> =
            drain(self, sides)?.into_iter().zip(names).map(list).collect::<Result<_>>()?;
        let warnings = sides.iter().flat_map(|files| files.warnings.clone());
        let twice = on_both_sides(&sides).map(Note::warning);
        let warnings = warnings.chain(globs.unused()).chain(twice).collect();
        Catalog::new(self, sides, None, warnings)
    }

    /// Lists two files as [`open`](Self::open) reads them. Their archives are opened at once, and the
    /// whole of each is there to tell its encoding.
    #[doc(hidden)]
    pub fn list_pair(&self, a: Source, b: Source) -> Result<Catalog, Error> {
        if a.is_list || b.is_list {
            return Err(Error::options("a list of files cannot be one side of a pair"));
        }
        let mut options = Self { is_pair: true, whole_characters: true, ..self.clone() };
        options.settings.detects_all |= a.is_lent() || b.is_lent();
        let globs = Globs::new(self)?;
        let contents = archive::open_all(self, Source::read_all(self, vec![a, b])?)?;
        let side =
            |content| Files::new(self, &globs, vec![Argument::Stream(content)]).map(Arc::new);
        let sides = contents.into_iter().map(side).collect::<Result<_>>()?;
        Catalog::new(&options, sides, None, globs.unused().collect())
    }
}

/// The groups of files on all `sides`, each with its side.
fn groups_of(sides: &[Arc<Files>]) -> impl Iterator<Item = (usize, Range<usize>)> {
    let sides = sides.iter().enumerate();
    sides.flat_map(|(side, files)| files.groups.iter().map(move |group| (side, group.clone())))
}

/// Tells of a file that is compared with itself.
pub(crate) fn on_both_sides(sides: &[Arc<Files>]) -> Option<Message> {
    let [first, last] = sides else { return None };
    let identities = (0..last.count()).map(|file| last.stamp(file).identity());
    let mut identities: Vec<_> = identities.filter(|&identity| identity != [0; 2]).collect();
    identities.sort_unstable();
    let is_shared = |&file: &usize| identities.binary_search(&first.stamp(file).identity()).is_ok();
    let name = escape_path(first.path((0..first.count()).find(is_shared)?));
    Some(message!(
        "{name} is on both sides, so it is compared with itself; {} leaves it out of a folder",
        EXCLUDE
    ))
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
    let threads = if options.is_pair { 1 } else { options.threads.min(groups.len()) };
    threads::map(threads, groups, |(side, mut group)| {
        group.try_for_each(|file| {
            let profile = Profile::examine(options, side, &sides[side].read(options, file)?)?;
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
    pub(crate) fn new(
        options: &Options,
        sides: Vec<Arc<Files>>,
        representatives: Option<Vec<(usize, usize)>>,
        warnings: Vec<Note>,
    ) -> Result<Self> {
        let mut options = options.clone();
        options.settings.detects_all |= !options.is_pair;
        let groups = match representatives {
            Some(representatives) => {
                representatives.into_iter().map(|(side, file)| (side, file..file + 1)).collect()
            }
            None => groups_of(&sides).collect(),
        };
        let (representatives, profiles): (Vec<_>, Vec<_>) =
            survey(&options, &sides, groups)?.into_iter().unzip();
        if let Some(window) =
            profiles.iter().filter_map(|file| file.window).max().filter(|_| !options.is_pair)
        {
            let decoders = options.decoder_memory.unwrap_or(DEFAULT_DECODER_MEMORY) / window;
            options.settings.storage.threads =
                (options.threads as u64).min(decoders).max(1) as usize;
        }
        let mut choice = Choice::new(&options, &profiles)?;
        choice.notes.splice(..0, warnings);
        let reader = Arc::new(Reader::new(options, choice));
        let size = sides.iter().map(|files| files.size(0..files.count())).sum();
        let (profiles, representatives) = (profiles.into(), representatives.into());
        Ok(Self {
            reader,
            sides,
            profiles,
            size,
            representatives,
            read: Arc::default(),
            cleaned: Arc::default(),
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

    /// The fraction of the files that has been read so far, by any thread.
    #[doc(hidden)]
    pub fn fraction_read(&self) -> f64 {
        self.read.load(Relaxed) as f64 / self.size.max(1) as f64
    }

    /// Likewise for cleaning.
    #[doc(hidden)]
    pub fn fraction_cleaned(&self) -> f64 {
        let files = &self.sides[self.sides.len() - 1];
        self.cleaned.load(Relaxed) as f64 / files.size(0..files.count()).max(1) as f64
    }

    /// About the bytes of text that loading all files gives, and how many of those are temporary copies.
    #[doc(hidden)]
    pub fn estimate(&self) -> (u64, u64) {
        /// Text usually compresses about this well.
        const EXPANSION: u64 = 4;
        let is_packed = self.profiles.iter().any(|file| file.window.is_some() || file.is_paged());
        let strands = if self.reader.options.strands == Strands::Forward { 1 } else { 2 };
        let text = self.size.saturating_mul(strands * if is_packed { EXPANSION } else { 1 });
        let is_in_place =
            !is_packed && matches!(self.scheme().kind, Kind::Bytes | Kind::Text | Kind::Tokens(_));
        let copies = if is_in_place { 0 } else { text };
        // A word takes eight bytes, and about six in the text. Its bounds take a quarter of that.
        let words = (text / 3).saturating_mul(4);
        if self.scheme().has_words() {
            (words, copies.saturating_add(words + text / 4))
        } else {
            (text, copies)
        }
    }

    /// Whether the memory for decoders would hold twice as many as one load runs.
    #[doc(hidden)]
    pub fn may_decode_twice_as_many(&self) -> bool {
        let options = &self.reader.options;
        let most = options.decoder_memory.unwrap_or(DEFAULT_DECODER_MEMORY) / 2;
        let fits = |window: u64| window.saturating_mul(options.threads as u64) <= most;
        self.profiles.iter().all(|file| !file.is_paged() && file.window.is_none_or(fits))
    }

    /// Whether it was listed as a pair.
    #[doc(hidden)]
    #[inline]
    pub fn is_pair(&self) -> bool {
        self.reader.options.is_pair
    }

    /// The name and the format of both files, if they were listed as a pair.
    #[doc(hidden)]
    pub fn pair(&self) -> Option<[(&str, Format); 2]> {
        let Reader { options, choice, .. } = &*self.reader;
        let files: &[Profile; 2] = self.profiles[..].try_into().ok().filter(|_| options.is_pair)?;
        Some(files.each_ref().map(|file| (&file.name[..], choice.format_of(options, file))))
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

    /// The groups of files, each with its side.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        groups_of(&self.sides)
    }

    /// The heap that one part may keep.
    pub(crate) fn allowance(&self) -> usize {
        heap_allowance(self.sides.iter().map(|files| files.groups.len()).sum())
    }

    /// Reads one group of files on `side`.
    pub(crate) fn placed_parts(&self, side: usize, files: Range<usize>) -> Result<Vec<PlacedPart>> {
        let options = &self.reader.options;
        let parts = if files.len() == 1 {
            // A file that is most of the input gets most of the threads.
            let share = self.sides[side].size(files.clone()) as f64 / self.size as f64;
            let threads = (share * options.threads as f64).round() as usize;
            self.reader.parts(side, self.sides[side].read(options, files.start)?, threads)?
        } else {
            let contents = files.clone().map(|file| self.sides[side].read(options, file));
            vec![self.reader.part(side, contents, Share::WHOLE)?]
        };
        self.read.fetch_add(self.sides[side].size(files.clone()), Relaxed);
        let (allowance, mut next) = (self.allowance() / parts.len(), 0);
        let place = |mut part: Part| {
            part.evict(options, allowance)?;
            let first_document = next;
            next += part.row_count();
            Ok(PlacedPart { side, part, files: files.clone(), first_document, offset: 0 })
        };
        parts.into_iter().map(place).collect()
    }
}
