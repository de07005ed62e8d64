//! Chooses one format for a pair, and notes the differences that it does not absorb.

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use crate::archive::Codec;
use crate::error::{Error, Result};
use crate::sniff::{Look, Shape};
use crate::source::Content;
use crate::{Alphabet, Format, Note, Options, Strands};

pub(crate) struct Choice {
    pub(crate) formats: [Format; 2],
    pub(crate) encodings: [&'static Encoding; 2],
    pub(crate) notes: Vec<Note>,
}

/// What one file says about itself.
struct Side<'a> {
    name: &'a str,
    bytes: &'a [u8],
    codec: Option<Codec>,
    look: Look,
    /// The format that the file would get alone.
    format: Format,
}

impl<'a> Side<'a> {
    fn new(content: &'a Content) -> Self {
        let bytes = content.store.bytes();
        let look = Look::at(bytes);
        let format = match (content.format_extension().as_str(), look.shape) {
            ("md", _) => Format::Text,
            (_, Shape::Records(format)) => format,
            ("fa" | "fasta" | "fna" | "faa" | "ffn" | "frn" | "fas" | "fsa" | "mfa", _) => {
                Format::Fasta
            }
            ("fq" | "fastq", _) => Format::Fastq,
            ("txt", _) => Format::Text,
            _ => Format::Bytes,
        };
        Self { name: &content.name, bytes, codec: Codec::of_content(bytes), look, format }
    }

    fn sequence_format(&self) -> Option<Format> {
        match self.look.shape {
            _ if self.format.is_sequence() => Some(self.format),
            Shape::Other => None,
            _ => Some(Format::Fasta),
        }
    }

    fn kind(&self) -> &'static str {
        match (self.codec, self.format) {
            (Some(codec), _) => codec.name(),
            (_, Format::Fasta) => "FASTA",
            (_, Format::Fastq) => "FASTQ",
            _ if self.format == Format::Text || self.look.is_printable => "text",
            _ => "binary data",
        }
    }

    /// The encoding in words, unless the head is binary.
    fn encoding(&self) -> Option<&'static str> {
        self.look.is_printable.then(|| match self.look.unicode {
            Some(encoding) if encoding != UTF_8 => encoding.name(),
            Some(_) if self.look.declared.is_some() => "UTF-8 with a byte order mark",
            Some(_) if self.look.is_ascii => "ASCII",
            Some(_) => "UTF-8",
            None => "a legacy encoding",
        })
    }
}

pub(crate) fn choose(
    options: &Options,
    named: Option<&'static Encoding>,
    contents: &[Content; 2],
) -> Result<Choice> {
    let sides = contents.each_ref().map(Side::new);
    let [a, b] = &sides;
    let mut notes = Vec::new();
    let formats = match options.format {
        Format::Auto => automatic(options, &sides),
        format => [format; 2],
    };
    check_options(options, formats[0])?;
    if matches!(formats[0], Format::Bytes | Format::Text) {
        notes.extend(format_difference(options, &sides, formats[0]));
        notes.extend(text_difference(&sides, formats[0]));
    }
    if formats[0] == Format::Text && named.is_none() {
        notes.extend(sides.iter().filter(|side| !side.look.is_printable).map(|side| {
            Note::warning(format!(
                "{} holds control characters, as binary data and UTF-16 or UTF-32 do; \
                 name an --encoding, or use --format bytes",
                side.name
            ))
        }));
    }
    if options.format == Format::Auto && formats[0] != Format::Bytes && notes.is_empty() {
        for (side, other, format) in [(a, b, formats[0]), (b, a, formats[1])] {
            if side.format != format && formats.contains(&other.format) {
                notes.push(Note::choice(format!(
                    "reading {} as {format}, to suit {}; --format overrides this",
                    side.name, other.name
                )));
            }
        }
    }
    let encodings = [encoding(named, a, b, &mut notes), encoding(named, b, a, &mut notes)];
    // The same file may stand on both sides.
    notes.dedup();
    Ok(Choice { formats, encodings, notes })
}

fn automatic(options: &Options, sides: &[Side; 2]) -> [Format; 2] {
    let wants_sequences =
        sequence_flag(options).is_some() || sides.iter().any(|side| side.format.is_sequence());
    if let (true, [Some(a), Some(b)]) =
        (wants_sequences, sides.each_ref().map(Side::sequence_format))
    {
        return [a, b];
    }
    let is_text = |side: &Side| side.format == Format::Text;
    let are_texts = sides.iter().any(is_text)
        && sides.iter().all(|side| is_text(side) || side.look.is_unicode_text());
    [if are_texts || text_flag(options).is_some() { Format::Text } else { Format::Bytes }; 2]
}

