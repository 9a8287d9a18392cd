//! The input options. How a single stream is read is tested in lcs-seq.

use crate::support::*;
use serde_json::{Value, json};

fn ids(items: &Value) -> Vec<&str> {
    items.as_array().unwrap().iter().map(|item| item["id"].as_str().unwrap()).collect()
}

#[test]
#[cfg(unix)]
fn stdin_and_process_substitution() {
    let dir = Dir::with(&family(1, 5, 30));
    for script in [
        "lcs matrix < in.fa",
        "gzip < in.fa | lcs matrix -",
        "lcs matrix <(head -4 in.fa) <(tail -6 in.fa)",
        "echo in.fa | lcs matrix --file-list -",
    ] {
        assert_eq!(succeeded(dir.shell(script), script).stdout, dir.bytes("matrix in.fa"));
    }
    dir.fails("matrix - --against -", 2, &["only once"]);
}

#[test]
#[cfg(unix)]
fn ten_thousand_listed_files_are_never_all_open() {
    let dir = Dir::new();
    (0..10_000).for_each(|index| dir.write(&format!("g{index}.fa"), ">contig\nACGT\n"));
    dir.write("list", (0..10_000).map(|index| format!("g{index}.fa\r\n")).collect::<String>());
    dir.write("query.fa", ">q\nACGA\n");
    let output = succeeded(
        dir.shell("ulimit -n 40; lcs matrix --file-list list --against query.fa"),
        "a long list",
    );
    let document: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (ids(&document["rows"])[9999], &document["values"][9999]),
        ("contig_10000", &json!([0.75]))
    );
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(
        stderr.starts_with("warning: 9999 repeated ids") && stderr.lines().count() == 2,
        "{stderr}"
    );
}

#[test]
fn per_file_joins_contigs() {
    let dir = Dir::new();
    dir.fasta("one.v2.fna", &["ACGT", "GG"]);
    dir.fasta("two.fa", &["AC", "GTGG"]);
    let document = dir.json("matrix --per-file one.v2.fna ./two.fa");
    assert_eq!(
        (ids(&document["rows"]), &document["values"]),
        (vec!["one.v2", "two"], &json!([[1.0, 1.0], [1.0, 1.0]]))
    );
    assert_eq!(dir.stderr("matrix -q --per-file one.v2.fna two.fa"), "");
}

#[test]
fn rows_and_columns_may_share_ids() {
    let dir = Dir::with(&["AAAA", "CCCC"]);
    dir.fasta("one.fa", &["CCCC", "AACC"]);
    dir.write("two.fa", ">t\nAAAA\n");
    let document = dir.json("matrix in.fa --against one.fa --against two.fa");
    assert_eq!(
        (ids(&document["rows"]), ids(&document["columns"])),
        (vec!["s0", "s1"], vec!["s0", "s1", "t"])
    );
    assert_eq!(document["values"], json!([[0.0, 0.5, 1.0], [1.0, 0.5, 0.0]]));
}

#[test]
fn the_alphabet_is_settled_once_for_all_inputs() {
    let dir = Dir::with(&["ACGU".repeat(9)]);
    dir.fasta("protein.fa", &["MKLE"]);
    for args in ["in.fa --against protein.fa", "protein.fa --against in.fa"] {
        assert_eq!(dir.json(&format!("matrix {args}"))["options"]["alphabet"], "protein");
        assert!(dir.stderr(&format!("matrix {args}")).contains("mixed"));
    }
    assert_eq!(dir.matrix("--seq U --seq T --alphabet protein")[0][1], 0.0);
    dir.fails("matrix protein.fa --alphabet dna", 1, &["protein.fa, line 2, record 's0'", "'L'"]);
    dir.fails("matrix protein.fa --strand both", 2, &["DNA"]);
    dir.fails("matrix protein.fa --kmer 13", 2, &["12"]);
    dir.fails("matrix in.fa --kmer 33", 2, &["32"]);
}

#[test]
fn kmers_warn_of_what_they_ignore() {
    let warnings = Dir::new().stderr("matrix --seq ACGT --seq AC --kmer 3 --ambiguity iupac");
    assert!(
        warnings.contains("match literally") && warnings.contains("1 sequence shorter than --kmer")
    );
}

