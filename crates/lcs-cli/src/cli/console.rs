//! Messages on stderr, one line each. A stderr that cannot be written is no reason to stop.

use std::io::Write;

fn line(prefix: &str, message: &str) {
    // A file name or an id may hold anything.
    let message = message.replace(char::is_control, "?");
    let _ = std::io::stderr().write_all(format!("{prefix}: {message}\n").as_bytes());
}

pub fn error(message: &str) {
    line("error", message);
}

pub fn warning(message: &str) {
    line("warning", message);
}

pub fn hint(message: &str) {
    line("hint", message);
}

pub fn note(message: &str) {
    line("lcs", message);
}
