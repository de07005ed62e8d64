//! Checks that each option applies to the format in use.
//!
//! The user expects an option to change the answer. So one that belongs to another format is an
//! error, and one that can do nothing to these files gets a warning.

use lcs_store::{Error, Note, Result, Setting, escape, message};

use crate::scheme::Kind;
use crate::setting::{
    ALPHABET, ENCODING, FIELDS, FORMAT, ID_FIELDS, IGNORE_AMBIGUOUS, IGNORE_CASE, IGNORE_GAPS,
    IGNORE_SPACE, MASK_LOWERCASE, MATCH_AMBIGUOUS, MAX_EXPANDED, NORMALIZE, PUNCTUATION, SEPARATOR,
    SKIP_BAD_ROWS, STRANDS, UNIT,
};
use crate::{Alphabet, Choice, Format, Profile, Settings, Strands, Unit};

/// The first option that is set and that only sequences have, as a message names it.
pub(crate) fn sequence_option(settings: &Settings) -> Option<Setting> {
    (settings.strands != Strands::Forward)
        .then_some(STRANDS)
        .or((settings.alphabet != Alphabet::Auto).then_some(ALPHABET))
        .or(settings.match_ambiguous.then_some(MATCH_AMBIGUOUS))
        .or(settings.ignore_ambiguous.then_some(IGNORE_AMBIGUOUS))
        .or(settings.ignore_gaps.then_some(IGNORE_GAPS))
        .or(settings.mask_lowercase.then_some(MASK_LOWERCASE))
}

/// The first option that is set and that asks for text.
pub(crate) fn text_option(settings: &Settings) -> Option<Setting> {
    (settings.ignore_case.then_some(IGNORE_CASE))
        .or(rewriting_option(settings))
        .or(settings.encoding.as_ref().map(|_| ENCODING))
}

/// The same without the options that sequences take too.
fn rewriting_option(settings: &Settings) -> Option<Setting> {
    (settings.ignore_space.then_some(IGNORE_SPACE))
        .or(settings.normalize.then_some(NORMALIZE))
        .or((settings.unit == Unit::Word).then_some(UNIT.at("word")))
}

/// Refuses an option that the format would ignore.
pub(crate) fn check_options(
    settings: &Settings,
    files: &[Profile],
    format: Format,
    kind: Kind,
) -> Result<()> {
    if settings.match_ambiguous && settings.ignore_ambiguous {
        return Err(Error::options(message!(
            "{} and {} contradict each other",
            MATCH_AMBIGUOUS,
            IGNORE_AMBIGUOUS
        )));
    }
    if settings.punctuation.is_some() && settings.unit != Unit::Word {
        return Err(Error::options(message!("{} needs {}", PUNCTUATION, UNIT.at("word"))));
    }
    let separator = settings.separators.first().map(|_| SEPARATOR);
    let field = (settings.fields != [None, None]).then_some(FIELDS);
    let field = field.or((settings.id_fields != [None, None]).then_some(ID_FIELDS));
    let (is_text, is_tokens) =
        (matches!(kind, Kind::Text | Kind::Rows), matches!(kind, Kind::Tokens(_)));
    let has_fields = kind == Kind::Rows || is_tokens || files.iter().any(|file| file.has_pieces);
    let lacking = files.iter().find_map(|file| Some((file, file.container?, file.lack.clone()?)));
    if let Some((file, container, lack)) = lacking
        && field.is_some()
        && !has_fields
        && settings.format == Format::Auto
    {
        let cause = message!("is {}; {}", container.what, lack);
        return Err(Error::options(cause).in_file(&file.name));
    }
    let rules = [
        (sequence_option(settings), format.is_sequence(), ("fasta", ", fastq or genbank")),
        (rewriting_option(settings), is_text, ("text", ", or rows of text")),
        (text_option(settings), is_text || format.is_sequence(), ("text", "")),
        (separator, is_tokens || kind == Kind::Bytes, ("bytes", ", u16, u32 or npy")),
        (field, has_fields, ("jsonl", ", json, csv, tsv, parquet or arrow")),
    ];
    rules.into_iter().try_for_each(|rule| match rule {
        (Some(option), false, (needed, others)) => Err(Error::options(message!(
            "{} needs {}{others}, but the inputs are read as {format}",
            option,
            FORMAT.at(needed)
        ))),
        _ => Ok(()),
    })
}

/// Warns of the settings that suit the format but change nothing, or that leave nothing to compare.
pub(crate) fn without_effect(settings: &Settings, choice: &Choice, files: &[Profile]) -> Vec<Note> {
    let alphabet = choice.scheme.alphabet();
    let format_of = |file: &Profile| choice.format_of(settings, file);
    let takes_encoding = |file| match format_of(file) {
        format if format.facts().is_paged => false,
        format => {
            file.look.declared.is_none()
                && (!format.is_sequence() || choice.encoding_of(file).0.is_wide())
        }
    };
    let rules = [
        (settings.ignore_case && alphabet.is_some(), IGNORE_CASE, "case never counts in sequences"),
        (
            settings.ignore_ambiguous && alphabet == Some(Alphabet::Dna),
            IGNORE_AMBIGUOUS,
            "the files are read as nucleotides",
        ),
        (
            settings.match_ambiguous && alphabet == Some(Alphabet::Protein),
            MATCH_AMBIGUOUS,
            "the files are read as protein",
        ),
        (
            settings.encoding.is_some() && !files.iter().any(takes_encoding),
            ENCODING,
            "the format or a byte order mark settles it for every file",
        ),
        (
            settings.skip_bad_rows && !files.iter().any(|file| format_of(file).has_rows()),
            SKIP_BAD_ROWS,
            "no file is read by rows",
        ),
        (
            settings.max_expanded.is_some()
                && files
                    .iter()
                    .all(|file| file.window.is_none() && !format_of(file).facts().is_paged),
            MAX_EXPANDED,
            "no file is decompressed",
        ),
    ];
    let mut warnings: Vec<_> = (rules.into_iter().filter(|&(applies, ..)| applies))
        .map(|(_, option, cause)| message!("{} has no effect: {cause}", option))
        .collect();
    for (names, option) in [(&settings.fields, FIELDS), (&settings.id_fields, ID_FIELDS)] {
        let has_rows = |file: &Profile| format_of(file).has_fields() || file.has_pieces;
        let unused = files.iter().find_map(|file| {
            let name = names[file.side].as_ref()?;
            let mut addressed =
                files.iter().filter(|other| names[other.side].as_ref() == Some(name));
            (!addressed.any(has_rows)).then_some((escape(name.as_bytes()), file))
        });
        warnings.extend(unused.map(|(name, file)| {
            let (file, format) = (&file.name, format_of(file));
            message!(
                "{} \"{name}\" has no effect: {file} is read as {format}, which has no fields",
                option
            )
        }));
    }
    let masked = files.iter().find(|file| settings.mask_lowercase && file.census.is_all_lowercase);
    warnings.extend(masked.map(|file| {
        message!("{} begins with only lower-case letters, as GenBank has them, so {} may leave nothing to match", file.name, MASK_LOWERCASE)
    }));
    warnings.into_iter().map(Note::warning).collect()
}
