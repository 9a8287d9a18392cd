//! A value that will mislead comes with one warning, which names the remedy.

use crate::support::*;
use fastrand::Rng;

/// Checks that a run has one warning for each of `remedies`, and no other.
fn warns(dir: &Dir, args: &str, remedies: &[&str]) {
    let stderr = dir.stderr(&format!("{args} --quiet"));
    assert_eq!(stderr.lines().count(), remedies.len(), "{args}: {stderr}");
    assert!(
        stderr.lines().zip(remedies).all(|(line, remedy)| line.contains(remedy)),
        "{args}: {stderr}"
    );
}

fn mutated(rng: &mut Rng, sequence: &str) -> String {
    let base = |base| if rng.u8(..50) == 0 { char::from(b"ACGT"[rng.usize(..4)]) } else { base };
    sequence.chars().map(base).collect()
}

#[test]
fn unlike_lengths_name_identity() {
    let mut rng = Rng::with_seed(120);
    let genes: Vec<_> = (0..30).map(|_| random(&mut rng, 900)).collect();
    let slices: Vec<_> = genes.iter().map(|gene| &gene[300..500]).collect();
    let dir = Dir::with(&genes);
    dir.fasta("slices.fa", &slices);
    dir.fasta("one.fa", &genes[..1]);
    for (args, remedies) in [
        ("pairs slices.fa --against in.fa --top 1", &["--measure identity"][..]),
        ("matrix in.fa --against slices.fa --measure length", &["--measure identity"]),
        ("matrix in.fa --against slices.fa --kmer 12", &["--measure shorter"]),
        ("matrix in.fa --against slices.fa --kmer 12 --measure shorter", &[]),
        ("pairs slices.fa --against in.fa --top 1 --measure fit", &[]),
        (
            "cluster slices.fa one.fa --min 1 --measure shorter",
            &["repeated id", "--measure identity"],
        ),
        ("cluster slices.fa one.fa --min 1 --measure shorter --min-ratio 0.5", &["repeated id"]),
        ("cluster slices.fa one.fa --min 1", &["repeated id"]),
        ("tree in.fa --measure shorter", &[]),
    ] {
        warns(&dir, args, remedies);
    }
}

#[test]
fn opposite_strands_and_another_order_are_told_apart() {
    let mut rng = Rng::with_seed(121);
    for length in [600, 3000, 100_000] {
        let genome = random(&mut rng, length);
        let strain = mutated(&mut rng, &genome);
        let (head, tail) = strain.split_at(length * 2 / 5);
        let mut contigs: Vec<String> = (0..10)
            .map(|part| strain[part * length / 10..][..length / 10].to_owned())
            .rev()
            .collect();
        contigs.iter_mut().step_by(2).for_each(|contig| *contig = reverse_complement(contig));
        let (strands, order) = ("--strand both", "Mash or skani");
        for (other, forward, both) in [
            (strain.clone(), &[][..], &[][..]),
            (random(&mut rng, length), &[], &[]),
            (reverse_complement(&strain), &[strands], &[]),
            (format!("{tail}{head}"), &[order], &[order]),
            (format!("{head}{}", reverse_complement(tail)), &[order], &[order]),
            (reverse_complement(&format!("{tail}{head}")), &[strands, order], &[order]),
            (contigs.concat(), &[order], &[order]),
        ] {
            let dir = Dir::with(&[&genome, &other]);
            warns(&dir, "pairs in.fa --kmer 21", forward);
            warns(&dir, "pairs in.fa --kmer 21 --strand both", both);
        }
    }
}

#[test]
fn reads_of_both_strands_are_noticed_in_a_large_set_and_against_a_reference() {
    let mut rng = Rng::with_seed(122);
    let reference = random(&mut rng, 20_000);
    let mut reads = |starts: std::ops::Range<usize>| -> Vec<String> {
        let mut read = |_| {
            let start = rng.usize(starts.clone());
            let read = mutated(&mut rng, &reference[start..start + 150]);
            if rng.bool() { reverse_complement(&read) } else { read }
        };
        (0..1000).map(&mut read).collect()
    };
    let dir = Dir::with(&reads(0..1));
    dir.fasta("reads.fa", &reads(0..19_000)[..40]);
    dir.fasta("reference.fa", &[&reference]);
    warns(&dir, "cluster in.fa --min 0.97", &["--strand both"]);
    warns(&dir, "pairs reads.fa --against reference.fa --measure fit", &["--strand both"]);
}

