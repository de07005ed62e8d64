//! Decides before the search whether files can be cleaned without damage.
//!
//! A cleaned file must open in the tools that opened its input. What would surely break that is
//! refused. What may break it, or may put the file out of step with another, gets a warning.

use std::path::Path;

use lcs_formats::internal::Kind;
use lcs_formats::setting::{ANNOTATE, DROP_ABOVE, FORMAT, SEPARATOR};
use lcs_formats::{Cleaning, Format, Profile};
use lcs_store::{Error, Message, Note, Result, Setting, escape_path, message};

use super::mates::{self, mate};
use crate::Catalog;
use crate::catalog::companions::{Role, is_indexed_bin};
use crate::catalog::on_both_sides;

/// Looking for a file's neighbours takes system calls, so only this many files get that.
const MOST_WITH_NEIGHBOURS: usize = 1024;

const AS_BYTES: Setting = FORMAT.at("bytes");

pub(super) fn check(catalog: &Catalog, cleaning: Cleaning) -> Result<Vec<Note>> {
    let (side, options) = (catalog.sides.len() - 1, &catalog.reader.options);
    let files = &catalog.sides[side];
    if matches!(cleaning, Cleaning::DropAbove(most) if !(0.0..=1.0).contains(&most)) {
        return Err(Error::options(message!(
            "{} must be a fraction from 0 to 1, such as 0.5",
            DROP_ABOVE
        )));
    }
    if let Some(name) = &files.named_twice {
        return Err(Error::options("is given twice, so cleaning would empty it; name it once")
            .in_file(name));
    }
    if let Some(cause) = on_both_sides(&catalog.sides).filter(|_| options.joins_sides) {
        return Err(Error::options(message!("cleaning would empty a file: {}", cause)));
    }
    let profiles = || catalog.profiles.iter().filter(|file| file.side == side);
    for file in profiles() {
        if let Some(cause) = refusal(catalog, cleaning, file) {
            return Err(Error::options(cause).in_file(&file.name));
        }
    }
    let on_disk =
        || (0..files.count()).filter(|&file| files.is_on_disk(file)).map(|file| files.path(file));
    let paths = || on_disk().take(MOST_WITH_NEIGHBOURS);
    let mut warnings = Vec::new();
    let loses_its_index = |&file: &usize| {
        is_indexed_bin(files.path(file))
            && files.read(options, file).is_ok_and(|content| content.index.is_none())
    };
    let mut first_files =
        (0..files.count().min(MOST_WITH_NEIGHBOURS)).filter(|&file| files.is_on_disk(file));
    if let Some(path) = first_files.find(loses_its_index).map(|file| files.path(file)) {
        let (name, index) = (escape_path(path), escape_path(&path.with_extension("idx")));
        if options.format == Format::Auto {
            let cause = message!(
                "holds the tokens of a dataset whose index is {index}, which cutting would make stale; \
                 {} or u32 cuts the tokens alone",
                FORMAT.at("u16")
            );
            return Err(Error::options(cause).in_file(&name));
        }
        warnings.push(message!("{index} will not fit the cleaned {name}; make a new index"));
    }
    let is_stale = |path: &&Path| {
        Role::of(path.file_name().unwrap_or_default().as_ref()) == Role::Index
            && indexes_a_file(path)
    };
    if let Some(index) = on_disk().find(is_stale).filter(|_| options.format != Format::Bytes) {
        let cause = message!(
            "is an index, which would be stale once its file is cleaned; leave it out, or {} cuts it regardless",
            AS_BYTES
        );
        return Err(Error::options(cause).at(index));
    }
    let is_guess = options.format == Format::Auto && catalog.scheme().kind == Kind::Bytes;
    let unknown =
        profiles().find(|file| is_guess && cleaning == Cleaning::Cut && !file.is_unicode_text());
    warnings.extend(unknown.map(|file| cut_as_bytes(&file.name)));
    let interleaved = profiles().find(|file| file.is_interleaved());
    if let (Some(file), Cleaning::DropAbove(_)) = (interleaved, cleaning) {
        warnings.push(message!(
            "{} holds pairs of reads, which may fall out of step; {}",
            file.name,
            keep_reads()
        ));
    }
    warnings.extend(paths().find_map(|path| out_of_step(catalog, cleaning, path)));
    if cleaning == Cleaning::DropAbove(1.0) {
        warnings
            .push(message!("{} 1 has no effect: no document is covered above that", DROP_ABOVE));
    }
    let has_lists = !catalog.scheme().is_utf8() && catalog.scheme().format().has_fields();
    if has_lists || profiles().any(Profile::needs_check) {
        let mut first = None;
        for file in 0..files.count() {
            first = first.or(catalog.reader.choice.check(
                options,
                side,
                files.read(options, file)?,
                cleaning,
            )?);
        }
        warnings.extend(first);
    }
    Ok(warnings.into_iter().map(Note::warning).collect())
}

pub(super) fn cut_as_bytes(name: &str) -> Message {
    message!(
        "{name} has no format that we recognise, and is cut as bytes; if it holds tokens or text, \
         name its {}, such as u16 or text",
        FORMAT
    )
}

fn refusal(catalog: &Catalog, cleaning: Cleaning, file: &Profile) -> Option<Message> {
    let options = &catalog.reader.options;
    let format = catalog.reader.choice.format_of(options, file);
    // A format that the user has named is meant. But text among rows is our own choice.
    let ignored = file.ignored_structure(format).filter(|_| options.format != format);
    Some(match (ignored, cleaning) {
        (Some((what, advice)), _) => message!(
            "is {what}, and cleaning it as {format} would break it; {}, or {} cuts it regardless",
            advice,
            AS_BYTES
        ),
        (_, Cleaning::Annotate) if !format.has_fields() && !file.is_empty => {
            message!(
                "{} needs rows with fields, as JSONL, JSON, CSV, Parquet and Arrow have",
                ANNOTATE
            )
        }
        (_, Cleaning::Cut) if file.is_matrix() && options.separators.is_empty() => message!(
            "the rows of an array must keep their length; name the token that pads them with {}, or use {}",
            SEPARATOR,
            DROP_ABOVE
        ),
        _ => return None,
    })
}

/// Whether the file that an index is named after lies beside it.
fn indexes_a_file(index: &Path) -> bool {
    index.with_extension("").is_file() || index.with_extension("bin").is_file()
}

fn keep_reads() -> Message {
    message!("without {} every read stays, and is masked", DROP_ABOVE)
}

fn out_of_step(catalog: &Catalog, cleaning: Cleaning, path: &Path) -> Option<Message> {
    let scheme = catalog.scheme();
    let (groups, advice) = match (scheme.format(), cleaning) {
        (Format::Fastq, Cleaning::DropAbove(_)) => (mates::FASTQ, keep_reads()),
        (format, Cleaning::DropAbove(_)) if format.is_sequence() => (mates::READS, keep_reads()),
        (format, _) if format.is_sequence() || cleaning == Cleaning::Annotate => return None,
        (format, _) if format.has_fields() => {
            (mates::PARALLEL, message!("{} keeps every row", ANNOTATE))
        }
        _ => (
            mates::PARALLEL,
            message!(
                "join them as rows of JSONL or Parquet, and use {} or {}",
                DROP_ABOVE,
                ANNOTATE
            ),
        ),
    };
    let (name, mate) = (escape_path(path), escape_path(&mate(path, groups)?));
    Some(message!(
        "{name} and {mate} look like paired files, which may fall out of step; {}",
        advice
    ))
}
