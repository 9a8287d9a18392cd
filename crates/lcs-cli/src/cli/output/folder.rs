//! A folder of files that are written under a hidden name, and appear when all are whole.

use super::pending::{HIDDEN_PREFIX, Undo, hidden_name};
use super::signals::{self, pending};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::{TempDir, TempPath};

pub struct PendingFolder {
    /// The file that is being written.
    file: Option<File>,
    /// It lies beside a new folder and becomes it. A folder that exists may be a mount point or
    /// the working directory, so it must stay: the hidden one then lies within it.
    hidden: TempDir,
    pub target: PathBuf,
}

impl PendingFolder {
    /// `path` must name nothing yet, or an empty folder.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (target, home) = match path.canonicalize() {
            Ok(existing) => {
                expect_empty(&existing)?;
                (existing.clone(), existing)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let path = std::path::absolute(path)?;
                let (parent, name) = path.parent().zip(path.file_name()).ok_or(error)?;
                let parent = parent.canonicalize()?;
                if parent.join(name).is_symlink() {
                    return Err(io::Error::other("it is a link that leads nowhere"));
                }
                (parent.join(name), parent)
            }
            Err(error) => return Err(error),
        };
        signals::watch();
        let mut pending = pending();
        let hidden = hidden_name().tempdir_in(home)?;
        pending.push(hidden.path().to_owned());
        Ok(Self { file: None, hidden, target })
    }

    pub fn start_file(&mut self, name: &str) -> io::Result<()> {
        // A file that appeared while a signal empties the folder would keep the folder in being.
        let _no_signal = pending();
        self.file = Some(File::create_new(self.hidden.path().join(name))?);
        Ok(())
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.as_mut().expect("a file has been started").write_all(bytes)
    }

    /// Puts all files in place, or none. No file that has appeared meanwhile is overwritten.
    pub fn commit(self) -> io::Result<Undo> {
        let Self { file, hidden, target } = self;
        drop(file);
        if hidden.path().parent() != Some(&target) {
            fs::rename(hidden.path(), &target)?;
            return Ok(Box::new(move || drop(fs::rename(target, hidden.path()))));
        }
        let mut moved = Vec::new();
        let result = fs::read_dir(hidden.path())?.try_for_each(|entry| {
            let entry = entry?;
            let path = target.join(entry.file_name());
            TempPath::try_from_path(entry.path())?.persist_noclobber(&path)?;
            moved.push(path);
            Ok(())
        });
        let undo = move || moved.iter().for_each(|path| drop(fs::remove_file(path)));
        match result {
            Ok(()) => Ok(Box::new(undo)),
            Err(error) => {
                undo();
                Err(error)
            }
        }
    }
}

fn expect_empty(folder: &Path) -> io::Result<()> {
    let Some(entry) = fs::read_dir(folder)?.next().transpose()? else { return Ok(()) };
    let name = entry.file_name();
    let remedy = match name.as_encoded_bytes().starts_with(HIDDEN_PREFIX.as_bytes()) {
        true => "if a killed run has left that, delete it",
        false => "name a new or an empty directory",
    };
    Err(io::Error::other(format!("it holds {}; {remedy}", name.display())))
}
