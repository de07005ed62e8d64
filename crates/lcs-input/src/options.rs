//! The settings with which inputs are read.

use std::num::NonZeroUsize;
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lcs_formats::{Alphabet, Format, Punctuation, Settings, Strands, Unit};

/// How to read inputs.
///
/// Under [`Format::Auto`], an option of one format selects that format for files that tell nothing
/// else. An option that the format in use cannot honour is an error.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) settings: Settings,
    pub(crate) whole_characters: bool,
    pub(crate) mask_runs: Option<NonZeroUsize>,
    pub(crate) include: Vec<String>,
    pub(crate) exclude: Vec<String>,
    pub(crate) keeps_every_path: bool,
    pub(crate) decoder_memory: Option<u64>,
    /// Whether the corpus is two files that are compared only with each other, as by
    /// [`open`](Self::open). Its documents have gaps for barriers, and its tokens count through the file.
    pub(crate) is_pair: bool,
    pub(crate) joins_sides: bool,
    pub(crate) reverses_both_sides: bool,
    pub(crate) seed: u64,
}

lcs_formats::settings! {
    pub(crate) MASK_RUNS = "Options::mask_runs",
    pub(crate) INCLUDE = "Options::include",
    pub(crate) EXCLUDE = "Options::exclude",
}

/// The options serve wherever the crates below want their part of them.
#[doc(hidden)]
impl Deref for Options {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.settings
    }
}

