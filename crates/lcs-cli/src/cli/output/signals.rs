//! The signals that end a run, which first remove its hidden files.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The hidden files made so far. No signal removes them while this is held.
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

#[cfg(unix)]
fn remove_on_signal() {
    use signal_hook::consts::*;
    // Schedulers warn of a job's end with SIGXCPU, SIGUSR1 or SIGUSR2.
    const WATCHED: [i32; 9] =
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    /// A shell reports a death by signal as this plus its number.
    const DIED_OF: i32 = 128;
    // A signal that the parent has set to be ignored, as nohup does, must stay so.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = |signal: &i32| ignored.unwrap_or(1 << (SIGHUP - 1)) >> (signal - 1) & 1 == 0;
    let Ok(mut signals) =
        signal_hook::iterator::Signals::new(WATCHED.into_iter().filter(is_heeded))
    else {
        return;
    };
    let _ = std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, the write that passes a file size limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let pending = pending();
            pending.iter().for_each(|path| drop(std::fs::remove_file(path)));
            // These two would dump a core, and process 1 cannot die of a signal of its own.
            if ![SIGQUIT, SIGXCPU].contains(&signal) && std::process::id() != 1 {
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            signal_hook::low_level::exit(DIED_OF + signal);
        }
    });
}

#[cfg(not(unix))]
fn remove_on_signal() {}
