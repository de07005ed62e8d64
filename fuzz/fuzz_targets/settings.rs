//! The options with which the targets read files.

use std::num::NonZeroUsize;

use lcs_input::{Format, Options};

pub struct Settings {
    pub options: Options,
    /// The name of every file.
    pub name: &'static str,
    /// Whether different content may match.
    pub forgives: bool,
}

type Flag = fn(Options) -> Options;

const EXACT: [Flag; 12] = [
    |options| options,
    |options| options.strands("both".parse().unwrap()),
    |options| options.strands("reverse".parse().unwrap()),
    |options| options.alphabet("protein".parse().unwrap()),
    |options| options.match_ambiguous(true),
    |options| options.mask_lowercase(true),
    |options| options.encoding("shift_jis"),
    |options| options.encoding("utf-16be"),
    |options| options.separator(0),
    |options| options.mask_runs(NonZeroUsize::new(3).unwrap()),
    |options| options.fields([Some("a.b"); 2]).add_fields([Some("m[].c"); 2]).skip_bad_rows(true),
    |options| options.id_fields([Some("id"), None]),
];

const FORGIVING: [Flag; 4] = [
    |options| options.ignore_case(true),
    |options| options.ignore_space(true),
    |options| options.normalize(true),
    |options| options.ignore_gaps(true),
];

impl Settings {
    pub fn new([format, name, flags]: [u8; 3]) -> Self {
        let format = Format::NAMES[usize::from(format) % Format::NAMES.len()];
        let names = ["x", "x.txt", "x.fa", "x.fq.gz", "x.jsonl", "x.json", "x.csv", "x.tsv"];
        let name = names[usize::from(name) % names.len()];
        let flags = [flags & 15, flags >> 4].map(usize::from);
        let all = [&EXACT[..], &FORGIVING].concat();
        let options = Options::new().format(format.parse().unwrap()).max_expanded(1 << 16);
        let options = flags.iter().fold(options, |options, &flag| all[flag](options));
        Self { options, name, forgives: flags.iter().any(|&flag| flag >= EXACT.len()) }
    }
}

pub fn assert_one_line(message: impl ToString) {
    assert!(!message.to_string().contains(char::is_control));
}
