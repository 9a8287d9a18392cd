//! The formats that list each cluster with its members.

use super::identity::ClstrIdentity;
use super::records::Records;
use crate::format::Spool;
use crate::format::failure::Result;
use crate::format::names::Naming;
use crate::format::text::{self, put};
use crate::format::{NumberRequest, Sink, Style, pairs};
use crate::metric::{Measure, Quantity};
use crate::model::clusters::Clusters;
use crate::model::labels::{Labels, Pair, Rules};
use lcs_seq::Alphabet;
use serde::Serialize;

/// How the clusters were made.
#[derive(Serialize)]
pub struct Recipe<'a> {
    pub measure: Measure,
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_indels: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_edits: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_ratio: Option<f64>,
    pub method: &'a str,
    pub order: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_size: Option<usize>,
    pub options: &'a Rules,
}

/// Clusters, with what it takes to describe their items.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub labels: &'a Labels,
    pub clusters: &'a Clusters,
    pub records: &'a Records<'a>,
}

impl Writer<'_> {
    pub(super) fn centroid_id(&self, items: &[usize]) -> &str {
        self.records.id(items[0])
    }

    pub fn json(&self, recipe: &Recipe, output: &mut impl Sink) -> Result {
        let mut spool = Spool::new(output);
        #[derive(Serialize)]
        struct Head<'a> {
            schema: &'a str,
            #[serde(flatten)]
            recipe: &'a Recipe<'a>,
        }
        text::open_json(&Head { schema: "lcs.clusters/1", recipe }, spool.text()?);
        put!(spool.text()?, ",\n\"clusters\":[");
        for (number, items) in self.clusters.iter().enumerate() {
            let text = spool.text()?;
            put!(text, "{}\n{{\"centroid\":", if number == 0 { "" } else { "," });
            text::json_id(self.centroid_id(items), text);
            if items[0] < self.records.fixed {
                put!(text, ",\"fixed\":true");
            }
            if self.records.have_sizes() {
                put!(text, ",\"size\":{}", self.records.size(items));
            }
            for (place, record) in self.records.of_all(items).enumerate() {
                put!(spool.text()?, "{}", if place == 0 { ",\"members\":[" } else { "," });
                text::json_id(record.id, spool.text()?);
            }
            put!(spool.text()?, "]}}");
        }
        put!(spool.text()?, "\n]}}\n");
        spool.finish()
    }

    pub fn tsv(&self, output: &mut impl Sink) -> Result {
        let mut spool = Spool::new(output);
        for items in self.clusters.iter() {
            let centroid = self.centroid_id(items);
            for record in self.records.of_all(items) {
                put!(spool.text()?, "{centroid}\t{}\n", record.id);
            }
        }
        spool.finish()
    }

    /// `pairs` has each item with its centroid.
    pub fn table(&self, pairs: &[Pair], output: &mut impl Sink) -> Result {
        let mut spool = Spool::new(output);
        let labels = self.labels;
        let style =
            Style::new(labels, NumberRequest { quantity: Quantity::Similarity, precision: None });
        put!(spool.text()?, "cluster\tcentroid\tmember\tlength\tsimilarity\tstrand\tsize\n");
        for (number, items) in self.clusters.iter().enumerate() {
            let centroid = self.centroid_id(items);
            for record in self.records.of_all(items) {
                let (text, length) = (spool.text()?, self.records.sequences[record.item].len());
                put!(text, "{number}\t{centroid}\t{}\t{length}\t", record.id);
                style.write_pair(labels, pairs[record.item], text);
                put!(text, "\t{}\t{}\n", pairs::strand(pairs[record.item]), record.size);
            }
        }
        spool.finish()
    }

    /// `identities` has each item with its centroid.
    pub fn clstr(&self, identities: &[ClstrIdentity], output: &mut impl Sink) -> Result {
        let mut spool = Spool::new(output);
        let is_dna = self.records.sequences[0].alphabet() == Alphabet::Dna;
        // A name ends at the first white space. Only where an id has some is another made.
        let all: Vec<usize> = self.clusters.iter().flatten().copied().collect();
        let ids = || self.records.of_all(&all).map(|record| record.id);
        let needs_names = ids().any(|id| id.contains(char::is_whitespace));
        let names =
            needs_names.then(|| Naming::OneWord.names(ids().collect::<Vec<_>>().into_iter()));
        let mut names = names.into_iter().flatten();
        for (number, items) in self.clusters.iter().enumerate() {
            put!(spool.text()?, ">Cluster {number}\n");
            for (place, record) in self.records.of_all(items).enumerate() {
                let (text, length) = (spool.text()?, self.records.sequences[record.item].len());
                let (name, unit) = (names.next(), if is_dna { "nt" } else { "aa" });
                put!(
                    text,
                    "{place}\t{length}{unit}, >{}... ",
                    name.as_deref().unwrap_or(record.id)
                );
                let ClstrIdentity { strand, percent } = identities[record.item];
                match (place, is_dna) {
                    (0, _) => put!(text, "*\n"),
                    (_, true) => put!(text, "at {strand}/{percent:.2}%\n"),
                    (_, false) => put!(text, "at {percent:.2}%\n"),
                }
            }
        }
        spool.finish()
    }
}
