//! The signals that end a run, which first remove its hidden files.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The hidden files and folders made so far. No signal removes them while this is held.
pub fn pending() -> MutexGuard<'static, Vec<PathBuf>> {
    static PENDING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Process 1 of a container gets only the signals that it has asked for.
pub fn watch_if_first_process() {
    if std::process::id() == 1 {
        watch();
    }
}

pub fn watch() {
    static WATCH: Once = Once::new();
    WATCH.call_once(remove_on_signal);
}

/// Removes the hidden files. No new one can be made while the result is held.
#[cfg(any(unix, windows))]
fn remove_pending() -> MutexGuard<'static, Vec<PathBuf>> {
    let pending = pending();
    for path in &*pending {
        let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
    }
    pending
}

#[cfg(unix)]
fn remove_on_signal() {
    use signal_hook::consts::*;
    // Schedulers warn of a job's end with SIGXCPU, SIGUSR1 or SIGUSR2.
    const WATCHED: [i32; 9] =
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    /// A shell reports a death by signal as this plus its number.
    const DIED_OF: i32 = 128;
    let ignored = ignored_signals();
    let is_heeded = |signal: &i32| !ignored.contains(signal);
    let Ok(mut signals) =
        signal_hook::iterator::Signals::new(WATCHED.into_iter().filter(is_heeded))
    else {
        return;
    };
    let _ = std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, the write that passes a file size limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _held_until_exit = remove_pending();
            // These two would dump a core, and process 1 cannot die of a signal of its own.
            if ![SIGQUIT, SIGXCPU].contains(&signal) && std::process::id() != 1 {
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            signal_hook::low_level::exit(DIED_OF + signal);
        }
    });
}

/// The signals that the parent has set to be ignored, as `nohup` does. They must stay so.
#[cfg(unix)]
fn ignored_signals() -> Vec<i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => (1..=64).filter(|signal| mask >> (signal - 1) & 1 == 1).collect(),
        None => ignored_by_a_child(),
    }
}

/// Without `/proc`, only unsafe code can ask what is ignored. But a child inherits it, and so
/// survives such a signal. `nohup` ignores SIGHUP, and a shell ignores SIGINT and SIGQUIT together
/// for a job in the background.
#[cfg(unix)]
fn ignored_by_a_child() -> Vec<i32> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT};
    let groups: [&[i32]; 2] = [&[SIGHUP], &[SIGINT, SIGQUIT]];
    groups.into_iter().filter(|group| child_survives(group[0])).flatten().copied().collect()
}

/// If no child can be started the answer is yes, which leaves the signal's action as it is.
#[cfg(unix)]
fn child_survives(signal: i32) -> bool {
    let mut shell = std::process::Command::new("/bin/sh");
    shell.args(["-c", &format!("kill -{signal} $$")]).status().map_or(true, |end| end.success())
}

/// Ctrl-C and Ctrl-Break end a run with the status that Windows itself would give it.
#[cfg(windows)]
fn remove_on_signal() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    let _ = ctrlc::set_handler(|| {
        let _held_until_exit = remove_pending();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    });
}

#[cfg(not(any(unix, windows)))]
fn remove_on_signal() {}

#[test]
#[cfg(unix)]
fn a_child_shows_which_signals_are_ignored() {
    use signal_hook::consts::{SIGKILL, SIGWINCH};
    assert!(child_survives(SIGWINCH) && !child_survives(SIGKILL));
    assert!(ignored_by_a_child().iter().all(|signal| ignored_signals().contains(signal)));
}
