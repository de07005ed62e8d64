//! Warns of what may hide or fake a match between files that are read as bytes or text.

use crate::container::{Container, Wrapping};
use crate::profile::Profile;
use crate::{Format, Note, Options};

pub(crate) fn warnings(options: &Options, files: &[Profile], format: Format) -> Vec<Note> {
    let pairs = || (0..files.len()).flat_map(|b| files[..b].iter().map(move |a| [a, &files[b]]));
    let mut notes: Vec<_> =
        files.iter().filter_map(|file| misreading(options, file, format)).take(2).collect();
    if !notes.is_empty() {
        return notes;
    }
    notes.extend(pairs().find_map(|pair| format_difference(options, pair, format)));
    notes.extend(pairs().find_map(|pair| text_difference(pair, format)));
    if format == Format::Text && options.encoding.is_none() {
        notes.extend(files.iter().filter(|file| !file.look.is_printable).take(2).map(|file| {
            Note::warning(format!(
                "{} holds control characters, as binary data and UTF-16 or UTF-32 do; \
                 name an \0Options::encoding, or use \0Options::format bytes",
                file.name
            ))
        }));
    }
    notes
}

/// A file whose wrapping or syntax would be compared in place of its content.
pub(crate) fn misreading(options: &Options, file: &Profile, format: Format) -> Option<Note> {
    let (what, advice) = match (file.container, file.stored_as) {
        _ if options.format == Format::Bytes => return None,
        (Some(Container { content: Wrapping::Plain, .. }), _) => return None,
        // Whoever names a format, or compares just two files, may well mean the syntax too.
        (Some(Container { content: Wrapping::InRows, .. }), _)
            if options.format == Format::Text || !options.detects_all =>
        {
            return None;
        }
        (Some(Container { what, advice, .. }), _) => (format!("is {what}"), advice.to_owned()),
        (_, Some(stored)) if options.format == Format::Auto => {
            let content = if stored.is_sequence() { "sequences" } else { "documents" };
            let advice = format!("\0Options::format {stored} compares only the {content}");
            (format!("looks like {}", stored.description()), advice)
        }
        _ => return None,
    };
    Some(Note::warning(format!("{} {what}, but is compared as {format}; {advice}", file.name)))
}

fn format_difference(options: &Options, [a, b]: [&Profile; 2], format: Format) -> Option<Note> {
    let advice = match options.format {
        _ if a.kind() == b.kind() => return None,
        Format::Bytes if a.codec.or(b.codec).is_some() => "\0Options::format auto opens archives",
        _ if a.format.is_sequence() || b.format.is_sequence() => {
            "\0Options::format fasta or fastq compares only the sequences"
        }
        Format::Auto if format == Format::Bytes && a.format != b.format => {
            "\0Options::format text, with \0Options::encoding if need be, compares characters"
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
    let conventions = [a.conventions?, b.conventions?];
    let encodings = conventions.map(|conventions| conventions.encoding);
    let extends_ascii = |name| ["ASCII", "UTF-8", "a legacy encoding"].contains(&name);
    let agree = encodings[0] == encodings[1]
        || encodings.contains(&"ASCII") && encodings.into_iter().all(extends_ascii);
    let (what, [of_a, of_b], advice) = if format == Format::Bytes && !agree {
        let advice = match encodings.contains(&"a legacy encoding") {
            false => "\0Options::format text compares characters",
            true => "\0Options::format text with \0Options::encoding compares characters",
        };
        ("encoding", encodings, advice)
    } else {
        let ends = [conventions[0].line_end?, conventions[1].line_end?];
        let advice = match format {
            _ if ends[0] == ends[1] => return None,
            _ if ends.contains(&"CR") => {
                "\0Options::format text equates only CRLF and LF, so convert the CRs"
            }
            Format::Bytes => "\0Options::format text treats them alike",
            _ => return None,
        };
        ("line ends", ends, advice)
    };
    Some(Note::warning(format!(
        "the files seem to differ in {what}: {of_a} in {}, {of_b} in {}; {advice}",
        a.name, b.name
    )))
}
