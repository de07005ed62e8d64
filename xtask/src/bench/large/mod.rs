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

#[cfg(not(target_os = "linux"))]
pub(super) fn run(_: &super::Options) -> Result<()> {
    anyhow::bail!("the section on large inputs needs Linux")
}
