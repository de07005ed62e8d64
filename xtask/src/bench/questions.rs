//! The questions beyond the longest match: where each is asked, against what, and its target.

use super::contender::{BUDGET, Contender, Engine, THREADS};
use super::results::{Results, Row, Section};
use super::targets::{Case, Target, quotient};
use crate::data::{Kind, Pair, catalogue};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A number is the minimum length, but for `Common` the number of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Question {
    Dedup(u32),
    Overlap(u32),
    /// Overlap with 1 MB as the reference, or as the other side.
    ShortReference,
    ShortQuery,
    /// Deduplication of JSONL, with cleaned files.
    Clean,
    Repeat,
    Common(u32),
    Super(u32),
    Unique,
    Top,
}

/// What an index is built of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Indexed {
    A,
    Both,
    Strains,
}

impl Indexed {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::Both => "A B",
            Self::Strains => "MORE",
        }
    }
}

/// A question on a pair, how many times as fast as its yardstick it has to be, and the number of rows
/// or the length where a suffix array has confirmed that.
pub(super) type Asked = (Question, Option<f64>, Option<u64>);

pub(super) fn asked_of(pair: &Pair) -> Vec<Asked> {
    use Question::*;
    let top = (Top, Some(0.2), Some(10));
    match pair.name.as_str() {
        "code" => vec![
            (Dedup(100), Some(40.0), None),
            (Dedup(500), Some(80.0), None),
            (Overlap(100), Some(40.0), None),
            (Clean, Some(1.0 / 3.0), None),
        ],
        "llvm" => vec![
            (Dedup(100), Some(35.0), Some(59_180)),
            (Overlap(100), Some(50.0), Some(27_408)),
            (Repeat, Some(150.0), Some(204_147)),
            (Super(100), Some(10.0), Some(45_571)),
            top,
        ],
        "chrx" => vec![
            (Dedup(100), Some(40.0), Some(2578)),
            (Dedup(31), Some(15.0), Some(58_822)),
            (Overlap(31), Some(15.0), Some(72_174)),
            (Repeat, Some(60.0), Some(4725)),
            (Super(20), Some(3.0), Some(553_200)),
            (Unique, Some(20.0), None),
            top,
        ],
        "english" => vec![
            (Dedup(50), Some(20.0), Some(35_353)),
            (Overlap(50), Some(30.0), Some(3542)),
            (Repeat, Some(50.0), Some(1220)),
            (Super(30), Some(8.0), Some(25_349)),
            top,
        ],
        "ecoli" => vec![(Unique, Some(20.0), None), top],
        "saureus" | "hpylori" | "vcholerae" | "plasmodium" => vec![top],
        "randdna" => vec![(Repeat, Some(8.0), None)],
        "strains" => vec![(Common(5), Some(8.0), None), (Common(3), Some(8.0), None)],
        "linux" => vec![
            (Dedup(100), None, None),
            (ShortReference, Some(0.25), None),
            (ShortQuery, Some(0.25), None),
        ],
        _ if matches!(pair.kind, Kind::Shape | Kind::FewSubstrings) => {
            vec![
                (Dedup(100), Some(8.0), None),
                (Overlap(100), Some(8.0), None),
                (Super(100), Some(1.0), None),
            ]
        }
        _ => Vec::new(),
    }
}

impl Question {
    pub(super) fn on(self, threads: usize) -> Contender {
        Contender::Ask { question: self, threads }
    }

    /// What it is compared with. `linux` is too large for the suffix array.
    pub(super) fn yardstick(self, pair: &str) -> Contender {
        let index = |of| Contender::Index { of, threads: THREADS };
        match self {
            _ if pair == "linux" => Contender::ReadA,
            Self::Dedup(_) | Self::Repeat => index(Indexed::A),
            Self::Common(_) => index(Indexed::Strains),
            Self::Clean => Self::Dedup(100).on(THREADS),
            Self::Unique => Contender::MummerUnique,
            Self::Top => Engine::Auto.usual(),
            _ => index(Indexed::Both),
        }
    }

