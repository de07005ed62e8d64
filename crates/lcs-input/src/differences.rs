//! Warns of differences between files that their format does not absorb.

use crate::profile::Profile;
use crate::{Format, Note, Options};

/// The warnings for `files` that are read as bytes or text.
pub(crate) fn warnings(options: &Options, files: &[Profile], format: Format) -> Vec<Note> {
    let pairs = || (0..files.len()).flat_map(|b| files[..b].iter().map(move |a| [a, &files[b]]));
    let mut notes = Vec::new();
    notes.extend(pairs().find_map(|pair| format_difference(options, pair, format)));
    notes.extend(pairs().find_map(|pair| text_difference(pair, format)));
    if format == Format::Text && options.encoding.is_none() {
        notes.extend(files.iter().filter(|file| !file.look.is_printable).take(2).map(|file| {
            Note::warning(format!(
                "{} holds control characters, as binary data and UTF-16 or UTF-32 do; \
                 name an --encoding, or use --format bytes",
                file.name
            ))
        }));
    }
    notes
}

fn format_difference(options: &Options, [a, b]: [&Profile; 2], format: Format) -> Option<Note> {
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
fn text_difference([a, b]: [&Profile; 2], format: Format) -> Option<Note> {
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
