//! `stopwatch [--watch] LIMIT PROGRAM [ARGUMENT]...` runs a program for at most LIMIT seconds.
//!
//! The program writes to the files `stdout` and `stderr` in the current folder. This prints its
//! exit code, seconds and peak resident bytes, or nothing if it ran out of time. It is a process of
//! its own because a child's peak resident size starts from that of its parent.
//!
//! Resident size includes mapped files. On Linux, `--watch` adds a fourth number that does not: the
//! peak of anonymous memory. The kernel keeps no such peak, so this reads the current figure at
//! short intervals, which costs a short run a few percent.

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use std::fs::{self, File};
use std::process::{self, Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

const RESIDENT_UNIT: i64 = if cfg!(target_os = "macos") { 1 } else { 1024 };

fn main() -> Result<()> {
    let mut arguments = std::env::args_os().skip(1).peekable();
    let watches =
        arguments.next_if(|word| word == "--watch").is_some() && cfg!(target_os = "linux");
    // A kernel that lacks the figure must not let every program pass.
    ensure!(
        !watches || anonymous_bytes(process::id()).is_some(),
        "/proc does not tell anonymous memory"
    );
    let mut next = || arguments.next().context("expected the arguments LIMIT PROGRAM");
    let limit = Duration::try_from_secs_f64(next()?.to_string_lossy().parse()?)?;
    let mut command = Command::new(next()?);
    command.args(arguments).stdin(Stdio::null());
    command.stdout(File::create("stdout")?).stderr(File::create("stderr")?);

    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let (status, anonymous) =
        if watches { watch(&mut child, limit)? } else { (child.wait_timeout(limit)?, None) };
    let seconds = start.elapsed().as_secs_f64();

    if let Some(status) = status {
        let resident = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * RESIDENT_UNIT;
        let anonymous = anonymous.map(|bytes| format!(" {bytes}")).unwrap_or_default();
        println!("{} {seconds} {resident}{anonymous}", status.code().unwrap_or(-1));
    } else {
        child.kill()?;
        child.wait()?;
    }
    Ok(())
}

/// Waits for at most `limit`, and also returns the most anonymous memory that was seen.
fn watch(child: &mut Child, limit: Duration) -> Result<(Option<ExitStatus>, Option<u64>)> {
    let (start, mut peak) = (Instant::now(), None);
    loop {
        peak = peak.max(anonymous_bytes(child.id()));
        let elapsed = start.elapsed();
        // A long run is often the only one that is timed, so it is disturbed less.
        let pause = (elapsed / 100).clamp(Duration::from_millis(1), Duration::from_millis(10));
        let status = child.wait_timeout(pause.min(limit.saturating_sub(elapsed)))?;
        if status.is_some() || elapsed >= limit {
            return Ok((status, peak));
        }
    }
}

fn anonymous_bytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<u64>().ok()? << 10)
}
