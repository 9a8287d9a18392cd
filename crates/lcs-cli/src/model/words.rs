//! The parts that messages are made of.

/// How a front end writes a setting, given its name in the library, such as `max_memory`, and a
/// value or `""`. One message thus serves all, and each user reads what they would have to type.
pub type Spelling = fn(setting: &str, value: &str) -> String;

/// The [`Spelling`] of the library itself.
pub fn plainly(setting: &str, value: &str) -> String {
    match value {
        "" => format!("`{setting}`"),
        _ => format!("`{setting}` = {value}"),
    }
}

/// A number with its thousands set off, such as "12,497,500".
pub fn grouped(number: impl TryInto<u64>) -> String {
    let digits = number.try_into().unwrap_or(u64::MAX).to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// A count with its noun, such as "1 pair" or "12,497,500 pairs".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = grouped(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The units of a size, each 1024 times the one before.
pub const UNITS: [&str; 6] = ["", "K", "M", "G", "T", "P"];

/// A number of bytes such as "1.5G", rounded up.
pub fn size(bytes: usize) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
    let number = (bytes as f64 / 1024f64.powi(power as i32) * 10.0).ceil() / 10.0;
    format!("{number}{}", if power == 0 { "B" } else { UNITS[power] })
}

#[test]
fn counts_are_grouped_and_take_a_plural() {
    let shown = [0, 1, 999, 1000, 12_497_500].map(|count: u64| counted(count, "pair"));
    assert_eq!(shown, ["0 pairs", "1 pair", "999 pairs", "1,000 pairs", "12,497,500 pairs"]);
}
