//! Merged shards equal the unsharded run, byte for byte.

use crate::support::*;

/// Computes the parts, each in another way, and returns their names, last first.
pub fn parts(dir: &Dir, command: &str, count: usize) -> String {
    let compute = |index: usize| {
        let simd = lcs_core::Simd::available().nth(index % 3).unwrap_or_default().name();
        dir.ok(&format!(
            "{command} --shard {index}/{count} -o {index}.part -t {} --simd {simd}",
            1 + index % 2
        ));
        format!("{index}.part ")
    };
    (1..=count).rev().map(compute).collect()
}

fn check(dir: &Dir, command: &str, count: usize, outputs: &[&str]) {
    let parts = parts(dir, command, count);
    for output in outputs {
        let what = format!("{command} {output}");
        assert!(
            dir.bytes(&format!("merge {parts} {output}")) == dir.bytes(&what),
            "{what}, {count} shards"
        );
    }
}

#[test]
fn every_command_format_and_shard_count() {
    let matrices = [
        "",
        "--layout lower --format csv --distance",
        "--layout condensed --precision 3",
        "--format npy",
        "--format phylip-strict",
    ];
    for (size, count) in [(150, 1), (300, 2), (150, 3), (150, 16), (4, 9), (1, 2)] {
        let dir = Dir::with(&family(60, size, 50));
        check(&dir, "matrix in.fa --measure jaccard --ambiguity mismatch", count, &matrices);
        check(&dir, "matrix --seq ACGTTGCA --against in.fa --kmer 2", count, &["", "--format tsv"]);
        for selection in [
            "--include-self",
            "--min 0.85 --strand both",
            "--top 3 --include-self",
            "--top 2 --against in.fa",
            "--against in.fa --min 0.8",
        ] {
            check(
                &dir,
                &format!("pairs in.fa {selection}"),
                count,
                &["", "--format tsv --distance"],
            );
        }
    }
}

#[test]
fn merge_works_in_blocks_and_with_long_sequences() {
    let dir = Dir::with(&family(61, 1800, 20));
    let layouts = ["square --format npy", "lower --format tsv", "condensed --format npy"]
        .map(|layout| format!("--max-memory 14M --layout {layout}"));
    check(&dir, "matrix in.fa", 3, &layouts.each_ref().map(String::as_str));
    check(
        &Dir::with(&[70_000, 70_001, 3].map(|length| "A".repeat(length))),
        "matrix in.fa --measure length",
        2,
        &[""],
    );
}

#[test]
fn shards_hold_equal_work_even_within_one_row() {
    let dir = Dir::with(&vec!["ACGT"; 400]);
    for index in 1..=4 {
        let log =
            dir.stderr(&format!("matrix --seq ACGT --against in.fa --shard {index}/4 -o part"));
        assert!(log.contains(" 100 pairs in part"), "{log}");
    }
}

#[test]
fn merge_needs_only_the_parts_however_they_come() {
    let dir = Dir::with(&family(62, 20, 30));
    let expected = dir.ok("matrix in.fa");
    dir.ok("matrix in.fa --shard 1/2 -o 1.part.gz");
    dir.ok("matrix in.fa --shard 2/2 -o 2.part");
    std::fs::remove_file(dir.path("in.fa")).unwrap();
    dir.write("list", "1.part.gz\n");
    assert_eq!(dir.ok("merge 2.part --file-list list"), expected);
}

#[test]
fn merge_names_each_kind_of_bad_part() {
    let dir = Dir::with(&["ACGT", "AGT", "TTA", "GGC"]);
    parts(&dir, "matrix in.fa", 3);
    dir.fails("merge 1.part 3.part", 1, &["part 2/3 is missing"]);
    dir.fails("merge 2.part", 1, &["1/3, 3/3 are missing"]);
    dir.fails("merge 1.part 2.part 3.part ./2.part", 1, &["2/3 is repeated", "./2.part"]);
    dir.fails("merge 1.part 2.part in.fa", 1, &["in.fa: not a part"]);
    dir.fails("merge 1.part 2.part lost.part", 1, &["lost.part"]);
    dir.fasta("changed.fa", &["ACGT", "AGT", "TTA", "GGA"]);
    for other in [
        "matrix changed.fa --shard 1/3",
        "matrix in.fa --measure longer --shard 1/3",
        "pairs in.fa --shard 1/3",
        "matrix in.fa --shard 1/4",
    ] {
        dir.ok(&format!("{other} -o other.part"));
        dir.fails("merge other.part 2.part 3.part", 1, &["other.part is from another run"]);
    }
    let good = dir.read("2.part");
    for at in (0..good.len()).step_by(5) {
        dir.write("bad.part", &good[..at]);
        dir.fails("merge 1.part bad.part 3.part", 1, &["bad.part", "cut short"]);
        dir.write("bad.part", [&good[..at], &[good[at] ^ 4], &good[at + 1..]].concat());
        dir.fails("merge 1.part bad.part 3.part", 1, &["bad.part", "damaged"]);
    }
}

#[test]
fn output_options_belong_to_merge() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    for option in ["--format csv", "--layout lower", "--distance", "--precision 3"] {
        dir.fails(&format!("matrix in.fa --shard 1/2 -o part {option}"), 2, &["lcs merge"]);
    }
    for args in ["--shard 0/2 -o part", "--shard 3/2 -o part", "--shard 2 -o part", "--shard 1/2"] {
        dir.fails(&format!("pairs in.fa {args}"), 2, &["--shard"]);
    }
    parts(&dir, "pairs in.fa", 1);
    dir.fails("merge 1.part --format npy", 2, &["jsonl, tsv"]);
    dir.fails("merge 1.part --layout lower", 2, &["lcs pairs"]);
}

#[test]
fn merge_names_the_option_that_differs() {
    let dir = Dir::with(&["ACGT", "AGT", "ACG"]);
    dir.ok("pairs in.fa --top 1 --shard 1/2 -o 1.part");
    dir.ok("pairs in.fa --top 1 --with-ties --shard 2/2 -o 2.part");
    dir.fails("merge 1.part 2.part", 1, &["its --with-ties differs"]);
}
