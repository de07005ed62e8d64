//! Loading a catalog in shares, in processes that have only a folder in common.
//!
//! It takes two steps, because characters get their codes only once all of them are known, and the
//! codes of words are checked only then. Each step
//! of each share writes one bundle. A file that needs no conversion is never copied.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lcs_formats::Share;
use lcs_formats::internal::Kind;
use lcs_store::{
    Error, ErrorKind, Result, Setting, Spool, Stamp, Store, escape_path, message, threads,
};

use super::bundle::{Bundle, Packer};
use super::loaded::Corpus;
use super::side::PlacedPart;
use crate::catalog::Files;
use crate::part::Repertoire;
use crate::{Catalog, Options};

/// Stands in the place of a side after the last part.
const END: usize = usize::MAX;
/// The flags of a part. The tables of pieces and bad rows follow the others only if it has any.
const HAS_SEPARATORS: usize = 1;
const HAS_ROW_TABLES: usize = 2;
const FOREIGN: &str =
    "the decoded shares belong to other inputs; empty their folder and start again";

const SEED: Setting = Setting::new("Job::seed");

/// Checking this many files of a side for changes takes negligible time.
const QUICKLY_CHECKED: usize = 256;

/// The files of each side, and the side and index of one representative for each kind of file.
type Saved = (Vec<Arc<Files>>, Vec<(usize, usize)>);

fn saved(path: &Path) -> Result<Saved> {
    let (mut bundle, mut sides, mut representatives) =
        (Bundle::open(path)?, Vec::new(), Vec::new());
    for _ in 0..bundle.numbers::<1>()?[0] {
        let mut next = || bundle.own_store();
        sides.push(Arc::new(Files::of_tables([next()?, next()?, next()?, next()?], Vec::new())));
    }
    while !bundle.is_read() {
        representatives.push(bundle.numbers::<2>()?.into());
    }
    Ok((sides, representatives))
}

impl Options {
    /// The catalog that [`Catalog::save`] wrote to `path` with the same options. It lists no folder,
    /// and looks at only a few files.
    ///
    /// # Errors
    ///
    /// If one of those has changed, or `path` is damaged.
    #[doc(hidden)]
    pub fn reopen(&self, path: &Path) -> Result<Catalog, Error> {
        let (sides, representatives) = saved(path)?;
        for files in &sides {
            for file in 0..files.count().min(QUICKLY_CHECKED) {
                let now = files
                    .path(file)
                    .metadata()
                    .map_err(|cause| Error::read(cause).at(files.path(file)))?;
                if files.stamp(file).check(Stamp::of(&now)).is_err() {
                    let message =
                        format!("has changed since it was listed in {}", escape_path(path));
                    return Err(Error::new(ErrorKind::Changed, message).at(files.path(file)));
                }
            }
        }
        Catalog::new(self, sides, Some(representatives), Vec::new())
    }
}

impl Catalog {
    /// The bytes of all files, as they are stored.
    #[doc(hidden)]
    pub fn stored_bytes(&self) -> u64 {
        self.size
    }

    /// Writes the list of files for [`Options::reopen`], on any machine that has the same paths.
    ///
    /// # Errors
    ///
    /// If an input is not a file, or `out` fails.
    #[doc(hidden)]
    pub fn save(&self, mut out: impl Write) -> Result<(), Error> {
        let mut packer = Packer::new(&mut out, None);
        packer.numbers(&[self.sides.len()]);
        for files in &self.sides {
            packer.stores(&files.tables(&self.reader.options)?.each_ref())?;
        }
        self.representatives.iter().for_each(|&model| packer.numbers(&<[_; 2]>::from(model)));
        packer.finish()
    }

    /// The first way in which the files differ from those saved at `path`, by name, size and time.
    ///
    /// # Errors
    ///
    /// If `path` cannot be read or is damaged.
    #[doc(hidden)]
    pub fn difference(&self, path: &Path) -> Result<Option<String>, Error> {
        Ok(self.sides.iter().zip(&saved(path)?.0).find_map(|(now, then)| {
            let lacks = |files: &Files, path: &Path| {
                (0..files.count()).all(|file| files.path(file) != path)
            };
            (0..now.count().max(then.count())).find_map(|file| {
                let paths =
                    [now, then].map(|files| (file < files.count()).then(|| files.path(file)));
                let (path, what) = match paths {
                    [Some(path), old] if old == Some(path) => {
                        then.stamp(file).check(now.stamp(file)).err()?;
                        (path, "has changed")
                    }
                    [Some(path), _] if lacks(then, path) => (path, "is new"),
                    [_, Some(old)] if lacks(now, old) => (old, "is missing"),
                    [new, old] => (new.or(old)?, "has another place among the inputs"),
                };
                Some(format!("{} {what}", escape_path(path)))
            })
        }))
    }

