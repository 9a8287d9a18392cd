//! `lcs cluster` against its definitions, worked out over the dense matrix.

use crate::support::*;

pub fn clusters(dir: &Dir, args: &str) -> Vec<Vec<usize>> {
    let document = dir.json(&format!("cluster {args}"));
    let members = |cluster: &serde_json::Value| {
        assert_eq!(cluster["centroid"], cluster["members"][0]);
        cluster["members"].as_array().unwrap().iter().map(index).collect()
    };
    document["clusters"].as_array().unwrap().iter().map(members).collect()
}

pub fn greedy(
    texts: &[String],
    order: &[usize],
    similarity: impl Fn(usize, usize) -> f64,
    min: f64,
) -> Vec<Vec<usize>> {
    greedy_after(0, texts, order, similarity, min)
}

/// Greedy clustering in which the first `fixed` items of `order` are centroids whatever they reach.
pub fn greedy_after(
    fixed: usize,
    texts: &[String],
    order: &[usize],
    similarity: impl Fn(usize, usize) -> f64,
    min: f64,
) -> Vec<Vec<usize>> {
    let mut clusters: Vec<Vec<usize>> = order[..fixed].iter().map(|&item| vec![item]).collect();
    for &item in &order[fixed..] {
        let first = order.iter().find(|&&other| texts[other] == texts[item]).unwrap();
        let home = clusters.iter_mut().find(|cluster| cluster.contains(first));
        if let Some(home) = home.filter(|home| similarity(item, home[0]) >= min) {
            home.push(item);
            continue;
        }
        let near = clusters.iter_mut().filter(|cluster| similarity(item, cluster[0]) >= min);
        match near.min_by(|a, b| similarity(item, b[0]).total_cmp(&similarity(item, a[0]))) {
            Some(cluster) => cluster.push(item),
            None => clusters.push(vec![item]),
        }
    }
    clusters
}

pub fn single(
    order: &[usize],
    similarity: impl Fn(usize, usize) -> f64,
    min: f64,
) -> Vec<Vec<usize>> {
    let (mut clusters, mut left) = (Vec::new(), order.to_vec());
    while !left.is_empty() {
        let (mut cluster, mut next) = (vec![left.remove(0)], 0);
        while let Some(&item) = cluster.get(next) {
            cluster.extend(left.extract_if(.., |other| similarity(item, *other) >= min));
            next += 1;
        }
        clusters.push(order.iter().copied().filter(|item| cluster.contains(item)).collect());
    }
    clusters
}

fn check(dir: &Dir, inputs: &str, extra: &str, thresholds: &[(&str, f64)]) {
    let dense = Dense::new(dir, inputs).with(thresholds.iter().map(|one| one.0), dir, inputs);
    let texts: Vec<_> = dir.text("in.fa").lines().skip(1).step_by(2).map(String::from).collect();
    let by_input: Vec<usize> = (0..dense.rows.len()).collect();
    let mut by_length = by_input.clone();
    by_length.sort_by_key(|&item| std::cmp::Reverse(dense.rows[item]));
    for (&(measure, min), (name, order)) in
        thresholds.iter().zip([("length", &by_length), ("input", &by_input)].into_iter().cycle())
    {
        let (args, similarity) =
            (format!("{inputs} {extra} --measure {measure} --min {min} --order {name}"), |a, b| {
                dense.similarity(measure, a, b)
            });
        assert!(clusters(dir, &args) == greedy(&texts, order, similarity, min), "{args}");
        assert!(
            clusters(dir, &format!("{args} --method single")) == single(order, similarity, min),
            "{args}"
        );
    }
}

#[test]
fn both_methods_over_several_rounds_at_any_thread_count() {
    let dir = Dir::with(&family(30, 1300, 60));
    let thresholds = [
        ("dice", 0.9),
        ("dice", 0.95),
        ("shorter", 0.9),
        ("longer", 0.75),
        ("jaccard", 1.0),
        ("length", 55.0),
        ("dice", 0.0),
        ("fit", 0.95),
        ("edit", 0.85),
        ("identity", 0.9),
    ];
    assert!(measures().all(|measure| thresholds.iter().any(|one| one.0 == measure)));
    for threads in ["-t 1", "-t 5 --max-memory 14M"] {
        check(&dir, "in.fa", threads, &thresholds);
    }
}

#[test]
fn every_engine_and_option() {
    let dir = Dir::with(&family(31, 40, 60));
    for (rules, engine) in Rules::ALL.into_iter().zip(engines().iter().cycle()) {
        check(&dir, &format!("in.fa {}", rules.args()), engine, &[("dice", 0.8), ("longer", 0.9)]);
    }
}

#[test]
fn a_copy_follows_the_first_of_its_kind() {
    // The last is nearer to the third, which was no centroid yet when the second was taken.
    let dir = Dir::with(&["AAAAAAAAAA", "AAAAAAACCC", "AAAAAACCCC", "AAAAAAACCC"]);
    assert_eq!(clusters(&dir, "in.fa --min 0.7"), [vec![0, 1, 3], vec![2]]);

    // These match too little of themselves to join each other, yet both reach the first.
    let dir = Dir::with(&["ACGTACGT", "ACGTACGTNNN", "ACGTACGTNNN", "NNNNNNAC", "NNNNNNAC"]);
    for method in ["greedy", "single"] {
        let args = format!("in.fa --min 0.8 --ambiguity mismatch --order input --method {method}");
        assert_eq!(clusters(&dir, &args), [vec![0, 1, 2], vec![3], vec![4]]);
    }
}

#[test]
fn size_order_tsv_uc_and_centroids() {
    let dir = Dir::new();
    dir.write("in.fa", ">rare;size=2\nACGTTAACC\n>common;size=30; a note\nacgu-aa\nccg\n>other\nGGGGG\n>back;size=3\nCGGTTACGT\n");
    let args = "cluster in.fa --min 0.85 --order size --strand both";
    let tsv = "common;size=30;\tcommon;size=30;\ncommon;size=30;\tback;size=3\ncommon;size=30;\trare;size=2\nother\tother\n";
    assert_eq!(dir.ok(&format!("{args} --format tsv --centroids c.fa")), tsv);
    assert_eq!(dir.text("c.fa"), ">common;size=30; a note\nacgu-aaccg\n>other\nGGGGG\n");
    let uc = [
        "S 0 9 * * * * * common;size=30; *",
        "H 0 9 100.0 - 0 0 = back;size=3 common;size=30;",
        "H 0 9 88.9 + 0 0 4M1D4M1I rare;size=2 common;size=30;",
        "S 1 5 * * * * * other *",
        "C 0 3 * * * * * common;size=30; *",
        "C 1 1 * * * * * other *",
    ];
    assert_eq!(dir.ok(&format!("{args} --format uc")), uc.join("\n").replace(' ', "\t") + "\n");
    assert!(dir.stderr(args).contains("1 id without ';size=N'"));
    let document = dir.json(args);
    assert!(
        document["schema"] == "lcs.clusters/1"
            && document["min"] == 0.85
            && document["method"] == "greedy"
    );
    dir.fails("cluster in.fa", 2, &["--min"]);
}

#[test]
fn a_centroid_is_written_under_the_id_that_it_was_given() {
    let dir = Dir::new();
    dir.write("in.fa", ">x\nAAA\n>x again\nCCCC\n>\nGG\n");
    dir.ok("cluster in.fa --min 1 --centroids c.fa");
    assert_eq!(dir.text("c.fa"), ">x_2 x again\nCCCC\n>x\nAAA\n>unnamed_1\nGG\n");
}
