//! A set that is large and diverse enough for the seeds gives what its dense matrix does.
//!
//! No output tells whether they were used. The tests in `src/engine/seeds` force them on and off.

use crate::support::*;

#[test]
fn a_catalogue_gives_the_pairs_of_its_matrix_in_any_memory_and_in_shards() {
    let families = (0..150).flat_map(|seed| family(seed, 8, 150 + seed as usize));
    let dir = Dir::with(&families.collect::<Vec<_>>());
    let options = "in.fa --measure fit --strand both";
    let matrix = dir.matrix(&format!("{options} --precision 9"));
    let pairs = (0..1200).flat_map(|a| (a + 1..1200).map(move |b| (a, b)));
    let expected: Vec<_> = pairs.filter(|&(a, b)| matrix[a][b] >= 0.96).collect();

    let command = format!("pairs {options} --min 0.96");
    let lines = dir.json_lines(&command);
    let found: Vec<_> = lines.iter().map(|line| (index(&line["a"]), index(&line["b"]))).collect();
    assert!(expected.len() > 500 && found == expected);
    assert!(dir.json_lines(&format!("{command} --max-memory 13M -t 1")) == lines);
    for shard in 1..=3 {
        dir.ok(&format!("{command} --shard {shard}/3 -o {shard}.part"));
    }
    assert!(dir.json_lines("merge 1.part 2.part 3.part") == lines);
}
