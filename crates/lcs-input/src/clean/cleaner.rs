//! Collects the stretches of a corpus, and then writes its files.

use std::io::{BufWriter, Write};
use std::mem;
use std::path::{Path, PathBuf};

use super::compress::Compressor;
use super::cuts::{Cleaning, Cut, Edits, cut_of, unwritable};
use super::draft::Draft;
use super::names::Names;
use super::{encode, jsonl, sequence, text, tokens};
use crate::archive::{self, Codec};
use crate::error::{Error, ErrorKind, Result, escape_path};
use crate::rows::Fields;
use crate::scheme::Kind;
use crate::source::Content;
use crate::store::Spool;
use crate::{Catalog, Corpus, Format, Passage, threads};

const BUFFER_BYTES: usize = 256 << 10;

/// Writes each file of a catalog's last side again, under its own name in another folder.
///
/// No input is ever overwritten, and a file gets its name only when it is complete.
#[derive(Debug)]
pub struct Cleaner {
    catalog: Catalog,
    side: usize,
    cleaning: Cleaning,
    folder: PathBuf,
    names: Names,
    cuts: Spool,
}

impl Cleaner {
    /// Checks that the files can be written to `folder`, and creates the folder.
    ///
    /// # Errors
    ///
    /// If an output would replace an input, or `cleaning` does not suit the format.
    pub fn new(
        catalog: &Catalog,
        folder: impl AsRef<Path>,
        cleaning: Cleaning,
    ) -> Result<Self, Error> {
        let (folder, side, options) =
            (folder.as_ref(), catalog.sides.len() - 1, &catalog.reader.options);
        for file in catalog.profiles.iter().filter(|file| file.side == side) {
            let format = catalog.reader.choice.format_of(options, file);
            let is_matrix =
                format != Format::Parquet && file.tokens.is_some_and(|tokens| tokens.has_rows);
            let refusal = match cleaning {
                Cleaning::Annotate
                    if !matches!(format, Format::Jsonl | Format::Parquet) && !file.is_empty =>
                {
                    "\0Cleaning::Annotate needs JSONL or Parquet"
                }
                Cleaning::Cut if is_matrix && options.separators.is_empty() => {
                    "the rows of an array must keep their length; \
                     name the token that pads them with \0Options::separator, or use \0Cleaning::DropAbove"
                }
                _ => continue,
            };
            return Err(Error::options(refusal).in_file(&file.name));
        }
        let names = Names::choose(catalog, folder)?;
        Draft::new(&folder.join("attempt"), None)
            .map_err(|cause| unwritable(cause).in_file(&escape_path(folder)))?;
        let (catalog, folder) = (catalog.clone(), folder.to_owned());
        Ok(Self { catalog, side, cleaning, folder, names, cuts: Spool::new(options) })
    }

    /// Notes the next stretch of the last side.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`].
    pub fn mark(&mut self, stretch: &Passage) -> Result<(), Error> {
        self.cuts.push(cut_of(stretch))
    }

    /// Writes the files of the last side of `corpus`, which may be a portion, and forgets the
    /// stretches. It takes the corpus to free its temporary files first.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Write`], or any error of reading the files again.
    pub fn write(&mut self, corpus: Corpus) -> Result<(), Error> {
        let (files, options) = (corpus.last().files(), &self.catalog.reader.options);
        let cuts = mem::replace(&mut self.cuts, Spool::new(options)).finish()?;
        drop(corpus);
        let threads = options.threads.min(files.len());
        threads::map(threads, files, |file| self.write_file(file, cuts.items())).map(drop)
    }

    fn write_file(&self, file: usize, cuts: &[Cut]) -> Result<()> {
        let (files, options) = (&self.catalog.sides[self.side], &self.catalog.reader.options);
        let path = self.folder.join(self.names.of(files, file));
        let stored = files.read(options, file)?;
        let name = stored.name.clone();
        let write = || {
            let draft = Draft::new(&path, files.is_on_disk(file).then(|| files.path(file)))
                .map_err(unwritable)?;
            let codec = Codec::to_open(options, &stored);
            let compressor =
                Compressor::new(codec, stored.store.bytes(), draft.file()).map_err(unwritable)?;
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, compressor);
            let content = archive::open(options, stored, usize::MAX)?;
            let masks = self.catalog.scheme().format.is_sequence();
            self.rewrite(&content, Edits::new(self.cleaning, masks, cuts, file), &mut out)?;
            out.into_inner()
                .map_err(Into::into)
                .and_then(Compressor::finish)
                .map_err(unwritable)?;
            files.check_unchanged(file)?;
            draft.publish().map_err(unwritable)
        };
        write().map_err(|error| match error.kind() {
            ErrorKind::Write => error.in_file(&escape_path(&path)),
            _ => error.in_file(&name),
        })
    }

    fn rewrite(&self, content: &Content, edits: Edits, out: &mut (dyn Write + Send)) -> Result<()> {
        let (reader, file) = (&self.catalog.reader, &content.store);
        let (options, kind) = (&reader.options, reader.choice.scheme.kind);
        let ((format, charset), fields) =
            (reader.recognise(self.side, content), Fields::of(options, self.side));
        match format {
            #[cfg(feature = "parquet")]
            Format::Parquet => super::parquet::write(file, fields, edits, out),
            Format::Bytes | Format::U16 | Format::U32 | Format::Npy => {
                tokens::write(options, format, file.bytes(), edits, out)
            }
            _ => encode::through_utf8(options, file, charset, out, |utf8, out| {
                match (format, kind) {
                    (_, Kind::Sequences(alphabet)) => {
                        sequence::write((format, alphabet), utf8, edits, out)
                    }
                    (Format::Jsonl, _) => jsonl::write(utf8, fields, edits, out),
                    _ => text::write(utf8, kind == Kind::Rows, edits, out).map_err(unwritable),
                }
            }),
        }
    }
}
