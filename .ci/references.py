"""Checks lcs against reference files that are kept outside the project: references.py FOLDER."""

import gzip
import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from Bio import SeqIO
from checks import back_ends, lcs, run_all, some

FOLDER = Path(sys.argv[1]).resolve()

# Each pair's LCS length on residues and on 21-mers.
GENOMES = {"saureus": (2_747_401, 2_704_067), "hpylori": (1_478_833, 688_772)}

# The V4 region of a 16S gene; the sum of d over all pairs of one and a gene; those at 0.97.
V4 = re.compile("GTG[CT]CAGC[AC]GCCGCGGTAA(.{245,260})ATTAGA[AT]ACCC[CGT].GTAGTCC")
V4_INDELS, V4_PAIRS = 340_956_167, 17_279

ORDINARY = ["16s", "amplicons", "amplicons-50k", "proteins"]
ORDINARY_EDITS = [
    "16s.fa.gz --measure identity --min 0.97",
    "proteins.fa.gz --measure identity --min 0.5",
    "cdr3.fa.xz --max-edits 1",
    "barcodes.fa.xz --max-edits 2",
    "zika.fa.xz --measure identity --ambiguity iupac --min 0.999",
]


def is_refused(path: Path) -> bool:
    """Exits with 1, writes no result, and names the file in one line."""
    done = subprocess.run(["lcs", "matrix", path], capture_output=True, text=True)
    lines = done.stderr.splitlines()
    return (done.returncode, done.stdout, len(lines)) == (1, "", 1) and path.name in lines[0]


def saved_files() -> None:
    """files as people save them"""
    expected = lcs("matrix", FOLDER / "inputs/clean.fa")
    for path in some((FOLDER / "inputs/same").iterdir()):
        assert lcs("matrix", path) == expected, path
    for path in some((FOLDER / "inputs/refused").iterdir()):
        assert is_refused(path), path


def specimens() -> None:
    """Biopython's specimens give the records that Biopython reads"""
    for path in some((FOLDER / "specimens/biopython").glob("*/*")):
        if path.name.startswith("error_"):
            assert is_refused(path), path
        elif path.name != "README":
            kind = "fasta-blast" if "blast" in path.name else "fasta-pearson"
            with (gzip.open if path.suffix.endswith("gz") else open)(path, "rt") as file:
                records = list(SeqIO.parse(file, "fastq" if ".fastq" in path.name else kind))
            lines = lcs("align", path, "--include-self").splitlines()
            found = [pair for pair in map(json.loads, lines) if pair["a"] == pair["b"]]
            assert len(found) == len(records), path
            for own, record in zip(found, records, strict=True):
                letters = str(record.seq).upper().replace("-", "").removesuffix("*")
                assert own["subsequence"] in (letters, letters.replace("U", "T")), path
                assert own["a"] in (record.id, f"{record.id}_2"), path


def real_sets() -> None:
    """the three real sets, on every back end and at three thresholds"""
    for name, expected in some(json.loads((FOLDER / "data/expected.json").read_text()).items()):
        path = FOLDER / "data" / name
        for simd in back_ends():
            options = ["--measure", "length", "--layout", "condensed", "--simd", simd]
            lcs("matrix", path, *options, "-o", "m.npy")
            digest = hashlib.sha256(np.load("m.npy").tobytes()).hexdigest()
            assert digest == expected["condensed_u32le_sha256"], (name, simd)
        for threshold, count in some(expected["pairs_at_dice"].items()):
            lcs("pairs", path, "--min", threshold, "-o", "p.tsv")
            with Path("p.tsv").open("rb") as lines:
                assert sum(1 for _ in lines) == count, (name, threshold)


def genomes() -> None:
    """the two pairs of genomes, as residues and as 21-mers"""
    for species, (residues, kmers) in GENOMES.items():
        files = sorted(some((FOLDER / "data").glob(f"{species}-*")))
        for command in ["pairs", "align"]:
            assert json.loads(lcs(command, *files))["lcs"] == residues
            for algorithm in ["auto", "veb", "red-black"]:
                options = ["--kmer", "21", "--algorithm", algorithm]
                assert json.loads(lcs(command, *files, *options))["lcs"] == kmers


def fragments() -> None:
    """the fit of V4 fragments with 16S genes, on every back end"""
    genes = FOLDER / "data/16s.fa.gz"
    with gzip.open(genes, "rt", encoding="latin-1") as file:
        found = [V4.search(str(record.seq).upper()) for record in SeqIO.parse(file, "fasta")]
    regions = [match[1] for match in found if match]
    Path("v4.fa").write_text("".join(f">{at}\n{text}\n" for at, text in enumerate(regions)))
    lengths = np.array([[len(text)] for text in regions])
    for simd in back_ends():
        options = ["v4.fa", "--against", genes, "--measure", "fit", "--simd", simd]
        lcs("matrix", *map(str, options), "--distance", "-o", "m.npy")
        assert np.rint(np.load("m.npy") * 2 * lengths).sum() == V4_INDELS, simd
        assert lcs("pairs", *map(str, options), "--min", "0.97").count("\n") == V4_PAIRS, simd


