//! The plain view of two files.

use std::sync::Arc;

use lcs_formats::{Alphabet, Format, Scheme, Strand};
use lcs_store::{Error, Note, Result, Word};

use super::Plain;
use super::text::Layout;
use crate::corpus::reverse;
use crate::part::{Part, mask};
use crate::{Batch, Corpus, Input, Options, Source, Symbols};

/// Two inputs, ready to be searched.
///
/// Record ends, unknown bases and separators are symbols that the other side lacks, so every
/// common substring of the [symbols](Self::symbols) is a valid match.
///
/// Files are mapped and must not change while the pair lives. If one is overwritten, results mean
/// nothing; if one is shortened, the system may end the process with `SIGBUS`.
#[derive(Debug)]
pub struct Pair {
    corpus: Corpus,
    plain: Arc<Plain>,
    inputs: [Input; 2],
    notes: Vec<Note>,
}

impl Options {
    /// Reads two inputs. Paths convert into sources; see [`Source`] for the other kinds.
    ///
    /// # Errors
    ///
    /// Any [`ErrorKind`](crate::ErrorKind) but `Changed`. No input is ever read in part.
    pub fn open(&self, a: impl Into<Source>, b: impl Into<Source>) -> Result<Pair, Error> {
        let catalog = self.list_pair(a.into(), b.into())?;
        let (corpus, plain) = catalog.load_plain()?;
        let (plain, files) = (Arc::new(plain), catalog.pair().unwrap_or_default());
        let inputs = [0, 1].map(|side| {
            let (name, format) = files[side];
            Input { name: name.to_owned(), format, plain: Arc::clone(&plain), side }
        });
        let notes = catalog.notes().iter().cloned().chain(corpus.unused_separator()).collect();
        Ok(Pair { corpus, plain, inputs, notes })
    }
}

impl Pair {
    /// The two texts to search.
    pub fn symbols(&self) -> Symbols<'_> {
        self.plain.symbols()
    }

    /// The first input.
    pub fn a(&self) -> &Input {
        &self.inputs[0]
    }

    /// The second input.
    pub fn b(&self) -> &Input {
        &self.inputs[1]
    }

    /// How the inputs are read.
    pub fn scheme(&self) -> Scheme {
        self.corpus.scheme()
    }

    /// See [`Scheme::format`].
    pub fn format(&self) -> Format {
        self.scheme().format()
    }

    /// See [`Scheme::alphabet`].
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.scheme().alphabet()
    }

    /// See [`Scheme::unit`].
    pub fn unit(&self) -> &'static str {
        self.scheme().unit()
    }

    /// What the user should know about how the files were read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What the user should know about the longest match, of `len` symbols from these starts: that
    /// it is only padding, say, or that it ends at a difference which an option forgives.
    pub fn advice(&self, a_start: usize, b_start: usize, len: usize) -> Option<Note> {
        let ([a, b], _) = self.plain.places(a_start, b_start, len).ok()??;
        self.corpus.advice_on_match(a, b)
    }

    /// Confirms that the mapped files kept their size and modification time. Call it after a
    /// search, before trusting the answer.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Changed`](crate::ErrorKind::Changed) if one did not.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.corpus.check_unchanged()
    }

    /// The pair in the form of a corpus, which keeps the reverse strand in the first input.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`](crate::ErrorKind::TempFile) if that strand cannot be stored.
    #[doc(hidden)]
    pub fn batches(&self) -> Result<Batches<'_>, Error> {
        let ([a, b], options) = (&self.plain.texts, &self.corpus.catalog.reader.options);
        let mut parts = [self.a(), self.b()].map(|input| input.part().clone());
        parts[0].symbols = a.symbols.clone();
        if b.layout == Layout::Forward {
            parts[1].symbols = b.symbols.clone();
        } else {
            parts[0].reversed = reverse(options, &a.symbols)?;
            parts[1].unmatchable = mask::unmatchable(options, 1, &parts[1])?;
        }
        Ok(Batches { plain: &self.plain, parts })
    }
}

/// The two sides of a [`Pair`] as one [`Batch`] each. The second has only its forward strand, and the
/// first has its reverse one too if that is searched.
#[derive(Debug)]
pub struct Batches<'a> {
    plain: &'a Plain,
    parts: [Part; 2],
}

impl Batches<'_> {
    /// Both sides, unless `S` is not the type of the pair's [symbols](Pair::symbols).
    pub fn get<S: Word>(&self) -> Option<[Batch<'_, S>; 2]> {
        (self.plain.width == size_of::<S>()).then(|| self.parts.each_ref().map(Batch::new))
    }

    /// Where the pair's symbols hold `len` symbols from `offset` in the second batch, or else their
    /// reverse complement.
    pub fn b_start(&self, offset: usize, len: usize, strand: Strand) -> Option<usize> {
        let text = &self.plain.texts[1];
        if text.layout == Layout::Forward {
            return Some(offset);
        }
        let (document, forward) = self.parts[1].document_at(offset)?;
        let skipped = match strand {
            Strand::Forward => offset.checked_sub(forward.start),
            Strand::Reverse => forward.end.checked_sub(offset.checked_add(len)?),
        };
        Some(text.range(0, document, strand)?.start + skipped?)
    }
}
