//! Abundances and samples: no read is lost or counted twice.

use crate::support::*;

const X: &str = "GATTACAGGCCTTAACCGTA";
const NEAR_X: &str = "GATTACAGGCCTTAACCGTT";
const Y: &str = "CCCCCGGGGGTTTTTAAAAC";

fn tabbed(lines: &[&str]) -> String {
    lines.iter().map(|line| line.replace(' ', "\t") + "\n").collect()
}

#[test]
fn every_format_carries_the_sums() {
    let dir = Dir::new();
    let back = reverse_complement(NEAR_X);
    dir.write(
        "in.fa",
        format!(">u;size=50; note\n{X}\n>b;size=30\n{back}\n>u;size=60\n{Y}\n>c\n{X}\n"),
    );
    let run = |more: &str| dir.ok(&format!("cluster in.fa --min 0.9 --strand both --sizes {more}"));
    let json = run("--centroids c.fa --otu-table t.tsv");
    assert!(json.contains(
        r#"{"centroid":"u;size=50;","size":81,"members":["u;size=50;","c","b;size=30"]}"#
    ));
    assert_eq!(dir.text("c.fa"), format!(">u;size=81 note\n{X}\n>u_1;size=60\n{Y}\n"));
    assert_eq!(dir.text("t.tsv"), "#OTU ID\tin\nu\t81\nu_1\t60\n");
    let table = [
        "cluster centroid member length similarity strand size",
        "0 u;size=50; u;size=50; 20 1.000000 + 50",
        "0 u;size=50; c 20 1.000000 + 1",
        "0 u;size=50; b;size=30 20 0.950000 - 30",
        "1 u;size=60 u;size=60 20 1.000000 + 60",
    ];
    assert_eq!(run("--format table"), tabbed(&table));
    let uc = run("--format uc");
    assert!(uc.contains(&tabbed(&["H 0 20 100.0 + 0 0 = c u;size=50;"])), "{uc}");
    assert!(
        uc.ends_with(&tabbed(&["C 0 81 * * * * * u;size=50; *", "C 1 60 * * * * * u;size=60 *"]))
    );
    run("-o c.clstr");
    let clstr = ">Cluster 0\n0\t20nt, >u;size=50;... *\n1\t20nt, >c... at +/100.00%\n\
                 2\t20nt, >b;size=30... at -/95.00%\n>Cluster 1\n0\t20nt, >u;size=60... *\n";
    assert_eq!(dir.text("c.clstr"), clstr);
    assert!(dir.stderr("cluster in.fa --min 0.9 --sizes").contains("1 id without"));
}

#[test]
fn a_folder_of_reads_becomes_a_table() {
    let dir = Dir::new();
    let fastq = |reads: &[(&str, usize)]| -> String {
        let all = reads.iter().flat_map(|&(read, count)| vec![read; count]).enumerate();
        all.map(|(at, read)| format!("@r{at}\n{read}\n+\n{}\n", "I".repeat(read.len()))).collect()
    };
    ["a", "b"].iter().for_each(|name| std::fs::create_dir(dir.path(name)).unwrap());
    dir.write("a/reads.fq", fastq(&[(NEAR_X, 2), (X, 5), (Y, 1)]));
    dir.write("b/reads.fq", fastq(&[(Y, 4), (X, 1)]));
    dir.write("blank.fq", "");
    dir.write("named.fa", format!(">p;sample=gut;size=3\n{Y}\n>q;sample=skin\n{X}\n"));
    let command = "cluster a/reads.fq b/reads.fq blank.fq named.fa --min 0.9 --order size";
    dir.ok(&format!("{command} --otu-table t.tsv --centroids c.fa"));
    let header = "#OTU ID\ta/reads.fq\tb/reads.fq\tblank\tgut\tskin\n";
    assert_eq!(dir.text("t.tsv"), header.to_owned() + &tabbed(&["r7 1 4 0 3 0", "r2 7 1 0 0 1"]));
    // Of X and its rare variant, the abundant one is the centroid, though it comes later.
    assert_eq!(dir.text("c.fa"), format!(">r7;size=8\n{Y}\n>r2;size=9\n{X}\n"));
    dir.fails("cluster named.fa --min 1 --otu-table - --format tsv", 2, &["stdout", "-o"]);
    for table in ["t.csv", "t.biom"] {
        dir.fails(&format!("cluster named.fa --min 1 --otu-table {table}"), 2, &["OTU table"]);
    }
    dir.fails("cluster named.fa ./named.fa --min 1 --sizes", 2, &["twice"]);
    dir.fails("cluster named.fa --per-file --min 1 --sizes", 2, &["--per-file"]);
}

#[test]
fn pooling_moves_no_record_to_another_cluster() {
    let dir = Dir::with(&family(150, 300, 30));
    for options in ["--min 0.9", "--min 0.95 --method single", "--min 0.9 --order input"] {
        let [plain, sized] = ["", "--sizes"].map(|more| {
            let text = dir.ok(&format!("cluster in.fa {options} {more} --format tsv"));
            text.lines().map(String::from).collect::<std::collections::BTreeSet<_>>()
        });
        assert!(plain.len() == 300 && plain == sized, "{options}");
    }
}

#[test]
fn a_size_after_a_space_needs_the_whole_header() {
    let dir = Dir::new();
    dir.write("in.fa", format!(">rare run:7;size=2\n{NEAR_X}\n>common run:9;size=900\n{X}\n"));
    for options in ["--order size", "--sizes"] {
        assert!(dir.stderr(&format!("cluster in.fa --min 0.9 {options}")).contains("--ids header"));
    }
    let command = "cluster in.fa --min 0.9 --order size --ids header --sizes --centroids c.fa";
    assert!(dir.ok(&format!("{command} --format clstr")).contains(">common_run:9;size=900... *"));
    assert_eq!(dir.text("c.fa"), format!(">common;size=902 run:9\n{X}\n"));
}