#[test]
fn ordinary_sets_and_repeats_raise_nothing() {
    let mut rng = Rng::with_seed(123);
    let unit = random(&mut rng, 90);
    let mut array = |copies| mutated(&mut rng, &unit.repeat(copies));
    let dir = Dir::with(&[array(9), array(10), "A".repeat(800), "T".repeat(800), "AT".repeat(400)]);
    warns(&dir, "matrix in.fa", &[]);
    for set in ["16s.fa", "amplicons.fa", "proteins.fa"] {
        std::fs::copy(repository().join("data").join(set), dir.path(set)).unwrap();
        for options in
            ["", "--measure fit", "--measure identity", &format!("--against {set} --top 1")]
        {
            warns(&dir, &format!("pairs {set} --min 0.97 {options}"), &[]);
        }
    }
    warns(&dir, "matrix 16s.fa --measure shorter", &[]);
    warns(&dir, "matrix amplicons.fa --measure shorter", &[]);
}

#[test]
fn fragments_of_a_conserved_gene_on_both_strands_are_noticed() {
    let text = std::fs::read_to_string(repository().join("data/16s.fa")).unwrap().to_uppercase();
    let genes = text.split('>').skip(1).map(|record| record.lines().skip(1).collect::<String>());
    let genes: Vec<_> = genes.filter(|gene| gene.chars().all(|one| "ACGT".contains(one))).collect();
    let read = |(place, gene): (usize, &String)| match place % 2 {
        0 => gene[520..770].to_owned(),
        _ => reverse_complement(&gene[520..770]),
    };
    let dir = Dir::with(&genes);
    dir.fasta("reads.fa", &genes.iter().enumerate().map(read).collect::<Vec<_>>());
    warns(&dir, "pairs reads.fa --against in.fa --measure fit --top 1", &["--strand both"]);
}

#[test]
fn a_slight_rotation_of_a_long_sequence_is_noticed() {
    let genome = random(&mut Rng::with_seed(124), 50_000);
    let (head, tail) = genome.split_at(5000);
    let dir = Dir::with(&[&genome, &format!("{tail}{head}")]);
    warns(&dir, "pairs in.fa --kmer 21", &["Mash or skani"]);
}

#[test]
fn a_sparse_algorithm_that_would_take_hours_says_so_first() {
    use std::io::{BufRead, BufReader};
    let mut rng = Rng::with_seed(125);
    let dir = Dir::with(&[random(&mut rng, 2_000_000), random(&mut rng, 2_000_000)]);
    let mut command = dir.command("pairs in.fa --algorithm veb");
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.unwrap().unwrap().contains("5 hours or more to compare all pairs"));
    warns(&dir, "pairs in.fa --algorithm veb --kmer 21", &[]);
}

#[test]
fn a_threshold_that_unrelated_sequences_reach_is_noticed_under_every_measure() {
    let mut rng = Rng::with_seed(126);
    let dir = Dir::with(&(0..30).map(|more| random(&mut rng, 700 + more)).collect::<Vec<_>>());
    for measure in measures() {
        let values = dir.json(&format!("matrix in.fa --measure {measure} --layout condensed"));
        let values: Vec<f64> = serde_json::from_value(values["values"].clone()).unwrap();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let with_min = |min: f64| format!("cluster in.fa --measure {measure} --min {min:.3}");
        warns(&dir, &with_min(mean), &["raise --min above"]);
        warns(&dir, &with_min(1.15 * mean), &[]);

        let warning = dir.stderr(&with_min(mean));
        let (_, told) = warning.split_once("score about ").unwrap();
        let told: f64 = told.split(' ').next().unwrap().parse().unwrap();
        assert!((told / mean - 1.0).abs() < 0.03, "{mean}: {warning}");
    }
    warns(&dir, "pairs in.fa --kmer 2 --min 0.3", &["or raise --kmer"]);
    warns(&dir, "pairs in.fa --kmer 8 --min 0.3", &[]);
    warns(&dir, "pairs in.fa --min 0", &[]);
}

