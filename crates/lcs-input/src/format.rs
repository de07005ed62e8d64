//! The choices that say how files are read, with the names that users type.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How the bytes of a file become symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Chosen from extensions and content. An opened pair never reports it.
    #[default]
    Auto,
    /// The bytes as they are, even those of an archive.
    Bytes,
    /// Unicode characters, with CRLF read as LF.
    Text,
    /// FASTA records. A file without a header is one record with an empty ID.
    Fasta,
    /// FASTQ records, without their qualities.
    Fastq,
    /// Little-endian 16-bit token IDs. The header of NumPy or llm.c overrides this.
    U16,
    /// Little-endian 32-bit token IDs, likewise.
    U32,
    /// GenBank records, without their annotations.
    Genbank,
    /// One JSON object on each line. A field of each is a document, in UTF-8 bytes.
    Jsonl,
    /// A column of strings, as for JSONL, or of lists of token IDs. It needs the `parquet` feature.
    Parquet,
    /// A NumPy array of token IDs. With two dimensions, each row is a document.
    Npy,
}

impl Format {
    /// Whether the format has records and strands.
    pub fn is_sequence(self) -> bool {
        matches!(self, Self::Fasta | Self::Fastq | Self::Genbank)
    }

    /// What a file of this format is, in words.
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Auto | Self::Bytes => "binary data",
            Self::Text => "text",
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
            Self::Genbank => "GenBank",
            Self::Jsonl => "JSONL",
            Self::Parquet => "Parquet",
            Self::Npy => "a NumPy array",
            Self::U16 | Self::U32 => "a shard of tokens",
        }
    }
}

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

        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::options(format!(
                        "unknown {} {name:?}; use one of {}",
                        $what,
                        Self::NAMES.join(", ")
                    ))),
                }
            }
        }
    };
}

named! {
    Format, "format", Auto = "auto", Bytes = "bytes", Text = "text", Fasta = "fasta",
    Fastq = "fastq", U16 = "u16", U32 = "u32", Genbank = "genbank", Jsonl = "jsonl",
    Parquet = "parquet", Npy = "npy"
}
named! { Alphabet, "alphabet", Auto = "auto", Dna = "dna", Protein = "protein" }
named! { Strands, "strand", Forward = "forward", Reverse = "reverse", Both = "both" }
named! { Strand, "strand", Forward = "forward", Reverse = "reverse" }
