//! Every CIGAR of `lcs align` is replayed against its two sequences.

use crate::support::*;

/// Returns the first letter of each matched symbol of `a`.
pub fn replay(rules: Rules, cigar: &str, a: &str, b: &str) -> String {
    let (mut a, mut b, mut matched) =
        (rules.symbols(a).into_iter(), rules.symbols(b).into_iter(), String::new());
    for run in cigar.split_inclusive(['=', 'X', 'I', 'D']) {
        let (count, step) = run.split_at(run.len() - 1);
        for _ in 0..count.parse().unwrap() {
            let (x, y) = (
                (step != "D").then(|| a.next().unwrap()),
                (step != "I").then(|| b.next().unwrap()),
            );
            if let Some((x, y)) = x.zip(y) {
                assert_eq!(rules.matches(x, y), step == "=");
                matched.extend((step == "=").then_some(char::from(x[0])));
            }
        }
    }
    assert_eq!((a.len(), b.len()), (0, 0));
    matched
}

/// Checks both the JSON and the PAF, given each pair's LCS length and strand.
fn check(
    dir: &Dir,
    sequences: &[String],
    rules: Rules,
    engine: &str,
    expected: impl Fn(usize, usize) -> (usize, bool),
) {
    let args = format!("align in.fa {} {engine}", rules.args());
    let (lines, paf) = (dir.json_lines(&args), dir.ok(&format!("{args} --format paf")));
    assert_eq!(
        [lines.len(), paf.lines().count()],
        [sequences.len() * (sequences.len() - 1) / 2; 2]
    );
    for (line, paf) in lines.iter().zip(paf.lines()) {
        let (lcs, reverse) = expected(index(&line["a"]), index(&line["b"]));
        let [a, b] = ["a", "b"].map(|key| sequences[index(&line[key])].as_str());
        let turned = |sequence: &str| {
            if reverse { reverse_complement(sequence) } else { sequence.to_owned() }
        };
        let subsequence = replay(rules, line["cigar"].as_str().unwrap(), a, &turned(b));
        assert!(
            line["lcs"] == lcs && subsequence.len() == lcs && line["subsequence"] == subsequence,
            "{args}"
        );
        assert_eq!(line["strand"] == "-", reverse);

        let fields: Vec<_> = paf.split('\t').collect();
        let on_residues = Rules { kmer: None, ..rules };
        let cigar = fields[13].strip_prefix("cg:Z:").unwrap();
        let matches = replay(on_residues, cigar, &turned(a), b).len();
        assert_eq!((fields[4] == "-", fields[9]), (reverse, &matches.to_string()[..]));
        assert!(matches == lcs || (rules.kmer.is_some() && matches > lcs));
    }
}

#[test]
fn every_engine_and_option() {
    let mut sequences = family(20, 12, 90);
    sequences.extend([reverse_complement(&sequences[1]), String::new()]);
    let dir = Dir::with(&sequences);
    for rules in Rules::ALL {
        let expected: Vec<Vec<_>> =
            sequences.iter().map(|a| sequences.iter().map(|b| rules.lcs(a, b)).collect()).collect();
        engines()
            .iter()
            .for_each(|engine| check(&dir, &sequences, rules, engine, |a, b| expected[a][b]));
    }
}

#[test]
fn a_long_pair_on_the_opposite_strand() {
    let mut rng = fastrand::Rng::with_seed(21);
    let a = random(&mut rng, 120_000);
    // What is left of `a` is a subsequence of it, so that is the LCS.
    let kept: String = a
        .chars()
        .enumerate()
        .filter(|&(at, _)| rng.u8(..30) > 0 && !(50_000..70_000).contains(&at))
        .map(|(_, base)| base)
        .collect();
    let sequences = [a, reverse_complement(&kept)];
    let dir = Dir::with(&sequences);
    check(&dir, &sequences, Rules { both_strands: true, ..Rules::PLAIN }, "", |_, _| {
        (kept.len(), true)
    });
    assert!(
        dir.ok("align in.fa --strand both -t 1")
            == dir.ok("align in.fa --strand both -t 6 --simd portable")
    );
}

#[test]
fn the_pairs_are_those_of_lcs_pairs() {
    let dir = Dir::with(&family(22, 30, 60));
    for selection in [
        "",
        "--min 0.9 --include-self --ambiguity mismatch",
        "--top 2 --distance",
        "--against in.fa --top 1",
    ] {
        let mut aligned = dir.json_lines(&format!("align in.fa {selection}"));
        aligned.iter_mut().for_each(|line| {
            line.as_object_mut().unwrap().retain(|key, _| key != "cigar" && key != "subsequence")
        });
        assert_eq!(aligned, dir.json_lines(&format!("pairs in.fa {selection}")));
    }
}

#[test]
fn text_fasta_and_paf() {
    let dir = Dir::with(&["GATTACA", "ATTGAC"]);
    let text = "# a: s0 (7)\n# b: s1 (6)\n# lcs=5 dice=0.769231\n\na 1 GATT-ACA 7\n     ||| ||\nb 1 -ATTGAC- 6\n\n";
    assert_eq!(dir.ok("align in.fa --format text"), text);
    assert_eq!(dir.ok("align in.fa --format fasta"), ">s0|s1 lcs=5 dice=0.769231\nATTAC\n");
    assert_eq!(
        dir.ok("align in.fa --format paf"),
        "s0\t7\t0\t7\t+\ts1\t6\t0\t6\t5\t8\t255\tNM:i:3\tcg:Z:1I3=1D2=1I\ttp:A:P\n"
    );
    let wrapped =
        Dir::with(&["A".repeat(70), "T".repeat(70)]).ok("align in.fa --format text --strand both");
    assert!(
        wrapped.contains("strand=-")
            && wrapped.ends_with("a 61 AAAAAAAAAA 70\n     ||||||||||\nb 10 AAAAAAAAAA 1\n\n"),
        "{wrapped}"
    );
}
