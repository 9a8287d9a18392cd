"""The measures that count edits: their speed, and how well identity agrees with alignments."""

import json
import random
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import edlib
import numpy as np
from catalogue import keep_centroids, redundant
from fragments import values
from harness import NPY, Call, Command, check, has_pangenome, race, save, sequences, table
from peers import versus
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

MEASURES = ["dice", "fit", "edit", "identity"]

# A peptide fits some stretch of a long protein by chance, and MMseqs2 does not report that.
SHORTEST_PROTEIN = 50


def matrix_rows() -> Iterator[list[str]]:
    """The matrix under edit against RapidFuzz, and under identity against the release's fit."""
    for name in ["proteins", "amplicons"]:
        texts = sequences(name)
        rapidfuzz = Call(partial(cdist, texts, texts, scorer=Levenshtein.distance, workers=2))
        line = f"matrix {name}.fa -t 2 {NPY} --measure"
        times = race(
            {
                "edit": Command(f"lcs {line} edit --count", "edits.npy"),
                "rapidfuzz": rapidfuzz,
                "identity": Command(f"lcs {line} identity"),
                "fit": Command(f"lcs-release {line} fit"),
            }
        )
        expected = rapidfuzz.result[np.triu_indices(len(texts), 1)]
        check(np.array_equal(np.load("edits.npy"), expected), f"RapidFuzz on {name}")
        edit, identity = (f"{times[own]:.3g} s" for own in ["edit", "identity"])
        peer, release = versus(times, "rapidfuzz", "edit"), versus(times, "fit", "identity")
        yield [name, edit, peer, identity, release]


def genome_row() -> list[str]:
    """The two chromosomes of S. aureus, on one thread."""
    (a,), (b,) = sequences("saureus-col"), sequences("saureus-usa300")
    line = "saureus-col.fa saureus-usa300.fa -t 1 --measure edit"
    peer = Call(partial(edlib.align, a, b))
    times = race({"lcs": Command(f"lcs pairs {line}", "edits.jsonl"), "edlib": peer}, 1)
    seconds, megabytes = Command(f"lcs align {line}", "align.jsonl").measured()
    for file in ["edits.jsonl", "align.jsonl"]:
        check(json.loads(Path(file).read_text())["edits"] == peer.result["editDistance"], file)
    return [f"{times['lcs']:.3g} s", versus(times, "edlib"), f"{seconds:.3g} s, {megabytes:.0f} MB"]


def family_rows(least: float, cd_hit_word: int) -> Iterator[list[str]]:
    """Each tool on the proteins of the pangenome, once."""
    name, options = "pangenome-proteins", f"--measure identity --min {least}"
    tools = {
        "lcs": f"lcs cluster {name}.fa -t 2 {options} --format tsv",
        "CD-HIT": f"cd-hit -c {least} -n {cd_hit_word} -T 2 -i {name}.fa -o kept.fa",
        "MMseqs2": f"mmseqs easy-cluster {name}.fa kept tmp --min-seq-id {least} "
        "-c 0.9 --cov-mode 1 --threads 2",
        "DIAMOND": f"diamond deepclust -d {name}.fa -o diamond.tsv --approx-id {100 * least:.0f} "
        "--member-cover 90 --threads 2",
    }
    shutil.rmtree("tmp", ignore_errors=True)
    times = {}
    for tool, line in tools.items():
        times[tool] = Command(line, "clusters.tsv")()
        if tool == "MMseqs2":
            Path("kept_rep_seq.fasta").rename("kept.fa")
        elif tool != "CD-HIT":
            keep_centroids(name, "diamond.tsv" if tool == "DIAMOND" else "clusters.tsv")
        count, left = Path("kept.fa").read_text().count(">"), redundant("kept.fa", options)
        check(left == 0 or tool != "lcs", f"the centroids at {least}")
        time = f"{times[tool]:.3g} s" if tool == "lcs" else versus(times, tool)
        yield [str(least), tool, time, f"{count:,}", f"{left:,}"]


def edits() -> None:
    """The speed of edit and identity."""
    header = ["Set", "`edit`", "RapidFuzz", "`identity`", "`fit` of the last release"]
    table("Matrices of edits", header, matrix_rows())
    table("The S. aureus pair under edit", ["lcs", "edlib", "lcs align"], [genome_row()])
    if has_pangenome():
        header = ["Identity", "Tool", "Time", "Clusters", "Still redundant"]
        rows = (row for case in [(0.7, 5), (0.5, 3)] for row in family_rows(*case))
        table("Protein families", header, rows)


def protein_rows() -> Iterator[list[str]]:
    """The pairs of 2,500 proteins by MMseqs2's identical residues over the shorter length."""
    proteins = [one for one in sequences("proteins") if len(one) >= SHORTEST_PROTEIN][:2500]
    save("proteins-few", proteins)
    shutil.rmtree("tmp", ignore_errors=True)
    search = "mmseqs easy-search proteins-few.fa proteins-few.fa hits.tsv tmp -s 7.5 -a --threads 2"
    Command(f"{search} --format-output query,target,nident")()
    theirs = np.zeros((len(proteins), len(proteins)))
    for query, target, identical in map(str.split, Path("hits.tsv").read_text().splitlines()):
        a, b = sorted([int(query[1:]), int(target[1:])])
        theirs[a, b] = max(theirs[a, b], int(identical) / min(len(proteins[a]), len(proteins[b])))
    once = np.triu_indices(len(proteins), 1)
    identity, fit = (
        values(f"proteins-few.fa --measure {one}")[once] for one in ["identity", "fit"]
    )
    for least in [0.4, 0.5, 0.7, 0.9]:
        wanted, listed = theirs[once] >= least, identity >= np.float32(least)
        both = np.sum(wanted & listed)
        counts = [wanted.sum(), listed.sum()]
        shares = [f"{both / count:.0%}" for count in counts]
        by_fit = np.sum(fit >= np.float32(least))
        yield [str(least), *(f"{count:,}" for count in counts), *shares, f"{by_fit:,}"]


def chance_rows() -> Iterator[list[str]]:
    """The mean similarity of random sequences whose residues are equally frequent."""
    rng = random.Random(5)
    for kind, letters in [("DNA", "ACGT"), ("Protein", "ACDEFGHIKLMNPQRSTVWY")]:
        for lengths in [(20, 20), (100, 100), (1500, 1500), (100, 1500)]:
            for name, length in zip(["random-a", "random-b"], lengths, strict=True):
                save(name, ("".join(rng.choices(letters, k=length)) for _ in range(50)))
            line = "random-a.fa --against random-b.fa --measure"
            means = [f"{values(f'{line} {measure}').mean():.2f}" for measure in MEASURES]
            yield [f"{kind}, {lengths[0]:,} and {lengths[1]:,}", *means]


def identity() -> None:
    """What a value of identity stands for."""
    header = ["Threshold", "Pairs by MMseqs2", "By `identity`", "Recall", "Precision", "By `fit`"]
    table("Agreement on proteins", header, protein_rows())
    table("Unrelated sequences", ["Lengths", *(f"`{one}`" for one in MEASURES)], chance_rows())
