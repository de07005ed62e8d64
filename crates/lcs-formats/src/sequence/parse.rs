//! Chooses the parser for a sequence file, and where it starts.

use lcs_store::Result;

use super::letters::is_allowed;
use super::piece::{Piece, line_at};
use super::{fasta, fastq, genbank};
use crate::Format;
use crate::text::Charset;

/// The most text that may stand above the first record.
const LONGEST_TITLE: usize = 4096;

pub(super) type Pieces<'a> = Box<dyn Iterator<Item = Result<Piece<'a>>> + 'a>;

/// Parses `data`. The caller stops at the first error.
pub(crate) fn pieces(format: Format, data: &[u8]) -> Pieces<'_> {
    match format {
        Format::Fasta => Box::new(fasta::Parser::new(data, title_end(data))),
        _ => strict_pieces(format, data),
    }
}

/// Like [`pieces`], but words above the first FASTA header are taken for a sequence, not skipped.
pub(crate) fn strict_pieces(format: Format, data: &[u8]) -> Pieces<'_> {
    let start = mark_len(data);
    match format {
        Format::Fastq => Box::new(fastq::Parser::new(data, start)),
        Format::Genbank => Box::new(genbank::Parser::new(data, start)),
        _ => Box::new(fasta::Parser::new(data, start)),
    }
}

fn mark_len(data: &[u8]) -> usize {
    data.len() - Charset::UTF_8.without_mark(data).len()
}

/// The lines that begin in the first bytes of `data`, each with its start.
fn first_lines(data: &[u8]) -> impl Iterator<Item = (&[u8], usize)> {
    let (head, mut next) = (&data[..data.len().min(LONGEST_TITLE)], mark_len(data));
    std::iter::from_fn(move || {
        let (start, line);
        (start, (line, next)) = (next, line_at(head, next));
        (start < head.len()).then_some((line, start))
    })
}

/// Where the first header begins, if what stands above it is words and no sequence.
fn title_end(data: &[u8]) -> usize {
    let mut above = Vec::new();
    for (line, start) in first_lines(data) {
        match line.trim_ascii_start() {
            [b'>', ..] if !is_plausible(&above) => return start,
            [b'>' | b'@', ..] => break,
            [b';' | b'#', ..] => {}
            line => above.extend([line, b"\n"].concat()),
        }
    }
    mark_len(data)
}

/// GenBank, or FASTA that may have a title or numbered lines, if `head` plainly is that.
pub(crate) fn untidy_format(head: &[u8]) -> Option<Format> {
    let mut lines =
        first_lines(head).map(|(line, _)| line).filter(|line| !line.trim_ascii().is_empty());
    if lines.next().is_some_and(|first| {
        genbank::entry(first, "LOCUS").is_some()
            || first.trim_ascii_end().ends_with(b"Genetic Sequence Data Bank")
    }) {
        let is_keyword = |line| {
            ["DEFINITION", "ACCESSION", "FEATURES", "ORIGIN"]
                .iter()
                .any(|word| genbank::entry(line, word).is_some())
        };
        return lines.any(is_keyword).then_some(Format::Genbank);
    }
    let body = &head[title_end(head)..];
    let is_header = |line: &&[u8]| line.trim_ascii_start().starts_with(b">");
    let mut lines = first_lines(body).map(|(line, _)| line);
    lines.next().filter(is_header)?;
    let lines = lines.filter(|line| !is_header(line)).flat_map(|line| [line, b"\n"]);
    let sample: Vec<_> = lines.flatten().copied().filter(|byte| !byte.is_ascii_digit()).collect();
    let is_enough = sample.iter().filter(|byte| byte.is_ascii_alphabetic()).count() >= 8;
    (is_enough && sample.iter().copied().all(is_allowed) && is_plausible(&sample))
        .then_some(Format::Fasta)
}

/// Tells sequence lines from words: no inner blanks, and nucleotides, capitals or long lines.
pub(crate) fn is_plausible(sample: &[u8]) -> bool {
    let lines = || sample.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let letters = || sample.iter().filter(|byte| byte.is_ascii_alphabetic());
    let bases = letters().filter(|letter| b"ACGTUN".contains(&letter.to_ascii_uppercase())).count();
    if 10 * bases >= 9 * letters().count() {
        return bases > 0;
    }
    !lines().flatten().any(u8::is_ascii_whitespace)
        && (letters().all(u8::is_ascii_uppercase) || lines().any(|line| line.len() >= 40))
}
