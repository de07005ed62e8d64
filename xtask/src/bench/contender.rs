//! The contenders: each program that is timed, ours or not, with its command line.

use super::python::Script;
use super::question::{Indexed, Question};
use super::units;
use crate::data::Files;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::{ffi::OsString, fmt};

pub(super) const MIB: u64 = 1 << 20;
/// The budget and the thread count wherever they are not what is varied.
pub(super) const BUDGET: u64 = 64 * MIB;
pub(super) const THREADS: usize = 2;
/// Enough calls on short strings to hide the start of the process.
pub(super) const CALLS: u32 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Engine {
    Auto,
    LasVegas,
    Deterministic,
    DifferenceCover,
    ConstantSpace,
}

impl Engine {
    /// This engine with the usual budget and threads.
    pub(super) fn usual(self) -> Contender {
        self.within(Some(BUDGET))
    }

    pub(super) fn within(self, budget: Option<u64>) -> Contender {
        Contender::Lcs { engine: self, budget, threads: THREADS }
    }

    pub(super) fn on_one_thread(self) -> Contender {
        Contender::Lcs { engine: self, budget: Some(BUDGET), threads: 1 }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Contender {
    /// Without a budget, `lcs` takes its default.
    Lcs {
        engine: Engine,
        budget: Option<u64>,
        threads: usize,
    },
    /// The longest match by libsais's suffix array.
    Baseline {
        threads: usize,
    },
    /// Reads both inputs once, and does nothing else.
    Read,
    LibraryCall,
    TextbookCall,
    AllMatches,
    EMem,
    Mummer,
    Ask {
        question: Question,
        threads: usize,
    },
    /// Builds the baseline's suffix array and PLCP array, and answers nothing with them.
    Index {
        of: Indexed,
        threads: usize,
    },
    /// Reads the inputs of a question once.
    ReadA,
    MummerUnique,
    Python(Script),
}

impl Question {
    pub(super) fn on(self, threads: usize) -> Contender {
        Contender::Ask { question: self, threads }
    }

    /// The contender whose time this question is compared with. `linux` is too large for the
    /// suffix array, so there it is one read of the input.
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
}

impl Contender {
    /// In a search of the results, this finds the baseline at whichever thread count was best.
    pub(super) const BASELINE: Self = Self::Baseline { threads: THREADS };

    /// The name of a tool that is not built from this workspace.
    pub(super) fn external_program(self) -> Option<&'static str> {
        match self {
            Self::EMem => Some("e-mem"),
            Self::Mummer | Self::MummerUnique => Some("mummer"),
            _ => None,
        }
    }

    /// The budget that the command line sets.
    pub(super) fn budget(self) -> Option<u64> {
        match self {
            Self::Lcs { budget, .. } => budget,
            Self::AllMatches | Self::Ask { .. } => Some(BUDGET),
            _ => None,
        }
    }

    /// The program and its arguments, with `A` and `B` for the inputs and `MORE` for further files.
    pub(super) fn command_line(self) -> String {
        match self {
            Self::Lcs { engine, budget, threads } => {
                let memory = budget.map(|bytes| format!(" --memory {bytes}")).unwrap_or_default();
                format!(
                    "lcs A B --format bytes{memory} --threads {threads} --engine {engine} --json --stats"
                )
            }
            Self::Baseline { threads } => format!("baseline A B {threads}"),
            Self::Read => format!("read-once A B {THREADS}"),
            Self::LibraryCall => format!("repeat-call A B library {CALLS}"),
            Self::TextbookCall => format!("repeat-call A B textbook {CALLS}"),
            Self::AllMatches => format!(
                "lcs A.fa B.fa --all --min-length 100 --strand both --memory {BUDGET} --threads {THREADS} --stats"
            ),
            Self::EMem => format!("e-mem -n -b -c -F -l 100 -t {THREADS} A.fa B.fa"),
            Self::Mummer => "mummer -maxmatch -n -b -c -F -l 100 A.fa B.fa".into(),
            Self::Ask { question, threads } => {
                format!(
                    "lcs {} --memory {BUDGET} --threads {threads} --stats",
                    question.arguments()
                )
            }
            Self::Index { of, threads } => format!("index {threads} {}", of.words()),
            Self::Python(script) => format!("benches/python.py {script} lcs A B"),
            Self::ReadA => format!("read-once A MORE {THREADS}"),
            Self::MummerUnique => "mummer -mum -n -b -c -F -l 20 A.fa B.fa".into(),
        }
    }

    /// The words of the command line for `files`, with our programs taken from `programs`.
    pub(super) fn words(self, programs: &Path, files: &Files) -> Vec<OsString> {
        if let Self::Python(script) = self {
            return script.words(programs, files);
        }
        let line = self.command_line();
        let words =
            line.split(' ').enumerate().flat_map(|(index, word)| match paths(word, files) {
                Some(paths) => paths,
                None if index == 0 && self.external_program().is_none() => {
                    vec![programs.join(word)]
                }
                None => vec![word.into()],
            });
        words.map(OsString::from).collect()
    }

    /// Whether a result for `self` makes one for `other` out of date.
    pub(super) fn supersedes(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Baseline { .. }, Self::Baseline { .. }))
    }
}

/// The inputs that a word of a command line stands for, if any.
pub(super) fn paths(word: &str, files: &Files) -> Option<Vec<PathBuf>> {
    Some(match (word, &files.fasta) {
        ("A", _) => vec![files.raw[0].clone()],
        ("B", _) => vec![files.raw[1].clone()],
        ("A.fa", Some([a, _])) => vec![a.clone()],
        ("B.fa", Some([_, b])) => vec![b.clone()],
        ("MORE", _) => files.more.clone(),
        _ => return None,
    })
}

impl fmt::Display for Contender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Lcs { engine, .. } if *self == engine.usual() => engine.fmt(f),
            Self::Lcs { engine, threads: 1, .. } => write!(f, "{engine}, 1 thread"),
            Self::Lcs { engine, budget, .. } => write!(f, "{engine}, {}", units::budget(budget)),
            Self::Baseline { threads: 1 } => f.write_str("baseline, 1 thread"),
            Self::Baseline { threads } => write!(f, "baseline, {threads} threads"),
            Self::Read | Self::ReadA => f.write_str("one read"),
            Self::LibraryCall => f.write_str("library call"),
            Self::TextbookCall => f.write_str("dynamic programme"),
            Self::AllMatches => f.write_str("lcs --all"),
            Self::EMem => f.write_str("E-MEM"),
            Self::Mummer | Self::MummerUnique => f.write_str("MUMmer"),
            Self::Ask { question, threads: 1 } => write!(f, "{question}, 1 thread"),
            Self::Ask { question, .. } => question.fmt(f),
            Self::Python(script) => script.fmt(f),
            Self::Index { threads: 1, .. } => f.write_str("index, 1 thread"),
            Self::Index { .. } => f.write_str("index"),
        }
    }
}