def reports() -> None:
    """the reported inputs on which a measure misleads"""
    folder, genes = FOLDER / "reports", "data/16s.fa"
    for line, remedies in [
        (f"pairs {folder}/slices.fa --against {genes} --top 1", ["--measure identity"]),
        (f"cluster {folder}/fragments.faa --min 1 --measure shorter", ["--measure identity"]),
        (f"pairs {folder}/rotated.fa", ["--strand both", "Mash"]),
        (f"pairs {folder}/tags.fa --measure length --distance --min 4", ["--max-indels", "raise"]),
        *((f"cluster {FOLDER}/data/{name}.fa.gz --min 0.99", []) for name in ORDINARY),
        *((f"cluster {FOLDER}/data/{job}", []) for job in ORDINARY_EDITS),
    ]:
        done = subprocess.run(["lcs", *line.split(), "-q"], capture_output=True, check=True)
        warnings = done.stderr.decode().splitlines()
        assert all(remedy in one for remedy, one in zip(remedies, warnings, strict=True)), line


def in_reports(line: str) -> subprocess.CompletedProcess[str]:
    """A run that must succeed, in the folder of the reported inputs."""
    words = ["lcs", *line.split(), "-q"]
    return subprocess.run(words, cwd=FOLDER / "reports", capture_output=True, text=True, check=True)


def edits_and_identity() -> None:
    """the reported inputs on which indels, chance or runs of N mislead"""
    for line, clusters, warning in [
        ("chance/families.faa --measure fit --min 0.4", 1, "raise --min above 0.5"),
        ("chance/families.fa --measure fit --strand both --min 0.7", 1, "raise --min above 0.7"),
        ("chance/families.faa --measure identity --min 0.4", 20, None),
    ]:
        done = in_reports(f"cluster {line}")
        assert len(json.loads(done.stdout)["clusters"]) == clusters, line
        assert warning in done.stderr if warning else not done.stderr, line
    for edits, pairs in [(1, 66), (2, 1005)]:
        assert in_reports(f"pairs umis/umis.fa --max-edits {edits}").stdout.count("\n") == pairs
    search = "n-run/query.fa --against n-run/refs.fa --measure fit --ambiguity iupac --top 1"
    assert "'unrelated_with_gap' has a run of 240 N" in in_reports(f"pairs {search}").stderr
    masked = "matrix masked/aln.fa --measure"
    assert "runs of N count as differences" in in_reports(f"{masked} length --distance").stderr
    done = in_reports(f"{masked} identity --ambiguity iupac --count")
    assert (json.loads(done.stdout)["values"][0], done.stderr) == ([0, 0, 0, 12], "")


def catalogues() -> None:
    """the reported updates, stubs and samples"""
    update = in_reports("cluster update/new.fa --against update/old-centroids.fa --min 0.97")
    names = [cluster["centroid"].split(";")[0] for cluster in json.loads(update.stdout)["clusters"]]
    assert names == ["OTU_1", "OTU_2", "OTU_3", "n2"]
    search = "pairs stub/query.fa --against stub/refs.fa --measure fit --top 1 --min-cover 0.8"
    assert in_reports(f"{search} --format tsv").stdout == "asv\tfull_true\t0.995238\n"

    table = "--min 0.97 --otu-table -"
    assert "--samples prefix" in in_reports(f"cluster samples/pooled.fa {table}").stderr
    for options, columns in [
        ("pooled.fa --samples prefix", ["gut skin soil", "2 0 1", "1 2 0"]),
        ("barcodelabel.fa", ["gut skin", "5 7", "0 2"]),
        ("sample-first.fa", ["gut", "2"]),
    ]:
        rows = in_reports(f"cluster samples/{options} {table}").stdout.splitlines()
        assert [" ".join(row.split("\t")[1:]) for row in rows] == columns, rows
    sizes = in_reports("cluster suffix-sizes/derep.fa --min 0.97 --order size --sizes")
    assert "seem to end in their size" in sizes.stderr


def misreads() -> None:
    """the reported inputs that could be misread give the right value, and a warning"""
    primer = "inosine/primer.fa --against inosine/refs.fa --measure fit --ambiguity iupac"
    for line, values, named in [
        ("frameshift/line-start.fa", [0.994413], "'pseudo'"),
        ("frameshift/inner.fa", [0.994413], "'pseudo'"),
        ("placeholder/pep.faa --min 0.9", [1, 1, 1], "'p2'"),
        ("placeholder/cds.fa --min 1 --strand both", [1], "'g2'"),
        (f"{primer} --min 1", [], "'fwd'"),
        (f"{primer} --alphabet dna", [1, 0.846154], "'fwd'"),
        ("chains/colon.fa", [0.966667], "'c1'"),
    ]:
        done = in_reports(f"pairs {line}")
        assert [json.loads(pair)["value"] for pair in done.stdout.splitlines()] == values, line
        assert named in done.stderr, line


if __name__ == "__main__":
    run_all([saved_files, specimens, real_sets, genomes, fragments])
    run_all([reports, edits_and_identity, catalogues, misreads])
