//! The table of one side's files. It lives in stores, and holds no regular file open.

use std::fs;
use std::ops::Range;
use std::path::Path;

use lcs_formats::Content;
use lcs_store::{Error, Note, Result, Spool, Stamp, Store, Watch, between};

use super::globs::Globs;
use super::selection::Selection;
use super::walk::{self, as_path, unreadable};
use crate::{Options, Source};

/// Smaller files are copied together into one part.
const SMALLEST_GROUP: u64 = 1 << 20;

/// For a large corpus the size of a group is raised, so that at most this many reach it. The system
/// limits the number of mappings in a process.
const MOST_GROUPS: u64 = 2048;

#[derive(Debug, Default)]
pub(crate) struct Files {
    paths: Store,
    path_ends: Store,
    /// For each file, how many components of its path lie below the folder that was named: 2 for
    /// `in/a/b.txt` if that was `in`. A cleaned copy keeps these.
    depths: Store,
    stamps: Store,
    /// What cannot be opened a second time, with its place among the files.
    streams: Vec<(usize, Content)>,
    /// The runs of files that are read into one part.
    pub(crate) groups: Vec<Range<usize>>,
    /// What the user should know about the choice of files.
    pub(crate) warnings: Vec<Note>,
    /// A file that is listed after another path to it.
    #[cfg_attr(not(feature = "clean"), expect(dead_code))]
    pub(crate) named_twice: Option<String>,
}

/// A source, after any stream behind it has been read to its end.
pub(crate) enum Argument {
    Path(Source),
    Stream(Content),
    List(Content),
}

impl Files {
    pub(super) fn new(options: &Options, globs: &Globs, arguments: Vec<Argument>) -> Result<Self> {
        let mut table = Table::new(options, globs);
        for argument in arguments {
            match argument {
                Argument::Path(source) => source.path().map_or(Ok(()), |path| table.path(path))?,
                Argument::Stream(content) => table.stream(content)?,
                Argument::List(list) => walk::list(options, &list, |path| table.path(path))?,
            }
        }
        let folders = std::mem::take(&mut table.folders);
        let mut files = table.finish()?;
        let Selection { stays, warnings, named_twice, .. } =
            Selection::new(options, globs, &files, &folders)?;
        if stays.contains(&false) {
            let mut table = Table::new(options, globs);
            for file in (0..files.count()).filter(|&file| stays[file]) {
                let stream = files.stream(file).map(|content| (table.count(), content.clone()));
                table.streams.extend(stream);
                table.add(files.path(file), files.depths.items()[file], files.stamp(file))?;
            }
            files = table.finish()?;
        }
        Ok(Self { warnings, named_twice, ..files })
    }

    pub(crate) fn of_tables(tables: [Store; 4], streams: Vec<(usize, Content)>) -> Self {
        let [paths, path_ends, depths, stamps] = tables;
        let files = Self { paths, path_ends, depths, stamps, streams, ..Self::default() };
        Self { groups: files.group(), ..files }
    }

    /// The tables from which another machine can make the same list.
    pub(crate) fn tables(&self, options: &Options) -> Result<[Store; 4]> {
        if let Some((_, stream)) = self.streams.first() {
            let message = "is no file, so other tasks could not read it; save it to one first";
            return Err(Error::options(message).in_file(&stream.name));
        }
        let mut stamps = Spool::new(options);
        (0..self.count()).try_for_each(|file| stamps.push(self.stamp(file).portable()))?;
        Ok([self.paths.clone(), self.path_ends.clone(), self.depths.clone(), stamps.finish()?])
    }

    fn group(&self) -> Vec<Range<usize>> {
        let full = SMALLEST_GROUP.max(self.size(0..self.count()) / MOST_GROUPS);
        let (mut groups, mut room) = (Vec::<Range<usize>>::new(), 0);
        for file in 0..self.count() {
            let size = self.size(file..file + 1);
            match groups.last_mut() {
                Some(group) if room > 0 && size < full => group.end += 1,
                _ => {
                    groups.push(file..file + 1);
                    room = full;
                }
            }
            room = room.saturating_sub(size);
        }
        groups
    }

    pub(crate) fn count(&self) -> usize {
        self.path_ends.items::<usize>().len()
    }

    /// The bytes that `files` take as they are stored.
    pub(crate) fn size(&self, files: Range<usize>) -> u64 {
        files.map(|file| self.stamp(file).size()).sum()
    }

    pub(crate) fn path(&self, file: usize) -> &Path {
        as_path(&self.paths.bytes()[between(self.path_ends.items(), file)])
    }

