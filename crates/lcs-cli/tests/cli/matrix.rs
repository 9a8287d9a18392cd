//! The values of `lcs matrix`.

use crate::support::*;
use serde_json::json;

fn value(args: &str) -> f64 {
    Dir::new().matrix(args)[0][1]
}

#[test]
fn the_document_has_its_fixed_shape() {
    let items = json!([{"id": "seq1", "length": 4}, {"id": "seq2", "length": 3}]);
    let expected = json!({
        "schema": "lcs.matrix/1", "measure": "dice", "distance": false, "layout": "square",
        "options": {"alphabet": "dna", "ambiguity": "literal", "strand": "forward", "kmer": null},
        "rows": items, "columns": items, "values": [[1.0, 0.857143], [0.857143, 1.0]],
    });
    assert_eq!(Dir::new().json("matrix --seq ACGT --seq AGT"), expected);
}

#[test]
fn every_engine_honours_every_option() {
    let (rows, columns) = (family(1, 45, 70), family(2, 12, 50));
    let dir = Dir::with(&rows);
    dir.fasta("columns.fa", &columns);
    for rules in Rules::ALL {
        let table = |columns: &[String]| -> Vec<Vec<f64>> {
            rows.iter()
                .map(|a| columns.iter().map(|b| rules.lcs(a, b).0 as f64).collect())
                .collect()
        };
        let (mut square, rectangle) = (table(&rows), table(&columns));
        (0..rows.len())
            .for_each(|item| square[item][item] = rules.symbols(&rows[item]).len() as f64);
        for engine in engines() {
            let args = format!("in.fa --measure length {} {engine}", rules.args());
            assert_eq!(dir.matrix(&args), square, "{args}");
            assert_eq!(dir.matrix(&format!("{args} --against columns.fa")), rectangle, "{args}");
        }
    }
}

#[test]
fn a_set_of_several_groups_is_exact_at_any_thread_count() {
    let sequences = family(3, 1400, 260);
    let dir = Dir::with(&sequences);
    let (dense, mut rng) = (Dense::new(&dir, "in.fa"), fastrand::Rng::with_seed(3));
    for (a, b) in (0..300).map(|_| (rng.usize(..1400), rng.usize(..1400))) {
        assert_eq!(dense.lcs[a][b] as usize, Rules::PLAIN.lcs(&sequences[a], &sequences[b]).0);
    }
    // One pair at a time involves no group, no guessed band and no shared prefix.
    for (a, b) in (0..1400).flat_map(|a| (a % 7..a).step_by(7).map(move |b| (a, b))) {
        assert_eq!(
            dense.lcs[a][b] as usize,
            lcs_core::length(sequences[a].as_bytes(), sequences[b].as_bytes())
        );
    }
    let expected = dir.bytes("matrix in.fa --format npy -t 1");
    for simd in lcs_core::Simd::available() {
        assert!(
            dir.bytes(&format!("matrix in.fa --format npy -t 5 --simd {}", simd.name()))
                == expected
        );
    }
}

#[test]
fn measures_and_distances_follow_their_formulas() {
    let sequences = family(4, 30, 40);
    let dir = Dir::with(&sequences);
    for measure in measures() {
        let [similar, distant] =
            ["", "--distance"].map(|flag| dir.matrix(&format!("in.fa --measure {measure} {flag}")));
        for (a, b) in (0..30).flat_map(|a| (0..30).map(move |b| (a, b))) {
            let expected = Rules::PLAIN.similarity(measure, &sequences[a], &sequences[b]);
            let distance = if measure == "length" {
                (sequences[a].len() + sequences[b].len()) as f64 - 2.0 * expected
            } else {
                1.0 - expected
            };
            assert!(
                (similar[a][b] - expected).abs() < 5.1e-7
                    && (distant[a][b] - distance).abs() < 5.1e-7
            );
        }
    }
}

#[test]
fn shorter_never_exceeds_one() {
    let dir = Dir::with(&["MMMMMRRRRR", "MMMRRRRRRR", "RRRRRRRRRR"]);
    assert_eq!(
        dir.matrix("in.fa --measure shorter --layout lower"),
        [vec![], vec![0.8], vec![0.5, 0.7]]
    );
    assert_eq!(
        Dir::with(&[192, 1, 100].map(|n| "A".repeat(n))).matrix("in.fa --measure shorter"),
        [[1.0; 3]; 3]
    );
}

