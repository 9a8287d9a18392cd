//! What `lcs cluster` writes for the next tool: small clusters, members, ids and samples.

use crate::support::*;
use std::fs;

/// Three clusters, of 2, 1 and 1 records, and of 3, 7 and 1 reads.
const READS: &str =
    ">../a;size=2 first\nAAAAAAAAAC\n>/b;size=7\nCCCCCCCCC\n>rare\nGGGGGGGG\n>d\nAAAAAAAAA\n";

fn with_reads() -> Dir {
    let dir = Dir::new();
    dir.write("in.fa", READS);
    dir
}

#[test]
fn small_clusters_are_left_out_of_every_output() {
    let dir = with_reads();
    let args = "cluster in.fa --min 0.9 --min-size 2";
    assert_eq!(dir.ok(&format!("{args} --format tsv")).lines().count(), 2);
    for format in ["json", "tsv", "table", "uc", "clstr"] {
        let beside = format!("--otu-table t.tsv --centroids c.fa --members {format}");
        let main = dir.ok(&format!("{args} --measure identity --format {format} {beside}"));
        assert!(main.contains("/b") && !main.contains("rare"), "{main}");
        assert_eq!(dir.text("t.tsv"), "#OTU ID\tin\n../a\t3\n/b\t7\n");
        assert_eq!(dir.text("c.fa").matches('>').count(), 2);
        assert_eq!(dir.files_in(format), ["0.fa", "1.fa"]);
    }
    assert_eq!(dir.json("cluster in.fa --min 0.9 --min-size 9")["clusters"], serde_json::json!([]));
}

#[test]
fn members_are_named_by_number_with_the_centroid_first() {
    let dir = with_reads();
    fs::create_dir(dir.path("empty")).unwrap();
    for folder in ["new", "empty"] {
        dir.ok(&format!("cluster in.fa --min 0.9 --members {folder}"));
        assert_eq!(dir.files_in(folder), ["0.fa", "1.fa", "2.fa"]);
        let first = dir.text(&format!("{folder}/0.fa"));
        assert_eq!(first, ">../a;size=2 first\nAAAAAAAAAC\n>d\nAAAAAAAAA\n");
    }
    assert_eq!(dir.files(), ["empty", "in.fa", "new"]);
}

#[test]
fn members_overwrite_nothing_and_a_failure_leaves_no_output() {
    let dir = with_reads();
    fs::create_dir(dir.path("full")).unwrap();
    dir.write("full/0.fa", "mine");
    dir.write("bad.fa", ">x\nAC1GT\n");
    let args = "cluster --min 0.9 -o c.json --centroids c.fa";
    dir.fails(&format!("{args} in.fa --members full"), 1, &["0.fa", "new or an empty"]);
    dir.fails(&format!("{args} in.fa --members bad.fa"), 1, &["bad.fa"]);
    dir.fails(&format!("{args} in.fa --members m --otu-table m/t.tsv"), 2, &["within"]);
    dir.fails(&format!("{args} bad.fa --members m"), 1, &["bad.fa"]);
    dir.fails("cluster in.fa --min 0.9 --centroids -", 2, &["stdout", "-o FILE"]);
    #[cfg(target_os = "linux")]
    dir.fails_after_advice(
        &format!("{args} in.fa --members m --otu-table /dev/full"),
        &["/dev/full"],
    );
    assert_eq!(dir.files(), ["bad.fa", "full", "in.fa"]);
    assert_eq!(dir.text("full/0.fa"), "mine");
}

#[test]
fn stripped_ids_are_distinct_and_alike_in_every_output() {
    let dir = Dir::new();
    dir.write("in.fa", ">u;size=9\nAAAAAAAA\n>u;size=5;sample=x\nCCCCCCC\n>u;size=2\nGGGGGG\n");
    let args = "cluster in.fa --min 0.9 --otu-table t.tsv --centroids c.fa -o c.clstr";
    assert!(dir.stderr(args).contains("--strip-sizes"));
    assert!(!dir.stderr(&format!("{args} --strip-sizes --members m")).contains("--strip-sizes"));
    let (table, centroids, clstr) = (dir.text("t.tsv"), dir.text("c.fa"), dir.text("c.clstr"));
    let ids = ["u", "u;sample=x", "u_2"];
    assert!(table.lines().skip(1).map(|row| row.split('\t').next().unwrap()).eq(ids), "{table}");
    assert!(centroids.lines().filter_map(|line| line.strip_prefix('>')).eq(ids), "{centroids}");
    assert!(ids.iter().all(|id| clstr.contains(&format!(">{id}... *"))), "{clstr}");
    assert_eq!(dir.text("m/2.fa"), ">u_2\nGGGGGG\n");
}

#[test]
fn samples_come_from_annotations_and_then_from_files_or_prefixes() {
    let dir = Dir::new();
    let args = "cluster in.fa --min 0.9 --otu-table t.tsv";
    dir.write("in.fa", ">gut.1\nAAAA\n>gut.2\nAAAA\n>left_arm_7\nCCC\n>gut.2\nCCC\n");
    assert!(dir.stderr(args).contains("--samples prefix"));
    assert_eq!(dir.text("t.tsv"), "#OTU ID\tin\ngut.1\t2\nleft_arm_7\t2\n");
    assert!(!dir.stderr(&format!("{args} --samples prefix")).contains("--samples"));
    assert_eq!(dir.text("t.tsv"), "#OTU ID\tgut\tleft_arm\ngut.1\t2\t0\nleft_arm_7\t1\t1\n");

    dir.write("in.fa", ">sample=gut\nAAAA\n>sample=gut\nAAAA\n>r.1;barcodelabel=skin\nAAAA\n");
    dir.ok(&format!("{args} --samples prefix"));
    assert_eq!(dir.text("t.tsv"), "#OTU ID\tgut\tskin\nsample=gut\t2\t1\n");
}

#[test]
fn ids_that_end_in_their_size_get_a_warning() {
    let dir = Dir::new();
    let args = "cluster in.fa --min 0.9 --order size --sizes";
    dir.write("in.fa", ">rare_2\nAAAA\n>common_900\nAAAC\n");
    assert!(dir.stderr(args).contains("'rare_2' seem to end in their size"));
    dir.write("in.fa", ">read_1\nAAAA\n>read_2\nAAAC\n");
    assert!(!dir.stderr(args).contains("warning"));
}

#[test]
fn pooled_copies_are_written_as_they_were_given() {
    let dir = Dir::new();
    dir.write("in.fa", ">x first\nACGT\n>y second\nac-gt\n>x third\nACGT\n");
    dir.write("other.fa", ">far\nGGGGGGGG\n");
    dir.ok("cluster in.fa --min 0.9 --sizes --members m");
    dir.ok("cluster in.fa --min 0.9 --sizes --against other.fa --closed --unmatched u.fa");
    for file in ["m/0.fa", "u.fa"] {
        assert_eq!(dir.text(file), ">x first\nACGT\n>y second\nac-gt\n>x_2 third\nACGT\n");
    }
}

#[test]
fn a_new_otu_never_takes_the_name_of_one_that_is_left_out() {
    let dir = Dir::new();
    dir.write("old.fa", ">OTU_1;size=1\nAAAAAAAA\n");
    dir.write("new.fa", ">OTU_1;size=9\nCCCCCCCC\n");
    let table = dir.ok("cluster new.fa --against old.fa --min 0.9 --min-size 4 --otu-table -");
    assert_eq!(table, "#OTU ID\tnew\nOTU_1_1\t9\n");
}
