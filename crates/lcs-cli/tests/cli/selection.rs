//! `--max-indels`, `--max-edits`, `--min-ratio`, `--top` and `--with-ties` pick from the list of all pairs.

use crate::fit::{fragments, similarity};
use crate::support::*;
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Line {
    a: usize,
    b: usize,
    differences: usize,
    similarity: f64,
    ratio: f64,
}

fn line(json: &Value) -> Line {
    let number = |key: &str| json[key].as_u64().map(|number| number as usize);
    let (m, n) = (number("a_length").unwrap(), number("b_length").unwrap());
    let fraction =
        |part: usize, whole: usize| if whole == 0 { 1.0 } else { part as f64 / whole as f64 };
    let (differences, similarity) = match (number("lcs"), number("indels"), number("edits")) {
        (Some(lcs), ..) => (m + n - 2 * lcs, fraction(2 * lcs, m + n)),
        (_, Some(indels), _) => (indels, similarity(indels, m, n)),
        // At these lengths, six decimals tell all fractions apart.
        (.., edits) => (edits.unwrap(), json["value"].as_f64().unwrap()),
    };
    let differences = if m.min(n) == 0 { m.max(n) } else { differences };
    Line {
        a: index(&json["a"]),
        b: index(&json["b"]),
        differences,
        similarity,
        ratio: fraction(m.min(n), m.max(n)),
    }
}

type Keeps = fn(&Line) -> bool;

const LIMITS: [(&str, Keeps); 6] = [
    ("", |_| true),
    ("--max-indels 0", |line| line.differences == 0),
    ("--max-indels 9", |line| line.differences <= 9),
    ("--min-ratio 0.5", |line| line.ratio >= 0.5),
    ("--min 0.99", |line| line.similarity >= 0.99),
    ("--min 0.9 --max-indels 6 --min-ratio 0.75", |line| {
        line.similarity >= 0.9 && line.differences <= 6 && line.ratio >= 0.75
    }),
];

fn best(all: &[Line], k: usize, with_ties: bool) -> Vec<Line> {
    let row = |lines: &[Line]| {
        let mut lines = lines.to_vec();
        lines.sort_by(|x, y| y.similarity.total_cmp(&x.similarity));
        let kth = lines[k.min(lines.len()) - 1].similarity;
        lines.retain(|line| line.similarity >= kth);
        lines.truncate(if with_ties { usize::MAX } else { k });
        lines
    };
    all.chunk_by(|x, y| x.a == y.a).flat_map(row).collect()
}

#[test]
fn every_limit_with_and_without_top() {
    let mut sequences = fragments(110, 170, 90);
    sequences.extend_from_within(..10);
    let dir = Dir::with(&sequences);
    dir.fasta("two.fa", &sequences[..2]);
    for (settings, against) in [
        ("--measure dice", "in.fa"),
        ("--measure dice --kmer 7 --strand both", "two.fa"),
        ("--measure fit --strand both", "in.fa"),
        ("--measure fit --strand both", "two.fa"),
        ("--measure edit --strand both", "in.fa"),
        ("--measure identity --strand both", "in.fa"),
        ("--measure identity", "two.fa"),
    ] {
        let listed = |more: &str| -> Vec<Line> {
            dir.json_lines(&format!("pairs in.fa {settings} {more}")).iter().map(line).collect()
        };
        let all = listed(&format!("--against {against}"));
        let counts_edits = settings.contains("edit") || settings.contains("identity");
        for (limit, keeps) in LIMITS {
            let limit = &if counts_edits { limit.replace("indels", "edits") } else { limit.into() };
            let kept: Vec<_> = all.iter().copied().filter(keeps).collect();
            let between = format!("--against {against} {limit}");
            assert!(!kept.is_empty() && listed(&between) == kept, "{settings} {between}");
            assert!(
                listed(&format!("{between} --top 1")) == best(&kept, 1, false),
                "{settings} {between}"
            );
            if against == "in.fa" {
                let others: Vec<_> = kept.into_iter().filter(|line| line.a != line.b).collect();
                let ties = listed(&format!("{limit} --top 3 --with-ties"));
                assert!(ties == best(&others, 3, true), "{settings} {limit}");
                assert!(listed(limit).iter().eq(others.iter().filter(|line| line.a < line.b)));
            }
        }
    }
}

#[test]
fn ties_that_outgrow_the_memory_come_a_few_rows_at_a_time() {
    let dir = Dir::with(&vec!["ACGTACGT"; 700]);
    let tied = dir.ok("pairs in.fa --top 1 --with-ties --format tsv --max-memory 14M");
    assert!(
        tied.lines().count() == 700 * 699 && tied == dir.ok("pairs in.fa --top 700 --format tsv")
    );
}

#[test]
fn limits_serve_clustering_and_aligning() {
    let dir = Dir::with(&["AAAACCCCGGGGTTTT", "AAAACCCCGGGGTTTA", "AAAACCCCGGGGTAAA", "CCCCGG"]);
    let centroids = |args: &str| {
        let mut lines: Vec<_> = dir
            .ok(&format!("cluster in.fa --format tsv {args}"))
            .lines()
            .map(String::from)
            .collect();
        lines.sort_by_key(|line| line[3..].to_owned());
        lines.iter().map(|line| &line[1..2]).collect::<String>()
    };
    assert_eq!(centroids("--max-indels 4"), "0023");
    assert_eq!(centroids("--max-indels 4 --method single"), "0003");
    assert_eq!(centroids("--max-indels 4 --min 0.95"), "0123");
    assert_eq!(centroids("--max-indels 0 --measure fit"), "0120");
    assert_eq!(centroids("--max-indels 0 --measure fit --min-ratio 0.4"), "0123");
    let recipe = dir.json("cluster in.fa --max-indels 4 --min-ratio 0.5");
    assert!(recipe["min"].is_null() && recipe["max_indels"] == 4 && recipe["min_ratio"] == 0.5);
    assert_eq!(dir.json_lines("align in.fa --max-indels 4").len(), 2);
    assert_eq!(dir.json_lines("align in.fa --min-ratio 1").len(), 3);
}

#[test]
fn mistakes_say_what_to_write() {
    let dir = Dir::with(&["ACGT", "ACGA"]);
    dir.fails("cluster in.fa", 2, &["--min", "--max-indels"]);
    dir.fails("cluster in.fa --min-ratio 0.5", 2, &["--min", "--max-indels"]);
    dir.fails("pairs in.fa --with-ties", 2, &["--top"]);
    dir.fails("pairs in.fa --min-ratio 80", 2, &["shorter length over the longer", "0.8"]);
    dir.fails("pairs in.fa --max-indels -1", 2, &["0 or more"]);
    assert!(
        dir.stderr("pairs in.fa --measure length --distance --min 4").contains("--max-indels 4")
    );
    assert!(!dir.stderr("pairs in.fa --measure length --min 4").contains("warning"));
}
