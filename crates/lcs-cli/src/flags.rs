//! The flags that every command has, and the parsers of their values.

use crate::failure::Failure;
use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lcs_input::{Alphabet, Format, Options, Punctuation, Source, Strands, Unit};
use lcs_jobs::{parse_size, short_name};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

pub(crate) const SEARCH: &str = "Search";
pub(crate) const INPUT: &str = "Input";
pub(crate) const OUTPUT: &str = "Output";
pub(crate) const ALL: &str = "Lists of matches";

/// A command line and what it does, for `--help` and the man page.
pub(crate) type Example = (&'static str, &'static str);

#[derive(Debug, clap::Args)]
pub(crate) struct SearchFlags {
    /// The most heap that the search may hold: bytes, or a size such as 64MiB [default: 256MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = SEARCH)]
    pub(crate) memory: Option<u64>,
    /// How much of the inputs stays in memory; more than that is read in order [default: by the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = SEARCH)]
    pub(crate) cache: Option<u64>,
    /// How many threads to use [default: the available cores]
    #[arg(long, value_name = "N", value_parser = positive, help_heading = SEARCH)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// Seed the fingerprints; this never changes the length found
    #[arg(long, value_name = "N", value_parser = count::<u64>, help_heading = SEARCH)]
    pub(crate) seed: Option<u64>,
    /// Report what ran, its memory and its time on standard error
    #[arg(long, help_heading = SEARCH)]
    pub(crate) stats: bool,
    /// Print a line of progress now and then, even if standard error is no terminal
    #[arg(long, help_heading = SEARCH)]
    pub(crate) progress: bool,
}

#[derive(Debug, clap::Args)]
pub(crate) struct InputFlags {
    /// How to read the files; all but bytes also open gzip, xz, zstd and bzip2
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Format>(Format::NAMES.iter().copied()))]
    format: Format,
    /// Sequences: the strands on which to look for a match [default: forward]
    #[arg(long, ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Strands>(Strands::NAMES.iter().copied()))]
    pub(crate) strand: Option<Strands>,
    /// Sequences: whether the letters are nucleotides or amino acids
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Alphabet>(Alphabet::NAMES.iter().copied()))]
    alphabet: Alphabet,
    /// Sequences: let N and the other ambiguity codes match themselves
    #[arg(long, help_heading = INPUT)]
    match_ambiguous: bool,
    /// Protein: let X, B, J and Z match nothing
    #[arg(long, help_heading = INPUT)]
    ignore_ambiguous: bool,
    /// Sequences: skip the gaps of an alignment
    #[arg(long, help_heading = INPUT)]
    ignore_gaps: bool,
    /// Sequences: let no lower-case letter match
    #[arg(long, help_heading = INPUT)]
    mask_lowercase: bool,
    /// Rows: a field that holds the documents, such as a.b or messages[].content; may be repeated [default: text]
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    field: Vec<String>,
    /// Rows: a field to report as each document's ID
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    id_field: Vec<String>,
    /// Rows: count a malformed row and copy it unchanged, instead of stopping
    #[arg(long, help_heading = INPUT)]
    skip_bad_rows: bool,
    /// Text: the encoding of files without a byte order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    encoding: Option<String>,
    /// Text: let upper and lower case match
    #[arg(long, help_heading = INPUT)]
    ignore_case: bool,
    /// Text: read any run of white space as one space
    #[arg(long, help_heading = INPUT)]
    ignore_space: bool,
    /// Text: compare in Unicode's form NFKC, with typographic quotes and dashes as plain ones
    #[arg(long, help_heading = INPUT)]
    normalize: bool,
    /// Text: what lengths count, and what must be equal; positions stay in the original
    #[arg(long, default_value = "symbol", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Unit>(Unit::NAMES.iter().copied()))]
    unit: Unit,
    /// Words: whether punctuation separates them, is deleted, or is part of them [default: space]
    #[arg(long, value_name = "RULE", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Punctuation>(Punctuation::NAMES.iter().copied()))]
    punctuation: Option<Punctuation>,
    /// Tokens, bytes: an ID that ends a document, and that no match crosses; may be repeated
    #[arg(long, value_name = "ID", value_parser = count::<u32>, help_heading = INPUT)]
    separator: Vec<u32>,
    /// Let no run of N or more equal symbols match, such as padding
    #[arg(long, value_name = "N", value_parser = positive, help_heading = INPUT)]
    mask_runs: Option<NonZeroUsize>,
    /// Folders: take only the files that match, such as '*.jsonl'; may be repeated
    #[arg(long, value_name = "GLOB", help_heading = INPUT)]
    include: Vec<String>,
    /// Folders: leave out the files and folders that match; may be repeated
    #[arg(long, value_name = "GLOB", help_heading = INPUT)]
    exclude: Vec<String>,
    /// The most that a compressed input may expand to [default: 4GiB, or 200 times its size]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = INPUT)]
    max_expanded: Option<u64>,
    /// The folder for temporary files [default: $TMPDIR or /tmp]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = INPUT)]
    pub(crate) temp_dir: Option<PathBuf>,
}

/// For a command with one side.
#[derive(Debug, clap::Args)]
pub(crate) struct FileFlags {
    /// Files, folders, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "files_from", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// Add the files named in LIST, one a line
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath, help_heading = INPUT)]
    files_from: Vec<PathBuf>,
}

impl FileFlags {
    pub(crate) fn sources(&self) -> Vec<Source> {
        sources(&self.files, &self.files_from)
    }

