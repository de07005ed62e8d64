//! Turns what the system allows into a budget and a thread count.

use std::fmt;
use std::path::Path;

use super::process::{self, ProcessLimit};
use super::{control_group, kernel_files};

/// The most that the process needs beside the budget: two stacks, output buffers and the plot.
const OVERHEAD: u64 = 16 << 20;

/// The threads that the overhead has room for.
const FREE_THREADS: u64 = 2;

/// Use by other processes comes and goes, so a control group never pushes a budget below the first
/// of these, nor a lack of free memory below the second.
const LEAST_IN_CONTROL_GROUP: u64 = 1 << 20;
const LEAST_BY_FREE_MEMORY: u64 = 64 << 20;

/// What a search may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    /// The most heap.
    pub bytes: usize,
    /// The most threads.
    pub threads: usize,
    /// What lowered the bytes, if anything did. Asking for more would then change nothing.
    pub limit: Option<Limit>,
}

/// What may lower a budget.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Limit {
    Process,
    ControlGroup,
    FreeMemory,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Process => "the process's memory limits (ulimit -d, -v)",
            Self::ControlGroup => "the control group's memory limits",
            Self::FreeMemory => "the machine's memory and other processes",
        })
    }
}

/// What the system says, in bytes.
#[derive(Default)]
struct System {
    process: Vec<ProcessLimit>,
    control_group: Option<u64>,
    free: Option<u64>,
}

impl Budget {
    /// As much of `bytes` and `threads` as the system allows. Call it after mapping the inputs,
    /// which take address space.
    pub(crate) fn affordable(bytes: u64, threads: usize) -> Self {
        let mut system = System { process: process::limits(), ..System::default() };
        if bytes > LEAST_IN_CONTROL_GROUP {
            system.control_group = control_group::available(Path::new("/"));
        }
        if bytes > LEAST_BY_FREE_MEMORY {
            system.free = kernel_files::kibibytes("/proc/meminfo", "MemAvailable:");
        }
        Self::within(&system, bytes, threads)
    }

    fn within(system: &System, wanted: u64, threads: usize) -> Self {
        // Memory that others share is never taken whole. A budget that must be lowered becomes a
        // power of two, so that runs agree although the others' use drifts.
        let share = |available: u64, least: u64| match (room(available) / 4 * 3).max(least) {
            most if wanted <= most => wanted,
            most => 1 << most.ilog2(),
        };
        let bounds = [
            (system.process.iter().map(|limit| room(limit.bytes)).min(), Limit::Process),
            (
                system.control_group.map(|left| share(left, LEAST_IN_CONTROL_GROUP)),
                Limit::ControlGroup,
            ),
            (system.free.map(|left| share(left, LEAST_BY_FREE_MEMORY)), Limit::FreeMemory),
        ];
        let (mut bytes, mut limit) = (wanted, None);
        for (bound, cause) in bounds {
            if let Some(bound) = bound.filter(|&bound| bound < bytes) {
                (bytes, limit) = (bound, Some(cause));
            }
        }
        // Threads get what the budget leaves, since their number cannot change the output.
        let fitting =
            |limit: &ProcessLimit| FREE_THREADS + (room(limit.bytes) - bytes) / limit.thread_bytes;
        let threads = system.process.iter().map(fitting).fold(threads as u64, u64::min) as usize;
        Self { bytes: usize::try_from(bytes).unwrap_or(usize::MAX / 4), threads, limit }
    }
}

/// The largest budget that fits in `bytes` of memory: all but the overhead, and at least an eighth.
/// Few runs need all of the overhead, so a small limit need not mean a budget of 0.
fn room(bytes: u64) -> u64 {
    bytes.saturating_sub(OVERHEAD).max(bytes / 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIB: u64 = 1 << 20;

    fn lowered(system: &System, wanted: u64) -> (u64, Option<Limit>) {
        let budget = Budget::within(system, wanted, 2);
        (budget.bytes as u64, budget.limit)
    }

    #[test]
    fn a_small_control_group_lowers_only_what_does_not_fit() {
        let group = |left| System { control_group: Some(left), ..System::default() };
        for wanted in [32 * MIB, 64 * MIB, 256 * MIB] {
            assert_eq!(lowered(&group(32 * MIB), wanted), (8 * MIB, Some(Limit::ControlGroup)));
        }
        assert_eq!(lowered(&group(32 * MIB), 10 * MIB), (10 * MIB, None));
        assert_eq!(lowered(&group(0), 10 * MIB), (MIB, Some(Limit::ControlGroup)));
    }

    #[test]
    fn the_tightest_bound_is_named() {
        let process = vec![ProcessLimit { bytes: 116 * MIB, thread_bytes: MIB }];
        let system = System { process, control_group: Some(1024 * MIB), free: Some(512 * MIB) };
        assert_eq!(lowered(&system, 512 * MIB), (100 * MIB, Some(Limit::Process)));
        let system = System { free: Some(MIB), ..system };
        assert_eq!(lowered(&system, 512 * MIB), (64 * MIB, Some(Limit::FreeMemory)));
    }
}
