//! What one file says about itself, by its name and its first bytes.

use std::borrow::Cow;
use std::str::Utf8Error;

use crate::archive::Codec;
use crate::container::{Container, Wrapping};
use crate::conventions::Conventions;
use crate::error::{Error, ErrorKind, Result};
use crate::lent::{Items, Lent, takes_a_position};
use crate::rows::{Fields, jsonl, parquet};
use crate::scheme::Integer;
use crate::sequence::{self, Census};
use crate::sniff::{ENOUGH, HEAD, Look, Shape};
use crate::source::{Content, extensions};
use crate::text::Charset;
use crate::tokens::Array;
use crate::{Format, Options, container};

pub(crate) const FASTA_EXTENSIONS: [&str; 9] =
    ["fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Profile {
    pub(crate) name: String,
    pub(crate) side: usize,
    /// The format that the file would get alone.
    pub(crate) format: Format,
    /// A structured format that the file seems to have, such as JSONL. A pair uses it only on request.
    pub(crate) stored_as: Option<Format>,
    pub(crate) codec: Option<Codec>,
    pub(crate) container: Option<Container>,
    /// If the file was compressed, the power of two that holds the window of its decoder.
    pub(crate) window: Option<u64>,
    pub(crate) look: Look,
    pub(crate) is_empty: bool,
    /// Whether all of it is valid UTF-8, and ASCII. They are checked only if an encoding is named.
    pub(crate) is_utf8: bool,
    pub(crate) is_ascii: bool,
    /// This and the next two are filled in only by [`examine`](Self::examine).
    pub(crate) conventions: Option<Conventions>,
    pub(crate) census: Census,
    pub(crate) tokens: Option<Tokens>,
    /// Whether it was lent as several documents.
    pub(crate) is_divided: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tokens {
    pub(crate) integer: Integer,
    pub(crate) has_rows: bool,
}

impl Profile {
    /// Enough to tell the format and encoding of a file on `side`.
    pub(crate) fn of(options: &Options, side: usize, content: &Content) -> Self {
        let bytes = content.store.bytes();
        if let Some(lent) = &content.lent {
            return Self::of_lent(lent, &content.name, side, bytes);
        }
        let (look, extension) = (Look::at(bytes), &extension_of(&content.name)[..]);
        let format = match (extension, look.shape) {
            ("md", _) => Format::Text,
            (_, Shape::Records(format)) => format,
            _ if FASTA_EXTENSIONS.contains(&extension) => Format::Fasta,
            ("fq" | "fastq", _) => Format::Fastq,
            ("txt", _) => Format::Text,
            _ => Format::Bytes,
        };
        // The head does not settle these: ASCII may be followed by anything.
        let is_named = options.encoding.is_some();
        let may_be_utf8 = is_named && look.is_printable && look.unicode == Some(Charset::UTF_8);
        let is_cut = |fault: Utf8Error| fault.error_len().is_none() && bytes.len() == ENOUGH;
        let mut profile = Self {
            name: content.name.clone(),
            side,
            format,
            stored_as: None,
            codec: Codec::of_content(bytes),
            container: container::binary(bytes, extension),
            window: None,
            is_empty: bytes.is_empty(),
            is_utf8: may_be_utf8 && str::from_utf8(bytes).err().is_none_or(is_cut),
            is_ascii: is_named && bytes.is_ascii(),
            look,
            conventions: None,
            census: Census::default(),
            tokens: None,
            is_divided: false,
        };
        if options.format != Format::Bytes {
            profile.stored_as = profile.stored_format(options, side, bytes, extension);
        }
        if options.detects_all
            && let Some(stored) = profile.stored_as
        {
            profile.format = stored;
        }
        profile
    }

    /// Lent data has the type that its owner states, so only its letters are looked at.
    fn of_lent(lent: &Lent, name: &str, side: usize, bytes: &[u8]) -> Profile {
        let (head, is_text) = (&bytes[..bytes.len().min(HEAD)], lent.items == Items::Utf8);
        let tokens = lent.integer().map(|integer| Tokens { integer, has_rows: false });
        let may_be_sequence = tokens.is_none() && head.iter().copied().all(takes_a_position);
        let (charset, stored_as) = (is_text.then_some(Charset::UTF_8), tokens.map(|_| Format::Npy));
        Self {
            name: name.to_owned(),
            side,
            format: stored_as.unwrap_or(if is_text { Format::Text } else { Format::Bytes }),
            stored_as,
            codec: None,
            container: None,
            window: None,
            look: Look {
                declared: charset,
                unicode: charset,
                is_printable: is_text,
                shape: if may_be_sequence { Shape::Possible } else { Shape::Other },
            },
            is_empty: bytes.is_empty(),
            is_utf8: true,
            is_ascii: false,
            conventions: None,
            census: if may_be_sequence {
                Census::take(Format::Fasta, head)
            } else {
                Census::default()
            },
            tokens,
            is_divided: lent.ends.len() != 1,
        }
    }

    fn stored_format(
        &self,
        options: &Options,
        side: usize,
        bytes: &[u8],
        extension: &str,
    ) -> Option<Format> {
        if let Some(format) = Array::format_of(bytes) {
            return Some(format);
        }
        // Tokens without a header go by any name, even .npy, and may hold any bytes.
        let may_be_raw = matches!(options.format, Format::U16 | Format::U32);
        let is_cut = !may_be_raw && !self.look.is_printable;
        if bytes.starts_with(b"PAR1") && (bytes.ends_with(b"PAR1") || is_cut) {
            return Some(Format::Parquet);
        }
        if may_be_raw
            || self.container.is_some()
            || self.is_empty && !["jsonl", "ndjson"].contains(&extension)
        {
            return None;
        }
        let head = self.head(options, bytes);
        match extension {
            "md" => None,
            "jsonl" | "ndjson" => Some(Format::Jsonl),
            "parquet" => Some(Format::Parquet),
            "npy" => Some(Format::Npy),
            // Game Boy images share an extension.
            "gb" | "gbk" | "gbff" if self.look.is_printable || head.starts_with(b"LOCUS") => {
                Some(Format::Genbank)
            }
            _ if jsonl::looks_like(&head, Fields::of(options, side).text) => Some(Format::Jsonl),
            _ if !self.look.is_printable => None,
            _ => sequence::untidy_format(&head)
                .filter(|&format| format != self.format && self.format != Format::Fastq),
        }
    }

    /// The start of the file without a mark, in an encoding that agrees with ASCII.
    fn head<'a>(&self, options: &Options, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let named = options.encoding.as_deref().and_then(|label| Charset::named(label).ok());
        let charset = self.look.declared.or(named.filter(|_| !self.is_utf8)).or(self.look.unicode);
        let charset = charset.unwrap_or(Charset::UTF_8);
        let head = charset.without_mark(&bytes[..bytes.len().min(ENOUGH)]);
        if charset.is_wide() { charset.preview(head).into_bytes().into() } else { head.into() }
    }

    /// Also finds what the warnings, and the choice of an alphabet or a token type, need.
    pub(crate) fn examine(options: &Options, side: usize, content: &Content) -> Result<Self> {
        let (mut profile, bytes) = (Self::of(options, side, content), content.store.bytes());
        if content.lent.is_some() {
            return Ok(profile);
        }
        // Whoever asks for bytes knows the files, so only their first page is read for warnings.
        let seen =
            if options.format == Format::Bytes { bytes.len().min(HEAD) } else { bytes.len() };
        profile.conventions = Conventions::of(&profile.look, &bytes[..seen]);
        if profile.look.is_printable && profile.container.is_none() && !profile.has_records() {
            let head = profile.head(options, &bytes[..seen]);
            profile.container =
                container::textual(&head, bytes.len() < ENOUGH, &extension_of(&content.name));
        }
        if let Some(format) = profile.sequence_format(options) {
            profile.census = Census::take(format, &profile.head(options, bytes));
            profile.census.is_protein |= extension_of(&content.name) == "faa";
        }
        let tokens = match profile.table_format(options) {
            Some(Format::Parquet) => parquet::token_type(&content.store, Fields::of(options, side))
                .map(|found| found.map(|integer| Tokens { integer, has_rows: true })),
            Some(format @ (Format::Npy | Format::U16 | Format::U32)) => {
                Array::describe(bytes, format).map(|array| {
                    Some(Tokens { integer: array.integer, has_rows: array.rows.is_some() })
                })
            }
            _ => Ok(None),
        };
        profile.tokens = tokens.map_err(|error| profile.explain(error))?;
        Ok(profile)
    }

    /// Whether it has a format of records, rows or tokens that we read.
    pub(crate) fn has_records(&self) -> bool {
        self.stored_as.is_some() || self.format.is_sequence()
    }

    /// Names the file in an error, and a container as the cause of a fault in its content.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match self.container.filter(|_| error.kind() == ErrorKind::Malformed) {
            Some(Container { what, advice, content })
                if content != Wrapping::InRows || !self.look.is_printable =>
            {
                Error::new(error.kind(), format!("is {what}; {advice}"))
            }
            _ => error,
        }
        .in_file(&self.name)
    }

    /// Whether the two differ only in name, so that one can stand for both when a format is chosen.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        Self { name: String::new(), ..other.clone() }
            == Self { name: String::new(), ..self.clone() }
    }

    /// The format in which the file can be read as sequences.
    pub(crate) fn sequence_format(&self, options: &Options) -> Option<Format> {
        match options.format {
            Format::Auto if self.format.is_sequence() => Some(self.format),
            Format::Auto => (self.look.shape != Shape::Other).then_some(Format::Fasta),
            named if !named.is_sequence() => None,
            // GenBank is usually compared with FASTA, so each keeps its format whichever is named.
            _ if self.stored_as == Some(Format::Genbank) => self.stored_as,
            Format::Genbank if self.format.is_sequence() => Some(self.format),
            Format::Genbank if self.look.shape == Shape::Possible => Some(Format::Fasta),
            Format::Genbank => {
                self.stored_as.filter(|format| format.is_sequence()).or(Some(Format::Genbank))
            }
            named => Some(named),
        }
    }

    /// The format in which the file can be read as rows or tokens. The user names one format
    /// for all files. So a file that is plainly in another of these formats keeps its own, and plain
    /// text among rows stays text.
    pub(crate) fn table_format(&self, options: &Options) -> Option<Format> {
        let own = self.stored_as.filter(|format| !format.is_sequence());
        match options.format {
            Format::Auto => own.filter(|_| options.detects_all),
            Format::Bytes | Format::Text => None,
            named if named.is_sequence() => None,
            Format::Jsonl | Format::Parquet
                if own.is_none() && (self.format == Format::Text || self.is_empty) =>
            {
                None
            }
            named => own.or(Some(named)),
        }
    }

    /// What the file looks like, in words.
    pub(crate) fn kind(&self) -> &'static str {
        match (self.codec, self.format) {
            (Some(codec), _) => codec.name(),
            (_, Format::Bytes) if self.look.is_printable => "text",
            (_, format) => format.description(),
        }
    }
}

/// The last extension that names no archive; empty if there is none.
pub(crate) fn extension_of(name: &str) -> String {
    extensions(name).find(|last| Codec::of_extension(last).is_none()).unwrap_or_default()
}
