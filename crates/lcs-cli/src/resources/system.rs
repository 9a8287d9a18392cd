//! How much memory the system lets this process have.

use std::fs::read_to_string;
use std::path::Path;

/// The address space that a thread reserves and never fills: its allocator's arena and its stack.
const THREAD_ADDRESSES: usize = 80 << 20;

/// The first number after `name` in a line of `file`.
fn field(file: &str, name: &str) -> Option<usize> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// Half of a limit on the address space. One half is for data, and the other for the threads.
fn half_the_addresses() -> Option<usize> {
    field("/proc/self/limits", "Max address space").map(|bytes| bytes / 2)
}

/// The least of the available memory, the limits of this process's cgroups, its rlimits, and what
/// Slurm has given its job.
pub fn memory_limit() -> Option<usize> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = [
        field("/proc/meminfo", "MemAvailable:").map(|kib| kib.saturating_mul(1024)),
        cgroup_limit(&groups, Path::new("/sys/fs/cgroup")),
        half_the_addresses(),
        field("/proc/self/limits", "Max data size"),
        // Linux does not enforce this one, but schedulers that set it do.
        field("/proc/self/limits", "Max resident set"),
        slurm_limit(),
    ];
    limits.into_iter().flatten().min()
}

/// The most threads that a limit on the address space leaves room for.
pub fn thread_limit() -> Option<usize> {
    /// The main thread, and the one that waits for signals.
    const OTHER_THREADS: usize = 2;
    Some((half_the_addresses()? / THREAD_ADDRESSES).saturating_sub(OTHER_THREADS).max(1))
}

/// Slurm counts in MiB, and 0 means all of the node.
fn slurm_limit() -> Option<usize> {
    let number = |name| std::env::var(name).ok()?.parse::<usize>().ok().filter(|&value| value > 0);
    let by_cpus = || number("SLURM_MEM_PER_CPU")?.checked_mul(number("SLURM_CPUS_ON_NODE")?);
    number("SLURM_MEM_PER_NODE").or_else(by_cpus)?.checked_mul(1 << 20)
}

/// The tightest limit on the cgroups listed in `groups`, or on any above them.
fn cgroup_limit(groups: &str, root: &Path) -> Option<usize> {
    let mut files = Vec::new();
    for line in groups.lines() {
        let (root, names, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (root.to_owned(), &["memory.max", "memory.high"][..], group),
            [_, kinds, group] if kinds.split(',').any(|kind| kind == "memory") => {
                (root.join("memory"), &["memory.limit_in_bytes"][..], group)
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            files.extend(names.iter().map(|name| root.join(group).join(name)));
        }
    }
    files.iter().filter_map(|file| read_to_string(file).ok()?.trim().parse().ok()).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_cgroup_above_the_process_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/memory.max", "5000\n"),
            ("job/step/memory.max", "max\n"),
            ("memory/old/memory.limit_in_bytes", "700\n"),
        ] {
            let file = root.path().join(file);
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, limit).unwrap();
        }
        assert_eq!(cgroup_limit("0::/job/step\n", root.path()), Some(5000));
        assert_eq!(cgroup_limit("3:cpu:/job\n4:memory:/old/task\n", root.path()), Some(700));
        assert_eq!(cgroup_limit("0::/elsewhere\n", root.path()), None);
    }
}
