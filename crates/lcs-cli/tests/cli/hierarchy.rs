//! `lcs tree` and `lcs heatmap`, from sequences and from saved matrices.

use crate::support::*;

fn four() -> Dir {
    Dir::with(&["AAAAAAAAAA", "CCCCCCGGGG", "AAAAAAAACC", "CCCCCCCCCC"])
}

#[test]
fn each_linkage_has_its_heights() {
    for (linkage, first, second) in
        [("average", "0.35", "0.25"), ("single", "0.30", "0.20"), ("complete", "0.40", "0.30")]
    {
        let expected = format!("((s0:0.10,s2:0.10):{first},(s1:0.20,s3:0.20):{second});\n");
        assert_eq!(four().ok(&format!("tree in.fa --precision 2 --linkage {linkage}")), expected);
    }
    assert_eq!(Dir::with(&["A"]).ok("tree in.fa"), "s0;\n");
}

#[test]
fn awkward_ids_are_escaped() {
    let dir = Dir::new();
    dir.write("in.fa", ">it's(1):a_b\nAC\n>x<&\x01\nAC\n");
    assert_eq!(dir.ok("tree in.fa --precision 1"), "('it''s(1):a_b':0.0,'x<&\x01':0.0);\n");
    assert!(dir.ok("heatmap in.fa").contains(">x&lt;&amp;\u{fffd}</text>"));
}

#[test]
fn a_saved_matrix_gives_the_same_tree_in_every_form() {
    let dir = four();
    for measure in ["dice", "length"] {
        for form in ["", "--distance", "--layout lower", "--layout condensed --distance"] {
            dir.ok(&format!("matrix in.fa --measure {measure} {form} -o m.json.gz"));
            for command in ["tree", "heatmap"] {
                assert_eq!(
                    dir.ok(&format!("{command} --matrix m.json.gz")),
                    dir.ok(&format!("{command} in.fa --measure {measure}"))
                );
            }
        }
    }
}

#[test]
fn a_bad_saved_matrix_is_refused() {
    let dir = four();
    let good = dir.ok("matrix in.fa");
    let cases = [
        (good[..good.len() - 9].to_owned(), "not a whole JSON document"),
        (dir.text("in.fa"), "without --matrix"),
        (good.replace("matrix/1", "matrix/2"), "schema"),
        (good.replace("[1.0,0.0,", "[1.0,"), "shape"),
        (good.replace("0.8", "1.8"), "out of range"),
        (good.replacen("0.8", "0.7", 1), "--against"),
        (good.replace("0.8", "null"), "a number"),
        (good.replace("0.8", "[[0.8]]"), "a number"),
        (dir.ok("matrix in.fa --against in.fa --seq A"), "--against"),
    ];
    for (text, cause) in cases {
        dir.write("m.json", text);
        dir.fails("tree --matrix m.json", 1, &["m.json", cause]);
    }
    for option in ["in.fa", "--measure longer", "--kmer 3", "--strand both"] {
        dir.fails(&format!("tree --matrix m.json {option}"), 2, &["--matrix"]);
    }
}

#[test]
fn the_heatmap_is_in_tree_order_with_a_fitted_scale() {
    let svg = four().ok("heatmap in.fa --measure longer");
    let places = ["s0", "s2", "s1", "s3"].map(|id| svg.find(&format!(">{id}<")).unwrap());
    assert!(places.is_sorted() && svg.contains("LCS similarity (longer)"));
    // The most similar pair, at 0.8, has the top colour of viridis, and the least the bottom one.
    assert!(svg.contains(r##"x="1" y="0" width="1" height="1" fill="#fde725""##));
    assert!(svg.contains(r##"x="3" y="0" width="1" height="1" fill="#440154""##));
}

#[test]
fn pictures_of_every_size_are_whole() {
    for count in [1, 2, 50, 1100] {
        let dir = Dir::with(&family(40, count, 30));
        dir.ok("heatmap in.fa -o h.png");
        let mut reader =
            png::Decoder::new(std::io::Cursor::new(dir.read("h.png"))).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        assert!(
            pixels.as_chunks().0.contains(&[0xfd, 0xe7, 0x25])
                && pixels.as_chunks().0.contains(&[0x22; 3])
        );
        let svg = dir.ok("heatmap in.fa");
        assert!(
            svg.len() < 4 << 20 && svg.contains(">s0<") == (count <= 50) && !svg.contains("\"NaN")
        );
    }
}

#[test]
fn neighbour_joining_recovers_a_tree_from_its_paths() {
    // Each branch adds letters of its own, so the indel distance is the path's length.
    let dir = Dir::with(&["KKKA", "KKKCCCCC", "DD", "LLLLEEEE", "LLLLFFFFFF"]);
    let tree =
        |options| dir.ok(&format!("tree {options} --linkage nj --measure length --precision 0"));
    assert_eq!(tree("in.fa"), "((s0:1,s1:5):3,s2:2,(s3:4,s4:6):4);\n");
    assert_eq!([tree("--seq AA --seq CC"), tree("--seq A")], ["(seq1:2,seq2:2);\n", "seq1;\n"]);
    dir.fails("heatmap in.fa --linkage nj", 2, &["average"]);
}

#[test]
fn a_range_fixes_the_ends_of_the_legend() {
    let svg = |args: &str| Dir::new().ok(&format!("heatmap --seq ACGTACGT --seq ACGTACGA {args}"));
    assert!(svg("--range 0.2,0.6").contains(">0.3<"));
    assert!(!svg("").contains(">0.3<"));
    for range in ["1,0.5", "0.5", "nan,1", "-1,1", "70,100"] {
        Dir::new().fails(&format!("heatmap --seq A --range {range}"), 2, &["0.7,1"]);
    }
}
