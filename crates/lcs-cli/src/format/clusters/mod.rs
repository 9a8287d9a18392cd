//! Clusters, in every format. A cluster's first record is its centroid.

mod otus;
mod records;
mod uc;

pub use otus::{TableFormat, write_centroids, write_otu_table};
pub use records::Records;

use super::failure::Result;
use super::names::Naming;
use super::text::{self, put};
use super::{Request, Sink, Style, pairs};
use crate::analysis::cluster::Clusters;
use crate::engine::Engine;
use crate::model::labels::{Labels, Pair, Rules};
use crate::model::measure::Measure;
use crate::resources::progress::ProgressSpan;
use clap::ValueEnum;
use lcs_seq::Alphabet;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One document, with each cluster's centroid and members
    Json,
    /// The centroid and the member, a line for every item
    Tsv,
    /// With a header, and each member's length, similarity, strand and size
    Table,
    /// VSEARCH's ten columns
    Uc,
    /// CD-HIT's cluster file
    Clstr,
}

/// How the clusters were made.
#[derive(Serialize)]
pub struct Recipe<'a> {
    pub measure: Measure,
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_indels: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_ratio: Option<f64>,
    pub method: &'a str,
    pub order: &'a str,
    pub options: &'a Rules,
}

/// Text on its way to a sink. One cluster may have millions of records.
struct Spool<'s, S> {
    text: Vec<u8>,
    sink: &'s mut S,
}

impl<'s, S: Sink> Spool<'s, S> {
    fn new(sink: &'s mut S) -> Self {
        Self { text: Vec::new(), sink }
    }

    /// Room for some more text.
    fn text(&mut self) -> Result<&mut Vec<u8>> {
        const ENOUGH: usize = 64 << 10;
        if self.text.len() >= ENOUGH {
            self.sink.write(&self.text)?;
            self.text.clear();
        }
        Ok(&mut self.text)
    }

    fn finish(self) -> Result {
        self.sink.write(&self.text)
    }
}

pub struct Writer<'a> {
    pub engine: &'a Engine<'a>,
    pub clusters: &'a Clusters,
    pub records: Records<'a>,
    /// The items in the order that they were taken.
    pub order: &'a [u32],
    pub progress: ProgressSpan<'a>,
}

impl Writer<'_> {
    pub fn write(&self, format: Format, recipe: &Recipe, output: &mut impl Sink) -> Result {
        let mut spool = Spool::new(output);
        match format {
            Format::Json => self.json(recipe, &mut spool),
            Format::Tsv => self.tsv(&mut spool),
            Format::Table => self.table(&mut spool),
            Format::Uc => self.uc(&mut spool),
            Format::Clstr => self.clstr(&mut spool),
        }?;
        spool.finish()
    }

    fn centroid_id(&self, items: &[usize]) -> &str {
        &self.engine.labels.rows[items[0]].id
    }

    fn json(&self, recipe: &Recipe, spool: &mut Spool<impl Sink>) -> Result {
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
            if self.records.have_sizes() {
                put!(text, ",\"size\":{}", self.records.size(items));
            }
            for (place, (_, record)) in self.records.of_all(items).enumerate() {
                put!(spool.text()?, "{}", if place == 0 { ",\"members\":[" } else { "," });
                text::json_id(record.id, spool.text()?);
            }
            put!(spool.text()?, "]}}");
        }
        put!(spool.text()?, "\n]}}\n");
        Ok(())
    }

    fn tsv(&self, spool: &mut Spool<impl Sink>) -> Result {
        for items in self.clusters.iter() {
            for (_, record) in self.records.of_all(items) {
                put!(spool.text()?, "{}\t{}\n", self.centroid_id(items), record.id);
            }
        }
        Ok(())
    }

    fn table(&self, spool: &mut Spool<impl Sink>) -> Result {
        let (labels, pairs) =
            (self.engine.labels, self.clusters.pairs(self.engine, self.progress)?);
        let style = Style::new(labels, Request { distance: false, precision: None });
        put!(spool.text()?, "cluster\tcentroid\tmember\tlength\tsimilarity\tstrand\tsize\n");
        for (number, items) in self.clusters.iter().enumerate() {
            for (item, record) in self.records.of_all(items) {
                let (text, length) = (spool.text()?, self.engine.residue_count(item as u32));
                put!(text, "{number}\t{}\t{}\t{length}\t", self.centroid_id(items), record.id);
                style.write_pair(labels, pairs[item], text);
                put!(text, "\t{}\t{}\n", pairs::strand(pairs[item]), record.size);
            }
        }
        Ok(())
    }

    fn clstr(&self, spool: &mut Spool<impl Sink>) -> Result {
        let (labels, pairs) =
            (self.engine.labels, self.clusters.pairs(self.engine, self.progress)?);
        let is_dna = self.engine.alphabet() == Alphabet::Dna;
        // A name ends at the first white space. Only where an id has some is another made.
        let all: Vec<usize> = self.clusters.iter().flatten().copied().collect();
        let ids = || self.records.of_all(&all).map(|(_, record)| record.id);
        let needs_names = ids().any(|id| id.contains(char::is_whitespace));
        let names =
            needs_names.then(|| Naming::OneWord.names(ids().collect::<Vec<_>>().into_iter()));
        let mut names = names.into_iter().flatten();
        for (number, items) in self.clusters.iter().enumerate() {
            put!(spool.text()?, ">Cluster {number}\n");
            for (place, (item, record)) in self.records.of_all(items).enumerate() {
                let (text, length) = (spool.text()?, self.engine.residue_count(item as u32));
                let (name, unit) = (names.next(), if is_dna { "nt" } else { "aa" });
                put!(
                    text,
                    "{place}\t{length}{unit}, >{}... ",
                    name.as_deref().unwrap_or(record.id)
                );
                let (strand, percent) = (pairs::strand(pairs[item]), percent(labels, pairs[item]));
                match (place, is_dna) {
                    (0, _) => put!(text, "*\n"),
                    (_, true) => put!(text, "at {strand}/{percent:.2}%\n"),
                    (_, false) => put!(text, "at {percent:.2}%\n"),
                }
            }
        }
        Ok(())
    }
}

/// What other tools take for an identity. A length is none, so it gives way to dice.
fn percent(labels: &Labels, pair: Pair) -> f64 {
    let measure = if labels.measure == Measure::Length { Measure::Dice } else { labels.measure };
    let (a, b) = labels.items(pair);
    100.0 * measure.similarity(pair.score, a.length, b.length).to_f64()
}
