//! Checks that each option applies to the format in use.
//!
//! An option that would silently do nothing is an error, since the user expects it to change the
//! answer.

use crate::error::{Error, Result};
use crate::scheme::Kind;
use crate::{Alphabet, Format, Options, Strands};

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
