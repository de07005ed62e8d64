//! Measurements, and the file that keeps the current ones.

use super::contender::{Contender, THREADS};
use super::question::Question;
use super::units;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::{fmt, fs, path::Path};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Section {
    /// Real and large generated pairs
    Pairs,
    /// Repetitive shapes
    Shapes,
    /// Time against the budget
    Budget,
    /// Time against the answer's length
    Length,
    /// Ten times the input
    Scaling,
    /// Ten times the input, with a short answer and an ample budget
    Growth,
    /// The library call on 100-byte strings
    Call,
    /// All maximal matches, against E-MEM and MUMmer
    Matches,
    /// Overlap, deduplication, repeats, many inputs, the top few and unique matches
    Questions,
    /// The Python package, against the command and other packages, and on Dask
    Python,
    /// Only on request: inputs larger than memory, and tasks; its pairs are big, shards and planted
    Large,
}

/// The summary of a contender's runs, in seconds and bytes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Timing {
    pub(super) runs: usize,
    pub(super) median: f64,
    /// The interquartile range.
    pub(super) spread: f64,
    /// The peak that the program reports.
    pub(super) heap: Option<u64>,
    /// The peak of resident memory that maps no file, by the kernel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) anonymous: Option<u64>,
    pub(super) resident: u64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Outcome {
    Timed(Timing),
    /// Stopped after this many seconds.
    Over(f64),
    /// Not run, because an easier case was stopped.
    Skipped,
    /// A crash, a wrong answer or a broken budget.
    Failed,
}

impl Outcome {
    pub(super) fn timing(self) -> Option<Timing> {
        if let Self::Timed(timing) = self { Some(timing) } else { None }
    }

    pub(super) fn seconds(self) -> Option<f64> {
        Some(self.timing()?.median)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Timed(timing) => f.write_str(&units::time(timing.median)),
            Self::Over(limit) => write!(f, "> {}", units::time(*limit)),
            Self::Skipped => f.write_str("–"),
            Self::Failed => f.write_str("FAILED"),
        }
    }
}

/// One contender on one pair.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Row {
    pub(super) section: Section,
    pub(super) pair: String,
    /// The size of both raw inputs, or of those that a question takes.
    pub(super) bytes: u64,
    /// The length, or the number of matches.
    pub(super) answer: Option<u64>,
    pub(super) contender: Contender,
    pub(super) outcome: Outcome,
    /// The seconds, in the same run, of the contender that this one is compared with.
    pub(super) yardstick: Option<f64>,
}

impl Row {
    pub(super) fn seconds(&self) -> Option<f64> {
        self.outcome.seconds()
    }

    /// How many times as fast as the yardstick this is.
    pub(super) fn speedup(&self) -> Option<f64> {
        Some(self.yardstick? / self.seconds()?)
    }

    /// How many times as long as `other` this took.
    pub(super) fn time_over(&self, other: &Self) -> Option<f64> {
        Some(self.seconds()? / other.seconds()?)
    }
}

/// Rows, and the machine that they come from.
#[derive(Default)]
pub(super) struct Results {
    pub(super) machine: String,
    pub(super) rows: Vec<Row>,
}

impl Results {
    /// Reads JSON Lines: the machine, then the rows. A missing file holds no results.
    pub(super) fn load(path: &Path) -> Result<Self> {
        let parse = || -> Result<Self> {
            let text = fs::read_to_string(path)?;
            let mut lines = text.lines();
            let machine = serde_json::from_str(lines.next().unwrap_or_default())?;
            Ok(Self { machine, rows: lines.map(serde_json::from_str).collect::<Result<_, _>>()? })
        };
        if !path.exists() {
            return Ok(Self::default());
        }
        parse().with_context(|| format!("cannot read {path:?}"))
    }

    pub(super) fn save(&self, path: &Path) -> Result<()> {
        let mut text = serde_json::to_string(&self.machine)? + "\n";
        for row in &self.rows {
            text += &(serde_json::to_string(row)? + "\n");
        }
        fs::write(path, text).with_context(|| format!("cannot write {path:?}"))
    }

    /// Adds `row`, in place of an older one of the same case.
    pub(super) fn update(&mut self, row: Row) {
        let same_case = |old: &&mut Row| {
            (old.section, &old.pair) == (row.section, &row.pair)
                && row.contender.supersedes(old.contender)
        };
        match self.rows.iter_mut().find(same_case) {
            Some(old) => *old = row,
            None => self.rows.push(row),
        }
    }

    pub(super) fn section(&self, section: Section) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.section == section)
    }

    /// Our rows for the questions other than the longest match, at the usual thread count.
    pub(super) fn questions(&self) -> impl Iterator<Item = (&Row, Question)> {
        self.section(Section::Questions).filter_map(|row| match row.contender {
            Contender::Ask { question, threads: THREADS } => Some((row, question)),
            _ => None,
        })
    }

    /// The first row of each pair in a section.
    pub(super) fn pairs(&self, section: Section) -> Vec<&Row> {
        let mut seen = std::collections::HashSet::new();
        self.section(section).filter(|row| seen.insert(&row.pair)).collect()
    }

    /// The row for `contender` in the section and on the pair of `row`.
    pub(super) fn beside(&self, row: &Row, contender: Contender) -> Option<&Row> {
        self.section(row.section)
            .find(|other| other.pair == row.pair && contender.supersedes(other.contender))
    }
}

#[cfg(test)]
impl Row {
    /// A row whose yardstick took one second.
    pub(super) fn example(section: Section, pair: &str, contender: Contender, median: f64) -> Self {
        let outcome = Outcome::Timed(Timing {
            runs: 1,
            median,
            spread: 0.0,
            heap: None,
            anonymous: None,
            resident: 0,
        });
        let (answer, yardstick) = (Some(1), Some(1.0));
        Self { section, pair: pair.into(), bytes: 1, answer, contender, outcome, yardstick }
    }
}

#[test]
fn a_rerun_replaces_only_its_own_rows() {
    let row =
        |pair, threads, s| Row::example(Section::Pairs, pair, Contender::Baseline { threads }, s);
    let file = tempfile::NamedTempFile::new().unwrap();
    let rows = vec![row("fib", 2, 4.0), row("llvm", 2, 14.0)];
    Results { machine: "test".into(), rows }.save(file.path()).unwrap();
    let mut results = Results::load(file.path()).unwrap();
    results.update(row("fib", 1, 3.0));
    assert_eq!(results.rows.iter().filter_map(Row::seconds).collect::<Vec<_>>(), [3.0, 14.0]);
}
