//! Lowers a budget to what the machine can give.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// What the process needs beside the budget: stacks, output buffers and the plot.
const OVERHEAD: u64 = 16 << 20;

/// Up to here, asking the system would cost more than it is likely to save.
const MODEST_BUDGET: u64 = 64 << 20;

/// The largest budget up to `wanted` that the process's limits, its control group and the free
/// memory allow. Call it after mapping the inputs, which take address space.
pub(crate) fn affordable(wanted: u64) -> usize {
    let mut budget = wanted.min(process_limit().unwrap_or(u64::MAX));
    if budget > MODEST_BUDGET {
        let free = kibibytes("/proc/meminfo", "MemAvailable:");
        for bytes in [free, control_group_limit()].into_iter().flatten() {
            // Coarse, so that runs agree although the free memory drifts.
            let share = 1 << (bytes - bytes / 4).max(1).ilog2();
            budget = budget.min(MODEST_BUDGET.max(share));
        }
    }
    usize::try_from(budget).unwrap_or(usize::MAX / 4)
}

#[cfg(unix)]
fn process_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let data = getrlimit(Resource::Data).current;
    // Half, since each thread's allocator reserves address space that it never touches.
    let address_space = getrlimit(Resource::As).current.map(|limit| {
        limit.saturating_sub(kibibytes("/proc/self/status", "VmSize:").unwrap_or(0)) / 2
    });
    data.into_iter().chain(address_space).min().map(|limit| limit.saturating_sub(OVERHEAD))
}

#[cfg(not(unix))]
fn process_limit() -> Option<u64> {
    None
}

/// The tightest memory limit on our control group and its ancestors, in either layout.
fn control_group_limit() -> Option<u64> {
    let groups = read("/proc/self/cgroup")?;
    let limits = groups.lines().filter_map(|line| {
        let (root, file, group) = match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => ("/sys/fs/cgroup", "memory.max", group),
            ("memory", group) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let limit = |group| read(Path::new(root).join(group).join(file));
        Path::new(group).ancestors().filter_map(|group| limit(group)?.trim().parse().ok()).min()
    });
    limits.min()
}

/// The bytes in a line `key N kB` of a file under /proc.
fn kibibytes(file: &str, key: &str) -> Option<u64> {
    let text = read(file)?;
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    value.split_whitespace().next()?.parse::<u64>().ok()?.checked_mul(1024)
}

/// The first page of a kernel file, in one system call.
fn read(path: impl AsRef<Path>) -> Option<String> {
    let mut page = [0; 4096];
    let len = File::open(path).ok()?.read(&mut page).ok()?;
    Some(String::from_utf8_lossy(&page[..len]).into_owned())
}
