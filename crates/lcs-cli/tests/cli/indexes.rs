//! Sets that are large enough for each index give what their dense matrices do.
//!
//! The tests in `src/differential` force the indexes on small and awkward sets. These see that the
//! planner chooses them. The scan's cost depends on the back end, so they take the one that every
//! CPU has.

use crate::cluster::{clusters, greedy, single};
use crate::support::*;
use fastrand::Rng;

fn assert_ran(dir: &Dir, command: &str, strategy: &str) {
    let notes = dir.stderr(&format!("{command} --verbose"));
    assert!(notes.contains(strategy), "lcs {command}: {notes}");
}

fn listed(dir: &Dir, command: &str) -> Vec<(usize, usize)> {
    dir.json_lines(command).iter().map(|line| (index(&line["a"]), index(&line["b"]))).collect()
}

/// Checks every command that can use an index against the matrix of `texts` under these `options`.
/// `limit` keeps the similarities from `min` on.
fn check(texts: &[String], options: &str, limit: &str, min: f64, strategy: &str) {
    let (dir, count) = (Dir::with(texts), texts.len());
    let matrix = dir.matrix(&format!("in.fa {options} --precision 9"));
    let options = format!("{options} {limit} --simd portable");
    let passes = |&(a, b): &(usize, usize)| matrix[a][b] >= min;
    let pairs =
        |rows: usize| (0..rows).flat_map(|a| (0..count).map(move |b| (a, b))).filter(passes);

    let command = format!("pairs in.fa {options}");
    let expected: Vec<_> = pairs(count).filter(|(a, b)| a < b).collect();
    assert!(expected.len() > 300, "{command} has only {} pairs", expected.len());
    for command in [command.clone(), format!("{command} --max-memory 14M -t 1")] {
        assert!(listed(&dir, &command) == expected, "{command}");
        assert_ran(&dir, &command, strategy);
    }
    for shard in 1..=3 {
        dir.ok(&format!("{command} --shard {shard}/3 -o {shard}.part"));
    }
    assert_ran(&dir, &format!("{command} --shard 1/1 -o whole.part"), strategy);
    assert!(listed(&dir, "merge 1.part 2.part 3.part") == expected, "{command}, in shards");

    dir.fasta("half.fa", &texts[..count / 2]);
    let command = format!("pairs half.fa --against in.fa {options}");
    assert!(listed(&dir, &command) == pairs(count / 2).collect::<Vec<_>>(), "{command}");
    assert_ran(&dir, &command, strategy);

    let best = |a: usize| {
        let partners = (0..count).filter(|&b| b != a && passes(&(a, b)));
        Some((a, partners.min_by(|&x, &y| matrix[a][y].total_cmp(&matrix[a][x]))?))
    };
    let command = format!("pairs in.fa {options} --top 1");
    assert!(listed(&dir, &command) == (0..count).filter_map(best).collect::<Vec<_>>(), "{command}");
    assert_ran(&dir, &command, " index");

    let (order, similarity) = (Vec::from_iter(0..count), |a: usize, b: usize| matrix[a][b]);
    let args = format!("in.fa {options} --order input");
    assert!(clusters(&dir, &args) == greedy(texts, &order, similarity, min), "{args}");
    assert_ran(&dir, &format!("cluster {args}"), strategy);
    let args = format!("{args} --method single");
    assert!(clusters(&dir, &args) == single(&order, similarity, min), "{args}");
    assert_ran(&dir, &format!("cluster {args}"), strategy);
}

/// Small families, without the empty and the very short sequences that no index takes.
fn catalogue() -> Vec<String> {
    let families = (0..200).flat_map(|seed| family(seed, 6, 220 + seed as usize / 2));
    families.filter(|gene| gene.len() > 100).collect()
}

#[test]
fn seeds_serve_a_catalogue_under_fit() {
    check(&catalogue(), "--measure fit --strand both", "--min 0.945", 0.945, "seed index");
}

#[test]
fn pieces_serve_a_catalogue_under_identity() {
    check(&catalogue(), "--measure identity --strand both", "--min 0.96", 0.96, "piece index");
}

#[test]
fn deletions_serve_barcodes() {
    let rng = &mut Rng::with_seed(140);
    let mut barcodes: Vec<String> = (0..2400).map(|_| random(rng, 10)).collect();
    for copy in 0..600 {
        let mut barcode = barcodes[copy].clone();
        let at = rng.usize(..barcode.len());
        barcode.replace_range(at..=at, &random(rng, 1));
        barcodes.push(barcode);
    }
    check(&barcodes, "--measure edit", "--max-edits 1", 0.9, "deletion index");
}

