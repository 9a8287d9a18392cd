//! `--measure fit` in every command, against the plain dynamic programme.

use crate::align::replay;
use crate::support::*;
use fastrand::Rng;
use serde_json::json;

/// A family, with stretches of its members and some of equal length among them.
pub fn fragments(seed: u64, count: usize, length: usize) -> Vec<String> {
    let (mut rng, mut sequences) = (Rng::with_seed(seed), family(seed, count, length));
    for sequence in sequences.iter_mut().filter(|sequence| sequence.len() > length / 2) {
        let kept = [sequence.len(), length / 2, rng.usize(..=sequence.len())][rng.usize(..3)];
        let start = rng.usize(..=sequence.len() - kept);
        *sequence = sequence[start..start + kept].to_owned();
    }
    sequences
}

pub fn similarity(indels: usize, m: usize, n: usize) -> f64 {
    match m.min(n) {
        0 => f64::from(m == n),
        shorter => (2 * shorter - indels) as f64 / (2 * shorter) as f64,
    }
}

#[test]
fn matrices_and_pairs_on_every_back_end_and_option() {
    let sequences = fragments(100, 150, 60);
    let dir = Dir::with(&sequences);
    dir.fasta("few.fa", &sequences[..9]);
    for rules in Rules::on_residues() {
        let expected: Vec<Vec<_>> =
            sequences.iter().map(|a| sequences.iter().map(|b| rules.fit(a, b)).collect()).collect();
        let value = |a: usize, b: usize| {
            similarity(expected[a][b].0, sequences[a].len(), sequences[b].len())
        };
        for simd in lcs_core::Simd::available() {
            let args = format!("--measure fit {} --simd {}", rules.args(), simd.name());
            for inputs in ["in.fa", "few.fa --against in.fa", "in.fa --against few.fa"] {
                for (a, row) in dir.matrix(&format!("{inputs} {args}")).into_iter().enumerate() {
                    for (b, found) in row.into_iter().enumerate() {
                        let wanted = if inputs == "in.fa" && a == b { 1.0 } else { value(a, b) };
                        assert!((found - wanted).abs() < 1e-6, "{inputs} {args}: {a}, {b}");
                    }
                }
            }
            let listed = dir.json_lines(&format!("pairs in.fa --min 0.9 {args}"));
            let found = listed.iter().map(|line| {
                let fit = (line["indels"].as_u64().unwrap() as usize, line["strand"] == "-");
                (index(&line["a"]), index(&line["b"]), fit)
            });
            let all = (0..150).flat_map(|a| (a + 1..150).map(move |b| (a, b)));
            let wanted =
                all.filter(|&(a, b)| value(a, b) >= 0.9).map(|(a, b)| (a, b, expected[a][b]));
            assert!(listed.len() > 100 && found.eq(wanted), "{args}");
        }
    }
}

#[test]
fn alignments_cover_the_first_best_stretch() {
    let mut sequences = fragments(101, 24, 70);
    sequences.extend(["ACACAC".repeat(9), "GTGT".into(), String::new()]);
    sequences.extend(["GTTTAC".into(), "AATCCA".into()]);
    let dir = Dir::with(&sequences);
    for rules in Rules::on_residues() {
        let args = format!("align in.fa --against in.fa --measure fit {}", rules.args());
        let (lines, paf) = (dir.json_lines(&args), dir.ok(&format!("{args} --format paf")));
        assert_eq!([lines.len(), paf.lines().count()], [29 * 29; 2]);
        for (line, paf) in lines.iter().zip(paf.lines()) {
            let number = |key: &str| line[key].as_u64().unwrap() as usize;
            let [a, b] = ["a", "b"].map(|key| sequences[index(&line[key])].as_str());
            let (indels, reverse) = rules.fit(a, b);
            let turned = |one: &str| if reverse { reverse_complement(one) } else { one.to_owned() };
            let (x, y) =
                (&a[number("a_start")..number("a_end")], &b[number("b_start")..number("b_end")]);
            let subsequence = replay(rules, line["cigar"].as_str().unwrap(), x, &turned(y));
            assert_eq!((number("indels"), line["strand"] == "-"), (indels, reverse), "{line}");
            assert!(line["subsequence"] == subsequence && number("lcs") == subsequence.len());
            assert_eq!(x.len() + y.len() - 2 * subsequence.len(), indels);
            let is_b_better = || rules.ending(&turned(b), a).0 < rules.ending(&turned(a), b).0;
            if a.len() < b.len() || (a.len() == b.len() && !is_b_better()) {
                assert_eq!((x, number("b_end")), (a, rules.ending(&turned(a), b).1), "{line}");
            } else {
                assert_eq!((y, number("a_end")), (b, rules.ending(&turned(b), a).1), "{line}");
            }

            let fields: Vec<_> = paf.split('\t').collect();
            let ends = ["a_start", "a_end", "b_start", "b_end"].map(|key| number(key).to_string());
            assert_eq!([fields[2], fields[3], fields[7], fields[8]], ends);
            let cigar = fields.iter().find_map(|field| field.strip_prefix("cg:Z:")).unwrap();
            assert_eq!(replay(rules, cigar, &turned(x), y).len(), subsequence.len());
        }
    }
}

