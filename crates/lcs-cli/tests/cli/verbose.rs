//! `--verbose` tells how the work was done, and changes no output.

use crate::support::*;

#[test]
fn every_command_tells_its_strategy_its_pairs_and_its_time() {
    let dir = Dir::with(&["ACGTACGT", "ACGTTCGT", "TTGACCAT", "GGGACCATA"]);
    for (command, reason) in [
        ("matrix", "a matrix has every value"),
        ("tree", "a matrix has every value"),
        ("heatmap --format svg", "a matrix has every value"),
        ("pairs", "an index needs a threshold"),
        ("pairs --min 0.5 --kmer 2", "there is no index for k-mers"),
        ("align --min 0.9", "the sequences are too few"),
        ("cluster --min 0.9", "the sequences are too few"),
    ] {
        let (plain, verbose) = (format!("{command} in.fa"), format!("{command} in.fa -v"));
        let notes = dir.stderr(&verbose);
        let strategy = format!("strategy: scan all pairs, because {reason}");
        for expected in
            ["read 1 file in ", &strategy, "scored: 6 comparisons, for 6 pairs", ", scoring 0."]
        {
            assert!(notes.contains(expected), "lcs {verbose}: {notes}");
        }
        assert_eq!(dir.stderr(&plain).lines().count(), 1, "lcs {plain}");
        assert_eq!(dir.bytes(&verbose), dir.bytes(&plain));
    }
}

#[test]
fn duplicates_are_not_counted_as_scored() {
    let dir = Dir::with(&["ACGTACGT", "TTGACCAT", "ACGTACGT", "TTGACCAT"]);
    assert!(dir.stderr("cluster in.fa --min 0.9 -v").contains("scored: 1 comparison, for 6 pairs"));
}