    pub(crate) fn name(&self) -> String {
        name_of(&self.files, &self.files_from)
    }
}

/// What a title calls these inputs.
pub(crate) fn name_of(files: &[PathBuf], lists: &[PathBuf]) -> String {
    match (files, lists) {
        ([only], []) => only.display().to_string(),
        _ => "all files".to_owned(),
    }
}

/// For the commands that give one longest substring within their files.
#[derive(Debug, clap::Args)]
pub(crate) struct WithinFlags {
    #[command(flatten)]
    pub(crate) files: FileFlags,
    /// Ignore substrings shorter than this
    #[arg(long, value_name = "N", value_parser = count::<usize>, help_heading = SEARCH)]
    pub(crate) min_length: Option<usize>,
    #[command(flatten)]
    pub(crate) search: SearchFlags,
    #[command(flatten)]
    pub(crate) input: InputFlags,
    /// Print JSON
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) json: bool,
    /// Print only the substring itself, unescaped
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) print: bool,
}

pub(crate) fn sources(files: &[PathBuf], lists: &[PathBuf]) -> Vec<Source> {
    let listed = lists.iter().map(|list| Source::files_from(Source::argument(list)));
    files.iter().map(Source::argument).chain(listed).collect()
}

/// For a command with two sides.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct SideFlags {
    /// Like --field, for A only
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    field_a: Vec<String>,
    /// Like --field, for B only
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    field_b: Vec<String>,
    /// Like --id-field, for A only
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    id_field_a: Vec<String>,
    /// Like --id-field, for B only
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    id_field_b: Vec<String>,
}

impl InputFlags {
    /// How to read the files.
    pub(crate) fn options(&self, sides: &SideFlags) -> Options {
        fn last<'a>(own: &'a [String], shared: &'a [String]) -> Option<&'a str> {
            own.last().or(shared.last()).map(String::as_str)
        }
        let fields = [&sides.field_a, &sides.field_b]
            .map(|own| if own.is_empty() { &self.field } else { own });
        let id_fields = [&sides.id_field_a, &sides.id_field_b].map(|own| last(own, &self.id_field));
        let mut options = Options::new()
            .format(self.format)
            .strands(self.strand.unwrap_or_default())
            .alphabet(self.alphabet)
            .match_ambiguous(self.match_ambiguous)
            .ignore_ambiguous(self.ignore_ambiguous)
            .ignore_gaps(self.ignore_gaps)
            .mask_lowercase(self.mask_lowercase)
            .id_fields(id_fields)
            .skip_bad_rows(self.skip_bad_rows)
            .ignore_case(self.ignore_case)
            .ignore_space(self.ignore_space)
            .normalize(self.normalize)
            .unit(self.unit);
        options = self.punctuation.into_iter().fold(options, Options::punctuation);
        for index in 0..fields[0].len().max(fields[1].len()) {
            options = options.add_fields(fields.map(|names| names.get(index).map(String::as_str)));
        }
        options = self.encoding.iter().fold(options, Options::encoding);
        options = self.separator.iter().copied().fold(options, Options::separator);
        options = self.mask_runs.into_iter().fold(options, Options::mask_runs);
        options = self.max_expanded.into_iter().fold(options, Options::max_expanded);
        options = self.include.iter().fold(options, Options::include);
        options = self.exclude.iter().fold(options, Options::exclude);
        self.temp_dir.iter().fold(options, Options::temp_dir)
    }

    /// A warning for each field flag that another one overrides.
    pub(crate) fn overridden(&self, sides: &SideFlags) -> Vec<String> {
        let mut warnings = Vec::new();
        for (flag, shared, a, b) in [
            ("--field", &self.field, &sides.field_a, &sides.field_b),
            ("--id-field", &self.id_field, &sides.id_field_a, &sides.id_field_b),
        ] {
            if [shared, a, b].iter().all(|names| !names.is_empty()) {
                warnings.push(format!("{flag} has no effect beside {flag}-a and {flag}-b"));
            }
        }
        for (side, names) in
            [("", &self.id_field), ("-a", &sides.id_field_a), ("-b", &sides.id_field_b)]
        {
            let Some((last, earlier)) = names.split_last() else { continue };
            warnings.extend(earlier.iter().find(|&name| name != last).map(|name| {
                format!("--id-field{side} {name} has no effect: only the last one counts, which is {last}")
            }));
        }
        warnings
    }
}

/// The flag that sets the library's setting at `path`.
pub(crate) fn flag(path: &str) -> String {
    format!("--{}", short_name(path).replace("at-least", "in"))
}

/// Refuses two of `outputs` together.
pub(crate) fn one_output<const N: usize>(outputs: [(&str, bool); N]) -> Result<(), Failure> {
    match given(outputs).collect::<Vec<_>>()[..] {
        [first, second, ..] => Err(Failure::new(format_args!(
            "{first} and {second} are different outputs; choose one"
        ))),
        _ => Ok(()),
    }
}

pub(crate) fn given<const N: usize>(flags: [(&str, bool); N]) -> impl Iterator<Item = &str> {
    flags.into_iter().filter_map(|(name, is_set)| is_set.then_some(name))
}

pub(crate) fn choice<T>(
    names: impl Iterator<Item = &'static str>,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.to_ascii_lowercase().parse::<T>())
}

pub(crate) fn count<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse()
        .map_err(|_| format!("expected a whole number from 0, below 2^{}", 8 * size_of::<T>()))
}

pub(crate) fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, at least 1")
}
