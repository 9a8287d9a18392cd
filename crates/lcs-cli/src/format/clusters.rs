//! Clusters as JSON and as two columns.

use super::text::{self, put};
use crate::analysis::cluster::Clusters;
use crate::model::labels::{Labels, Rules};
use crate::model::measure::Measure;
use clap::ValueEnum;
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

pub fn json(labels: &Labels, recipe: &Recipe, clusters: &Clusters) -> Vec<u8> {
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
    for (number, items) in clusters.iter().enumerate() {
        let members: Vec<&str> = items.iter().map(|&item| labels.rows[item].id.as_str()).collect();
        put!(&mut text, "{}\n", if number == 0 { "" } else { "," });
        text::json(&Cluster { centroid: members[0], members }, &mut text);
    }
    put!(&mut text, "\n]}}\n");
    text
}

pub fn tsv(labels: &Labels, clusters: &Clusters) -> Vec<u8> {
    let (mut text, id) = (Vec::new(), |item: usize| &labels.rows[item].id);
    for items in clusters.iter() {
        items.iter().for_each(|&member| put!(&mut text, "{}\t{}\n", id(items[0]), id(member)));
    }
    text
}
