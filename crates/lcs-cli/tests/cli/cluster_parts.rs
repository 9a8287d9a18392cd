//! `lcs cluster --parts` writes the bytes that it would have without them.

use crate::shards;
use crate::support::*;

const SHARDS: usize = 3;

/// Writes the parts of `lcs pairs` with these arguments, and returns the option that names them.
fn parts(dir: &Dir, args: &str) -> String {
    format!("--parts {}", shards::parts(dir, &format!("pairs {args}"), SHARDS))
}

fn assert_same(dir: &Dir, args: &str, parts: &str) {
    let [plain, stored] = ["", parts].map(|parts| dir.bytes(&format!("cluster {args} {parts}")));
    assert!(plain == stored, "{args}");
}

#[test]
fn every_method_order_and_format() {
    let dir = Dir::with(&family(243, 300, 60));
    for job in [
        "in.fa --min 0.9",
        "in.fa --measure identity --min 0.88 --strand both --min-ratio 0.8",
        "in.fa --max-edits 5 --ambiguity mismatch",
        "in.fa --measure fit --min 0.95 --ambiguity iupac",
        "in.fa --kmer 3 --min 0.8",
    ] {
        let parts = parts(&dir, &format!("{job} --include-self"));
        for options in [
            "",
            "--method single --format table",
            "--order input --format uc",
            "--order size --sizes --min-size 2 --format clstr",
        ] {
            assert_same(&dir, &format!("{job} {options}"), &parts);
        }
    }
}

#[test]
fn fixed_centroids_come_first_or_are_the_columns() {
    let (dir, texts) = (Dir::new(), family(244, 200, 60));
    dir.fasta("old.fa", &texts[..20]);
    dir.fasta("new.fa", &texts[20..]);
    let update = "new.fa --against old.fa --min 0.9";
    let of_all = parts(&dir, "old.fa new.fa --min 0.9");
    for options in ["", "--closed", "--sizes"] {
        assert_same(&dir, &format!("{update} {options}"), &of_all);
    }
    let of_rectangle = parts(&dir, update);
    assert_same(&dir, &format!("{update} --closed"), &of_rectangle);
    dir.fails_after_advice(&format!("cluster {update} {of_rectangle}"), &["only --closed"]);
}

#[test]
fn pairs_that_do_not_fit_are_read_again() {
    let dir = Dir::with(&family(245, 2500, 30));
    let (job, limit) = ("in.fa --min 0.6", "-t 1 --max-memory 14M");
    let parts = parts(&dir, job);
    assert!(dir.read("1.part").len() > 4 << 20);
    assert_same(&dir, &format!("{job} {limit}"), &parts);
    let log = dir.stderr(&format!("cluster {job} {limit} -v {parts}"));
    assert!(log.contains("read the stored pairs") && !log.contains("pairs 2 times"), "{log}");
}

#[test]
fn parts_that_are_missing_damaged_or_of_another_job_are_named() {
    let (dir, mut texts) = (Dir::new(), family(246, 60, 40));
    dir.fasta("in.fa", &texts);
    texts[30].push('A');
    dir.fasta("other.fa", &texts);
    let refused = |args: &str, words: &[&str]| {
        dir.fails_after_advice(&format!("cluster -o c.json --centroids c.fa {args}"), words);
        assert!(!dir.path("c.json").exists() && !dir.path("c.fa").exists());
    };
    for (job, cause) in [
        ("in.fa --min 0.90000000000000001", "--min differs"),
        ("in.fa --min 0.9 --measure longer", "--measure differs"),
        ("in.fa --min 0.9 --strand both", "--strand differs"),
        ("in.fa --min 0.9 --top 5", "--top differs"),
        ("other.fa --min 0.9", "input differs"),
    ] {
        refused(&format!("in.fa --min 0.9 {}", parts(&dir, job)), &[".part", cause]);
    }
    dir.ok("matrix in.fa --shard 1/1 -o m.part");
    refused("in.fa --min 0.9 --parts m.part", &["m.part", "`lcs pairs`"]);

    let all = parts(&dir, "in.fa --min 0.9");
    refused("in.fa --min 0.9 --parts 1.part 3.part", &["missing", "2"]);
    let mut bytes = dir.read("2.part");
    let in_payload = bytes.len() - 20;
    bytes[in_payload] ^= 1;
    dir.write("2.part", bytes);
    refused(&format!("in.fa --min 0.9 {all}"), &["2.part", "damaged"]);
}
