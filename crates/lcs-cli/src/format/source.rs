//! Where stored results are read from: a file, or stdin as `-`.

use std::io::Read;
use std::path::Path;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The text of a file or of stdin, decompressed.
pub fn open_text(path: &Path) -> std::io::Result<impl Read> {
    let stream: Box<dyn Read + Send> = if is_stdin(path) {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path)?)
    };
    lcs_seq::decode(stream)
}
