//! The list of formats. A new one is a folder with a [`Syntax`], and a line at the end of this list.

use crate::syntax::{Facts, Family, Syntax};
use crate::{arrow, csv, json, lines, parquet, sequence, text, tokens};

/// Makes the enum, its names and the way to each syntax from one list.
macro_rules! formats {
    ($(#[$doc:meta] $variant:ident = $name:literal => $syntax:expr,)+) => {
        /// How the bytes of a file become symbols.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            /// Chosen from extensions and content. An opened pair never reports it.
            #[default]
            Auto,
            $(#[$doc] $variant,)+
        }

        crate::choices::named! { Format, "format", Auto = "auto", $($variant = $name),+ }

        impl Format {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            pub(crate) fn syntax(self) -> &'static dyn Syntax {
                match self {
                    Self::Auto => &tokens::BYTES,
                    $(Self::$variant => &$syntax,)+
                }
            }
        }
    };
}

formats! {
    /// The bytes as they are, even those of an archive.
    Bytes = "bytes" => tokens::BYTES,
    /// Unicode characters, with CRLF read as LF.
    Text = "text" => text::Text,
    /// FASTA records. A file without a header is one record with an empty ID.
    Fasta = "fasta" => sequence::Records(Format::Fasta),
    /// FASTQ records, without their qualities.
    Fastq = "fastq" => sequence::Records(Format::Fastq),
    /// Little-endian 16-bit token IDs. The header of NumPy or llm.c overrides this.
    U16 = "u16" => tokens::Tokens(Format::U16),
    /// Little-endian 32-bit token IDs, likewise.
    U32 = "u32" => tokens::Tokens(Format::U32),
    /// GenBank records, without their annotations.
    Genbank = "genbank" => sequence::Records(Format::Genbank),
    /// One JSON object on each line. A field of each is a document, in UTF-8 bytes.
    Jsonl = "jsonl" => json::Jsonl,
    /// A column of strings, as for JSONL, or of lists of token IDs. It needs the `parquet` feature.
    Parquet = "parquet" => parquet::Parquet,
    /// A NumPy array of token IDs. With two dimensions, each row is a document.
    Npy = "npy" => tokens::Tokens(Format::Npy),
    /// Text of which each line is a document, in UTF-8 bytes.
    Lines = "lines" => lines::Lines,
    /// A JSON array of objects, or one object. Each is a row, as in JSONL.
    Json = "json" => json::Json,
    /// A table with a header, and commas or another common delimiter. Its columns are the fields.
    Csv = "csv" => csv::Table(Format::Csv),
    /// Such a table with tabs.
    Tsv = "tsv" => csv::Table(Format::Tsv),
    /// An Arrow IPC stream or file, with columns as in Parquet. It needs the `parquet` feature.
    Arrow = "arrow" => arrow::Arrow,
    /// The tokens of Megatron's `.bin`, in the documents that the `.idx` beside it gives.
    Megatron = "megatron" => tokens::Megatron,
}

impl Format {
    pub(crate) fn facts(self) -> Facts {
        self.syntax().facts()
    }

    /// Whether the format has records and strands.
    pub fn is_sequence(self) -> bool {
        self.facts().family == Family::Sequences
    }

    /// Whether its documents are rows or lines.
    #[doc(hidden)]
    pub fn has_rows(self) -> bool {
        self.facts().family == Family::Rows
    }

    /// Whether its documents are fields of each row.
    #[doc(hidden)]
    pub fn has_fields(self) -> bool {
        self.has_rows() && self != Self::Lines
    }

    /// Whether a work folder may have been begun with such files read as bytes or text.
    pub(crate) fn was_plain(self) -> bool {
        matches!(self, Self::Json | Self::Csv | Self::Tsv | Self::Arrow | Self::Megatron)
    }

    /// The format that files with this extension usually have.
    #[doc(hidden)]
    pub fn of_extension(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.facts().extensions.contains(&extension))
    }

    /// What a file of this format is, in words.
    #[doc(hidden)]
    pub fn description(self) -> &'static str {
        self.facts().description
    }
}
