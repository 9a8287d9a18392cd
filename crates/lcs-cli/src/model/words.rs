//! The parts that messages are made of, and sizes as people write them.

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
const UNITS: [&str; 6] = ["", "K", "M", "G", "T", "P"];

/// A number of bytes such as "1.5G", rounded up.
pub fn size(bytes: usize) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
    let number = (bytes as f64 / 1024f64.powi(power as i32) * 10.0).ceil() / 10.0;
    format!("{number}{}", if power == 0 { "B" } else { UNITS[power] })
}

/// Reads `512M`, `1.5G`, `4GiB` or a plain number of bytes. The units are powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let (number, unit) = upper.split_at(upper.find(char::is_alphabetic).unwrap_or(upper.len()));
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    match (number.trim().parse::<f64>(), UNITS.iter().position(|known| *known == unit)) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("expected a size such as 512M or 4G".into()),
    }
}

#[test]
fn sizes_are_read_and_shown() {
    for (text, bytes) in
        [("512M", 512 << 20), ("1.5g", 3 << 29), ("4GiB", 4 << 30), ("2 KB", 2048), ("99", 99)]
    {
        assert_eq!(parse_size(text), Ok(bytes));
        assert_eq!(parse_size(&size(bytes)), Ok(bytes));
    }
    for text in ["", "G", "0", "-1G", "4X", "1e3", "nan"] {
        assert!(parse_size(text).is_err(), "{text}");
    }
}

#[test]
fn counts_are_grouped_and_take_a_plural() {
    let shown = [0, 1, 999, 1000, 12_497_500].map(|count: u64| counted(count, "pair"));
    assert_eq!(shown, ["0 pairs", "1 pair", "999 pairs", "1,000 pairs", "12,497,500 pairs"]);
}
