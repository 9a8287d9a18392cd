//! All that a writer knows of a comparison: who is in it, and what its values mean.

use lcs_core::{Measure, Ratio};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    pub id: String,
    /// In residues, or in k-mers.
    pub length: u32,
}

/// The options that change an LCS length, as JSON output records them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Settings {
    pub alphabet: String,
    pub ambiguity: String,
    pub strand: String,
    pub kmer: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels {
    #[serde(with = "measure_name")]
    pub measure: Measure,
    pub options: Settings,
    pub rows: Vec<Item>,
    /// The columns, unless the rows are compared with each other.
    pub against: Option<Vec<Item>>,
}

/// A row, a column, and their LCS length on the better strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub a: u32,
    pub b: u32,
    pub lcs: u32,
    pub reverse: bool,
}

impl Labels {
    pub fn columns(&self) -> &[Item] {
        self.against.as_deref().unwrap_or(&self.rows)
    }

    pub fn is_symmetric(&self) -> bool {
        self.against.is_none()
    }

    pub fn has_strands(&self) -> bool {
        self.options.strand == "both"
    }

    /// The number of distinct pairs.
    pub fn pairs(&self) -> u64 {
        let (rows, columns) = (self.rows.len() as u64, self.columns().len() as u64);
        if self.is_symmetric() { rows * rows.saturating_sub(1) / 2 } else { rows * columns }
    }

    pub fn items(&self, pair: Pair) -> (&Item, &Item) {
        (&self.rows[pair.a as usize], &self.columns()[pair.b as usize])
    }

    pub fn similarity(&self, pair: Pair) -> Ratio {
        let (a, b) = self.items(pair);
        self.measure.similarity(pair.lcs as usize, a.length as usize, b.length as usize)
    }

    /// The longest row and the longest column.
    pub fn longest(&self) -> (usize, usize) {
        let longest =
            |items: &[Item]| items.iter().map(|item| item.length as usize).max().unwrap_or(0);
        (longest(&self.rows), longest(self.columns()))
    }
}

/// A [`Measure`] in JSON.
pub mod measure_name {
    use lcs_core::Measure;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(measure: &Measure, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(measure.name())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Measure, D::Error> {
        let name = String::deserialize(deserializer)?;
        let known = Measure::ALL.iter().find(|measure| measure.name() == name);
        known.copied().ok_or_else(|| D::Error::custom(format!("unknown measure '{name}'")))
    }
}
