//! Ids on their way into formats that cannot hold them all, and positions that must be in residues.

use crate::support::*;

#[test]
fn headers_and_paths_can_be_the_ids() {
    let dir = Dir::new();
    dir.write("in.fa", ">E. coli\nACGT\n>E._coli\nACGA\n>x;size=1 (y)\nAGGA\n");
    assert!(dir.ok("pairs in.fa --ids header --format tsv").starts_with("E. coli\tE._coli\t"));
    assert!(dir.ok("align in.fa --ids header --format fasta").starts_with(">E._coli_1|E._coli "));
    assert!(dir.ok("matrix in.fa --ids header --format phylip").contains("\nE._coli_1 "));
    let warning = dir.stderr("matrix in.fa --format phylip");
    assert!(warning.contains("phylip-strict") && warning.contains("--linkage nj"));
    let tree = dir.ok("tree in.fa --ids header --bare-names --precision 0");
    assert_eq!(tree, "(x_size_1__y_:0,(E._coli_1:0,E._coli:0):0);\n");

    for name in ["a", "b"] {
        std::fs::create_dir(dir.path(name)).unwrap();
        dir.fasta(&format!("{name}/contigs.fa"), &["ACGT"]);
    }
    let command = "pairs --per-file a/contigs.fa ./b/contigs.fa --format tsv";
    assert!(
        dir.stderr(command)
            .contains("a/contigs.fa and ./b/contigs.fa have one name, so use --ids path")
    );
    assert_eq!(
        dir.ok(&format!("{command} --ids path")),
        "a/contigs.fa\t./b/contigs.fa\t1.000000\n"
    );
    dir.fails("pairs in.fa --ids path", 2, &["--per-file"]);
    dir.fails("pairs in.fa --ids header --per-file", 2, &["--ids path"]);
}

#[test]
fn paf_and_uc_count_residues_even_under_kmers() {
    let sequences = family(151, 12, 90);
    let dir = Dir::with(&sequences);
    let paf = dir.ok("align in.fa --kmer 7 --strand both --format paf");
    assert_eq!(paf.lines().count(), 66);
    for line in paf.lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        let [a, b] = [0, 5].map(|at| &sequences[fields[at][1..].parse::<usize>().unwrap()]);
        let lengths = [a.len(), a.len(), b.len(), b.len()].map(|length| length.to_string());
        assert!([1, 3, 6, 8].map(|at| fields[at]) == lengths && fields[14] == "tp:A:P", "{line}");
        let a = if fields[4] == "-" { reverse_complement(a) } else { a.clone() };
        let matched = crate::align::replay(Rules::PLAIN, &fields[13][5..], &a, b);
        assert_eq!(matched.len().to_string(), fields[9]);
    }
    let with_m = dir.ok("align in.fa --kmer 7 --strand both --format paf --cigar m");
    assert_eq!(with_m, paf.replace('=', "M"));
    dir.fails("align in.fa --cigar m", 2, &["--format paf"]);

    let dir = Dir::with(&["GATTACAGGCCTTAACCGTA", "GATTACAGGCTTAACCGTA"]);
    let uc = dir.ok("cluster in.fa --kmer 5 --min 0.5 --format uc");
    assert!(
        uc.starts_with("S\t0\t20\t") && uc.contains("H\t0\t19\t") && uc.contains("\t10M1I9M\t"),
        "{uc}"
    );
}
