//! Runs a program once, and reads its time and disk traffic from the kernel. It needs Linux.

use anyhow::{Context, Result, ensure};
use nix::fcntl::{PosixFadviseAdvice, posix_fadvise};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

const LIMIT: Duration = Duration::from_secs(900);
const STEP: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub(super) seconds: f64,
    pub(super) cpu_seconds: f64,
    pub(super) read: f64,
    pub(super) written: f64,
}

/// What all children have used so far.
fn so_far() -> Result<[f64; 3]> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let microseconds = (usage.user_time() + usage.system_time()).num_microseconds();
    Ok([
        microseconds as f64 / 1e6,
        512.0 * usage.block_reads() as f64,
        512.0 * usage.block_writes() as f64,
    ])
}

/// Its standard output goes to `output`, which is not counted as written.
pub(super) fn run(command: &mut Command, output: &Path) -> Result<Usage> {
    let errors = output.with_extension("err");
    command.stdout(File::create(output)?).stderr(File::create(&errors)?);
    let (before, start) = (so_far()?, Instant::now());
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let status = child.wait_timeout(LIMIT)?;
    let seconds = start.elapsed().as_secs_f64();
    if status.is_none() {
        child.kill().and_then(|()| child.wait())?;
    }
    ensure!(
        status.is_some_and(|status| status.success()),
        "{command:?} ended with {status:?}: {}",
        fs::read_to_string(errors)?
    );
    let after = so_far()?;
    let [cpu_seconds, read, written] = [0, 1, 2].map(|index| after[index] - before[index]);
    Ok(Usage {
        seconds,
        cpu_seconds,
        read,
        written: (written - output.metadata()?.len() as f64).max(0.0),
    })
}

/// Drops the cached pages of a file.
pub(super) fn make_cold(path: &Path) -> Result<()> {
    let file = File::open(path)?;
    file.sync_all()?;
    Ok(posix_fadvise(&file, 0, 0, PosixFadviseAdvice::POSIX_FADV_DONTNEED)?)
}

/// Holds memory until about `bytes` are left. The kernel ends this process first if it must end one.
pub(super) fn leave_free(bytes: u64) -> Result<Vec<Vec<u8>>> {
    let value = |key: &str| -> Result<u64> {
        let all = fs::read_to_string("/proc/meminfo")?;
        let line = all.lines().find_map(|line| line.strip_prefix(key)).context("no such line")?;
        Ok(line.trim_end_matches("kB").trim().parse::<u64>()? << 10)
    };
    ensure!(value("SwapTotal:")? == 0, "turn off swap, or the memory that is held would go there");
    fs::write("/proc/self/oom_score_adj", "1000")?;
    let mut held = Vec::new();
    while value("MemAvailable:")? > bytes + STEP as u64 {
        held.push(vec![1; STEP]);
    }
    Ok(held)
}
