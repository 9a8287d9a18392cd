//! `--max-memory` changes how a result is reached, or whether, but never the result.

use crate::support::*;
use std::io::Write;

#[test]
fn blocks_give_the_same_bytes() {
    // The square takes 8 MB, and the limit leaves it about a fifth of that.
    let dir = Dir::with(&family(50, 2000, 24));
    let matrices = [
        "--format npy",
        "--layout condensed --ambiguity mismatch",
        "--layout lower --format csv",
        "--format phylip --strand both",
        "--against in.fa --format npy",
    ];
    let commands = matrices.map(|args| format!("matrix {args}"));
    for command in commands
        .iter()
        .map(String::as_str)
        .chain(["pairs --min 0.8 --format tsv --include-self", "pairs --top 60 --format tsv"])
    {
        assert!(
            dir.bytes(&format!("{command} in.fa --max-memory 14M"))
                == dir.bytes(&format!("{command} in.fa")),
            "{command}"
        );
    }
}

#[test]
fn what_cannot_fit_is_refused_with_its_need() {
    let dir = Dir::with(&vec!["ACGT"; 4000]);
    dir.fails("matrix in.fa --max-memory 1K", 1, &["needs 8M", "--max-memory"]);
    dir.fails("matrix in.fa --max-memory 9M", 1, &["in.fa", "--max-memory"]);
    dir.fails("tree in.fa --max-memory 32M", 1, &["4,000 items needs 70.", "lcs cluster"]);
    dir.fails("heatmap in.fa --max-memory 32M", 1, &["4,000 items needs 100."]);

    dir.fasta("some.fa", &vec!["ACGT"; 600]);
    dir.ok("matrix some.fa -o m.json");
    dir.fails("tree --matrix m.json --max-memory 10M", 1, &["m.json", "--max-memory"]);
}

#[test]
fn a_small_archive_cannot_fill_the_memory() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    member.write_all(&[b">", &[b'\n'][..], &vec![b'A'; 1 << 20], b"\n"].concat()).unwrap();
    let dir = Dir::new();
    dir.write("bomb.gz", member.finish().unwrap().repeat(500));
    dir.fails("matrix bomb.gz --max-memory 32M", 1, &["bomb.gz", "more than 32M"]);
}

#[test]
fn links_that_do_not_fit_name_the_way_out() {
    let mut rng = fastrand::Rng::with_seed(51);
    let dir = Dir::with(&[random(&mut rng, 3000), random(&mut rng, 3000)]);
    for algorithm in ["veb", "red-black", "vector"] {
        dir.fails(
            &format!("align in.fa --max-memory 10M --algorithm {algorithm}"),
            1,
            &["links", "--algorithm bit-parallel"],
        );
    }
    assert_eq!(dir.json_lines("align in.fa --max-memory 10M --algorithm bit-parallel").len(), 1);
}

#[test]
fn an_alignment_of_kmers_depends_on_neither_threads_nor_memory() {
    let mut rng = fastrand::Rng::with_seed(52);
    let dir = Dir::with(&[(); 3].map(|()| random(&mut rng, 40_000)));
    let run = |options| dir.bytes(&format!("align in.fa --kmer 7 {options}"));
    let roomy = run("");
    assert!(roomy == run("-t 1 --max-memory 28M") && roomy == run("-t 2 --max-memory 48M"));
    // The same algorithm by name keeps every link.
    assert!(roomy == run("--algorithm veb"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_limits_of_a_job_are_heeded() {
    let dir = Dir::with(&vec!["ACGT"; 4000]);
    for limit in
        ["ulimit -m 40960;", "SLURM_MEM_PER_NODE=40", "SLURM_MEM_PER_CPU=20 SLURM_CPUS_ON_NODE=2"]
    {
        let stderr = dir.shell(&format!("{limit} lcs tree in.fa")).stderr;
        assert!(String::from_utf8(stderr).unwrap().contains("the limit is 30M"), "{limit}");
    }
    let script = "ulimit -v 1000000; lcs matrix in.fa -t 64 -o m.npy";
    assert!(succeeded(dir.shell(script), script).stderr.ends_with(b"on 4 threads\n"));
}

#[test]
#[cfg(unix)]
fn a_slurm_job_uses_only_its_own_cores() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    let threads = |variables: &str, flags: &str| {
        let unset = "unset SLURM_CPUS_PER_TASK SLURM_CPUS_ON_NODE";
        let script = format!("{unset}; {variables} lcs matrix in.fa {flags}");
        let summary = String::from_utf8(succeeded(dir.shell(&script), &script).stderr).unwrap();
        summary.split(' ').rev().nth(1).unwrap().parse::<usize>().unwrap()
    };
    assert_eq!(threads("SLURM_CPUS_ON_NODE=1", ""), 1);
    assert_eq!(threads("SLURM_CPUS_ON_NODE=64 SLURM_CPUS_PER_TASK=1", ""), 1);
    assert_eq!(threads("SLURM_CPUS_ON_NODE=1", "--threads 3"), 3);
    assert_eq!(threads("SLURM_CPUS_ON_NODE=4000", ""), threads("", ""));
}