#[test]
fn small_and_degenerate_sets() {
    assert_eq!(Dir::with(&["ACGT"; 3]).matrix("in.fa"), [[1.0; 3]; 3]);
    assert_eq!(Dir::with(&["ACGT"]).matrix("in.fa"), [[1.0]]);
    assert_eq!(value("--seq ACACAC --seq TTTTTG"), 0.0);
    for measure in measures().filter(|&measure| measure != "length") {
        let values = Dir::with(&["", "ACGT", ""]).matrix(&format!("in.fa --measure {measure}"));
        assert_eq!(values, [[1.0, 0.0, 1.0], [0.0, 1.0, 0.0], [1.0, 0.0, 1.0]]);
    }
}

#[test]
fn mixed_lengths_keep_their_order_and_a_giant_costs_little() {
    let mut rng = fastrand::Rng::with_seed(5);
    let lengths = [300, 1_000_000, 5, 0, 77];
    let dense = Dense::new(
        &Dir::with(&lengths.map(|length| random(&mut rng, length))),
        "in.fa --max-memory 64M",
    );
    assert_eq!(dense.rows, lengths.map(|length| length as u64));
    assert_eq!(dense.lcs[1], dense.rows);
}

#[test]
fn case_ambiguity_and_strand() {
    assert_eq!(value("--seq acgt --seq ACGU"), 1.0);
    assert_eq!(value("--seq ACNT --seq ACGT --measure length"), 3.0);
    assert_eq!(value("--seq ACNT --seq ACGT --measure length --ambiguity iupac"), 4.0);
    assert_eq!(
        Dir::new().matrix("--seq NNNN --seq NNNN --ambiguity mismatch"),
        [[1.0, 0.0], [0.0, 1.0]]
    );
    assert_eq!(
        (value("--seq AAAA --seq TTTT"), value("--seq AAAA --seq TTTT --strand both")),
        (0.0, 1.0)
    );
}

#[test]
fn long_sequences_get_the_decimals_that_show_one_residue() {
    let sequence = random(&mut fastrand::Rng::with_seed(6), 1_100_000);
    let dir = Dir::with(&[&sequence[..], &sequence[1..]]);
    assert_eq!(dir.ok("matrix in.fa --format tsv --layout lower"), "s0\ns1\t0.9999995\n");
    assert_eq!(dir.ok("matrix in.fa --format tsv --layout lower --precision 2"), "s0\ns1\t1.00\n");
    assert_eq!(Dense::new(&dir, "in.fa").lcs[0], [1_100_000, 1_099_999]);
}

#[test]
fn repeats_do_not_trap_kmers() {
    let mut rng = fastrand::Rng::with_seed(7);
    let (flank, unit) = (random(&mut rng, 3000), random(&mut rng, 7));
    let genome = |copies: usize| {
        [&flank[..1500], &"N".repeat(40 * copies), &unit.repeat(10 * copies), &flank[1500..]]
            .concat()
    };
    let dense = Dense::new(&Dir::with(&[genome(3000), genome(2990)]), "in.fa --kmer 21");
    assert_eq!(dense.lcs[0][1], dense.rows[1]);
}

#[test]
fn values_that_are_looked_up_in_a_table_are_those_that_pairs_writes() {
    let dir = Dir::with(&family(14, 400, 20));
    for measure in ["dice", "shorter --distance", "jaccard", "fit"] {
        let pairs = dir.ok(&format!("pairs in.fa --measure {measure} --format tsv"));
        let expected = pairs.lines().map(|line| line.rsplit('\t').next().unwrap());
        let table = dir.ok(&format!("matrix in.fa --measure {measure} --format tsv"));
        let upper = table.lines().skip(1).zip(2..).flat_map(|(row, at)| row.split('\t').skip(at));
        assert!(upper.eq(expected.clone()), "{measure}");
        let json = dir.json(&format!("matrix in.fa --measure {measure} --layout condensed"));
        let values = json["values"].as_array().unwrap().iter().map(|value| value.as_f64());
        assert!(values.eq(expected.map(|text| text.parse().ok())), "{measure}");
    }
}