    /// The file's name, or its path within the folder that was named.
    pub(crate) fn own_name(&self, file: usize) -> &Path {
        let path = self.path(file);
        let above = path.ancestors().nth(self.depths.items::<usize>()[file]);
        above
            .and_then(|above| path.strip_prefix(above).ok())
            .filter(|name| name.file_name().is_some())
            .unwrap_or("input".as_ref())
    }

    /// Whether it is a regular file, and not a stream that we have copied.
    #[cfg(feature = "clean")]
    pub(crate) fn is_on_disk(&self, file: usize) -> bool {
        self.stream(file).is_none()
    }

    pub(crate) fn stamp(&self, file: usize) -> Stamp {
        self.stamps.items()[file]
    }

    fn stream(&self, file: usize) -> Option<&Content> {
        let found = self.streams.binary_search_by_key(&file, |&(file, _)| file);
        found.ok().map(|index| &self.streams[index].1)
    }

    /// The bytes of `file`, which must be as it was when it was listed.
    pub(crate) fn read(&self, options: &Options, file: usize) -> Result<Content> {
        if let Some(content) = self.stream(file) {
            return Ok(content.clone());
        }
        let mut content = Source::from(self.path(file)).read(options)?;
        if let Some(watch) = content.watch.take() {
            self.stamp(file).check(watch.opened()).map_err(|error| error.in_file(&content.name))?;
        }
        Ok(content)
    }

    pub(crate) fn check_unchanged(&self, file: usize) -> Result<()> {
        let (path, then) = (self.path(file), self.stamp(file));
        let checked = match self.stream(file) {
            Some(content) => content
                .watch
                .iter()
                .try_for_each(|watch| watch.check().map_err(|error| error.in_file(&content.name))),
            // A file that was removed or replaced lives on in its mapping.
            None => match fs::metadata(path).map(|now| Stamp::of(&now)) {
                Ok(now) if now.identity() == then.identity() => then.check(now),
                _ => Ok(()),
            },
        };
        checked.map_err(|error: Error| error.at(path))
    }
}

struct Table<'a> {
    options: &'a Options,
    globs: &'a Globs<'a>,
    /// The files that each folder has added.
    folders: Vec<Range<usize>>,
    paths: Spool,
    path_ends: Spool,
    depths: Spool,
    stamps: Spool,
    streams: Vec<(usize, Content)>,
}

impl<'a> Table<'a> {
    fn new(options: &'a Options, globs: &'a Globs) -> Self {
        let [paths, path_ends, depths, stamps] = [(); 4].map(|()| Spool::new(options));
        let (folders, streams) = (Vec::new(), Vec::new());
        Self { options, globs, folders, paths, path_ends, depths, stamps, streams }
    }

    fn finish(self) -> Result<Files> {
        let [paths, path_ends, depths, stamps] =
            [self.paths, self.path_ends, self.depths, self.stamps].map(Spool::finish);
        Ok(Files::of_tables([paths?, path_ends?, depths?, stamps?], self.streams))
    }

    fn count(&self) -> usize {
        self.path_ends.len() / size_of::<usize>()
    }

    fn path(&mut self, path: &Path) -> Result<()> {
        let metadata = fs::metadata(path).map_err(unreadable(path))?;
        if metadata.is_dir() {
            self.folder(path)
        } else if metadata.is_file() {
            self.add(path, 1, Stamp::of(&metadata))
        } else {
            self.stream(Source::from(path).read(self.options)?)
        }
    }

    fn folder(&mut self, root: &Path) -> Result<()> {
        let Self { options, globs, .. } = *self;
        let first = self.count();
        let is_excluded =
            |path: &Path| globs.excludes(path, path.strip_prefix(root).unwrap_or(path));
        walk::folder(options, root, &mut Vec::new(), &is_excluded, &mut |path, metadata| {
            let within = path.strip_prefix(root).unwrap_or(path);
            match globs.includes(path, within) {
                true => self.add(path, within.iter().count(), Stamp::of(metadata)),
                false => Ok(()),
            }
        })?;
        self.folders.push(first..self.count());
        Ok(())
    }

    fn stream(&mut self, mut content: Content) -> Result<()> {
        let file = self.count();
        let unnamed = Stamp::unnamed(content.store.len() as u64);
        self.add(content.name.as_ref(), 1, content.watch.as_ref().map_or(unnamed, Watch::opened))?;
        // A few may stay on the heap.
        if self.streams.len() >= 4 {
            Store::evict(self.options, &mut [&mut content.store], 1 << 10)?;
        }
        self.streams.push((file, content));
        Ok(())
    }

    fn add(&mut self, path: &Path, depth: usize, stamp: Stamp) -> Result<()> {
        self.depths.push(depth)?;
        self.paths.extend(path.as_os_str().as_encoded_bytes())?;
        self.path_ends.push(self.paths.len())?;
        self.stamps.push(stamp)
    }
}
