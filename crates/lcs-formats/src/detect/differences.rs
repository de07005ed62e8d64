//! Warns of what may hide or fake a match between files that are read as bytes or text.

use lcs_store::{Note, message};

use super::container::{Container, Wrapping};
use crate::setting::{ENCODING, FORMAT};
use crate::{Format, Profile, Settings};

pub(crate) fn warnings(settings: &Settings, files: &[Profile], format: Format) -> Vec<Note> {
    let pairs = || (0..files.len()).flat_map(|b| files[..b].iter().map(move |a| [a, &files[b]]));
    let mut notes: Vec<_> =
        files.iter().filter_map(|file| misreading(settings, file, format)).take(2).collect();
    if !notes.is_empty() {
        return notes;
    }
    notes.extend(pairs().find_map(|pair| format_difference(settings, pair, format)));
    notes.extend(pairs().find_map(|pair| text_difference(pair, format)));
    if format == Format::Text && settings.encoding.is_none() {
        notes.extend(files.iter().filter(|file| !file.look.is_printable).take(2).map(|file| {
            Note::warning(message!(
                "{} holds control characters, as binary data and UTF-16 or UTF-32 do; \
                 name an {}, or use {}",
                file.name,
                ENCODING,
                FORMAT.at("bytes")
            ))
        }));
    }
    notes
}

/// A file whose wrapping or syntax would be compared in place of its content.
pub(crate) fn misreading(settings: &Settings, file: &Profile, format: Format) -> Option<Note> {
    let (what, advice) = match (file.container, file.stored_as) {
        _ if settings.format == Format::Bytes => return None,
        (Some(Container { content: Wrapping::Plain, .. }), _) => return None,
        // Whoever names a format, or compares just two files, may well mean the syntax too.
        (Some(Container { content: Wrapping::InRows, .. }), _)
            if settings.format == Format::Text || !settings.detects_all =>
        {
            return None;
        }
        (Some(container), _) => (format!("is {}", container.what), file.advice(container)),
        (_, Some(stored)) if settings.format == Format::Auto => {
            let content = if stored.is_sequence() { "sequences" } else { "documents" };
            let advice = message!("{} compares only the {content}", FORMAT.at(stored.name()));
            (format!("looks like {}", stored.description()), advice)
        }
        _ => return None,
    };
    Some(Note::warning(message!("{} {what}, but is compared as {format}; {}", file.name, advice)))
}

fn format_difference(settings: &Settings, [a, b]: [&Profile; 2], format: Format) -> Option<Note> {
    let advice = match settings.format {
        _ if a.kind() == b.kind() => return None,
        Format::Bytes if a.codec.or(b.codec).is_some() => {
            message!("{} opens archives", FORMAT.at("auto"))
        }
        _ if a.format.is_sequence() || b.format.is_sequence() => {
            message!("{} or fastq compares only the sequences", FORMAT.at("fasta"))
        }
        Format::Auto if format == Format::Bytes && a.format != b.format => {
            message!("{}, with {} if need be, compares characters", FORMAT.at("text"), ENCODING)
        }
        _ => return None,
    };
    Some(Note::warning(message!(
        "{} looks like {} and {} like {}, and they are compared as {format}; {}",
        a.name,
        a.kind(),
        b.name,
        b.kind(),
        advice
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
            false => message!("{} compares characters", FORMAT.at("text")),
            true => message!("{} with {} compares characters", FORMAT.at("text"), ENCODING),
        };
        ("encoding", encodings, advice)
    } else {
        let ends = [conventions[0].line_end?, conventions[1].line_end?];
        let advice = match format {
            _ if ends[0] == ends[1] => return None,
            _ if ends.contains(&"CR") => {
                message!("{} equates only CRLF and LF, so convert the CRs", FORMAT.at("text"))
            }
            Format::Bytes => message!("{} treats them alike", FORMAT.at("text")),
            _ => return None,
        };
        ("line ends", ends, advice)
    };
    Some(Note::warning(message!(
        "the files seem to differ in {what}: {of_a} in {}, {of_b} in {}; {}",
        a.name,
        b.name,
        advice
    )))
}