/// The number of comparisons that `--verbose` reports.
fn comparisons(dir: &Dir, command: &str) -> usize {
    let notes = dir.stderr(&format!("{command} --verbose --simd portable"));
    let count = notes.split("scored: ").nth(1).unwrap().split(' ').next().unwrap();
    count.replace(',', "").parse().unwrap()
}

/// Copies of each of some genes, with a few bases drawn again in each.
fn alleles(rng: &mut Rng, genes: &[String], copies: usize) -> Vec<String> {
    let mut allele = |gene: &String| {
        let mut allele = gene.clone();
        for at in [(); 3].map(|()| rng.usize(..gene.len())) {
            allele.replace_range(at..=at, &random(rng, 1));
        }
        allele
    };
    genes.iter().cycle().take(genes.len() * copies).map(&mut allele).collect()
}

#[test]
fn a_large_family_takes_a_few_comparisons_for_each_member() {
    let rng = &mut Rng::with_seed(141);
    let genes: Vec<String> = (0..40).map(|more| random(rng, 600 + 3 * more)).collect();
    let dir = Dir::with(&alleles(rng, &genes, 100));
    dir.fasta("genes.fa", &genes);
    for command in [
        "cluster in.fa --measure identity --min 0.95 --strand both",
        "cluster in.fa --measure identity --min 0.95 --method single",
        "pairs in.fa --against genes.fa --measure identity --top 1",
    ] {
        let count = comparisons(&dir, command);
        assert!((3900..3 * 4000).contains(&count), "{command} took {count}");
    }
    assert_eq!(clusters(&dir, "in.fa --measure fit --min 0.95").len(), genes.len());
}

#[test]
fn a_run_of_n_keeps_no_genome_out_of_the_index() {
    let rng = &mut Rng::with_seed(142);
    let masked = |mut genome: String| {
        let at = genome.len() / 3;
        genome.replace_range(at..at + 100, &"N".repeat(100));
        genome
    };
    let genomes: Vec<String> = (0..150).map(|more| random(rng, 2000 + more)).collect();
    let copies = alleles(rng, &genomes, 1).into_iter().map(masked);
    let dir = Dir::with(&genomes.iter().cloned().chain(copies).collect::<Vec<_>>());
    for measure in ["fit", "identity"] {
        let command = format!("pairs in.fa --measure {measure} --ambiguity iupac --min 0.99");
        assert_eq!(listed(&dir, &command), (0..150).map(|a| (a, a + 150)).collect::<Vec<_>>());
        assert!(comparisons(&dir, &command) < 300, "{command}");
    }
}

#[test]
fn a_chain_of_overlapping_reads_is_clustered_as_defined() {
    let rng = &mut Rng::with_seed(143);
    let genome = random(rng, 3000);
    let reads: Vec<String> = (0..900).map(|step| genome[3 * step..][..100].into()).collect();
    let dir = Dir::with(&reads);
    let matrix = dir.matrix("in.fa --measure identity");
    let expected = greedy(&reads, &Vec::from_iter(0..900), |a, b| matrix[a][b], 0.7);
    assert!(clusters(&dir, "in.fa --measure identity --min 0.7 --order input") == expected);
}

#[test]
fn pivots_bound_the_best_partners_of_amplicons() {
    let rng = &mut Rng::with_seed(144);
    let primer = random(rng, 130);
    let species: Vec<String> = (0..30).map(|_| primer.clone() + &random(rng, 110)).collect();
    let mut amplicons = alleles(rng, &species[..10], 150);
    amplicons.extend_from_slice(&species[10..]);
    let dir = Dir::with(&amplicons);
    let matrix = dir.matrix("in.fa --precision 9");
    let best = |a: usize| {
        let mut partners: Vec<usize> = (0..amplicons.len()).filter(|&b| b != a).collect();
        partners.sort_by(|&x, &y| matrix[a][y].total_cmp(&matrix[a][x]));
        partners.into_iter().take(3).map(move |b| (a, b))
    };
    let command = "pairs in.fa --top 3";
    assert!(listed(&dir, command) == (0..amplicons.len()).flat_map(best).collect::<Vec<_>>());
    assert_ran(&dir, command, " pivots");
}
