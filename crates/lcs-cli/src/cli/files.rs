//! Lists of paths in a file.

use crate::format::failure::{Result, failure};
use crate::format::source::open_text;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The most bytes in a list of files: millions of paths.
const MAX_LIST: u64 = 256 << 20;

/// `paths`, followed by those in the file `list`.
pub fn with_listed(paths: &[PathBuf], list: Option<&Path>) -> Result<Vec<PathBuf>> {
    let mut paths = paths.to_vec();
    let Some(list) = list else { return Ok(paths) };
    let fail = |cause: &dyn std::fmt::Display| failure!("--file-list {}: {cause}", list.display());
    let mut text = Vec::new();
    open_text(list)
        .and_then(|file| file.take(MAX_LIST).read_to_end(&mut text))
        .map_err(|error| fail(&error))?;
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text).trim_ascii();
    if text.is_empty() {
        return Err(fail(&"the list is empty; expected one path a line"));
    }
    if text.starts_with(b">") || text.contains(&0) || text.len() as u64 >= MAX_LIST - 1 {
        return Err(fail(&"this is not a list of paths; give a FASTA file without --file-list"));
    }
    let lines = text
        .split(|byte| b"\r\n".contains(byte))
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty());
    #[cfg(unix)]
    paths
        .extend(lines.map(|line| {
            <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(line).into()
        }));
    #[cfg(not(unix))]
    paths.extend(lines.map(|line| String::from_utf8_lossy(line).into_owned().into()));
    Ok(paths)
}