#[test]
fn chance_is_judged_by_the_inputs_own_lengths_and_composition() {
    let mut rng = Rng::with_seed(127);
    let mut set = |count, length| (0..count).map(|_| random(&mut rng, length)).collect::<Vec<_>>();
    let dir = Dir::with(&set(30, 600));
    let rich_in_a_and_t: Vec<_> =
        set(30, 600).iter().map(|one| one.replace('C', "A").replace('G', "T")).collect();
    dir.fasta("at.fa", &rich_in_a_and_t);
    dir.fasta("6.fa", &set(200, 6));
    dir.fasta("16.fa", &set(200, 16));
    warns(&dir, "pairs in.fa --min 0.75", &[]);
    warns(&dir, "pairs at.fa --min 0.75", &["--measure identity"]);
    warns(&dir, "pairs 16.fa --max-edits 2", &[]);
    warns(&dir, "pairs 6.fa --max-edits 2", &["lower --max-edits"]);
    warns(&dir, "pairs 6.fa --max-indels 4", &["lower --max-indels"]);
}

#[test]
fn chance_is_judged_by_the_size_of_the_set_and_the_rule_for_n() {
    let mut rng = Rng::with_seed(125);
    let reads: Vec<_> = (0..1500).map(|_| random(&mut rng, 150)).collect();
    let dir = Dir::with(&reads);
    dir.fasta("few.fa", &reads[..20]);
    dir.fasta("n.fa", &reads[..40].iter().map(|one| one.replace('A', "N")).collect::<Vec<_>>());
    warns(&dir, "cluster in.fa --min 0.685", &["a few random pairs"]);
    warns(&dir, "cluster few.fa --min 0.685", &[]);
    warns(&dir, "cluster in.fa --min 0.75", &[]);
    let with_n = "pairs n.fa --alphabet dna --measure identity --min 0.7 --ambiguity";
    warns(&dir, &format!("{with_n} iupac"), &["unrelated sequences"]);
    warns(&dir, &format!("{with_n} mismatch"), &[]);
}

#[test]
fn a_run_of_n_that_matches_everything_is_named() {
    let mut rng = Rng::with_seed(128);
    let with_run =
        |rng: &mut Rng, run| [random(rng, 200), "N".repeat(run), random(rng, 200)].concat();
    let dir = Dir::with(&[random(&mut rng, 600), with_run(&mut rng, 240)]);
    dir.fasta("short-run.fa", &[with_run(&mut rng, 40)]);
    dir.fasta("query.fa", &[random(&mut rng, 220)]);
    for measure in ["fit", "identity"] {
        let search =
            format!("pairs query.fa --measure {measure} --ambiguity iupac --top 1 --against");
        warns(
            &dir,
            &format!("{search} in.fa"),
            &["'s1' has a run of 240 N (positions 201 to 440)"],
        );
        warns(&dir, &format!("{search} short-run.fa"), &[]);
    }
}

#[test]
fn runs_of_n_that_count_as_differences_are_named() {
    let genome = random(&mut Rng::with_seed(129), 3000);
    let masked = [&genome[..1000], &"N".repeat(200), &genome[1200..]].concat();
    let scattered: String =
        genome.char_indices().map(|(at, base)| if at % 50 == 0 { 'N' } else { base }).collect();
    let dir = Dir::with(&[&genome, &masked]);
    dir.fasta("scattered.fa", &[&genome, &scattered]);
    for rule in ["literal", "mismatch"] {
        let named = "runs of N count as differences (such as positions 1,001 to 1,200 of 's1')";
        warns(
            &dir,
            &format!("matrix in.fa --measure length --distance --ambiguity {rule}"),
            &[named],
        );
    }
    warns(&dir, "matrix scattered.fa", &[]);
    dir.fasta("query.fa", &[&masked]);
    dir.fasta("clean.fa", &[&genome; 30]);
    warns(&dir, "pairs query.fa --against clean.fa --top 1", &["runs of N count"]);
    let remedy = "in.fa --measure identity --ambiguity iupac --count";
    warns(&dir, &format!("matrix {remedy}"), &[]);
    assert_eq!(dir.matrix(remedy), [[0.0; 2]; 2]);
}
