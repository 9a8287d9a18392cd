//! The output formats of `lcs matrix`, byte by byte. `.ci/consumers.py` tries them on their readers.

use crate::support::*;
use serde_json::json;
use std::io::Read;

fn three() -> Dir {
    Dir::with(&["ACGT", "AGT", "TT"])
}

fn with_ids(ids: &[&str]) -> Dir {
    let dir = Dir::new();
    dir.write("in.fa", ids.iter().map(|id| format!(">{id}\nACGT\n")).collect::<String>());
    dir
}

#[test]
fn text_formats_in_their_layouts() {
    let cases = [
        (
            "--format tsv",
            "\ts0\ts1\ts2\ns0\t1.00\t0.86\t0.33\ns1\t0.86\t1.00\t0.40\ns2\t0.33\t0.40\t1.00\n",
        ),
        ("--format csv --measure length", ",s0,s1,s2\ns0,4,3,1\ns1,3,3,1\ns2,1,1,2\n"),
        ("--format csv --layout lower --distance", "s0\ns1,0.14\ns2,0.67,0.60\n"),
        (
            "--format phylip --measure length",
            "3\ns0         0 1 4\ns1         1 0 3\ns2         4 3 0\n",
        ),
        (
            "--format phylip-strict --layout lower",
            "    3\ns0        \ns1         0.14\ns2         0.67 0.60\n",
        ),
    ];
    for (args, expected) in cases {
        assert_eq!(three().ok(&format!("matrix in.fa --precision 2 {args}")), expected);
    }
}

#[test]
fn json_layouts() {
    let values = |dir: Dir, layout| {
        dir.json(&format!("matrix in.fa --measure length --layout {layout}"))["values"].take()
    };
    assert_eq!(
        (values(three(), "lower"), values(three(), "condensed")),
        (json!([[], [3], [1, 1]]), json!([3, 1, 1]))
    );
    assert_eq!(
        (values(Dir::with(&["A"]), "lower"), values(Dir::with(&["A"]), "condensed")),
        (json!([[]]), json!([]))
    );
}

#[test]
fn npy_has_its_ids_beside_it() {
    let dir = three();
    dir.ok("matrix in.fa --measure length --layout condensed -o x.1.npy");
    let bytes = dir.read("x.1.npy");
    assert!(bytes.starts_with(
        b"\x93NUMPY\x01\0\x76\0{'descr': '<u4', 'fortran_order': False, 'shape': (3,), }"
    ));
    assert_eq!(
        (&bytes[127..], dir.text("x.1.ids.txt")),
        (&b"\n\x03\0\0\0\x01\0\0\0\x01\0\0\0"[..], "s0\ns1\ns2\n".into())
    );
    dir.ok("matrix --seq AC --against in.fa -o y.npy");
    assert_eq!(dir.read("y.npy")[128..], [2.0f32 / 3.0, 0.4, 0.0].map(f32::to_le_bytes).concat());
    assert_eq!(
        (dir.text("y.ids.txt"), dir.text("y.columns.txt")),
        ("seq1\n".into(), "s0\ns1\ns2\n".into())
    );
}

#[test]
fn the_extension_chooses_the_format_and_gz_compresses() {
    let dir = Dir::with(&family(1, 600, 20));
    for (name, format) in
        [("m.CSV", "csv"), ("m.tsv", "tsv"), ("m.phy", "phylip"), ("m.out", "json")]
    {
        dir.ok(&format!("matrix in.fa -o {name}.gz"));
        let mut text = Vec::new();
        flate2::read::MultiGzDecoder::new(&dir.read(&format!("{name}.gz"))[..])
            .read_to_end(&mut text)
            .unwrap();
        assert!(text == dir.bytes(&format!("matrix in.fa --format {format}")), "{name}");
    }
    dir.ok("matrix in.fa -t 7 -o again.tsv.gz");
    assert!(dir.read("again.tsv.gz") == dir.read("m.tsv.gz"));
}

#[test]
fn ids_stay_text() {
    let ids = ["=1+1", "a,\"b\"", "x(1):2", "back\\slash", "-é"];
    let dir = with_ids(&ids);
    let header = dir.ok("matrix in.fa --format csv");
    assert_eq!(
        header.lines().next().unwrap(),
        ",\"'=1+1\",\"a,\"\"b\"\"\",x(1):2,back\\slash,\"'-é\""
    );
    assert!(
        dir.json("matrix in.fa")["rows"].as_array().unwrap().iter().map(|row| &row["id"]).eq(&ids)
    );
    assert!(dir.json_lines("pairs in.fa")[..4].iter().map(|pair| &pair["b"]).eq(&ids[1..]));
    dir.ok("matrix in.fa --format phylip-strict -o m.phy");
    assert_eq!(
        dir.text("m.names.tsv"),
        "=1+1\t=1+1\na_\"b\"\ta,\"b\"\nx_1__2\tx(1):2\nback\\slash\tback\\slash\n-_\t-é\n"
    );
}

#[test]
fn ids_that_differ_late_stay_distinct() {
    let ids = ["a", "b", "c"].map(|end| format!("{}{end}", "x".repeat(40)));
    let dir = with_ids(&[&ids[0], &ids[1], "xxxxxxxx_1", &ids[2]]);
    for command in [
        "matrix",
        "matrix --format tsv",
        "matrix --format csv",
        "matrix --format phylip",
        "pairs",
        "align",
        "tree",
        "heatmap",
        "cluster --min 1",
    ] {
        let text = dir.ok(&format!("{command} in.fa"));
        assert!(ids.iter().all(|id| text.contains(id)), "{command}");
    }
    let strict = dir.ok("matrix in.fa --format phylip-strict --names names.txt");
    let names = ["xxxxxxxxxx", "xxxxxxxx_2", "xxxxxxxx_1", "xxxxxxxx_3"];
    assert!(strict.lines().skip(1).map(|line| &line[..10]).eq(names));
    assert!(dir.text("names.txt").ends_with(&format!("xxxxxxxx_3\t{}\n", ids[2])));
    assert!(dir.stderr("matrix in.fa --format phylip-strict").contains("--names"));
}

#[test]
fn combinations_that_make_no_sense_are_usage_errors() {
    let dir = three();
    for (args, advice) in [
        ("--format tsv --layout condensed", "--layout lower"),
        ("--format phylip --layout condensed", "--layout lower"),
        ("--format npy --layout lower", "--layout condensed"),
        ("--against in.fa --layout lower", "--against"),
        ("--against in.fa --format phylip", "--format tsv"),
        ("--names x", "phylip-strict"),
        ("-o m.xlsx", "--format"),
        ("-o m.csv.zst", ".gz"),
        ("--precision 99", "20"),
    ] {
        dir.fails(&format!("matrix in.fa {args}"), 2, &[advice]);
    }
    assert_eq!(dir.files(), ["in.fa"]);
}
