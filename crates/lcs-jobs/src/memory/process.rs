//! The limits that `ulimit -d` and `ulimit -v` put on the process.

/// One such limit.
#[derive(Clone, Copy)]
pub(super) struct ProcessLimit {
    /// What the heap and the stacks may take.
    pub(super) bytes: u64,
    /// What a further thread takes of that.
    pub(super) thread_bytes: u64,
}

#[cfg(unix)]
pub(super) fn limits() -> Vec<ProcessLimit> {
    use rustix::process::{Resource, getrlimit};
    const STACK: u64 = 3 << 20;
    /// Address space that the allocator reserves for a thread and may never touch.
    const ARENA: u64 = 64 << 20;

    let data =
        getrlimit(Resource::Data).current.map(|bytes| ProcessLimit { bytes, thread_bytes: STACK });
    let address_space = getrlimit(Resource::As).current.map(|bytes| {
        let used = super::kernel_files::kibibytes("/proc/self/status", "VmSize:").unwrap_or(0);
        // Half stays free for arenas and temporary files.
        ProcessLimit { bytes: bytes.saturating_sub(used) / 2, thread_bytes: STACK + ARENA }
    });
    data.into_iter().chain(address_space).collect()
}

#[cfg(not(unix))]
pub(super) fn limits() -> Vec<ProcessLimit> {
    Vec::new()
}
