//! The questions other than the longest match, and the arguments that put each to `lcs` and to the
//! suffix array.

use crate::data::Files;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The number in a variant is the minimum length, except in `Common`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Question {
    Dedup(u32),
    Overlap(u32),
    /// Which parts of a large file occur in a file of 1 MB.
    ShortReference,
    /// Which parts of a file of 1 MB occur in a large one.
    ShortQuery,
    /// Deduplication of JSONL, with cleaned files.
    Clean,
    Repeat,
    /// The longest substring that this many inputs hold.
    Common(u32),
    /// The super-maximal matches.
    Super(u32),
    Unique,
    Top,
}

/// The files of which a suffix array is built, for comparison with a question.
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

impl Question {
    /// The arguments of `lcs`, without the budget and the threads.
    pub(super) fn arguments(self) -> String {
        let raw = |words: &str, min_length: u32| {
            format!("{words} --format bytes --min-length {min_length}")
        };
        match self {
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
        }
    }

    /// The arguments of `answer`: its name for the question, the number and the inputs.
    pub(super) fn for_suffix_array(self) -> Option<(&'static str, u32, &'static str)> {
        Some(match self {
            Self::Dedup(len) => ("dedup", len, "A"),
            Self::Overlap(len) => ("overlap", len, "A B"),
            Self::ShortReference => ("overlap", 100, "MORE A"),
            Self::ShortQuery => ("overlap", 100, "A MORE"),
            Self::Clean => ("dedup-jsonl", 100, "MORE"),
            Self::Repeat => ("repeat", 0, "A"),
            Self::Common(count) => ("common", count, "MORE"),
            Self::Super(len) => ("super", len, "A B"),
            Self::Unique => return None,
            Self::Top => ("top", 10, "A B"),
        })
    }

    /// The files of `pair`, in the order in which this question takes them.
    pub(super) fn arrange(self, pair: &str, files: &Files) -> Files {
        // The first side of this pair has 200 bytes, on which only a process's start is timed.
        let swaps = pair == "tiny-and-large" && matches!(self, Self::Dedup(_));
        if swaps { files.swapped() } else { files.clone() }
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