#[test]
fn bad_input_gives_one_line_and_no_output() {
    let dir = Dir::with(&["ACGT"]);
    dir.write("empty.fa", "");
    dir.write("bad.fa", ">x\nAC\nA%\n");
    for command in ["matrix", "pairs", "align", "cluster --min 1", "tree", "heatmap"] {
        let fails =
            |args: &str, words: &[&str]| dir.fails(&format!("{command} {args} -o out"), 1, words);
        fails("in.fa missing.fa bad.fa", &["missing.fa"]);
        fails("empty.fa empty.fa", &["empty.fa", "empty"]);
        fails("bad.fa", &["bad.fa, line 3, record 'x'", "'%'"]);
        fails(".", &["directory"]);
        fails("", &["stdin", "empty"]);
        fails("--seq AC%", &["--seq", "'%'"]);
        fails("--file-list in.fa", &["not a list of paths"]);
        fails("--file-list empty.fa", &["empty"]);
    }
    assert_eq!(dir.files(), ["bad.fa", "empty.fa", "in.fa"]);
}

#[test]
fn one_empty_file_among_others_is_only_a_warning() {
    let dir = Dir::with(&["ACGT", "AC?T"]);
    dir.write("empty.fa", "");
    assert_eq!(dir.ok("matrix empty.fa in.fa"), dir.ok("matrix in.fa"));
    let warnings = dir.stderr("matrix empty.fa in.fa");
    assert!(warnings.contains("1 file is empty (empty.fa)") && warnings.contains("'?'"));
    dir.fails("matrix in.fa --against empty.fa", 1, &["empty.fa", "empty"]);
}

#[test]
fn under_mismatch_a_kmer_with_an_ambiguous_letter_matches_nothing() {
    let mut rng = fastrand::Rng::with_seed(152);
    let mut scaffold = || [random(&mut rng, 300), "N".repeat(200), random(&mut rng, 300)].concat();
    let dir = Dir::with(&[scaffold(), scaffold()]);
    assert!(dir.stderr("pairs in.fa --kmer 21").contains("--ambiguity mismatch"));
    let command = "pairs in.fa --kmer 21 --ambiguity mismatch -q";
    assert!(dir.json(command)["lcs"] == 0 && dir.stderr(command).is_empty());
}

#[test]
fn lines_are_items_in_every_command() {
    let dir = Dir::new();
    dir.write("cdr3.txt", "CASSIVEF\r\n\r\nCASSIVDF\r\n");
    dir.write("cdr3.fa", ">1\nCASSIVEF\n>3\nCASSIVDF\n");
    let cluster = "cluster --min 0.8 --sizes -o out.json --centroids -";
    for command in ["matrix", "pairs", "align", cluster, "tree", "heatmap"] {
        let expected = dir.ok(&format!("{command} cdr3.fa"));
        assert_eq!(dir.ok(&format!("{command} cdr3.txt --lines")), expected, "{command}");
    }
    dir.write("umis.txt", "ACGTAC\nACGTAA\n");
    dir.fails("pairs cdr3.txt", 1, &["cdr3.txt", "--lines"]);
    dir.fails("pairs umis.txt", 1, &["umis.txt", "--lines"]);
}

#[test]
fn lines_of_several_files_are_named_after_their_files() {
    let dir = Dir::with(&["ACGT"]);
    std::fs::create_dir(dir.path("other")).unwrap();
    for name in ["gut.txt", "skin.txt", "other/skin.txt"] {
        dir.write(name, "ACGT\n");
    }
    let document = dir
        .json("matrix --lines gut.txt skin.txt other/skin.txt --against skin.txt --against in.fa");
    assert_eq!(ids(&document["rows"]), ["gut_1", "skin.txt_1", "other/skin.txt_1"]);
    assert_eq!(ids(&document["columns"]), ["skin_1", "s0"]);
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_is_not_blamed_on_the_limit_or_the_file() {
    // These hold one record, as `zstd --long=31` and `xz --lzma2=dict=1536MiB` write it.
    let dir = Dir::new();
    dir.write("in.zst", b"\x28\xb5\x2f\xfd\x00\xa8\x31\x00\x00\x3e\x61\x0a\x41\x43\x0a");
    dir.write(
        "in.xz",
        b"\xfd\x37\x7a\x58\x5a\x00\x00\x00\xff\x12\xd9\x41\x02\x00\x21\x01\x25\x00\x00\x00\x3b\
          \x78\x7b\x41\x01\x00\x05\x3e\x61\x0a\x41\x43\x0a\x00\x00\x00\x00\x01\x16\x06\xc9\xa5\
          \x7d\xd5\x06\x72\x9e\x7a\x01\x00\x00\x00\x00\x00\x59\x5a",
    );
    for (file, window) in
        [("in.zst", "zstd window of 2048 MiB"), ("in.xz", "xz dictionary of 1536 MiB")]
    {
        assert_eq!(dir.matrix(&format!("{file} --max-memory 20M")), [[1.0]]);
        let output = dir.shell(&format!("ulimit -v 1000000; lcs matrix {file} --max-memory 100G"));
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{said}");
        assert!(said.contains("the system refuses") && said.contains(window), "{said}");
        assert!(!said.contains("--max-memory"), "{said}");
    }
}
