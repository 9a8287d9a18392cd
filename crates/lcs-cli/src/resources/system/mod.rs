//! How much memory and how many cores the system lets this process have.

mod cgroup;
mod fields;
mod slurm;

use fields::{field, text_of};

/// The address space that a thread reserves and never fills: its allocator's arena and its stack.
const THREAD_ADDRESSES: usize = 80 << 20;

/// The soft limit that `ulimit` sets, by its name in `/proc/self/limits`.
fn rlimit(name: &str) -> Option<usize> {
    field(&text_of("/proc/self/limits"), name)
}

/// Half of a limit on the address space. One half is for data, and the other for the threads.
fn half_the_addresses() -> Option<usize> {
    rlimit("Max address space").map(|bytes| bytes / 2)
}

/// The memory that the machine can give without swapping.
#[cfg(not(any(target_os = "macos", windows)))]
fn available_memory() -> Option<usize> {
    field(&text_of("/proc/meminfo"), "MemAvailable:").map(|kib| kib.saturating_mul(1024))
}

/// The memory that the machine can give without swapping.
#[cfg(any(target_os = "macos", windows))]
fn available_memory() -> Option<usize> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    usize::try_from(system.available_memory()).ok().filter(|&bytes| bytes > 0)
}

/// The least of the available memory, what is left in this process's cgroups, its rlimits, and what
/// Slurm has given its job.
pub fn memory_limit() -> Option<usize> {
    let limits = [
        available_memory(),
        cgroup::memory_left(),
        half_the_addresses(),
        rlimit("Max data size"),
        // Linux does not enforce this one, but schedulers that set it do.
        rlimit("Max resident set"),
        slurm::memory(),
    ];
    limits.into_iter().flatten().min()
}

/// The cores that this process may use. The standard library heeds its affinity and the CPU quota of
/// its cgroups.
pub fn cores() -> usize {
    let allowed = std::thread::available_parallelism().map_or(1, usize::from);
    slurm::cpus().map_or(allowed, |granted| granted.min(allowed))
}

/// The most threads that a limit on the address space leaves room for.
pub fn thread_limit() -> Option<usize> {
    /// The main thread, and the one that waits for signals.
    const OTHER_THREADS: usize = 2;
    Some((half_the_addresses()? / THREAD_ADDRESSES).saturating_sub(OTHER_THREADS).max(1))
}
