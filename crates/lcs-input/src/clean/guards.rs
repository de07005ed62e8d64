//! Decides before the search whether files can be cleaned without damage.
//!
//! A cleaned file must open in the tools that opened its input. What would surely break that is
//! refused. What may break it, or may put the file out of step with another, gets a warning.

use std::path::Path;

use super::cuts::Cleaning;
use super::mates::{self, mate};
use crate::corpus::companions::{Role, is_indexed_bin};
use crate::error::{Error, Result, escape_path};
use crate::profile::Profile;
use crate::scheme::Kind;
use crate::{Catalog, Format, Note};

/// Looking for a file's neighbours takes system calls, so only this many files get that.
const MOST_WITH_NEIGHBOURS: usize = 1024;

const FORCE: &str = "\0Options::format bytes cuts it regardless";

pub(super) fn check(catalog: &Catalog, cleaning: Cleaning) -> Result<Vec<Note>> {
    let (side, options) = (catalog.sides.len() - 1, &catalog.reader.options);
    let files = &catalog.sides[side];
    if let Some(name) = &files.named_twice {
        return Err(Error::options("is given twice, so cleaning would empty it; name it once")
            .in_file(name));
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
    if let Some(path) = paths().find(|path| is_indexed_bin(path)) {
        let (name, index) = (escape_path(path), escape_path(&path.with_extension("idx")));
        if options.format == Format::Auto {
            let cause = format!(
                "holds the tokens of a dataset whose index is {index}, which cutting would make stale; \
                 \0Options::format u16 or u32 cuts the tokens alone"
            );
            return Err(Error::options(cause).in_file(&name));
        }
        warnings.push(format!("{index} will not fit the cleaned {name}; make a new index"));
    }
    let is_stale = |path: &&Path| {
        Role::of(path.file_name().unwrap_or_default().as_ref()) == Role::Index
            && indexes_a_file(path)
    };
    if let Some(index) = on_disk().find(is_stale).filter(|_| options.format != Format::Bytes) {
        let cause = format!(
            "is an index, which would be stale once its file is cleaned; leave it out, or {FORCE}"
        );
        return Err(Error::options(cause).in_file(&escape_path(index)));
    }
    let is_guess = options.format == Format::Auto && catalog.scheme().kind == Kind::Bytes;
    let unknown = profiles()
        .find(|file| is_guess && cleaning == Cleaning::Cut && !file.look.is_unicode_text());
    warnings.extend(unknown.map(|file| cut_as_bytes(&file.name)));
    let interleaved = profiles().find(|file| file.census.is_interleaved);
    if let (Some(file), Cleaning::DropAbove(_)) = (interleaved, cleaning) {
        warnings.push(format!(
            "{} holds pairs of reads, which may fall out of step; {KEEP_READS}",
            file.name
        ));
    }
    warnings.extend(paths().find_map(|path| out_of_step(catalog, cleaning, path)));
    if cleaning == Cleaning::DropAbove(1.0) {
        warnings.push(
            "\0Cleaning::DropAbove 1 has no effect: no document is covered above that".to_owned(),
        );
    }
    #[cfg(feature = "parquet")]
    if profiles().any(|file| catalog.reader.choice.format_of(options, file) == Format::Parquet) {
        warnings.extend(parquet(catalog, cleaning)?);
    }
    Ok(warnings.into_iter().map(Note::warning).collect())
}

pub(super) fn cut_as_bytes(name: &str) -> String {
    format!(
        "{name} has no format that we recognise, and is cut as bytes; if it holds tokens or text, \
         name its \0Options::format, such as u16 or text"
    )
}

fn refusal(catalog: &Catalog, cleaning: Cleaning, file: &Profile) -> Option<String> {
    let options = &catalog.reader.options;
    let format = catalog.reader.choice.format_of(options, file);
    let is_matrix = format != Format::Parquet && file.tokens.is_some_and(|tokens| tokens.has_rows);
    // A format that the user has named is meant. But text among rows is our own choice.
    let is_guess = options.format != format && matches!(format, Format::Bytes | Format::Text);
    let wide = file.look.unicode.filter(|charset| charset.is_wide() && file.look.is_printable);
    let (what, advice) = match (cleaning, file.container, wide) {
        (_, Some(container), _) if is_guess => (container.what, container.advice),
        _ if is_guess && file.has_records() => {
            (file.format.description(), "clean it apart from files of other formats")
        }
        (Cleaning::Cut, _, Some(wide)) if is_guess && format == Format::Bytes => {
            (wide.name(), "use \0Options::format text")
        }
        (Cleaning::Annotate, ..)
            if !matches!(format, Format::Jsonl | Format::Parquet) && !file.is_empty =>
        {
            return Some("\0Cleaning::Annotate needs JSONL or Parquet".to_owned());
        }
        (Cleaning::Cut, ..) if is_matrix && options.separators.is_empty() => {
            return Some("the rows of an array must keep their length; \
                 name the token that pads them with \0Options::separator, or use \0Cleaning::DropAbove".to_owned());
        }
        _ => return None,
    };
    Some(format!("is {what}, and cleaning it as {format} would break it; {advice}, or {FORCE}"))
}

/// Whether the file that an index is named after lies beside it.
fn indexes_a_file(index: &Path) -> bool {
    index.with_extension("").is_file() || index.with_extension("bin").is_file()
}

const KEEP_READS: &str = "without \0Cleaning::DropAbove every read stays, and is masked";

fn out_of_step(catalog: &Catalog, cleaning: Cleaning, path: &Path) -> Option<String> {
    let scheme = catalog.scheme();
    let (groups, advice) = match (scheme.format, cleaning) {
        (Format::Fastq, Cleaning::DropAbove(_)) => (mates::FASTQ, KEEP_READS),
        (format, Cleaning::DropAbove(_)) if format.is_sequence() => (mates::READS, KEEP_READS),
        (format, _) if format.is_sequence() || cleaning == Cleaning::Annotate => return None,
        (Format::Jsonl | Format::Parquet, _) => {
            (mates::PARALLEL, "\0Cleaning::Annotate keeps every row")
        }
        _ => (
            mates::PARALLEL,
            "join them as rows of JSONL or Parquet, and use \0Cleaning::DropAbove or \0Cleaning::Annotate",
        ),
    };
    let (name, mate) = (escape_path(path), escape_path(&mate(path, groups)?));
    Some(format!("{name} and {mate} look like paired files, which may fall out of step; {advice}"))
}

/// The schema of each Parquet file may differ, so each is looked at.
#[cfg(feature = "parquet")]
fn parquet(catalog: &Catalog, cleaning: Cleaning) -> Result<Option<String>> {
    let (side, options) = (catalog.sides.len() - 1, &catalog.reader.options);
    let mut warning = None;
    for file in 0..catalog.sides[side].count() {
        let stored = catalog.sides[side].read(options, file)?;
        let head = crate::archive::open(options, stored.clone(), 4)?;
        if head.store.bytes().starts_with(b"PAR1") {
            let content = crate::archive::open(options, stored, usize::MAX)?;
            let found = super::parquet::check(
                &content.store,
                crate::rows::Fields::of(options, side),
                cleaning,
            );
            let found = found.map_err(|error| error.in_file(&content.name))?;
            warning = warning.or(found.map(|cause| format!("{}: {cause}", content.name)));
        }
    }
    Ok(warning)
}
