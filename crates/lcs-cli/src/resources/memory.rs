//! How much memory a run may use.

use crate::format::failure::{Error, Result, failure};
use std::fs::read_to_string;
use std::path::Path;

/// What the process takes before it holds any data.
const BASE: usize = 8 << 20;

/// The default where the system does not say what it has.
const FALLBACK: usize = 4 << 30;

/// A limit, and how much of it is spoken for.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    limit: usize,
    used: usize,
}

impl Memory {
    /// The default is three quarters of the tightest limit on this process.
    pub fn new(limit: Option<usize>) -> Result<Self> {
        let limit = limit.or_else(|| Some(system_limit()? / 4 * 3)).unwrap_or(FALLBACK);
        Self { limit, used: 0 }.reserve(BASE, "the program itself", "")
    }

    pub fn free(self) -> usize {
        self.limit - self.used
    }

    /// Sets `bytes` aside for `what`, or says what is needed and any `way_out` besides more.
    pub fn reserve(self, bytes: usize, what: &str, way_out: &str) -> Result<Self> {
        let used = self.used.saturating_add(bytes);
        if used > self.limit {
            let (needed, limit) = (show_size(used), show_size(self.limit));
            return Err(failure!(
                "{what} needs {needed} of memory, but the limit is {limit}; raise --max-memory{way_out}"
            ));
        }
        Ok(Self { used, ..self })
    }

    /// The error for something that outgrew the limit before its whole size was known.
    pub fn exceeded(self, what: impl std::fmt::Display, way_out: &str) -> Error {
        failure!(
            "{what}: it needs more than {}; raise --max-memory{way_out}",
            show_size(self.limit)
        )
    }
}

const UNITS: [&str; 6] = ["", "K", "M", "G", "T", "P"];

/// Reads `512M`, `1.5G`, `4GiB` or a plain number of bytes. The units are powers of 1024.
pub fn parse_size(text: &str) -> std::result::Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    match (number.trim().parse::<f64>(), UNITS.iter().position(|known| *known == unit)) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("expected a size such as 512M or 4G".into()),
    }
}

/// A size as `--max-memory` takes it, rounded up.
pub fn show_size(bytes: usize) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
    let number = (bytes as f64 / 1024f64.powi(power as i32) * 10.0).ceil() / 10.0;
    format!("{number}{}", if power == 0 { "B" } else { UNITS[power] })
}

/// The least of the available memory, the limits of this process's cgroups, and its rlimits.
fn system_limit() -> Option<usize> {
    let field = |file: &str, name: &str| -> Option<usize> {
        let text = read_to_string(file).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(name))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = [
        field("/proc/meminfo", "MemAvailable:").map(|kib| kib.saturating_mul(1024)),
        cgroup_limit(&groups, Path::new("/sys/fs/cgroup")),
        // Threads and the allocator reserve address space that they never touch.
        field("/proc/self/limits", "Max address space").map(|bytes| bytes / 2),
        field("/proc/self/limits", "Max data size"),
    ];
    limits.into_iter().flatten().min()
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
    fn sizes_are_read_and_shown() {
        for (text, bytes) in
            [("512M", 512 << 20), ("1.5g", 3 << 29), ("4GiB", 4 << 30), ("2 KB", 2048), ("99", 99)]
        {
            assert_eq!(parse_size(text), Ok(bytes));
            assert_eq!(parse_size(&show_size(bytes)), Ok(bytes));
        }
        for text in ["", "G", "0", "-1G", "4X", "1e3", "nan"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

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
