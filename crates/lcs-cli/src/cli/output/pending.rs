//! A file that is written under a hidden name and renamed when it is whole.

use super::signals::{self, pending};
use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub struct PendingFile {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl PendingFile {
    pub fn create(target: PathBuf) -> io::Result<Self> {
        // A rename would replace even a file that may not be written.
        let older = match OpenOptions::new().write(true).open(&target) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        signals::watch();
        let mut pending = pending();
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let directory = target.parent().unwrap_or(Path::new("."));
        let temporary =
            tempfile::Builder::new().prefix(".lcs-").suffix(".tmp").make_in(directory, create);
        let temporary = temporary.map_err(|error| match error.kind() {
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                let directory = directory.display();
                io::Error::other(format!("its directory, {directory}, takes no new file ({error})"))
            }
            _ => error,
        })?;
        pending.push(temporary.path().to_owned());
        if let Some(older) = older {
            take_after(temporary.as_file(), &older, directory)?;
            // Some file systems have no permissions to set.
            let _ = temporary.as_file().set_permissions(older.permissions());
        }
        Ok(Self { temporary, target })
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.temporary.as_file_mut().write_all(bytes)
    }

    /// If the file cannot get its name, it keeps the hidden one, and the error tells that.
    pub fn commit(self) -> io::Result<()> {
        let mut pending = pending();
        let Err(failed) = self.temporary.persist(self.target) else { return Ok(()) };
        let (_, kept) = failed.file.keep().map_err(|error| error.error)?;
        pending.retain(|path| *path != kept);
        Err(io::Error::other(format!("{}; the result is kept as {}", failed.error, kept.display())))
    }
}

/// Gives a `new` file the group and the owner of the `older` one, as far as that is allowed. It
/// fails if the new one could never replace it.
#[cfg(unix)]
fn take_after(new: &File, older: &Metadata, directory: &Path) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    const STICKY: u32 = 0o1000;
    const ROOT: u32 = 0;
    let (user, directory) = (new.metadata()?.uid(), directory.metadata()?);
    if directory.mode() & STICKY != 0 && ![ROOT, older.uid(), directory.uid()].contains(&user) {
        return Err(io::Error::other(
            "it is another user's, and in this directory only its owner may replace it; choose \
             another name",
        ));
    }
    let _ = fchown(new, None, Some(older.gid()));
    let _ = fchown(new, Some(older.uid()), None);
    Ok(())
}

#[cfg(not(unix))]
fn take_after(_: &File, _: &Metadata, _: &Path) -> io::Result<()> {
    Ok(())
}
