"""Dereplicating genes and proteins, against Linclust and CD-HIT."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import derived
from harness import Command, check, table

LINCLUST = "-c 0.9 --cov-mode 1 --threads 2"

# Each set's threshold, and the options of lcs that are timed on it.
IDENTITY, FIT, DICE = "--measure identity", "--measure fit", "--measure dice"
BOTH = f"{IDENTITY} --strand both"
SETS = {
    "genes": (0.95, [BOTH, f"{FIT} --strand both", DICE]),
    "genes-10x": (0.95, [BOTH, f"{BOTH} --max-memory 1G", FIT]),
    "proteins-200k": (0.9, [IDENTITY, FIT]),
}


def redundant(representatives: str, options: str) -> int:
    """How many of the representatives are within the threshold of another."""
    Command(f"lcs pairs {representatives} -t 2 {options} --format tsv")()
    lines = Path("out.txt").read_text().splitlines()
    return len({name for line in lines for name in line.split("\t")[:2]})


def set_rows(name: str) -> Iterator[list[str]]:
    """Each tool on one set. They take long, so each runs once."""
    least, variants = SETS[name]
    tools = {"Linclust": f"mmseqs easy-linclust {name}.fa kept tmp --min-seq-id {least} {LINCLUST}"}
    ours = {f"`lcs {options}`": options for options in variants}
    for tool, options in ours.items():
        tools[tool] = f"lcs cluster {name}.fa -t 2 --min {least} {options} --format tsv"
    if name == "genes":
        tools["CD-HIT-EST"] = f"cd-hit-est -c {least} -n 10 -T 2 -i {name}.fa -o kept.fa"
    shutil.rmtree("tmp", ignore_errors=True)
    linclust = 0.0
    for tool, line in tools.items():
        seconds, megabytes = Command(line, "clusters.tsv").measured()
        linclust = linclust or seconds
        if tool == "Linclust":
            Path("kept_rep_seq.fasta").rename("kept.fa")
        elif tool in ours:
            keep_centroids(name, "clusters.tsv")
        count = Path("kept.fa").read_text().count(">")
        # The peers are judged under identity, on both strands of DNA.
        left = redundant("kept.fa", f"--min {least} {ours.get(tool, variants[0])}")
        check(left == 0 or tool not in ours, f"{tool} on {name}")
        time = f"{seconds:.3g} s ({linclust / seconds:.1f}×)"
        yield [name, tool, time, f"{megabytes:,.0f} MB", f"{count:,}", f"{left:,}"]


def keep_centroids(name: str, clusters: str) -> None:
    """Writes the records that the first column of the file `clusters` names as kept.fa."""
    centroids = {line.split("\t")[0] for line in Path(clusters).read_text().splitlines()}
    records = Path(f"{name}.fa").read_text().split(">")[1:]
    kept = (f">{record}" for record in records if record.split(None, 1)[0] in centroids)
    Path("kept.fa").write_text("".join(kept))


def catalogue() -> None:
    """Clustering sets in which few pairs are related."""
    derived.genes_10x()
    derived.proteins_200k()
    header = ["Set", "Tool", "Time (against Linclust)", "Memory", "Clusters", "Still redundant"]
    table("Gene catalogues", header, (row for name in SETS for row in set_rows(name)))
