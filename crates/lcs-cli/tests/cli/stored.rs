//! The files that each release stored are still read. `tests/fixtures/README.md` describes them.

use crate::support::*;

/// Checks that `lcs` with `args`, run in a `folder` of fixtures, prints the file `expected`.
fn check(folder: &str, args: &str, expected: &str) {
    let fixtures = repository().join("crates/lcs-cli/tests/fixtures").join(folder);
    let output = Dir::new().command(args).current_dir(&fixtures).output().unwrap();
    assert_eq!(
        String::from_utf8(succeeded(output, args).stdout).unwrap(),
        std::fs::read_to_string(fixtures.join(expected)).unwrap(),
        "lcs {args}, in {folder}"
    );
}

#[test]
fn stored_parts_still_merge() {
    for (folder, results) in [
        ("v1", ["matrix.json", "wide.json", "against.json", "pairs.jsonl", "top.jsonl"]),
        (
            "v1-0.2.0",
            [
                "fit-matrix.json",
                "fit-against.json",
                "fit-pairs.jsonl",
                "limits.jsonl",
                "ties.jsonl",
            ],
        ),
    ] {
        for result in results {
            let (job, _) = result.split_once('.').unwrap();
            check(folder, &format!("merge {job}-1.part {job}-2.part"), result);
        }
    }
}

#[test]
fn stored_matrices_still_open() {
    check("v1", "tree --matrix matrix.json", "tree.nwk");
    for matrix in ["fit-matrix", "fit-lower", "kmer-condensed"] {
        check("v1-0.2.0", &format!("tree --matrix {matrix}.json"), &format!("{matrix}.nwk"));
    }
}

#[test]
fn stored_centroids_keep_their_sizes() {
    let args = "cluster centroids.fa --min 0.9 --sizes --order size --format table";
    check("v1-0.2.0", args, "centroids.tsv");
}
