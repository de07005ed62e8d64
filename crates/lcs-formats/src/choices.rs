//! The choices that say how inputs are read and cut, with the names that users type.

/// What the letters of FASTA and FASTQ records stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Chosen from the first letters of both files.
    #[default]
    Auto,
    /// Nucleotides: A, C, G and T match, and U is T.
    Dna,
    /// Amino acids: every letter matches.
    Protein,
}

/// Which strands of the second input are searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strands {
    /// The records as written.
    #[default]
    Forward,
    /// Their reverse complements.
    Reverse,
    /// Each record, followed by its reverse complement.
    Both,
}

/// The strand on which a match lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Strand {
    /// The record as written.
    Forward,
    /// Its reverse complement.
    Reverse,
}

/// What a symbol is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// That of the format: a byte, a character, a letter or a token.
    #[default]
    Symbol,
    /// A run of letters, digits and combining marks. In scripts that are written without spaces, each
    /// character with its marks is a word.
    Word,
}

/// What becomes of the characters that are neither part of a word nor white space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Punctuation {
    /// They separate words.
    #[default]
    Space,
    /// They are dropped, so `don't` is `dont`.
    Delete,
    /// They are part of words, which only white space separates.
    Keep,
}

/// The units of text to which a stretch shrinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CutAt {
    /// Unicode's words, and the spaces and signs between them.
    Word,
    /// Unicode's sentences, each with the spaces after it.
    Sentence,
    /// Lines, each with its line end.
    Line,
    /// Lines up to and including a blank one.
    Paragraph,
}

/// Gives a choice its `NAMES`, `name`, `Display` and `FromStr` from one list.
macro_rules! named {
    ($choice:ident, $what:literal, $($variant:ident = $name:literal),+) => {
        impl $choice {
            /// Every name that [`str::parse`] accepts.
            pub const NAMES: &[&str] = &[$($name),+];

            /// The name, in lower case.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = lcs_store::Error;

            fn from_str(name: &str) -> lcs_store::Result<Self> {
                match name.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(lcs_store::Error::options(format!(
                        "unknown {} {name:?}; use one of {}",
                        $what,
                        Self::NAMES.join(", ")
                    ))),
                }
            }
        }
    };
}

pub(crate) use named;

named! { Alphabet, "alphabet", Auto = "auto", Dna = "dna", Protein = "protein" }
named! { Strands, "strand", Forward = "forward", Reverse = "reverse", Both = "both" }
named! { Strand, "strand", Forward = "forward", Reverse = "reverse" }
named! { CutAt, "unit", Word = "word", Sentence = "sentence", Line = "line", Paragraph = "paragraph" }
named! { Unit, "unit", Symbol = "symbol", Word = "word" }
named! { Punctuation, "punctuation", Space = "space", Delete = "delete", Keep = "keep" }
