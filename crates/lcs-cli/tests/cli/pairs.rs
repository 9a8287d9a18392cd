//! `lcs pairs` is the dense matrix, filtered.

use crate::support::*;
use serde_json::json;

type Listed = Vec<(usize, usize, Option<u64>)>;

fn listed(dir: &Dir, args: &str) -> Listed {
    let pairs = dir.json_lines(&format!("pairs {args}"));
    pairs.iter().map(|pair| (index(&pair["a"]), index(&pair["b"]), pair["lcs"].as_u64())).collect()
}

fn filtered(
    dense: &Dense,
    is_symmetric: bool,
    measure: &str,
    min: f64,
    top: Option<usize>,
) -> Listed {
    let has_lcs = FORMULAS_OF_THE_LCS.contains(&measure);
    let row = |a: usize| {
        let is_partner = |b: usize| !is_symmetric || b > a || (top.is_some() && b != a);
        let mut partners: Vec<_> = (0..dense.columns.len())
            .filter(|&b| is_partner(b) && dense.similarity(measure, a, b) >= min)
            .collect();
        if let Some(k) = top {
            partners.sort_by(|&x, &y| {
                dense.similarity(measure, a, y).total_cmp(&dense.similarity(measure, a, x))
            });
            partners.truncate(k);
        }
        partners.into_iter().map(move |b| (a, b, has_lcs.then_some(dense.lcs[a][b])))
    };
    (0..dense.rows.len()).flat_map(row).collect()
}

fn check(dir: &Dir, inputs: &str, engine: &str, selections: &[(&str, f64, Option<usize>)]) {
    let dense = Dense::new(dir, inputs).with(selections.iter().map(|one| one.0), dir, inputs);
    for &(measure, min, top) in selections {
        let top_arg = top.map_or(String::new(), |k| format!("--top {k}"));
        let min_arg = if min > 0.0 { format!("--min {min}") } else { String::new() };
        let args = format!("{inputs} {engine} --measure {measure} {min_arg} {top_arg}");
        let expected = filtered(&dense, !inputs.contains("--against"), measure, min, top);
        assert!(!expected.is_empty() && listed(dir, &args) == expected, "{args}");
    }
}

#[test]
fn every_measure_on_a_family_of_several_groups() {
    let sequences = family(10, 1200, 200);
    let dir = Dir::with(&sequences);
    dir.fasta("few.fa", &sequences[..20]);
    let selections = [
        ("dice", 0.95, None),
        ("shorter", 0.96, None),
        ("longer", 0.9, None),
        ("jaccard", 0.875, None),
        ("length", 205.0, None),
        ("dice", 0.0, Some(3)),
        ("shorter", 0.9, Some(1)),
        ("length", 0.0, Some(2)),
        ("fit", 0.97, None),
        ("edit", 0.93, Some(2)),
        ("identity", 0.0, Some(2)),
    ];
    assert!(measures().all(|measure| selections.iter().any(|one| one.0 == measure)));
    for inputs in ["in.fa", "few.fa --against in.fa", "in.fa --against few.fa"] {
        check(&dir, inputs, "", &selections);
    }
}

#[test]
fn every_engine_and_option() {
    let dir = Dir::with(&family(11, 40, 80));
    for (rules, engine) in Rules::ALL
        .into_iter()
        .flat_map(|rules| engines().into_iter().map(move |engine| (rules, engine)))
    {
        let selections = [
            ("dice", 0.75, None),
            ("longer", 0.0, None),
            ("jaccard", 0.0, Some(4)),
            ("dice", 0.5, Some(1000)),
        ];
        check(&dir, &format!("in.fa {}", rules.args()), &engine, &selections);
    }
}

#[test]
fn a_pair_exactly_on_the_threshold_is_kept() {
    let dir = Dir::with(&["A".repeat(100), "A".repeat(7) + &"C".repeat(93)]);
    assert_eq!(listed(&dir, "in.fa --min 0.07"), [(0, 1, Some(7))]);
    assert_eq!(listed(&dir, "in.fa --min 0.0700000000000000000001"), []);
}

