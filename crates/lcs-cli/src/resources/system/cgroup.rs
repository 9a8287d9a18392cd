//! The memory that is left in this process's control groups.
//!
//! A group's limit covers every process in it and in the groups below it. Its usage includes the
//! page cache, which grows to the limit in any job that reads files, and which the kernel gives
//! back on demand. So what is left is the limit less the usage that cannot be reclaimed. The files
//! are described in the kernel's `Documentation/admin-guide/cgroup-v2.rst` and `cgroup-v1/memory.rst`.

use super::fields::{field, text_of};
use std::path::Path;

/// Version 1 shows "no limit" as a number near 2⁶³.
const NO_LIMIT: u64 = 1 << 62;

/// A group that seems full is taken to have this much left. It may be able to swap, and a small
/// job is better tried than refused.
const LEAST_LEFT: usize = 32 << 20;

/// The names that one version of cgroups gives its files.
struct Version {
    folder: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` that the kernel can reclaim. Its lines `file` and `cache` would
    /// not do, as they include tmpfs and shared memory.
    reclaimable: &'static [&'static str],
}

const V1: Version = Version {
    folder: "memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    reclaimable: &["total_inactive_file", "total_active_file"],
};

/// Above `memory.high` a process is not killed, but it is throttled.
const V2: Version = Version {
    folder: "",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    reclaimable: &["inactive_file", "active_file", "slab_reclaimable"],
};

impl Version {
    /// What is left in the group with this `folder`, if it has a limit.
    fn memory_left(&self, folder: &Path) -> Option<usize> {
        let number = |name: &str| text_of(folder.join(name)).trim().parse::<usize>().ok();
        let limit = self.limits.iter().filter_map(|name| number(name)).min()?;
        if limit as u64 >= NO_LIMIT {
            return None;
        }
        let statistics = text_of(folder.join("memory.stat"));
        let reclaimable = self.reclaimable.iter().filter_map(|name| field(&statistics, name)).sum();
        let held = number(self.usage).unwrap_or(0).saturating_sub(reclaimable);
        Some(limit.saturating_sub(held).max(LEAST_LEFT.min(limit)))
    }
}

/// The least that is left in any group of this process, or in a group above one.
pub fn memory_left() -> Option<usize> {
    memory_left_in(&text_of("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"))
}

/// Each line of `groups` has a number, the controllers of version 1, and a group's path.
fn memory_left_in(groups: &str, root: &Path) -> Option<usize> {
    let left_in_line = |line: &str| {
        let (version, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (V2, group),
            [_, controllers, group] if controllers.split(',').any(|one| one == "memory") => {
                (V1, group)
            }
            _ => return None,
        };
        let (root, group) = (root.join(version.folder), Path::new(group.trim_start_matches('/')));
        group.ancestors().filter_map(|group| version.memory_left(&root.join(group))).min()
    };
    groups.lines().filter_map(left_in_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The MiB that are left in `groups`, if these files exist. A number in them counts MiB.
    fn left(groups: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in files {
            let in_bytes = |word: &str| match word.trim().parse::<u64>() {
                Ok(mib) => format!("{}\n", mib << 20),
                Err(_) => word.to_owned(),
            };
            let file = root.path().join(file);
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, text.split_inclusive(' ').map(in_bytes).collect::<String>())
                .unwrap();
        }
        memory_left_in(groups, root.path()).map(|bytes| bytes >> 20)
    }

    #[test]
    fn the_tightest_group_above_the_process_counts() {
        let files = [
            ("job/memory.max", "5000"),
            ("job/step/memory.max", "max"),
            ("job/slow/memory.high", "900"),
            ("memory/old/memory.limit_in_bytes", "700"),
        ];
        assert_eq!(left("0::/job/step\n", &files), Some(5000));
        assert_eq!(left("0::/job/slow\n", &files), Some(900));
        assert_eq!(left("3:cpu:/job\n4:memory:/old/task\n", &files), Some(700));
        assert_eq!(left("0::/elsewhere\n", &files), None);
    }

    #[test]
    fn only_memory_that_cannot_be_reclaimed_is_taken_off() {
        let v2 = |usage, statistics| {
            let files =
                [("memory.max", "1024"), ("memory.current", usage), ("memory.stat", statistics)];
            left("0::/job\n", &files)
        };
        assert_eq!(v2("950", "anon 950"), Some(74));
        assert_eq!(v2("950", "file 950 shmem 950 inactive_file 0"), Some(74));
        assert_eq!(v2("1024", "inactive_file 600 active_file 300 slab_reclaimable 24"), Some(924));
        assert_eq!(v2("1030", "anon 1030"), Some(32));

        let v1 = [
            ("memory/memory.limit_in_bytes", "1024"),
            ("memory/memory.usage_in_bytes", "1000"),
            ("memory/memory.stat", "inactive_file 1 total_inactive_file 60 total_active_file 40"),
        ];
        assert_eq!(left("4:memory:/job\n", &v1), Some(124));
    }
}
