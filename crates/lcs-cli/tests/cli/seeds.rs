//! A set that is large and diverse enough for the seeds gives what its dense matrix does.
//!
//! The tests in `src/differential` run the seeds on small and awkward sets.

use crate::support::*;

fn assert_seeds_ran(dir: &Dir, command: &str) {
    let notes = dir.stderr(&format!("{command} --verbose"));
    assert!(notes.contains("strategy: seed index"), "lcs {command}: {notes}");
}

#[test]
fn a_catalogue_gives_the_pairs_of_its_matrix_in_any_memory_and_in_shards() {
    let families = (0..150).flat_map(|seed| family(seed, 8, 150 + seed as usize));
    let dir = Dir::with(&families.collect::<Vec<_>>());
    let options = "in.fa --measure fit --strand both";
    let matrix = dir.matrix(&format!("{options} --precision 9"));
    let pairs = (0..1200).flat_map(|a| (a + 1..1200).map(move |b| (a, b)));
    let expected: Vec<_> = pairs.filter(|&(a, b)| matrix[a][b] >= 0.96).collect();

    // The scan's cost depends on the back end, so this takes the one that every CPU has.
    let command = format!("pairs {options} --min 0.96 --simd portable");
    let lines = dir.json_lines(&command);
    let found: Vec<_> = lines.iter().map(|line| (index(&line["a"]), index(&line["b"]))).collect();
    assert!(expected.len() > 500 && found == expected);
    assert_seeds_ran(&dir, &command);
    let in_little_memory = format!("{command} --max-memory 13M -t 1");
    assert!(dir.json_lines(&in_little_memory) == lines);
    assert_seeds_ran(&dir, &in_little_memory);
    for shard in 1..=3 {
        dir.ok(&format!("{command} --shard {shard}/3 -o {shard}.part"));
    }
    assert_seeds_ran(&dir, &format!("{command} --shard 1/3 -o 1.part"));
    assert!(dir.json_lines("merge 1.part 2.part 3.part") == lines);
}