impl Options {
    /// The defaults: automatic format, forward strand, one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// The format of all inputs.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = format;
        self
    }

    /// For nucleotides, the strands of the second input of a pair, or of the first
    /// side of a corpus.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.settings.strands = strands;
        self
    }

    /// Whether sequences are nucleotides or protein.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.settings.alphabet = alphabet;
        self
    }

    /// Lets N and every other letter match itself in nucleotides.
    pub fn match_ambiguous(mut self, yes: bool) -> Self {
        self.settings.match_ambiguous = yes;
        self
    }

    /// Lets B, J, X and Z match nothing in protein.
    pub fn ignore_ambiguous(mut self, yes: bool) -> Self {
        self.settings.ignore_ambiguous = yes;
        self
    }

    /// Skips `-`, `.` and `~` in aligned sequences. Positions still count them.
    pub fn ignore_gaps(mut self, yes: bool) -> Self {
        self.settings.ignore_gaps = yes;
        self
    }

    /// Lets no lower-case letter of a sequence match.
    pub fn mask_lowercase(mut self, yes: bool) -> Self {
        self.settings.mask_lowercase = yes;
        self
    }

    /// The field of each row that holds its document, on the first and on the second side. The
    /// default is `text`. A path such as `meta.body` reaches inside objects, and one such as
    /// `messages[].content` into lists.
    pub fn fields(mut self, names: [Option<&str>; 2]) -> Self {
        self.settings.fields = names.map(|name| name.map(str::to_owned));
        self.settings.further_fields = Default::default();
        self.settings.detects_all = names != [None; 2] || self.id_fields != [None, None];
        self
    }

    /// Like [`fields`](Self::fields), but each call adds to those that are already named.
    ///
    /// Each string is a *piece* that no match crosses. The row stays the document, and needs only
    /// one of the fields.
    pub fn add_fields(mut self, names: [Option<&str>; 2]) -> Self {
        let Settings { fields, further_fields, detects_all, .. } = &mut self.settings;
        for ((first, further), name) in fields.iter_mut().zip(further_fields).zip(names) {
            let Some(name) = name.map(str::to_owned) else { continue };
            *detects_all = true;
            if *first.get_or_insert_with(|| name.clone()) != name && !further.contains(&name) {
                further.push(name);
            }
        }
        self
    }

    /// Reads a malformed row as an empty document, which cleaning copies unchanged.
    pub fn skip_bad_rows(mut self, yes: bool) -> Self {
        self.settings.skip_bad_rows = yes;
        self
    }

    /// The field that names a row, on the first and on the second side.
    pub fn id_fields(mut self, names: [Option<&str>; 2]) -> Self {
        self.settings.id_fields = names.map(|name| name.map(str::to_owned));
        self.settings.detects_all = names != [None; 2] || self.fields != [None, None];
        self
    }

    /// Whether the rows of a [`Corpus`](crate::Corpus) get symbols with which every maximal match
    /// consists of whole characters, as those of a pair do. Otherwise they keep their UTF-8, where
    /// two different characters can share bytes. Lengths count bytes either way.
    #[doc(hidden)]
    pub fn whole_characters(mut self, yes: bool) -> Self {
        self.whole_characters = yes;
        self
    }

    /// The encoding of text without a byte order mark, as a label of the WHATWG
    /// Encoding Standard such as `latin1`, `utf-16le` or `shift_jis`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.settings.encoding = Some(label.into());
        self
    }

    /// Folds the case of text, one character to one.
    pub fn ignore_case(mut self, yes: bool) -> Self {
        self.settings.ignore_case = yes;
        self
    }

    /// Reads any run of white space in text as one space.
    pub fn ignore_space(mut self, yes: bool) -> Self {
        self.settings.ignore_space = yes;
        self
    }

    /// Reads text in Unicode's form NFKC, with typographic quotes and dashes as
    /// plain ones.
    pub fn normalize(mut self, yes: bool) -> Self {
        self.settings.normalize = yes;
        self
    }

    /// What a symbol of text is. With words, lengths count those and positions stay in the original.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.settings.unit = unit;
        self
    }

    /// What becomes of the punctuation between and within [words](Self::unit).
    pub fn punctuation(mut self, punctuation: Punctuation) -> Self {
        self.settings.punctuation = Some(punctuation);
        self
    }

    /// A token or byte that ends a document and is part of no match. Each call
    /// adds one.
    pub fn separator(mut self, id: u32) -> Self {
        self.settings.separators.push(id);
        self
    }

    /// Lets no run of `len` or more equal symbols match.
    pub fn mask_runs(mut self, len: NonZeroUsize) -> Self {
        self.mask_runs = Some(len);
        self
    }

    /// What that has set.
    #[doc(hidden)]
    pub fn mask_runs_len(&self) -> Option<NonZeroUsize> {
        self.mask_runs
    }

    /// Takes from folders only the files that match `glob`, or another one given here.
    ///
    /// A glob is matched against a file's path, as given and within the folder. Without a `/` it is
    /// also matched against each name on the way from the folder to the file.
    pub fn include(mut self, glob: impl Into<String>) -> Self {
        self.include.push(glob.into());
        self
    }

    /// Leaves out of folders what matches `glob`, even if it is [included](Self::include).
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.exclude.push(glob.into());
        self
    }

    /// Lists the companions of datasets, and every path of one file. A work folder that was begun
    /// with those needs them to the end.
    #[doc(hidden)]
    pub fn keep_every_path(mut self, yes: bool) -> Self {
        self.keeps_every_path = yes;
        self
    }

    /// Whether two sides are searched as one, so that a copy may lie on either.
    #[doc(hidden)]
    pub fn join_sides(mut self, yes: bool) -> Self {
        self.joins_sides = yes;
        self
    }

    /// Reads JSON, CSV, Arrow and Megatron as plain files. A work folder that was begun so needs that
    /// to the end.
    #[doc(hidden)]
    pub fn detect_fewer(mut self, yes: bool) -> Self {
        self.settings.detects_fewer = yes;
        self
    }

    /// Gives the last side its reverse strand too, if that strand is searched.
    #[doc(hidden)]
    pub fn reverse_both_sides(mut self, yes: bool) -> Self {
        self.reverses_both_sides = yes;
        self
    }

    /// Seeds the codes of long words.
    #[doc(hidden)]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// The memory for the windows of all decoders that run at once. One runs in any case.
    #[doc(hidden)]
    pub fn decoder_memory(mut self, bytes: u64) -> Self {
        self.decoder_memory = Some(bytes);
        self
    }

    /// Where temporary files go, instead of [`std::env::temp_dir`].
    pub fn temp_dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.settings.storage.temp_dir = Some(dir.into());
        self
    }

    /// The most bytes that one compressed input may expand to. The default is
    /// 4 GiB or 200 times the size of the archive, whichever is more.
    pub fn max_expanded(mut self, bytes: u64) -> Self {
        self.settings.max_expanded = Some(bytes);
        self
    }

    /// Once `flag` is true, the work fails before it opens another file or writes more temporary data.
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.settings.storage.cancel = Some(flag);
        self
    }

    /// With two or more, large inputs load side by side, and a second thread helps to
    /// unmap very large ones.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.storage.threads = threads;
        self
    }

    /// The path and the value of each option that affects what is read from a file, such as
    /// `Options::format` and `text`. Compare these to tell whether saved work can be used again.
    #[doc(hidden)]
    pub fn describe(&self) -> impl Iterator<Item = (&'static str, String)> {
        let named = |name: &Option<String>| {
            name.as_ref().map_or("-".to_owned(), |name| format!("{name:?}"))
        };
        let fields = |side: usize| {
            let further = self.further_fields[side].iter().map(|name| format!(",{name:?}"));
            named(&self.fields[side]) + &String::from_iter(further)
        };
        [
            ("Options::format", self.format.to_string()),
            ("Options::strands", self.strands.to_string()),
            ("Options::alphabet", self.alphabet.to_string()),
            ("Options::match_ambiguous", self.match_ambiguous.to_string()),
            ("Options::ignore_ambiguous", self.ignore_ambiguous.to_string()),
            ("Options::ignore_gaps", self.ignore_gaps.to_string()),
            ("Options::mask_lowercase", self.mask_lowercase.to_string()),
            ("Options::fields", [0, 1].map(fields).join("/")),
            ("Options::id_fields", self.id_fields.each_ref().map(named).join("/")),
            ("Options::encoding", named(&self.encoding)),
            ("Options::ignore_case", self.ignore_case.to_string()),
            ("Options::ignore_space", self.ignore_space.to_string()),
            ("Options::normalize", self.normalize.to_string()),
            ("Options::separator", format!("{:?}", self.separators)),
            ("Options::mask_runs", self.mask_runs.map_or("-".to_owned(), |len| len.to_string())),
            ("Options::unit", self.settings.unit.to_string()),
            ("Options::punctuation", self.settings.punctuation.unwrap_or_default().to_string()),
            ("Options::skip_bad_rows", self.skip_bad_rows.to_string()),
        ]
        .into_iter()
    }
}
