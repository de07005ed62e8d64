//! The files of a corpus before they are loaded, and the way in which they will be read.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::files::{Argument, Files};
use crate::error::{Error, ErrorKind, Result};
use crate::part::Part;
use crate::profile::{self, Profile};
use crate::read::{Goal, Reader, heap_allowance};
use crate::source::Stamp;
use crate::{Note, Options, Scheme, Source, archive, threads};

/// The files on one or two sides, listed and recognised. [`load`](Self::load) reads them.
#[derive(Clone, Debug)]
pub struct Catalog {
    pub(super) reader: Arc<Reader>,
    pub(super) sides: Vec<Arc<Files>>,
}

impl Options {
    /// Lists the files of one side, or of a reference and the side that is compared with it. A
    /// folder stands for the files in and below it, in the order of their names' bytes.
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
        let list =
            |(arguments, name): (_, Option<String>)| match Files::new(self, arguments)? {
                files if files.count() > 0 => Ok(Arc::new(files)),
                _ => Err(Error::new(ErrorKind::Read, "holds no files")
                    .in_file(&name.unwrap_or_default())),
            };
        let sides: Vec<_> =
            drain(self, sides)?.into_iter().zip(names).map(list).collect::<Result<_>>()?;
        let reader = Reader::new(self, Goal::Corpus, &survey(self, &sides)?)?;
        Ok(Catalog { reader: Arc::new(reader), sides })
    }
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

/// The profile of each file that is unlike all before it.
fn survey(options: &Options, sides: &[Arc<Files>]) -> Result<Vec<Profile>> {
    let groups = sides
        .iter()
        .enumerate()
        .flat_map(|(side, files)| files.groups.iter().map(move |group| (side, group.clone())));
    let found = Mutex::new(Vec::<((usize, usize), Profile)>::new());
    let threads = options.threads.min(groups.clone().count());
    threads::map(threads, groups, |(side, mut group)| {
        group.try_for_each(|file| {
            let head = archive::open(options, sides[side].read(options, file)?, profile::ENOUGH)?;
            let (place, profile) = ((side, file), Profile::of(options, &head));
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
    Ok(found.into_iter().map(|(_, profile)| profile).collect())
}

impl Catalog {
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
        let Ok(metadata) = path.metadata() else { return false };
        let identity = Stamp::of(&metadata).identity();
        self.sides.iter().any(|files| {
            (0..files.count()).any(|file| match identity {
                [0, 0] => files.path(file).canonicalize().ok() == path.canonicalize().ok(),
                _ => files.stamp(file).identity() == identity,
            })
        })
    }

    /// The heap that one part may keep.
    pub(super) fn allowance(&self) -> usize {
        heap_allowance(self.sides.iter().map(|files| files.groups.len()).sum())
    }

    /// Reads one group of files on `side`.
    pub(super) fn part(&self, side: usize, group: Range<usize>) -> Result<Part> {
        let options = &self.reader.options;
        let read = |file| archive::open(options, self.sides[side].read(options, file)?, usize::MAX);
        let mut part = self.reader.part(side, group.map(read))?;
        part.evict(options, self.allowance())?;
        Ok(part)
    }
}
