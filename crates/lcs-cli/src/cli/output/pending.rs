//! A file that is written under a hidden name and renamed when it is whole.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use tempfile::NamedTempFile;

pub struct PendingFile {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl PendingFile {
    pub fn create(target: PathBuf) -> io::Result<Self> {
        // A rename would replace even a file that may not be written.
        let older = match OpenOptions::new().write(true).open(&target) {
            Ok(file) => Some(file.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        static WATCH: Once = Once::new();
        WATCH.call_once(remove_on_signal);
        let mut pending = pending();
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let directory = target.parent().unwrap_or(Path::new("."));
        let temporary =
            tempfile::Builder::new().prefix(".lcs-").suffix(".tmp").make_in(directory, create)?;
        pending.push(temporary.path().to_owned());
        if let Some(permissions) = older {
            // Some file systems have no permissions to set.
            let _ = fs::set_permissions(temporary.path(), permissions);
        }
        Ok(Self { temporary, target })
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.temporary.as_file_mut().write_all(bytes)
    }

    pub fn commit(self) -> io::Result<()> {
        let _no_removal_meanwhile = pending();
        self.temporary.persist(self.target).map(drop).map_err(|error| error.error)
    }
}

/// The hidden files made so far.
fn pending() -> MutexGuard<'static, Vec<PathBuf>> {
    static PENDING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes the signals that end the process remove the hidden files first.
#[cfg(unix)]
fn remove_on_signal() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    // A signal that the parent has set to be ignored, as nohup does, must stay so.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = |signal: &i32| ignored.unwrap_or(1 << (SIGHUP - 1)) >> (signal - 1) & 1 == 0;
    let Ok(mut signals) = signal_hook::iterator::Signals::new(
        [SIGHUP, SIGINT, SIGTERM, SIGXFSZ].into_iter().filter(is_heeded),
    ) else {
        return;
    };
    let _ = std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, the write that passes a file size limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let pending = pending();
            pending.iter().for_each(|path| drop(fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn remove_on_signal() {}
