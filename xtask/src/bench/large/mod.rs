//! The section on compressed shards, on inputs larger than memory, and on how well a job divides into tasks.
//!
//! It fills the memory and writes tens of gigabytes, so it runs only on request. Its figures are kept in
//! a file of their own, since they are no comparison of contenders.

#[cfg(target_os = "linux")]
mod measure;
#[cfg(target_os = "linux")]
mod process;
#[cfg(target_os = "linux")]
mod stored;

#[cfg(target_os = "linux")]
pub(super) use measure::run;

use crate::workspace;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::PathBuf;

/// One measured number, and the most that it is meant to be.
#[derive(Serialize, Deserialize)]
struct Figure {
    what: String,
    value: f64,
    most: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Job {
    name: String,
    machine: String,
    figures: Vec<Figure>,
}

impl Job {
    fn row(&self) -> String {
        let cell = |Figure { what, value, most }: &Figure| match most {
            Some(most) if value > most => format!("{what}: {value:.2} (**missed**: {most})"),
            Some(most) => format!("{what}: {value:.2} (at most {most})"),
            None => format!("{what}: {value:.2}"),
        };
        format!(
            "| {} | {} |\n",
            self.name,
            Vec::from_iter(self.figures.iter().map(cell)).join("; ")
        )
    }
}

fn record() -> PathBuf {
    workspace::root().join("docs/benchmarks-large.jsonl")
}

fn recorded() -> Result<Vec<Job>> {
    let text = fs::read_to_string(record()).unwrap_or_default();
    Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

/// The recorded figures as a table, and the machine that they come from.
pub(super) fn table() -> Result<String> {
    let jobs = recorded()?;
    let rows: String = jobs.iter().map(Job::row).collect();
    let machine = jobs.first().map_or("none so far", |job| &job.machine);
    Ok(format!("| Job | Figures and targets |\n|---|---|\n{rows}\nHardware: {machine}."))
}

/// The few jobs that lead the README's figures.
pub(super) fn headline() -> Result<String> {
    const SHARDS: &str = "48 zstd shards, 1.9 GB of JSONL";
    const BIG: &str = "7.1 GB, with 1.3 GB of memory free";
    let jobs = recorded()?;
    let row = |(name, job, input): (&str, &str, &str)| {
        let figures = &jobs.iter().find(|job| job.name == name)?.figures;
        let seconds = figures.iter().find(|figure| figure.what == "seconds")?.value;
        let ratio = figures.iter().find_map(|figure| {
            let against = figure.what.strip_prefix("over ")?;
            Some(format!("{:.1}× {against}", figure.value))
        });
        Some(format!("| {job} | {input} | {seconds:.1} s | {} |\n", ratio.unwrap_or_default()))
    };
    let rows = [
        ("`dedup --min-length 200`", "`dedup`", SHARDS),
        ("`overlap --min-length 50`", "`overlap` with 50,500 passages", "the same"),
        ("`dedup big.raw`, N = 200", "`dedup`", BIG),
        ("`overlap big.raw english.a`, N = 50", "`overlap` with 40 MB", "the same"),
        (
            "`dedup` of 30 GB with planted copies, N = 200",
            "`dedup`",
            "30 GB, with 24 GiB of memory",
        ),
    ];
    let rows = String::from_iter(rows.into_iter().filter_map(row));
    Ok(format!("| Job | Input | Time | That is |\n|---|---|--:|---|\n{rows}"))
}

#[cfg(not(target_os = "linux"))]
pub(super) fn run(_: &super::Options) -> Result<()> {
    anyhow::bail!("the section on large inputs needs Linux")
}
