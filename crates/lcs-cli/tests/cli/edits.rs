//! The measures `edit` and `identity` in every command, against the plain dynamic programme.

use crate::align::replay;
use crate::fit::fragments;
use crate::support::*;
use serde_json::json;

const MEASURES: [&str; 2] = ["edit", "identity"];

/// The edits that `--max-edits` counts. An empty sequence is no fragment of everything.
fn counted(edits: usize, a: &str, b: &str) -> usize {
    if a.is_empty() || b.is_empty() { a.len() + b.len() } else { edits }
}

#[test]
fn the_values_are_those_of_the_definition() {
    for (a, b, edit, identity, similarity) in [
        ("ACGT", "TTACGTTT", 4, 0, 1.0),
        ("ACGGTA", "TTACCGTATT", 5, 1, 0.833333),
        ("ACGTACGT", "CGTACGTA", 2, 1, 0.875),
        ("AAAA", "CCCCCC", 6, 4, 0.0),
    ] {
        let dir = Dir::with(&[a, b]);
        assert_eq!(dir.json("pairs in.fa --measure edit")["edits"], edit);
        let line = json!({
            "a": "s0", "b": "s1", "a_length": a.len(), "b_length": b.len(),
            "edits": identity, "value": similarity,
        });
        assert_eq!(dir.json("pairs in.fa --measure identity"), line);
    }
}

#[test]
fn matrices_and_pairs_on_every_back_end_and_option() {
    const COUNT: usize = 100;
    let sequences = fragments(210, COUNT, 50);
    let dir = Dir::with(&sequences);
    dir.fasta("few.fa", &sequences[..9]);
    for (rules, measure) in Rules::on_residues().flat_map(|rules| MEASURES.map(|one| (rules, one)))
    {
        let row = |a: &String| sequences.iter().map(|b| rules.edits(measure, a, b)).collect();
        let expected: Vec<Vec<_>> = sequences.iter().map(row).collect();
        let within = |most: usize| {
            let all = (0..COUNT).flat_map(|a| (a + 1..COUNT).map(move |b| (a, b)));
            let edits =
                |a: usize, b: usize| counted(expected[a][b].0, &sequences[a], &sequences[b]);
            let kept = all.filter(|&(a, b)| edits(a, b) <= most);
            kept.map(|(a, b)| (a, b, expected[a][b])).collect::<Vec<_>>()
        };
        for simd in lcs_core::Simd::available() {
            let args = format!("--measure {measure} {} --simd {}", rules.args(), simd.name());
            for inputs in ["in.fa", "few.fa --against in.fa", "in.fa --against few.fa"] {
                let matrix = dir.matrix(&format!("{inputs} {args} --count"));
                for (a, row) in matrix.into_iter().enumerate() {
                    for (b, found) in row.into_iter().enumerate() {
                        let wanted = if inputs == "in.fa" && a == b { 0 } else { expected[a][b].0 };
                        assert_eq!(found, wanted as f64, "{inputs} {args}: {a}, {b}");
                    }
                }
            }
            let listed = dir.json_lines(&format!("pairs in.fa --max-edits 5 {args}"));
            let found = listed.iter().map(|line| {
                let edits = (line["edits"].as_u64().unwrap() as usize, line["strand"] == "-");
                (index(&line["a"]), index(&line["b"]), edits)
            });
            assert!(listed.len() > 20 && found.eq(within(5)), "{args}");
        }
    }
}

#[test]
fn cigars_cost_exactly_the_edits() {
    let mut sequences = fragments(211, 22, 70);
    sequences.extend(["ACACAC".repeat(9), "GTGT".into(), String::new()]);
    let dir = Dir::with(&sequences);
    for (rules, measure) in Rules::on_residues().flat_map(|rules| MEASURES.map(|one| (rules, one)))
    {
        let args = format!("align in.fa --against in.fa --measure {measure} {}", rules.args());
        let (lines, paf) = (dir.json_lines(&args), dir.ok(&format!("{args} --format paf")));
        assert_eq!([lines.len(), paf.lines().count()], [25 * 25; 2]);
        for (line, paf) in lines.iter().zip(paf.lines()) {
            let number = |key: &str| line[key].as_u64().map(|number| number as usize);
            let [a, b] = ["a", "b"].map(|key| sequences[index(&line[key])].as_str());
            let (edits, reverse) = rules.edits(measure, a, b);
            assert_eq!((number("edits"), line["strand"] == "-"), (Some(edits), reverse), "{line}");
            assert_eq!(number("a_start").is_some(), measure == "identity");
            let x = &a[number("a_start").unwrap_or(0)..number("a_end").unwrap_or(a.len())];
            let y = &b[number("b_start").unwrap_or(0)..number("b_end").unwrap_or(b.len())];
            assert!((x == a && a.len() <= b.len()) || (y == b && b.len() <= a.len()), "{line}");

            let on_strand = |one: &str| if reverse { reverse_complement(one) } else { one.into() };
            let cigar = line["cigar"].as_str().unwrap();
            let matched = replay(rules, cigar, x, &on_strand(y));
            assert!(line["subsequence"] == matched && number("matches") == Some(matched.len()));
            let counts = cigar.split(['=', 'X', 'I', 'D']).flat_map(str::parse::<usize>);
            assert_eq!(counts.sum::<usize>(), matched.len() + edits, "{line}");

            let fields: Vec<_> = paf.split('\t').collect();
            let columns = [matched.len(), matched.len() + edits].map(|count| count.to_string());
            assert!(fields[9..11] == columns && fields[12] == format!("NM:i:{edits}"), "{paf}");
            let cigar = fields[13].strip_prefix("cg:Z:").unwrap();
            assert_eq!(replay(rules, cigar, &on_strand(x), y).len(), matched.len());
        }
    }
}

