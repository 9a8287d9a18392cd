//! Searching references and adding to a catalogue: `--min-cover`, `--unmatched` and fixed centroids.

use crate::cluster::{clusters, greedy_after};
use crate::support::*;
use std::cmp::Reverse;

/// The numbers in the ids of a FASTA file.
fn records_in(dir: &Dir, name: &str) -> Vec<usize> {
    dir.text(name).lines().filter_map(|line| line.strip_prefix(">s")?.parse().ok()).collect()
}

/// A directory with all `texts` in `in.fa`, the first `fixed` in `old.fa`, and the rest in `new.fa`.
fn split(texts: &[String], fixed: usize) -> Dir {
    let dir = Dir::with(texts);
    dir.fasta("old.fa", &texts[..fixed]);
    dir.fasta_from(fixed, "new.fa", &texts[fixed..]);
    dir
}

#[test]
fn fixed_centroids_follow_the_definition_open_and_closed() {
    const FIXED: usize = 25;
    let texts = family(240, 400, 60);
    let dir = split(&texts, FIXED);
    let thresholds = [("dice", 0.92), ("fit", 0.95), ("edit", 0.85), ("identity", 0.9)];
    let by_input: Vec<usize> = (0..texts.len()).collect();
    let mut by_length = by_input.clone();
    by_length[FIXED..].sort_by_key(|&item| Reverse(texts[item].len()));
    for rules in Rules::on_residues() {
        let all = format!("in.fa {}", rules.args());
        let dense = Dense::new(&dir, &all).with(thresholds.iter().map(|one| one.0), &dir, &all);
        let orders = [("length", &by_length), ("input", &by_input)].into_iter().cycle();
        for ((measure, min), (name, order)) in thresholds.into_iter().zip(orders) {
            let args = format!(
                "new.fa --against old.fa {} --measure {measure} --min {min} --order {name}",
                rules.args()
            );
            let similarity = |a, b| dense.similarity(measure, a, b);
            let open = greedy_after(FIXED, &texts, order, similarity, min);
            assert!(open.len() > FIXED && clusters(&dir, &args) == open, "{args}");

            let with_fixed = |a, b| if b < FIXED { similarity(a, b) } else { -1.0 };
            let mut closed = greedy_after(FIXED, &texts, order, with_fixed, min);
            let mut unmatched = closed.split_off(FIXED).concat();
            unmatched.sort_unstable();
            let args = format!("{args} --closed --unmatched left.fa");
            assert!(clusters(&dir, &args) == closed, "{args}");
            assert_eq!(records_in(&dir, "left.fa"), unmatched, "{args}");
        }
    }
}

#[test]
fn an_update_gives_new_sequences_the_clusters_of_one_run() {
    const OLD: usize = 500;
    let mut texts = family(241, 900, 80);
    // A copy of an old member would follow that member, which the centroids do not hold.
    let old = texts[..OLD].to_vec();
    let new: Vec<String> = texts.drain(OLD..).filter(|text| !old.contains(text)).collect();
    texts.extend(new);
    let dir = split(&texts, OLD);
    let options = "--measure identity --min 0.9 --order input --strand both";
    dir.ok(&format!("cluster old.fa {options} --centroids catalogue.fa"));
    let mut whole = clusters(&dir, &format!("in.fa {options}"));
    for members in &mut whole {
        let centroid = members[0];
        members.retain(|&item| item == centroid || item >= OLD);
    }
    assert_eq!(clusters(&dir, &format!("new.fa --against catalogue.fa {options}")), whole);
}

#[test]
fn fixed_centroids_keep_their_ids_and_carry_their_sizes() {
    let dir = Dir::new();
    dir.write("old.fa", ">OTU_1;size=50\nAAAAACCCCC\n>OTU_2;size=30\nAAAAACCCCG\n");
    dir.write("gut.fa", ">OTU_1;size=500\nAAAAACCCCG\n>n2;size=4\nGGGGGTTTTT\n");
    let args = "cluster gut.fa --against old.fa --min 0.85 --order size";
    let outputs = "--otu-table t.tsv --centroids c.fa --strip-sizes";
    let document = dir.json(&format!("{args} {outputs}"));
    let expected = serde_json::json!([
        {"centroid": "OTU_1", "fixed": true, "size": 50, "members": ["OTU_1"]},
        {"centroid": "OTU_2", "fixed": true, "size": 530, "members": ["OTU_2", "OTU_1_2"]},
        {"centroid": "n2", "size": 4, "members": ["n2"]},
    ]);
    assert_eq!(document["clusters"], expected);
    assert_eq!(dir.text("t.tsv"), "#OTU ID\tgut\nOTU_1\t0\nOTU_2\t500\nn2\t4\n");
    assert!(dir.stderr(args).contains("3 clusters, 1 new"));
    assert!(dir.stderr(&format!("{args} --closed --sizes")).contains("4 unmatched"));
}

#[test]
fn the_cover_applies_before_the_best_are_chosen() {
    const REFERENCES: usize = 150;
    let texts = family(242, 300, 60);
    let dir = split(&texts, REFERENCES);
    let listed = |args: &str| -> Vec<(usize, usize)> {
        dir.json_lines(args).iter().map(|pair| (index(&pair["a"]), index(&pair["b"]))).collect()
    };
    for measure in ["dice", "fit", "identity"] {
        let search = format!("new.fa --against old.fa --measure {measure} --min 0.85");
        let ranked = listed(&format!("pairs {search} --top {REFERENCES}"));
        for (cover, percent) in [("0.9", 90), ("9.5e-1", 95), ("1", 100), ("1.05", 105)] {
            let mut expected = ranked.clone();
            expected.retain(|&(a, b)| 100 * texts[b].len() >= percent * texts[a].len());
            assert!(!expected.is_empty() && expected.len() < ranked.len());
            let mut all = expected.clone();
            all.sort_unstable();
            assert!(listed(&format!("pairs {search} --min-cover {cover}")) == all);

            expected.dedup_by_key(|pair| pair.0);
            let is_unmatched = |&input: &usize| expected.iter().all(|pair| pair.0 != input);
            let unmatched: Vec<usize> = (REFERENCES..texts.len()).filter(is_unmatched).collect();
            for command in ["pairs", "align"] {
                let args =
                    format!("{command} {search} --min-cover {cover} --top 1 --unmatched left.fa");
                assert!(listed(&args) == expected, "{args}");
                assert_eq!(records_in(&dir, "left.fa"), unmatched, "{args}");
            }
        }
    }
}

#[test]
fn options_that_need_others_name_them() {
    let dir = Dir::with(&["ACGT", "ACGA"]);
    for (args, words) in [
        ("pairs in.fa --min-cover 0.8", "--against"),
        ("align in.fa --unmatched u.fa", "--against"),
        ("pairs in.fa --against in.fa --min-cover 80", "write it like 0.8"),
        ("pairs in.fa --against in.fa --unmatched u.fa --shard 1/2 -o p", "--closed --parts"),
        ("pairs in.fa --against in.fa --unmatched in.fa", "also an input"),
        ("cluster in.fa --min 0.9 --closed", "--against"),
        ("cluster in.fa --min 0.9 --against in.fa --unmatched u.fa", "--closed"),
        ("cluster in.fa --min 0.9 --against in.fa --method single", "--method greedy"),
    ] {
        dir.fails(args, 2, &[words]);
    }
    assert_eq!(dir.files(), ["in.fa"]);
}