#[test]
fn lines_have_their_fixed_shape() {
    let dir = Dir::with(&["ACGT", "AGT", "ACT"]);
    let first =
        json!({"a": "s0", "b": "s1", "a_length": 4, "b_length": 3, "lcs": 3, "value": 0.857143});
    assert_eq!(dir.json_lines("pairs in.fa")[0], first);
    assert!(
        dir.json_lines("pairs in.fa --strand both")
            .iter()
            .map(|pair| &pair["strand"])
            .eq(["+", "+", "-"].iter())
    );
    assert_eq!(
        dir.ok("pairs in.fa --min 0.8 --distance --format tsv"),
        "s0\ts1\t0.142857\ns0\ts2\t0.142857\n"
    );
}

#[test]
fn include_self_keeps_singletons() {
    let dir = Dir::with(&["NNAC", "GG", "NNAC"]);
    let args = "in.fa --include-self --ambiguity mismatch --min 0.5";
    assert_eq!(
        listed(&dir, args),
        [(0, 0, Some(4)), (0, 2, Some(2)), (1, 1, Some(2)), (2, 2, Some(4))]
    );
    assert_eq!(
        listed(&dir, &format!("{args} --top 1")),
        [(0, 0, Some(4)), (0, 2, Some(2)), (1, 1, Some(2)), (2, 2, Some(4)), (2, 0, Some(2))]
    );
    assert_eq!(listed(&Dir::with(&["A"]), "in.fa --top 1"), []);
}

#[test]
fn a_bad_threshold_says_what_to_write() {
    let dir = Dir::with(&["ACGT"]);
    for (args, advice) in [
        ("--min 97", "--min 0.97"),
        ("--min 99.1%", "--min 0.991"),
        ("--min -1", "like 0.97"),
        ("--top 0", "1 or more"),
    ] {
        dir.fails(&format!("pairs in.fa {args}"), 2, &[advice]);
    }
    dir.fails("pairs in.fa --against in.fa --include-self", 2, &["--against"]);
    dir.fails("pairs in.fa -o pairs.csv", 2, &["jsonl, tsv"]);
}

#[test]
fn the_best_partners_among_many_copies_are_the_first_of_all_partners() {
    let (kinds, mut rng) = (family(24, 7, 40), fastrand::Rng::with_seed(24));
    let dir = Dir::with(&(0..90).map(|_| rng.choice(&kinds).unwrap()).collect::<Vec<_>>());
    for options in ["", "--against in.fa", "--ambiguity mismatch", "--measure fit --min 0.8"] {
        let all = dir.json_lines(&format!("pairs in.fa {options} --top 90 --with-ties"));
        for k in [1, 3, 20] {
            let best = all.chunk_by(|x, y| x["a"] == y["a"]).flat_map(|row| row.iter().take(k));
            assert!(dir.json_lines(&format!("pairs in.fa {options} --top {k}")).iter().eq(best));
        }
    }
}

#[test]
fn a_long_pair_has_the_better_strand_whichever_is_tried_first() {
    let mut rng = fastrand::Rng::with_seed(25);
    let (gene, other) = (random(&mut rng, 3000), random(&mut rng, 1200));
    let rules = Rules { both_strands: true, ..Rules::PLAIN };
    // Its words suggest the reverse strand, but every tenth base hides a better forward one.
    let blurred = gene.char_indices().map(|(at, base)| if at % 10 == 0 { 'A' } else { base });
    let misleading = blurred.collect::<String>() + &reverse_complement(&gene[..300]);
    let palindrome = other.clone() + &reverse_complement(&other);
    for pair in [[&gene, &reverse_complement(&gene)], [&gene, &misleading], [&palindrome, &gene]] {
        let line = Dir::with(&pair).json("pairs in.fa --strand both");
        let (lcs, reverse) = rules.lcs(pair[0], pair[1]);
        assert!(line["lcs"] == lcs && (line["strand"] == "-") == reverse, "{line}");
    }
    // A palindrome scores alike on both strands, and then the forward one wins.
    for shift in 0..8 {
        let line =
            Dir::with(&[&palindrome[shift..], &palindrome]).json("pairs in.fa --strand both");
        assert!(line["lcs"] == 2400 - shift && line["strand"] == "+", "{line}");
    }
}
