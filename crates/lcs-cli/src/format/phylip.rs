//! Names that the readers of PHYLIP distance matrices accept.

use crate::model::labels::Item;
use std::collections::HashSet;

/// The length of a name in PHYLIP's own programs.
pub const STRICT_WIDTH: usize = 10;

/// A distinct name for each item. An id that is already valid is its own name.
pub fn names(items: &[Item], strict: bool) -> Vec<String> {
    let is_refused = |c: char| {
        if strict { !c.is_ascii_graphic() || "():;,[]".contains(c) } else { c.is_whitespace() }
    };
    let width = if strict { STRICT_WIDTH } else { usize::MAX };
    let is_valid = |id: &str| id.len() <= width && !id.contains(is_refused);
    let mut taken: HashSet<String> =
        items.iter().map(|item| item.id.clone()).filter(|id| is_valid(id)).collect();
    let mut serial = 0;
    let name = |item: &Item| {
        if is_valid(&item.id) {
            return item.id.clone();
        }
        let (stem, mut suffix) = (item.id.replace(is_refused, "_"), String::new());
        loop {
            let name =
                format!("{}{suffix}", &stem[..stem.len().min(width.saturating_sub(suffix.len()))]);
            if taken.insert(name.clone()) {
                return name;
            }
            serial += 1;
            suffix = format!("_{serial}");
        }
    };
    items.iter().map(name).collect()
}
