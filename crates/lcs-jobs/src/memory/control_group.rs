//! How much more memory Linux's control groups let this process take.
//!
//! Our group and each of its ancestors may have a limit, and each limit is shared with whatever
//! else runs in that group. The kernel counts cached files as use, but drops them when memory is
//! wanted. So a group that has just read a large input looks full and is not.

use std::cell::LazyCell;
use std::path::Path;

use super::kernel_files::{read, value};

/// The names of the files in one version of the interface.
struct Version {
    /// Where the groups lie, from the root of the file system.
    mount: &'static str,
    limits: &'static [&'static str],
    /// The key in `memory.stat` of the least limit of all ancestors, which a container may hide.
    inherited_limit: Option<&'static str>,
    usage: &'static str,
    /// The keys in `memory.stat` of what the kernel can drop. A RAM disk's files are not among it.
    reclaimable: &'static [&'static str],
}

const V1: Version = Version {
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    inherited_limit: Some("hierarchical_memory_limit"),
    usage: "memory.usage_in_bytes",
    reclaimable: &["total_active_file", "total_inactive_file"],
};

const V2: Version = Version {
    mount: "sys/fs/cgroup",
    // Past the first a process is killed, and past the second it is slowed to a crawl.
    limits: &["memory.max", "memory.high"],
    inherited_limit: None,
    usage: "memory.current",
    reclaimable: &["active_file", "inactive_file", "slab_reclaimable"],
};

/// Version 1 writes "no limit" as a number above this.
const UNLIMITED: u64 = 1 << 62;

/// The fewest bytes that any limit leaves, if there is a limit. `root` is `/` outside of tests.
pub(super) fn available(root: &Path) -> Option<u64> {
    let memberships = read(root.join("proc/self/cgroup"))?;
    let left = memberships.lines().filter_map(|line| {
        let (version, group) = match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => (&V2, group),
            (controllers, group) if controllers.split(',').any(|name| name == "memory") => {
                (&V1, group)
            }
            _ => return None,
        };
        let folders =
            Path::new(group).ancestors().map(|group| root.join(version.mount).join(group));
        // One group tells the inherited limit, and the statistics of a large one are slow to read.
        let mut inherited_limit = version.inherited_limit;
        let visible = folders.filter(|folder| folder.exists());
        visible.filter_map(|folder| version.available_in(&folder, inherited_limit.take())).min()
    });
    left.min()
}

impl Version {
    fn available_in(&self, group: &Path, inherited_limit: Option<&str>) -> Option<u64> {
        let stat = LazyCell::new(|| read(group.join("memory.stat")).unwrap_or_default());
        let number = |file: &str| read(group.join(file))?.trim().parse::<u64>().ok();
        let limits = self.limits.iter().filter_map(|file| number(file));
        let limits = limits.chain(inherited_limit.and_then(|key| value(&stat, key)));
        let limit = limits.min().filter(|&limit| limit < UNLIMITED)?;
        let reclaimable = self.reclaimable.iter().filter_map(|key| value(&stat, key)).sum();
        Some(limit.saturating_sub(number(self.usage).unwrap_or(0).saturating_sub(reclaimable)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    fn available_with(memberships: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let files = files.iter().map(|&(name, text)| (format!("sys/fs/cgroup/{name}"), text));
        for (name, text) in files.chain([("proc/self/cgroup".to_owned(), memberships)]) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        }
        available(root.path())
    }

    #[test]
    fn the_tightest_limit_of_any_ancestor_counts() {
        let files = [
            ("a/b/memory.max", "max"),
            ("a/b/memory.high", "700"),
            ("a/memory.max", "900"),
            ("a/memory.current", "500"),
        ];
        assert_eq!(available_with("0::/a/b", &files[..1]), None);
        assert_eq!(available_with("0::/a/b", &files[..3]), Some(700));
        assert_eq!(available_with("0::/a/b", &files), Some(400));
    }

    #[test]
    fn cached_files_are_not_use_but_a_ram_disk_is() {
        let stat = "anon 100\nfile 850\nshmem 200\ninactive_file 600\nactive_file 50";
        let files = [("memory.max", "1000"), ("memory.current", "950"), ("memory.stat", stat)];
        assert_eq!(available_with("0::/", &files), Some(700));
    }

    #[test]
    fn version_one_has_other_names() {
        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/a/memory.limit_in_bytes", "1000"),
            ("memory/a/memory.usage_in_bytes", "900"),
            ("memory/a/memory.stat", "inactive_file 1\ntotal_inactive_file 500"),
        ];
        let memberships = "5:cpu:/\n4:hugetlb,memory:/a\n0::/";
        assert_eq!(available_with(memberships, &files[..1]), None);
        assert_eq!(available_with(memberships, &files), Some(600));
    }

    #[test]
    fn version_one_tells_the_limit_of_a_hidden_ancestor() {
        const NO_LIMIT: &str = "9223372036854771712";
        let available = |own, inherited| {
            let stat = format!("hierarchical_memory_limit {inherited}\ntotal_active_file 100");
            // A container has its own group at the root of the mount.
            let files = [
                ("memory/memory.limit_in_bytes", own),
                ("memory/memory.usage_in_bytes", "400"),
                ("memory/memory.stat", &stat),
            ];
            available_with("4:memory:/pod/container", &files)
        };
        assert_eq!(available(NO_LIMIT, "1000"), Some(700));
        assert_eq!(available("2000", "1000"), Some(700));
        assert_eq!(available(NO_LIMIT, NO_LIMIT), None);
    }
}