    /// The first step: decodes the files of one of `shares` shares, which are of about equal size.
    ///
    /// # Errors
    ///
    /// Those of [`load`](Self::load) and of `out`.
    #[doc(hidden)]
    pub fn decode_share(
        &self,
        share: usize,
        shares: usize,
        mut out: impl Write,
    ) -> Result<(), Error> {
        let (mut groups, mut before) = (Vec::new(), 0);
        for (side, files) in self.groups() {
            if u128::from(before) * shares as u128 / (u128::from(self.size) + 1) == share as u128 {
                groups.push((side, files.clone()));
            }
            before += self.sides[side].size(files);
        }
        // Files get threads in proportion to their part of `size`, so that must count only this
        // share.
        let own = Self {
            size: groups.iter().map(|(side, files)| self.sides[*side].size(files.clone())).sum(),
            ..self.clone()
        };
        let (options, mut characters) = (&self.reader.options, Repertoire::default());
        let mut packer = Packer::new(&mut out, None);
        // Only a few groups take temporary space at a time.
        for few in groups.chunks(options.threads.max(1)) {
            let read = threads::map(few.len(), few, |(side, files)| {
                own.placed_parts(*side, files.clone())
            })?;
            for mut placed in read.into_iter().flatten() {
                if self.numbers_characters() && !placed.part.index.is_ascii {
                    characters.add(&Repertoire::of(placed.part.symbols.bytes()));
                }
                pack(&mut packer, &mut placed)?;
            }
        }
        let mut spool = Spool::new(options);
        spool.extend(&characters.0)?;
        packer.numbers(&[END]);
        packer.stores(&[&spool.finish()?])?;
        packer.finish()
    }

    /// The second step: makes the symbols of one share. `decoded` has the first step of each.
    ///
    /// # Errors
    ///
    /// As for [`decode_share`](Self::decode_share), and if a file of `decoded` is damaged.
    #[doc(hidden)]
    pub fn encode_share(
        &self,
        share: usize,
        decoded: &[PathBuf],
        mut out: impl Write,
    ) -> Result<(), Error> {
        let mut characters = Repertoire::default();
        for path in decoded.iter().filter(|_| self.numbers_characters()) {
            characters.add(&Repertoire(Bundle::open(path)?.last_store()?.items().to_vec()));
        }
        let mut all = Vec::new();
        for path in decoded.iter().filter(|_| self.scheme().has_words()) {
            all.extend(self.unpack(&mut Bundle::open(path)?, None)?);
        }
        if !self.are_words_distinct(&all, (share, decoded.len().max(1)))? {
            let cause = message!(
                "two words have the same hash; start again in an empty folder, with another {}",
                SEED
            );
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        drop(all);
        let mut bundle =
            Bundle::open(decoded.get(share).ok_or_else(|| Error::options("no such share"))?)?;
        let mut placed_parts = self.unpack(&mut bundle, None)?;
        let mut packer = Packer::new(&mut out, Some(&bundle));
        while !placed_parts.is_empty() {
            let count = self.reader.options.threads.clamp(1, placed_parts.len());
            let mut few: Vec<_> = placed_parts.drain(..count).collect();
            self.prepare(&mut few, &characters)?;
            few.iter_mut().try_for_each(|placed| pack(&mut packer, placed))?;
        }
        packer.numbers(&[END]);
        packer.finish()
    }

    /// What [`load`](Self::load) gives, mapped from both steps of all shares.
    ///
    /// # Errors
    ///
    /// If one of these files is damaged, or an input that is used in place has changed.
    #[doc(hidden)]
    pub fn map_shares(&self, decoded: &[PathBuf], encoded: &[PathBuf]) -> Result<Corpus, Error> {
        let mut placed_parts = Vec::new();
        for (decoded, encoded) in decoded.iter().zip(encoded) {
            placed_parts
                .extend(self.unpack(&mut Bundle::open(encoded)?, Some(&Bundle::open(decoded)?))?);
        }
        let mut groups: Vec<_> =
            placed_parts.iter().map(|placed| (placed.side, placed.files.clone())).collect();
        groups.dedup();
        if !self.groups().eq(groups) {
            return Err(Error::options(FOREIGN));
        }
        Ok(self.arrange(placed_parts, [0; 2]))
    }

    fn numbers_characters(&self) -> bool {
        self.scheme().kind == Kind::Text && !self.scheme().has_words()
    }

    fn unpack(&self, bundle: &mut Bundle, earlier: Option<&Bundle>) -> Result<Vec<PlacedPart>> {
        let (mut placed_parts, blank) =
            (Vec::new(), self.reader.part(0, [].into_iter(), Share::WHOLE)?);
        while let [side] = bundle.numbers()?
            && side != END
        {
            let [start, end, first_document, width, gap, flags, is_ascii] = bundle.numbers()?;
            let files = self.sides.get(side).filter(|files| end <= files.count());
            let files = files.ok_or_else(|| Error::options(FOREIGN))?;
            let (mut part, mut mapped) = (blank.clone(), None::<Store>);
            (part.width, part.parsed.gap) = (width, gap);
            part.parsed.has_separators = flags & HAS_SEPARATORS != 0;
            part.parsed.index.is_ascii = is_ascii == 1;
            let input = &mut || match &mapped {
                Some(file) => Ok(file.clone()),
                None => Ok(mapped.insert(files.read(&self.reader.options, start)?.store).clone()),
            };
            for store in part.stores(flags & HAS_ROW_TABLES != 0) {
                *store = bundle.store(earlier, input)?;
            }
            let files = start..end;
            placed_parts.push(PlacedPart { side, part, files, first_document, offset: 0 });
        }
        Ok(placed_parts)
    }
}

fn pack(
    packer: &mut Packer,
    PlacedPart { side, part, files, first_document, .. }: &mut PlacedPart,
) -> Result<()> {
    packer.numbers(&[*side, files.start, files.end, *first_document, part.width, part.gap]);
    let has_row_tables = part.scheme.has_pieces() || part.bad_rows.len() > 0;
    let flags = usize::from(part.has_separators) * HAS_SEPARATORS
        + usize::from(has_row_tables) * HAS_ROW_TABLES;
    packer.numbers(&[flags, part.index.is_ascii.into()]);
    packer.stores(&Vec::from_iter(part.stores(has_row_tables).into_iter().map(|store| &*store)))
}