fn sequence_flag(options: &Options) -> Option<&'static str> {
    (options.strands != Strands::Forward)
        .then_some("--strand")
        .or((options.alphabet != Alphabet::Auto).then_some("--alphabet"))
        .or(options.match_ambiguous.then_some("--match-ambiguous"))
}

fn text_flag(options: &Options) -> Option<&'static str> {
    options
        .ignore_case
        .then_some("--ignore-case")
        .or(options.encoding.as_ref().map(|_| "--encoding"))
}

/// Refuses a flag that the format would ignore.
fn check_options(options: &Options, format: Format) -> Result<()> {
    let separator = options.separator.map(|_| "--separator");
    let rules = [
        (sequence_flag(options), format.is_sequence(), "fasta or fastq"),
        (text_flag(options), format.is_sequence() || format == Format::Text, "text"),
        (separator, matches!(format, Format::U16 | Format::U32), "u16 or u32"),
    ];
    rules.into_iter().try_for_each(|rule| match rule {
        (Some(flag), false, needed) => Err(Error::options(format!(
            "{flag} needs --format {needed}, but the inputs are read as {format}"
        ))),
        _ => Ok(()),
    })
}

fn format_difference(options: &Options, sides: &[Side; 2], format: Format) -> Option<Note> {
    let [a, b] = sides;
    let advice = match options.format {
        _ if a.kind() == b.kind() => return None,
        Format::Bytes if a.codec.or(b.codec).is_some() => "--format auto opens archives",
        _ if a.format.is_sequence() || b.format.is_sequence() => {
            "--format fasta or fastq compares only the sequences"
        }
        Format::Auto if format == Format::Bytes && a.format != b.format => {
            "--format text, with --encoding if need be, compares characters"
        }
        _ => return None,
    };
    Some(Note::warning(format!(
        "{} looks like {} and {} like {}, and they are compared as {format}; {advice}",
        a.name,
        a.kind(),
        b.name,
        b.kind()
    )))
}

/// Differences in encoding, or failing that in line ends, between two files that look like text.
fn text_difference([a, b]: &[Side; 2], format: Format) -> Option<Note> {
    let encodings = [a.encoding()?, b.encoding()?];
    let extends_ascii = |name| ["ASCII", "UTF-8", "a legacy encoding"].contains(&name);
    let agree = encodings[0] == encodings[1]
        || encodings.contains(&"ASCII") && encodings.into_iter().all(extends_ascii);
    let (what, [of_a, of_b], advice) = if format == Format::Bytes && !agree {
        let advice = match a.look.unicode.and(b.look.unicode) {
            Some(_) => "--format text compares characters",
            None => "--format text with --encoding compares characters",
        };
        ("encoding", encodings, advice)
    } else {
        let ends = [a.look.line_end?, b.look.line_end?];
        let advice = match format {
            _ if ends[0] == ends[1] => return None,
            _ if ends.contains(&"CR") => {
                "--format text equates only CRLF and LF, so convert the CRs"
            }
            Format::Bytes => "--format text treats them alike",
            _ => return None,
        };
        ("line ends", ends, advice)
    };
    Some(Note::warning(format!(
        "the files seem to differ in {what}: {of_a} in {}, {of_b} in {}; {advice}",
        a.name, b.name
    )))
}

/// A byte order mark comes first. One flag serves two files, so it spares a file that is plainly
/// UTF-8 when the other one explains the flag.
fn encoding(
    named: Option<&'static Encoding>,
    side: &Side,
    other: &Side,
    notes: &mut Vec<Note>,
) -> &'static Encoding {
    let (None, Some(named)) = (side.look.declared, named) else {
        return side.look.declared.or(side.look.unicode).unwrap_or(UTF_8);
    };
    // The head does not settle this: ASCII may be followed by anything.
    let is_utf8 = |side: &Side| {
        side.look.is_printable
            && side.look.unicode == Some(UTF_8)
            && str::from_utf8(side.bytes).is_ok()
    };
    let would_garble = || [UTF_16LE, UTF_16BE].contains(&named) || !side.bytes.is_ascii();
    if named == UTF_8 || !would_garble() || !is_utf8(side) {
        return named;
    }
    let (name, label) = (side.name, named.name());
    if !is_utf8(other) || named == ISO_2022_JP && other.bytes.is_ascii() {
        notes.push(Note::choice(format!(
            "reading {name} as UTF-8; --encoding applies to {}",
            other.name
        )));
        return UTF_8;
    }
    notes.push(Note::warning(format!("{name} looks like UTF-8, but --encoding says {label}")));
    named
}
