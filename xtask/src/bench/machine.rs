//! A description of the hardware, for the page of figures.

use std::env::consts::{ARCH, OS};
use std::{fs, thread};

/// The processor, cores, memory and system, as far as they are known.
pub(super) fn describe() -> String {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let has_avx2 = field("/proc/cpuinfo", "flags").is_some_and(|flags| flags.contains("avx2"));
    let memory = memory("MemTotal")
        .map(|bytes| format!("{:.0} GiB of memory", bytes as f64 / f64::from(1 << 30)));
    let parts = [
        field("/proc/cpuinfo", "model name"),
        Some(format!("{cores} cores available")),
        has_avx2.then(|| "AVX2".into()),
        memory,
        Some(format!("{ARCH} {OS}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// One of Linux's figures on memory, in bytes.
pub(super) fn memory(name: &str) -> Option<u64> {
    Some(field("/proc/meminfo", name)?.trim_end_matches(" kB").parse::<u64>().ok()? << 10)
}

fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().into())
}
