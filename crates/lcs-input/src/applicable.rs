//! Checks that each option applies to the format in use.
//!
//! The user expects an option to change the answer. So one that belongs to another format is an
//! error, and one that can do nothing to these files gets a warning.

use crate::detect::Choice;
use crate::error::{Error, Result, escape};
use crate::part::Part;
use crate::profile::Profile;
use crate::scheme::Kind;
use crate::{Alphabet, Format, Note, Options, Strands};

/// The first option that is set and that only sequences have, as a message names it.
pub(crate) fn sequence_option(options: &Options) -> Option<&'static str> {
    (options.strands != Strands::Forward)
        .then_some("\0Options::strands")
        .or((options.alphabet != Alphabet::Auto).then_some("\0Options::alphabet"))
        .or(options.match_ambiguous.then_some("\0Options::match_ambiguous"))
        .or(options.ignore_ambiguous.then_some("\0Options::ignore_ambiguous"))
        .or(options.ignore_gaps.then_some("\0Options::ignore_gaps"))
        .or(options.mask_lowercase.then_some("\0Options::mask_lowercase"))
}

/// The first option that is set and that asks for text.
pub(crate) fn text_option(options: &Options) -> Option<&'static str> {
    options
        .ignore_case
        .then_some("\0Options::ignore_case")
        .or(options.ignore_space.then_some("\0Options::ignore_space"))
        .or(options.normalize.then_some("\0Options::normalize"))
        .or(options.encoding.as_ref().map(|_| "\0Options::encoding"))
}

/// Refuses an option that the format would ignore.
pub(crate) fn check_options(options: &Options, format: Format, kind: Kind) -> Result<()> {
    if options.match_ambiguous && options.ignore_ambiguous {
        return Err(Error::options(
            "\0Options::match_ambiguous and \0Options::ignore_ambiguous contradict each other",
        ));
    }
    let separator = options.separators.first().map(|_| "\0Options::separator");
    let field = (options.fields != [None, None]).then_some("\0Options::fields");
    let field = field.or((options.id_fields != [None, None]).then_some("\0Options::id_fields"));
    let (is_text, is_tokens) =
        (matches!(kind, Kind::Text | Kind::Rows), matches!(kind, Kind::Tokens(_)));
    let folding = options
        .ignore_space
        .then_some("\0Options::ignore_space")
        .or(options.normalize.then_some("\0Options::normalize"));
    let rules = [
        (sequence_option(options), format.is_sequence(), "fasta, fastq or genbank"),
        (folding, is_text, "text, or text in jsonl or parquet"),
        (text_option(options), is_text || format.is_sequence(), "text"),
        (separator, is_tokens || kind == Kind::Bytes, "bytes, u16, u32 or npy"),
        (field, kind == Kind::Rows || is_tokens, "jsonl or parquet"),
    ];
    rules.into_iter().try_for_each(|rule| match rule {
        (Some(option), false, needed) => Err(Error::options(format!(
            "{option} needs \0Options::format {needed}, but the inputs are read as {format}"
        ))),
        _ => Ok(()),
    })
}

/// Warns of the options that suit the format but change nothing, or that leave nothing to compare.
pub(crate) fn without_effect(options: &Options, choice: &Choice, files: &[Profile]) -> Vec<Note> {
    let alphabet = choice.scheme.alphabet();
    let format_of = |file| choice.format_of(options, file);
    let takes_encoding = |file| match format_of(file) {
        Format::Parquet => false,
        format => {
            file.look.declared.is_none()
                && (!format.is_sequence() || choice.encoding_of(file).0.is_wide())
        }
    };
    let rules = [
        (
            options.ignore_case && alphabet.is_some(),
            "\0Options::ignore_case",
            "case never counts in sequences",
        ),
        (
            options.ignore_ambiguous && alphabet == Some(Alphabet::Dna),
            "\0Options::ignore_ambiguous",
            "the files are read as nucleotides",
        ),
        (
            options.match_ambiguous && alphabet == Some(Alphabet::Protein),
            "\0Options::match_ambiguous",
            "the files are read as protein",
        ),
        (
            options.encoding.is_some() && !files.iter().any(takes_encoding),
            "\0Options::encoding",
            "the format or a byte order mark settles it for every file",
        ),
        (
            options.max_expanded.is_some()
                && files
                    .iter()
                    .all(|file| file.window.is_none() && format_of(file) != Format::Parquet),
            "\0Options::max_expanded",
            "no file is decompressed",
        ),
    ];
    let mut warnings: Vec<_> = (rules.into_iter().filter(|&(applies, ..)| applies))
        .map(|(_, option, cause)| format!("{option} has no effect: {cause}"))
        .collect();
    for (names, option) in
        [(&options.fields, "\0Options::fields"), (&options.id_fields, "\0Options::id_fields")]
    {
        let has_rows = |file| matches!(format_of(file), Format::Jsonl | Format::Parquet);
        let unused = files.iter().find_map(|file| {
            let name = names[file.side].as_ref()?;
            let mut addressed =
                files.iter().filter(|other| names[other.side].as_ref() == Some(name));
            (!addressed.any(has_rows)).then_some((escape(name.as_bytes()), file))
        });
        warnings.extend(unused.map(|(name, file)| {
            let (file, format) = (&file.name, format_of(file));
            format!("{option} \"{name}\" has no effect: {file} is read as {format}, not as JSONL or Parquet")
        }));
    }
    let masked = files.iter().find(|file| options.mask_lowercase && file.census.is_all_lowercase);
    warnings.extend(masked.map(|file| {
        format!("{} begins with only lower-case letters, as GenBank has them, so \0Options::mask_lowercase may leave nothing to match", file.name)
    }));
    warnings.into_iter().map(Note::warning).collect()
}

/// The warning if a separator is named, and no file has one.
pub(crate) fn unused_separator<'a>(
    options: &Options,
    mut parts: impl Iterator<Item = &'a Part>,
) -> Option<Note> {
    let is_undivided = |part: &Part| {
        part.has_separators && part.document_count() == part.file_ends.items::<usize>().len()
    };
    (!options.separators.is_empty() && parts.all(is_undivided))
        .then(|| Note::warning("\0Options::separator has no effect: no file holds it".to_owned()))
}
