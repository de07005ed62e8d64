//! FASTA and FASTQ: records become one text per side, with a barrier after each.

mod builder;
mod fasta;
mod fastq;
mod letters;
mod records;

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub(crate) use letters::is_allowed;
use letters::{Census, Letters};

use crate::error::{Error, Result};
use crate::source::Content;
use crate::{Alphabet, Format, Note, Options, Pair, Strands, text, threads};

/// A step of either parser.
pub(crate) enum Piece<'a> {
    /// A record begins, with this ID.
    Header(&'a [u8]),
    /// At most a chunk of the file with sequence lines, line ends and blanks included.
    Letters(Range<usize>),
}

/// Parses `data`. The caller stops at the first error.
pub(crate) fn pieces(
    format: Format,
    data: &[u8],
) -> Box<dyn Iterator<Item = Result<Piece<'_>>> + '_> {
    let start = data.len() - text::without_mark(data, UTF_8).len();
    match format {
        Format::Fastq => Box::new(fastq::Parser::new(data, start)),
        _ => Box::new(fasta::Parser::new(data, start)),
    }
}

/// The line at `start` without its end, and the start of the next. LF, CRLF and CR all end lines.
fn line_at(data: &[u8], start: usize) -> (&[u8], usize) {
    let rest = &data[start..];
    let Some(len) = memchr::memchr2(b'\n', b'\r', rest) else { return (rest, data.len()) };
    (&rest[..len], start + len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// The ID in a header line, which begins with its one-byte marker.
fn id_of(header: &[u8]) -> &[u8] {
    let mut words =
        header[1..].trim_ascii_start().split(|byte| matches!(byte, b'\t'..=b'\r' | b' '));
    words.next().unwrap_or_default()
}

pub(crate) fn load(
    options: &Options,
    mut contents: [Content; 2],
    formats: [Format; 2],
    encodings: [&'static Encoding; 2],
) -> Result<Pair> {
    for (content, encoding) in contents.iter_mut().zip(encodings) {
        // Other encodings agree with ASCII on everything but IDs, which stay as they are.
        if [UTF_16LE, UTF_16BE].contains(&encoding) {
            content.store = text::decode(options, content.store.bytes(), encoding)
                .map_err(|error| error.in_file(&content.name))?;
        }
    }
    let (alphabet, note) = choose_alphabet(options, &contents, formats);
    if alphabet == Alphabet::Protein && options.strands != Strands::Forward {
        return Err(Error::options(
            "protein has no reverse strand; drop --strand, or use --alphabet dna for nucleotides",
        ));
    }
    let sizes = contents.each_ref().map(|content| content.store.bytes().len());
    let [a, b] = contents;
    let sides = [(a, formats[0], Strands::Forward, b'#'), (b, formats[1], options.strands, b'$')];
    let in_parallel = threads::worthwhile(options, sizes);
    let inputs = threads::both(in_parallel, sides, |(content, format, strands, barrier)| {
        let letters = Letters::new(alphabet, options.match_ambiguous, barrier);
        content.into_input(format, |file| {
            builder::build(options, format, file.bytes(), &letters, strands)
        })
    })?;
    Ok(Pair { alphabet: Some(alphabet), notes: Vec::from_iter(note), ..Pair::new(inputs, 1) })
}

fn choose_alphabet(
    options: &Options,
    contents: &[Content; 2],
    formats: [Format; 2],
) -> (Alphabet, Option<Note>) {
    if options.alphabet != Alphabet::Auto {
        return (options.alphabet, None);
    }
    let census = [0, 1].map(|side| Census::take(formats[side], contents[side].store.bytes()));
    let is_protein =
        |&side: &usize| census[side].is_protein() || contents[side].format_extension() == "faa";
    let Some(protein) = (0..2).find(is_protein) else {
        let doubtful = census.iter().position(Census::is_mostly_ambiguous);
        let note = doubtful.filter(|_| !options.match_ambiguous).map(|side| {
            Note::warning(format!(
                "{} is read as nucleotides, but most of its letters are ambiguity codes; \
                 see --alphabet and --match-ambiguous",
                contents[side].name
            ))
        });
        return (Alphabet::Dna, note);
    };
    let note = census[1 - protein].is_plainly_nucleotides().then(|| {
        Note::warning(format!(
            "{} looks like protein and {} like nucleotides, and both are read as protein; \
             --alphabet overrides this",
            contents[protein].name,
            contents[1 - protein].name
        ))
    });
    (Alphabet::Protein, note)
}