#[test]
fn lines_have_their_fixed_shape() {
    let dir = Dir::with(&["ACGGTA", "TTTTTTTTACCGTATT"]);
    let pair = json!({"a": "s0", "b": "s1", "a_length": 6, "b_length": 16, "indels": 2, "value": 0.833333});
    assert_eq!(dir.json("pairs in.fa --measure fit"), pair);
    assert_eq!(dir.ok("pairs in.fa --measure fit --distance --format tsv"), "s0\ts1\t0.166667\n");

    let dir = Dir::with(&["GATTACA", "CCCCCCCCTGTAATCCC"]);
    let text = "# a: s0 (7)\n# b: s1 (17)\n# indels=0 lcs=7 fit=1.000000 strand=-\n\n\
                a  1 GATTACA 7\n     |||||||\nb 15 GATTACA 9\n\n";
    assert_eq!(dir.ok("align in.fa --measure fit --strand both --format text"), text);
    let uc = dir.ok("cluster in.fa --measure fit --strand both --min 1 --format uc");
    assert!(uc.contains("H\t0\t7\t100.0\t-\t0\t0\t8I7M2I\ts0\ts1\n"), "{uc}");
}

#[test]
fn a_slice_is_one_piece_under_every_measure() {
    let reference = random(&mut Rng::with_seed(102), 600);
    let dir = Dir::with(&[&reference[200..260], &reference]);
    for measure in measures() {
        let line = dir.json(&format!("align in.fa --measure {measure}"));
        match line.get("b_start") {
            Some(start) => assert!(line["cigar"] == "60=" && start == 200 && line["b_end"] == 260),
            None => assert_eq!(line["cigar"], "200D60=340D"),
        }
    }
}

#[test]
fn slices_find_their_own_genes() {
    let dir = Dir::new();
    std::fs::copy(repository().join("data/16s.fa"), dir.path("16s.fa")).unwrap();
    let genes = lcs_seq::load(dir.path("16s.fa")).unwrap().sequences;
    let slice = |gene: &lcs_seq::Sequence| {
        String::from_utf8(gene.coded().letters()[100..350].to_vec()).unwrap()
    };
    dir.fasta("slices.fa", &genes.iter().map(slice).collect::<Vec<_>>());
    let best = dir.json_lines("pairs slices.fa --against 16s.fa --measure fit --top 1");
    assert!(
        best.iter().map(|line| line["b"].as_str().unwrap()).eq(genes.iter().map(|gene| gene.id()))
    );
}

#[test]
fn only_a_true_fragment_joins_its_protein() {
    let mut rng = Rng::with_seed(103);
    let long: String =
        (0..800).map(|_| char::from(b"ACDEFGHIKLMNPQRSTVWY"[rng.usize(..20)])).collect();
    let scattered: String = long.chars().step_by(40).collect();
    let dir = Dir::with(&[&long, &long[300..330], &scattered]);
    for method in ["greedy", "single"] {
        let args = format!("cluster in.fa --min 1 --format tsv --method {method}");
        assert_eq!(dir.ok(&format!("{args} --measure shorter")), "s0\ts0\ns0\ts1\ns0\ts2\n");
        assert_eq!(dir.ok(&format!("{args} --measure fit")), "s0\ts0\ns0\ts1\ns2\ts2\n");
    }
}

#[test]
fn shards_and_saved_matrices_carry_it() {
    let dir = Dir::with(&fragments(104, 40, 50));
    for command in [
        "matrix",
        "pairs --max-indels 6 --min-ratio 0.5 --strand both",
        "pairs --top 2 --with-ties --include-self",
    ] {
        let job = format!("{command} in.fa --measure fit");
        (1..=3).for_each(|part| drop(dir.ok(&format!("{job} --shard {part}/3 -o {part}.part"))));
        assert_eq!(dir.ok("merge 1.part 2.part 3.part"), dir.ok(&job));
    }
    dir.ok("pairs in.fa --measure fit --top 2 --include-self --shard 2/3 -o 2.part");
    dir.fails("merge 1.part 2.part 3.part", 1, &["another run"]);

    dir.ok("matrix in.fa --measure fit --distance --precision 17 -o m.json");
    assert_eq!(
        dir.ok("tree --matrix m.json --linkage single"),
        dir.ok("tree in.fa --measure fit --linkage single")
    );
    assert!(dir.ok("heatmap --matrix m.json").contains("(fit)"));
}

#[test]
fn it_is_refused_with_kmers_and_sparse_algorithms() {
    // Before any input is read: this one does not exist.
    for flag in ["--kmer 5", "--algorithm veb", "--algorithm red-black", "--algorithm vector"] {
        let name = flag.split(' ').next().unwrap();
        Dir::new().fails(&format!("matrix none.fa --measure fit {flag}"), 2, &[name, "fit"]);
    }
}

#[test]
fn an_empty_record_is_no_fragment_of_everything() {
    let dir = Dir::with(&["GATTACA", "", "CCCC", "", "TTAC"]);
    let listed = dir.ok("pairs in.fa --measure fit --max-indels 0 --format tsv");
    assert_eq!(listed, "s0\ts4\t1.000000\ns1\ts3\t1.000000\n");
}
