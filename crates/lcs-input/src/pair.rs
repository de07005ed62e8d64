//! Two opened inputs over one alphabet.

use std::fmt;

use bytemuck::cast_slice;

use crate::{Alphabet, Error, Format, Input};

/// Two inputs, ready to be searched.
///
/// Record ends, unknown bases and separators are symbols that the other side lacks, so every
/// common substring of the [symbols](Self::symbols) is a valid match.
///
/// Files are mapped and must not change while the pair lives. If one is overwritten, results mean
/// nothing; if one is shortened, the system may end the process with `SIGBUS`.
#[derive(Debug)]
pub struct Pair {
    pub(crate) inputs: [Input; 2],
    pub(crate) symbol_bytes: usize,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) notes: Vec<Note>,
}

/// The symbols of the first and the second input. Only their equality has a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols<'a> {
    /// Bytes, sequences and most text.
    U8(&'a [u8], &'a [u8]),
    /// 16-bit tokens, and texts that share many characters.
    U16(&'a [u16], &'a [u16]),
    /// 32-bit tokens, and whatever outgrows 16 bits.
    U32(&'a [u32], &'a [u32]),
    /// 32-bit tokens that leave no ID free to stand for the separator.
    U64(&'a [u64], &'a [u64]),
}

impl Pair {
    pub(crate) fn new(inputs: [Input; 2], symbol_bytes: usize) -> Self {
        Self { inputs, symbol_bytes, alphabet: None, notes: Vec::new() }
    }

    /// The two texts to search.
    pub fn symbols(&self) -> Symbols<'_> {
        let [a, b] = self.inputs.each_ref().map(|input| input.layout.symbols());
        match self.symbol_bytes {
            1 => Symbols::U8(a, b),
            2 => Symbols::U16(cast_slice(a), cast_slice(b)),
            4 => Symbols::U32(cast_slice(a), cast_slice(b)),
            _ => Symbols::U64(cast_slice(a), cast_slice(b)),
        }
    }

    /// The first input.
    pub fn a(&self) -> &Input {
        &self.inputs[0]
    }

    /// The second input.
    pub fn b(&self) -> &Input {
        &self.inputs[1]
    }

    /// The format in use; that of the first input if one is FASTA and the other FASTQ.
    pub fn format(&self) -> Format {
        self.a().format
    }

    /// The alphabet in use, for FASTA and FASTQ. Never [`Alphabet::Auto`].
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet
    }

    /// What lengths and positions count: `byte`, `character`, `base`, `residue` or `token`. The
    /// plural of each adds an `s`.
    pub fn unit(&self) -> &'static str {
        match (self.format(), self.alphabet) {
            (_, Some(Alphabet::Protein)) => "residue",
            (_, Some(_)) => "base",
            (Format::Text, _) => "character",
            (Format::U16 | Format::U32, _) => "token",
            _ => "byte",
        }
    }

    /// What the user should know about how the files were read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Confirms that the mapped files kept their size and modification time. Call it after a
    /// search, before trusting the answer.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Changed`](crate::ErrorKind::Changed) if one did not.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.inputs.iter().try_for_each(|input| match &input.watch {
            Some(watch) => watch.check().map_err(|error| error.in_file(&input.name)),
            None => Ok(()),
        })
    }
}

/// A remark on the inputs. It displays as one escaped line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: String,
    is_warning: bool,
}

impl Note {
    pub(crate) fn choice(message: String) -> Self {
        Self { message, is_warning: false }
    }

    pub(crate) fn warning(message: String) -> Self {
        Self { message, is_warning: true }
    }

    /// Whether the files differ in a way that may hide matches. Other notes report a choice.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
