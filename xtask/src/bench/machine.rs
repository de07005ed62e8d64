//! A description of the hardware, for the page of figures.

use std::env::consts::{ARCH, OS};
use std::{fs, thread};

/// The processor, cores, memory and system, as far as they are known.
pub(super) fn describe() -> String {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let has_avx2 = field("/proc/cpuinfo", "flags").is_some_and(|flags| flags.contains("avx2"));
    let memory = field("/proc/meminfo", "MemTotal").and_then(|total| {
        let kibibytes: f64 = total.trim_end_matches(" kB").parse().ok()?;
        Some(format!("{:.0} GiB of memory", kibibytes / f64::from(1 << 20)))
    });
    let parts = [
        field("/proc/cpuinfo", "model name"),
        Some(format!("{cores} cores available")),
        has_avx2.then(|| "AVX2".into()),
        memory,
        Some(format!("{ARCH} {OS}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().into())
}
