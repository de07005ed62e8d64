//! What one file says about itself, by its name and its first bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::archive::Codec;
use crate::sequence::Census;
use crate::sniff::{Look, Shape};
use crate::source::Content;
use crate::store::HEAP_LIMIT;
use crate::{Format, Options, text};

/// How much of a file is enough for a profile.
pub(crate) const ENOUGH: usize = HEAP_LIMIT;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Profile {
    pub(crate) name: String,
    /// The format that the file would get alone.
    pub(crate) format: Format,
    pub(crate) codec: Option<Codec>,
    pub(crate) look: Look,
    /// Whether all of it is valid UTF-8, and ASCII. They are checked only if an encoding is named.
    pub(crate) is_utf8: bool,
    pub(crate) is_ascii: bool,
    pub(crate) census: Census,
}

impl Profile {
    pub(crate) fn of(options: &Options, content: &Content) -> Self {
        let bytes = content.store.bytes();
        let look = Look::at(bytes);
        let extension = content.extensions().find(|last| Codec::of_extension(last).is_none());
        let extension = extension.as_deref().unwrap_or_default();
        let format = match (extension, look.shape) {
            ("md", _) => Format::Text,
            (_, Shape::Records(format)) => format,
            ("fa" | "fasta" | "fna" | "faa" | "ffn" | "frn" | "fas" | "fsa" | "mfa", _) => {
                Format::Fasta
            }
            ("fq" | "fastq", _) => Format::Fastq,
            ("txt", _) => Format::Text,
            _ => Format::Bytes,
        };
        // The head does not settle these: ASCII may be followed by anything.
        let is_named = options.encoding.is_some();
        let may_be_utf8 = is_named && look.is_printable && look.unicode == Some(UTF_8);
        let is_cut =
            |fault: std::str::Utf8Error| fault.error_len().is_none() && bytes.len() == ENOUGH;
        let mut profile = Self {
            name: content.name.clone(),
            format,
            codec: Codec::of_content(bytes),
            is_utf8: may_be_utf8 && str::from_utf8(bytes).err().is_none_or(is_cut),
            is_ascii: is_named && bytes.is_ascii(),
            look,
            census: Census::default(),
        };
        if let Some(format) = profile.sequence_format(options) {
            profile.census = profile.take_census(options, format, bytes);
            profile.census.is_protein |= extension == "faa";
        }
        profile
    }

    fn take_census(&self, options: &Options, format: Format, bytes: &[u8]) -> Census {
        let named = options.encoding.as_deref().and_then(|label| text::encoding_named(label).ok());
        match self.look.declared.or(named.filter(|_| !self.is_utf8)).or(self.look.unicode) {
            Some(wide) if is_wide(wide) => {
                Census::take(format, wide.decode(&bytes[..bytes.len().min(ENOUGH)]).0.as_bytes())
            }
            _ => Census::take(format, bytes),
        }
    }

    /// Whether the choice of a format is the same with `other` as with both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let Self { name: _, format, codec, look, is_utf8, is_ascii, census } = self;
        (format, codec, look, census) == (&other.format, &other.codec, &other.look, &other.census)
            && (*is_utf8, *is_ascii) == (other.is_utf8, other.is_ascii)
    }

    /// The format in which the file can be read as sequences.
    pub(crate) fn sequence_format(&self, options: &Options) -> Option<Format> {
        match options.format {
            Format::Auto if self.format.is_sequence() => Some(self.format),
            Format::Auto => (self.look.shape != Shape::Other).then_some(Format::Fasta),
            named => named.is_sequence().then_some(named),
        }
    }

    /// What the file looks like, in words.
    pub(crate) fn kind(&self) -> &'static str {
        match (self.codec, self.format) {
            (Some(codec), _) => codec.name(),
            (_, Format::Fasta) => "FASTA",
            (_, Format::Fastq) => "FASTQ",
            _ if self.format == Format::Text || self.look.is_printable => "text",
            _ => "binary data",
        }
    }

    /// The encoding in words, unless the head is binary.
    pub(crate) fn encoding(&self) -> Option<&'static str> {
        self.look.is_printable.then(|| match self.look.unicode {
            Some(encoding) if encoding != UTF_8 => encoding.name(),
            Some(_) if self.look.declared.is_some() => "UTF-8 with a byte order mark",
            Some(_) if self.look.is_ascii => "ASCII",
            Some(_) => "UTF-8",
            None => "a legacy encoding",
        })
    }
}

/// Whether `encoding` spends more than a byte on an ASCII character.
pub(crate) fn is_wide(encoding: &'static Encoding) -> bool {
    [UTF_16LE, UTF_16BE].contains(&encoding)
}
