//! A file that is written under a hidden name and renamed when it is whole.

use super::signals::{self, pending};
use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

pub const HIDDEN_PREFIX: &str = ".lcs-";

pub fn hidden_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(HIDDEN_PREFIX).suffix(".tmp");
    builder
}

/// Takes an output back, after another output of the run has failed.
pub type Undo = Box<dyn FnOnce()>;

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
        let temporary = hidden_name().make_in(directory, create);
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

    /// How to put back what has the file's name now. An older file is held by a second, hidden
    /// name, unless the file system has no such links.
    pub fn prepare_undo(&self) -> Undo {
        let target = self.target.clone();
        let link = |path: &Path| std::fs::hard_link(&target, path);
        let older: io::Result<TempPath> = hidden_name()
            .make_in(target.parent().unwrap_or(Path::new(".")), link)
            .map(NamedTempFile::into_temp_path);
        Box::new(move || match older {
            Ok(older) => drop(older.persist(target)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                drop(std::fs::remove_file(target))
            }
            Err(_) => {}
        })
    }

    /// If the file cannot get its name, it keeps the hidden one, and the error tells that.
    pub fn commit(self, pending: &mut Vec<PathBuf>) -> io::Result<()> {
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
