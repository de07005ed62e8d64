//! The methods that the benchmarks compare ours with, and check it by.

pub mod answers;
pub mod suffix_array;
pub mod textbook;

use anyhow::{Context, Result, bail};
use std::{fs::File, num::NonZeroU16};

/// Opens the files and parses the thread count of a program run as `PROGRAM A B THREADS`.
pub fn arguments() -> Result<([File; 2], NonZeroU16)> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [a, b, threads] = &arguments[..] else { bail!("expected the arguments A B THREADS") };
    let open = |path| File::open(path).with_context(|| format!("cannot open {path:?}"));
    let threads = threads.parse().context("THREADS must be a positive number")?;
    Ok(([open(a)?, open(b)?], threads))
}
