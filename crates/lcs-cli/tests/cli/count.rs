//! `--count` gives whole numbers of differences, under every measure and in every output.

use crate::support::*;

const SEQUENCES: [&str; 3] = ["GATTACA", "GATCACA", "TTGATTACATT"];

#[test]
fn it_counts_what_the_measure_counts() {
    let dir = Dir::with(&SEQUENCES);
    for measure in measures() {
        let expected = match measure {
            "edit" => [1, 4, 5],
            "identity" => [1, 0, 1],
            "fit" => [2, 0, 2],
            _ => [2, 4, 6],
        };
        let options = format!("in.fa --measure {measure} --count");
        let document = dir.json(&format!("matrix {options} --layout condensed"));
        assert_eq!(document["values"], serde_json::json!(expected), "{measure}");
        assert!(document["distance"] == true && document["count"] == true);
        let lines = dir.json_lines(&format!("pairs {options}"));
        assert!(lines.iter().map(|line| &line["value"]).eq(&expected), "{measure}");
    }
}

#[test]
fn every_matrix_format_has_whole_numbers() {
    let dir = Dir::with(&SEQUENCES);
    let command = "matrix in.fa --measure edit --count --layout";
    assert_eq!(dir.ok(&format!("{command} lower --format csv")), "s0\ns1,1\ns2,4,5\n");
    assert!(dir.ok(&format!("{command} square --format phylip")).ends_with(" 4 5 0\n"));
    let npy = dir.bytes(&format!("{command} condensed --format npy"));
    assert!(String::from_utf8_lossy(&npy).contains("'<u4'"));
    assert!(npy.ends_with(&[1u32, 4, 5].map(u32::to_le_bytes).concat()));
}

#[test]
fn trees_and_heatmaps_take_counts_from_sequences_and_from_a_saved_matrix() {
    let dir = Dir::with(&SEQUENCES);
    let tree = dir.ok("tree in.fa --measure edit --count --precision 2 --bare-names");
    assert_eq!(tree, "(s2:2.25,(s0:0.50,s1:0.50):1.75);\n");
    let heatmap = dir.ok("heatmap in.fa --measure edit --count --range 1,5");
    assert!(heatmap.contains("Number of edits (edit)") && heatmap.contains(">5</text>"));

    dir.ok("matrix in.fa --measure edit --count -o counts.json");
    for flag in ["", "--count"] {
        assert_eq!(
            dir.ok(&format!("tree --matrix counts.json --precision 2 --bare-names {flag}")),
            tree
        );
        assert_eq!(dir.ok(&format!("heatmap --matrix counts.json --range 1,5 {flag}")), heatmap);
    }
    dir.ok("matrix in.fa --measure edit -o ratios.json");
    dir.fails("tree --matrix ratios.json --count", 2, &["`lcs matrix --count`"]);
}
