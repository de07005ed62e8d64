//! `stopwatch LIMIT PROGRAM [ARGUMENT]...` runs a program for at most LIMIT seconds.
//!
//! The program writes to the files `stdout` and `stderr` in the current folder. This prints its
//! exit code, seconds and peak resident bytes, or nothing if it ran out of time. It is a process of
//! its own because a child's peak resident size starts from that of its parent.

use anyhow::{Context, Result};
use nix::sys::resource::{UsageWho, getrusage};
use std::fs::File;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

const RESIDENT_UNIT: i64 = if cfg!(target_os = "macos") { 1 } else { 1024 };

fn main() -> Result<()> {
    let mut arguments = std::env::args_os().skip(1);
    let mut next = || arguments.next().context("expected the arguments LIMIT PROGRAM");
    let limit = Duration::try_from_secs_f64(next()?.to_string_lossy().parse()?)?;
    let mut command = Command::new(next()?);
    command.args(arguments).stdin(Stdio::null());
    command.stdout(File::create("stdout")?).stderr(File::create("stderr")?);

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let status = child.wait_timeout(limit)?;
    let seconds = start.elapsed().as_secs_f64();

    if let Some(status) = status {
        let resident = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * RESIDENT_UNIT;
        println!("{} {seconds} {resident}", status.code().unwrap_or(-1));
    } else {
        child.kill()?;
        child.wait()?;
    }
    Ok(())
}
