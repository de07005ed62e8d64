//! Which options go with which format.

use crate::error::{Error, Result};
use crate::scheme::Kind;
use crate::{Alphabet, Format, Options, Strands};

/// An option that only sequences have, by the name of its flag.
pub(crate) fn sequence_flag(options: &Options) -> Option<&'static str> {
    (options.strands != Strands::Forward)
        .then_some("--strand")
        .or((options.alphabet != Alphabet::Auto).then_some("--alphabet"))
        .or(options.match_ambiguous.then_some("--match-ambiguous"))
        .or(options.ignore_ambiguous.then_some("--ignore-ambiguous"))
        .or(options.ignore_gaps.then_some("--ignore-gaps"))
        .or(options.mask_lowercase.then_some("--mask-lowercase"))
}

pub(crate) fn text_flag(options: &Options) -> Option<&'static str> {
    options
        .ignore_case
        .then_some("--ignore-case")
        .or(options.ignore_space.then_some("--ignore-space"))
        .or(options.normalize.then_some("--normalize"))
        .or(options.encoding.as_ref().map(|_| "--encoding"))
}

/// Refuses a flag that the format would ignore.
pub(crate) fn check_options(options: &Options, format: Format, kind: Kind) -> Result<()> {
    if options.match_ambiguous && options.ignore_ambiguous {
        return Err(Error::options(
            "--match-ambiguous and --ignore-ambiguous contradict each other",
        ));
    }
    let separator = options.separators.first().map(|_| "--separator");
    let field = (options.fields != [None, None]).then_some("--field");
    let field = field.or((options.id_fields != [None, None]).then_some("--id-field"));
    let (is_text, is_tokens) =
        (matches!(kind, Kind::Text | Kind::Rows), matches!(kind, Kind::Tokens(_)));
    let folding = options
        .ignore_space
        .then_some("--ignore-space")
        .or(options.normalize.then_some("--normalize"));
    let rules = [
        (sequence_flag(options), format.is_sequence(), "fasta, fastq or genbank"),
        (folding, is_text, "text, or text in jsonl or parquet"),
        (text_flag(options), is_text || format.is_sequence(), "text"),
        (separator, is_tokens || kind == Kind::Bytes, "bytes, u16, u32 or npy"),
        (field, kind == Kind::Rows || is_tokens, "jsonl or parquet"),
    ];
    rules.into_iter().try_for_each(|rule| match rule {
        (Some(flag), false, needed) => Err(Error::options(format!(
            "{flag} needs --format {needed}, but the inputs are read as {format}"
        ))),
        _ => Ok(()),
    })
}
