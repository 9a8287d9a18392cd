//! Distinct names for formats that cannot hold every id.

use std::collections::HashSet;

/// What a format accepts in a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// Anything but white space.
    OneWord,
    /// That of PHYLIP's own programs.
    Phylip,
    /// What every reader of Newick takes without quotes.
    Newick,
}

/// The length of a name in PHYLIP's own programs.
pub const PHYLIP_WIDTH: usize = 10;

/// What Newick reads as its own syntax.
pub const NEWICK_SYNTAX: [char; 7] = ['(', ')', ':', ';', ',', '[', ']'];

impl Naming {
    pub fn refuses(self, c: char) -> bool {
        match self {
            Self::OneWord => c.is_whitespace(),
            Self::Phylip => !c.is_ascii_graphic() || NEWICK_SYNTAX.contains(&c),
            Self::Newick => !c.is_ascii_alphanumeric() && !".-|/+_".contains(c),
        }
    }

    /// A distinct name for each id. The first of each id that is valid is its own name.
    pub fn names<'a>(self, ids: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
        let width = if self == Self::Phylip { PHYLIP_WIDTH } else { usize::MAX };
        let is_valid = |id: &&str| id.len() <= width && !id.contains(|c| self.refuses(c));
        let mut unclaimed: HashSet<&str> = ids.clone().filter(is_valid).collect();
        let mut taken: HashSet<String> = unclaimed.iter().map(|&id| id.to_owned()).collect();
        let mut serial = 0;
        let name = |id: &str| {
            if unclaimed.remove(id) {
                return id.to_owned();
            }
            let (stem, mut suffix) = (id.replace(|c| self.refuses(c), "_"), String::new());
            loop {
                let name = format!(
                    "{}{suffix}",
                    &stem[..stem.len().min(width.saturating_sub(suffix.len()))]
                );
                if taken.insert(name.clone()) {
                    return name;
                }
                serial += 1;
                suffix = format!("_{serial}");
            }
        };
        ids.map(name).collect()
    }
}
