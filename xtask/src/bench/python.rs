//! The Python package against the command, against other packages, and on Dask.

use super::contender::Contender;
use super::race::{Race, Track};
use super::results::{Results, Row, Section};
use super::targets::{Case, Target};
use crate::data::{Files, Kind, Pair};
use crate::python::{Environment, succeed};
use crate::workspace;
use anyhow::Result;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fmt;
use std::path::Path;

const ENVIRONMENT: &str = "bench";
const PATIENCE: f64 = 120.0;
/// Telling a tenth needs more runs than the other sections' factors do.
const ALLOWANCE: f64 = 1.0;

/// What `benches/python.py` times.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Script {
    CommandLongest,
    Longest,
    CommandDedup,
    Dedup,
    Dask,
    Difflib,
    Pylcs,
    Short,
    Pydivsufsort,
    Matches,
}

impl Script {
    pub(super) fn words(self, programs: &Path, files: &Files) -> Vec<OsString> {
        let python = Environment::kept(ENVIRONMENT).program("python");
        let script = workspace::root().join("benches/python.py");
        let start = [python, script, self.to_string().into(), programs.join("lcs")];
        start.into_iter().chain(files.raw.clone()).map(OsString::from).collect()
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// Those who take turns on a pair. The first of each heat is its yardstick.
pub(super) fn heats(pair: &Pair) -> &'static [&'static [Script]] {
    use Script::*;
    match pair.name.as_str() {
        "chrx" | "code" => &[&[CommandLongest, Longest], &[CommandDedup, Dedup]],
        "ecoli" => &[&[Pydivsufsort, Matches]],
        "linux" => &[&[Dedup, Dask]],
        _ if pair.kind == Kind::Short => &[&[Pylcs, Difflib, Short]],
        _ => &[],
    }
}

/// Installs the release wheel and the other packages.
pub(super) fn prepare() -> Result<()> {
    let environment = Environment::with_requirements(ENVIRONMENT, "benches/requirements.txt")?;
    environment.install(&environment.build_wheel("release", succeed)?)
}

pub(super) fn measure(track: &Track, pair: &Pair, files: &Files, bytes: u64) -> Vec<Row> {
    let (track, mut rows) = (&Track { allowance: ALLOWANCE, ..track.clone() }, Vec::new());
    for heat in heats(pair) {
        let entries: Vec<_> = heat.iter().map(|&one| (Contender::Python(one), PATIENCE)).collect();
        let mut race = Race { track, files, answer: None };
        let outcomes = race.run(&entries, false);
        rows.extend(entries.iter().zip(&outcomes).map(|(&(contender, _), &outcome)| Row {
            section: Section::Python,
            pair: pair.name.clone(),
            bytes,
            answer: race.answer,
            contender,
            outcome,
            yardstick: outcomes[0].seconds(),
        }));
    }
    rows
}

pub(super) fn targets(results: &Results) -> Vec<Target> {
    use Script::*;
    // Each case is the time of the first script over that of the second.
    let target = |goal, duels: &[[Script; 2]], meets: fn(f64) -> bool| {
        let case = |(row, &[one, other]): (&Row, &[Script; 2])| {
            let other_row = results.beside(row, Contender::Python(other))?;
            let case = Case::of_ratio(row, super::targets::quotient(row, other_row), meets);
            (row.contender == Contender::Python(one))
                .then(|| Case { name: format!("{} ({one})", case.name), ..case })
        };
        let all = results
            .section(Section::Python)
            .flat_map(|row| duels.iter().map(move |duel| (row, duel)));
        Target { goal, cases: all.filter_map(case).collect() }
    };
    vec![
        target(
            "Python takes at most 1.1 times as long as the command",
            &[[Longest, CommandLongest], [Dedup, CommandDedup]],
            |cost| cost <= 1.1,
        ),
        target(
            "On short strings, Python leads difflib and pylcs",
            &[[Difflib, Short], [Pylcs, Short]],
            |lead| lead > 1.0,
        ),
        target(
            "`matches` is 20 times as fast as pydivsufsort",
            &[[Pydivsufsort, Matches]],
            |lead| lead >= 20.0,
        ),
        target(
            "Two Dask workers take at most 1.5 times as long as two threads",
            &[[Dask, Dedup]],
            |cost| cost <= 1.5,
        ),
    ]
}
