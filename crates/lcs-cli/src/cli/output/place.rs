//! What an output path really names.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub enum Place {
    Stdout,
    /// A device, a FIFO or an open descriptor, which is written as it is.
    Through(PathBuf),
    /// A regular file, or the name of a new one, at the end of any symbolic links.
    File(PathBuf),
}

impl Place {
    pub fn of(path: &Path) -> io::Result<Self> {
        const MAX_LINKS: usize = 40;
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it is a directory; name a file in it"));
        }
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            let (directory, name) =
                path.parent().zip(path.file_name()).ok_or(ErrorKind::NotFound)?;
            let directory = directory.canonicalize()?;
            path = directory.join(name);
            // Whatever a descriptor leads to, somebody else holds it open, so it must stay.
            if directory.starts_with("/proc") || directory == Path::new("/dev/fd") {
                let own = [format!("/proc/{}/fd/1", std::process::id()), "/dev/fd/1".into()];
                return Ok(if own.iter().any(|own| path == Path::new(own)) {
                    Self::Stdout
                } else {
                    Self::Through(path)
                });
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = directory.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Self::Through(path)),
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    pub fn identity(&self) -> Option<Identity> {
        match self {
            Self::Stdout => Identity::of(Path::new("/dev/stdout")),
            Self::Through(path) => Identity::of(path),
            Self::File(path) => Identity::of(path).or_else(|| Some(Identity::Path(path.clone()))),
        }
    }
}

/// Equal for all names of one regular file.
#[derive(PartialEq, Eq, Hash)]
pub enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path)
            .ok()
            .filter(fs::Metadata::is_file)
            .map(|file| Self::Inode(file.dev(), file.ino()))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<Self> {
        path.canonicalize().ok().filter(|path| path.is_file()).map(Self::Path)
    }
}
