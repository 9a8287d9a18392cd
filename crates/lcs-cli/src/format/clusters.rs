//! Clusters as JSON, as two columns, and as VSEARCH's uc.

use super::pairs;
use super::text::{self, put};
use crate::analysis::cluster::Clustering;
use crate::engine::Aligned;
use crate::model::labels::{Labels, Settings};
use clap::ValueEnum;
use lcs_core::Measure;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One document, with each cluster's centroid and members
    Json,
    /// The centroid and the member, a line for every item
    Tsv,
    /// VSEARCH's ten columns
    Uc,
}

/// How the clusters were made.
#[derive(Serialize)]
pub struct Recipe<'a> {
    pub measure: &'a str,
    pub min: f64,
    pub method: String,
    pub order: String,
    pub options: &'a Settings,
}

pub fn json(labels: &Labels, recipe: &Recipe, clustering: &Clustering) -> Vec<u8> {
    #[derive(Serialize)]
    struct Head<'a> {
        schema: &'a str,
        #[serde(flatten)]
        recipe: &'a Recipe<'a>,
    }
    #[derive(Serialize)]
    struct Cluster<'a> {
        centroid: &'a str,
        members: Vec<&'a str>,
    }
    let mut text = Vec::new();
    text::open_json(&Head { schema: "lcs.clusters/1", recipe }, &mut text);
    put!(&mut text, ",\n\"clusters\":[");
    for (number, items) in clustering.clusters.iter().enumerate() {
        let members: Vec<&str> =
            items.iter().map(|&item| labels.rows[item as usize].id.as_str()).collect();
        put!(&mut text, "{}\n", if number == 0 { "" } else { "," });
        text::json(&Cluster { centroid: members[0], members }, &mut text);
    }
    put!(&mut text, "\n]}}\n");
    text
}

pub fn tsv(labels: &Labels, clustering: &Clustering) -> Vec<u8> {
    let (mut text, id) = (Vec::new(), |item: u32| &labels.rows[item as usize].id);
    for items in &clustering.clusters {
        items.iter().for_each(|&member| put!(&mut text, "{}\t{}\n", id(items[0]), id(member)));
    }
    text
}

/// The S line of a centroid, or the H line of a member that is `aligned` with its centroid.
pub fn uc_item(labels: &Labels, clustering: &Clustering, aligned: &Aligned, text: &mut Vec<u8>) {
    let (pair, (member, centroid)) = (aligned.pair, labels.items(aligned.pair));
    let (number, length) = (clustering.cluster_of[pair.a as usize], member.length);
    if pair.a == pair.b {
        return put!(text, "S\t{number}\t{length}\t*\t*\t*\t*\t*\t{}\t*\n", member.id);
    }
    let measure = if labels.measure == Measure::Length { Measure::Dice } else { labels.measure };
    let percent = 100.0
        * measure.similarity(pair.lcs as usize, length as usize, centroid.length as usize).to_f64();
    put!(text, "H\t{number}\t{length}\t{percent:.1}\t{}\t0\t0\t", pairs::strand(pair));
    if (pair.lcs, pair.lcs) == (length, centroid.length) {
        text.push(b'=');
    } else {
        // In uc, I and D mean the opposite of what they do in SAM and PAF.
        let letter = |step| match step {
            'I' => 'D',
            'D' => 'I',
            _ => 'M',
        };
        aligned
            .steps_along_b()
            .into_iter()
            .for_each(|(count, step)| put!(text, "{count}{}", letter(step)));
    }
    put!(text, "\t{}\t{}\n", member.id, centroid.id);
}

/// The C lines, which close a uc file.
pub fn uc_totals(labels: &Labels, clustering: &Clustering) -> Vec<u8> {
    let mut text = Vec::new();
    for (number, items) in clustering.clusters.iter().enumerate() {
        put!(
            &mut text,
            "C\t{number}\t{}\t*\t*\t*\t*\t*\t{}\t*\n",
            items.len(),
            labels.rows[items[0] as usize].id
        );
    }
    text
}
