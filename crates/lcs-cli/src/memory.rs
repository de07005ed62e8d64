//! Lowers a budget and a thread count to what the machine can give.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// What the process needs beside the budget: stacks, output buffers and the plot.
const OVERHEAD: u64 = 16 << 20;

/// Up to here, asking the system would cost more than it is likely to save.
const MODEST_BUDGET: u64 = 64 << 20;

/// The threads that the overhead has room for.
const FREE_THREADS: u64 = 2;

/// A limit on the process.
struct Limit {
    /// The bytes that it leaves after the overhead.
    room: u64,
    /// What each further thread takes of them.
    thread_bytes: u64,
}

/// The budget and the thread count, lowered to what the process's limits, its control group and
/// the free memory allow. Call it after mapping the inputs, which take address space.
pub(crate) fn affordable(budget: u64, threads: usize) -> (usize, usize) {
    let limits = process_limits();
    let mut budget = limits.iter().flatten().map(|limit| limit.room).fold(budget, u64::min);
    if budget > MODEST_BUDGET {
        let free = kibibytes("/proc/meminfo", "MemAvailable:");
        for bytes in [free, control_group_limit()].into_iter().flatten() {
            // Coarse, so that runs agree although the free memory drifts.
            let share = 1 << (bytes - bytes / 4).max(1).ilog2();
            budget = budget.min(MODEST_BUDGET.max(share));
        }
    }
    // Threads get what the budget leaves, since their number cannot change the output.
    let fitting = |limit: &Limit| FREE_THREADS + (limit.room - budget) / limit.thread_bytes;
    let threads = limits.iter().flatten().map(fitting).fold(threads as u64, u64::min);
    (usize::try_from(budget).unwrap_or(usize::MAX / 4), threads as usize)
}

#[cfg(unix)]
fn process_limits() -> [Option<Limit>; 2] {
    use rustix::process::{Resource, getrlimit};
    const STACK: u64 = 3 << 20;
    /// Address space that the allocator reserves for a thread and may never touch.
    const ARENA: u64 = 64 << 20;

    let data = getrlimit(Resource::Data).current.map(|bytes| (bytes, STACK));
    let address_space = getrlimit(Resource::As).current.map(|bytes| {
        let used = kibibytes("/proc/self/status", "VmSize:").unwrap_or(0);
        // Half stays free for arenas and temporary files.
        (bytes.saturating_sub(used) / 2, STACK + ARENA)
    });
    let limit = |(bytes, thread_bytes): (u64, u64)| Limit {
        room: bytes.saturating_sub(OVERHEAD),
        thread_bytes,
    };
    [data.map(limit), address_space.map(limit)]
}

#[cfg(not(unix))]
fn process_limits() -> [Option<Limit>; 2] {
    [None, None]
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