    pub(super) fn command_line(self, threads: usize) -> String {
        let raw = |words: &str, min_length: u32| {
            format!("{words} --format bytes --min-length {min_length}")
        };
        let words = match self {
            Self::Dedup(len) => raw("dedup A", len),
            Self::Overlap(len) => raw("overlap A B", len),
            Self::ShortReference => raw("overlap MORE A", 100),
            Self::ShortQuery => raw("overlap A MORE", 100),
            Self::Clean => "dedup MORE --min-length 100 --output cleaned".into(),
            Self::Repeat => "repeat A --format bytes --json".into(),
            Self::Common(count) => format!("common MORE --format bytes --in {count} --json"),
            Self::Super(len) => raw("A B --all --only super", len),
            Self::Unique => {
                "A.fa B.fa --all --only unique --mummer --strand both --min-length 20".into()
            }
            Self::Top => "A B --format bytes --top 10".into(),
        };
        format!("lcs {words} --memory {BUDGET} --threads {threads} --stats")
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dedup(len) => write!(f, "dedup at {len}"),
            Self::Overlap(len) => write!(f, "overlap at {len}"),
            Self::ShortReference => f.write_str("overlap with 1 MB"),
            Self::ShortQuery => f.write_str("overlap of 1 MB"),
            Self::Clean => f.write_str("dedup JSONL to files"),
            Self::Repeat => f.write_str("repeat"),
            Self::Common(count) => write!(f, "common in {count}"),
            Self::Super(len) => write!(f, "super at {len}"),
            Self::Unique => f.write_str("unique at 20"),
            Self::Top => f.write_str("top 10"),
        }
    }
}

/// The rows of our answers at the usual thread count.
pub(super) fn answers(results: &Results) -> impl Iterator<Item = (&Row, Question)> {
    results.section(Section::Questions).filter_map(|row| match row.contender {
        Contender::Ask { question, threads: THREADS } => Some((row, question)),
        _ => None,
    })
}

pub(super) fn is_shape(name: &str) -> bool {
    catalogue()
        .iter()
        .any(|pair| pair.name == name && matches!(pair.kind, Kind::Shape | Kind::FewSubstrings))
}

pub(super) fn required(row: &Row, question: Question) -> Option<f64> {
    let pair = catalogue().into_iter().find(|pair| pair.name == row.pair)?;
    asked_of(&pair).into_iter().find(|asked| asked.0 == question)?.1
}

pub(super) fn targets(results: &Results) -> Vec<Target> {
    let named = |case: Case, question| Case { name: format!("{} ({question})", case.name), ..case };
    let leads = |of_shapes: bool| {
        let rows = answers(results).filter(|(row, _)| is_shape(&row.pair) == of_shapes);
        let case = |(row, question): (&Row, Question)| {
            let required = required(row, question)?;
            Some(named(Case::of_ratio(row, row.speedup(), |lead| lead >= required), question))
        };
        rows.filter_map(case).collect()
    };
    let threads = answers(results).filter_map(|(two, question)| {
        let one = results.beside(two, question.on(1))?;
        Some(named(Case::of_ratio(two, quotient(one, two), |gain| gain >= 1.7), question))
    });
    let dedup = |pair| {
        answers(results)
            .find(|(row, question)| row.pair == pair && *question == Question::Dedup(100))
    };
    let per_byte = dedup("linux").zip(dedup("code")).map(|((large, _), (small, _))| {
        let cost =
            quotient(large, small).map(|times| times * small.bytes as f64 / large.bytes as f64);
        Case::of_ratio(large, cost, |cost| cost <= 1.5)
    });
    vec![
        Target { goal: "Each question on real data meets its factor", cases: leads(false) },
        Target {
            goal: "On every shape, stretches lead the index 8 times, and `super` keeps up",
            cases: leads(true),
        },
        Target {
            goal: "Two threads find stretches 1.7 times as fast as one",
            cases: threads.collect(),
        },
        Target {
            goal: "A byte of `linux.a` costs at most 1.5 times one of `code.a`",
            cases: Vec::from_iter(per_byte),
        },
    ]
}