#[test]
fn each_format_has_the_identity_that_its_readers_expect() {
    // The shorter has one mismatch, and lacks one base: 19 matches in 20 bases and in 21 columns.
    let dir = Dir::with(&["GATCCGTAACAGCTGCATGC", "TTTTTGATCCGTTACAGCATGCATGCAAAA"]);
    let options = "in.fa --measure identity --min 0.9 --format";
    let text = "# a: s0 (20)\n# b: s1 (30)\n# edits=2 matches=19 identity=0.900000\n\n\
                a  1 GATCCGTAACAGC-TGCATGC 20\n     |||||||.||||| |||||||\n\
                b  6 GATCCGTTACAGCATGCATGC 26\n\n";
    assert_eq!(dir.ok(&format!("align {options} text")), text);
    let paf = dir.ok(&format!("align {options} paf --cigar m"));
    assert!(paf.contains("\t5\t26\t19\t21\t255\tNM:i:2\tcg:Z:13M1D7M\t"), "{paf}");
    let uc = dir.ok(&format!("cluster {options} uc"));
    assert!(uc.contains("H\t0\t20\t90.5\t+\t0\t0\t5I13M1I7M4I\ts0\ts1\n"), "{uc}");
    assert!(dir.ok(&format!("cluster {options} clstr")).ends_with(">s0... at +/95.00%\n"));
    assert!(dir.ok(&format!("cluster {options} table")).ends_with("\t20\t0.900000\t+\t1\n"));

    // VSEARCH leaves the gaps at the ends out.
    let uc = dir.ok("cluster in.fa --measure edit --min 0.6 --format uc");
    assert!(uc.contains("H\t0\t20\t90.5\t"), "{uc}");
}

#[test]
fn max_edits_chooses_edit_and_joins_the_other_limits() {
    let dir = Dir::with(&["AAAACCCCGGGG", "AAAACCCCGGGT", "AAAACCCCGTTT", "CCCCGG"]);
    let listed = |args: &str| dir.ok(&format!("pairs in.fa --format tsv --count {args}"));
    assert_eq!(listed("--max-edits 2"), "s0\ts1\t1\ns1\ts2\t2\n");
    assert_eq!(listed("--max-edits 2 --min 0.9"), "s0\ts1\t1\n");
    assert_eq!(listed("--max-edits 0 --measure identity"), "s0\ts3\t0\ns1\ts3\t0\n");
    let clusters = dir.json("cluster in.fa --max-edits 2 --method single");
    assert!(clusters["measure"] == "edit" && clusters["max_edits"] == 2);
    assert_eq!(clusters["clusters"][0]["members"], json!(["s0", "s1", "s2"]));
    assert_eq!(dir.json("align in.fa --max-edits 1")["cigar"], "11=1X");
}

#[test]
fn shards_carry_them() {
    let dir = Dir::with(&fragments(212, 40, 50));
    for job in [
        "matrix in.fa --measure edit",
        "pairs in.fa --measure identity --top 2 --strand both",
        "pairs in.fa --max-edits 6",
    ] {
        (1..=3).for_each(|part| drop(dir.ok(&format!("{job} --shard {part}/3 -o {part}.part"))));
        for flag in ["", "--count"] {
            assert_eq!(
                dir.ok(&format!("merge 1.part 2.part 3.part {flag}")),
                dir.ok(&format!("{job} {flag}"))
            );
        }
    }
    dir.ok("pairs in.fa --max-edits 5 --shard 2/3 -o 2.part");
    dir.fails("merge 1.part 2.part 3.part", 1, &["--max-edits"]);
}

#[test]
fn options_that_do_not_go_together_name_the_remedy() {
    // This file does not exist, so each is refused before any input is read.
    let refused =
        |args: &str, words: &[&str]| Dir::new().fails(&format!("{args} none.fa"), 2, words);
    for command in ["pairs", "align", "cluster"] {
        for measure in measures().filter(|measure| !MEASURES.contains(measure)) {
            let args = format!("{command} --max-edits 1 --measure {measure}");
            refused(&args, &[measure, "use --measure edit or --measure identity"]);
        }
        for choice in ["--measure edit", "--measure identity"] {
            refused(&format!("{command} --max-indels 2 {choice}"), &["use --max-edits"]);
        }
        refused(&format!("{command} --max-indels 2 --max-edits 1"), &["not both"]);
    }
    refused("matrix --measure identity --kmer 5", &["--kmer", "leave it out"]);
    refused("pairs --max-edits 1 --algorithm veb", &["--algorithm", "leave it out"]);
    refused("matrix --max-edits 1", &["`lcs pairs`"]);
    refused("matrix --count --shard 1/2 -o 1.part", &["--count", "`lcs merge`"]);
}
