"""The jobs that an index serves, each at two sizes ten times apart."""

import filecmp
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import derived
import symscan
from catalogue import LINCLUST
from harness import (
    NPY,
    Call,
    Command,
    Contestant,
    check,
    has_pangenome,
    race,
    save,
    sequences,
    table,
)
from peers import versus

# At more edits, symscan takes too long for a benchmark.
SYMSCAN_EDITS = 3


def pangenome_rows() -> Iterator[list[str]]:
    """Clustering at 0.95 on both strands. Each tool runs once."""
    for name in map(derived.pangenome, [40, 400]):
        shutil.rmtree("tmp", ignore_errors=True)
        peer = Command(f"mmseqs easy-linclust {name}.fa kept tmp --min-seq-id 0.95 {LINCLUST}")
        linclust, megabytes = peer.measured()
        row = [name, f"{linclust:.3g} s, {megabytes:,.0f} MB"]
        for measure in ["identity", "fit"]:
            options = f"--measure {measure} --min 0.95 --strand both --format tsv"
            seconds, megabytes = Command(f"lcs cluster {name}.fa -t 2 {options}").measured()
            row.append(f"{seconds:.3g} s ({linclust / seconds:.1f}×), {megabytes:,.0f} MB")
        yield row


def pangenomes() -> None:
    """Large families, against Linclust."""
    if has_pangenome():
        table("Pangenomes", ["Set", "Linclust", "`identity`", "`fit`"], pangenome_rows())


def release_rows() -> Iterator[list[str]]:
    """Jobs that the last release scanned. Both must write the same bytes."""
    derived.v4()
    save("zika-tenth", sequences("zika")[::10])
    viral = f"--measure fit --ambiguity iupac {NPY}"
    for title, arguments in [
        ("`--top 10` of 5,000 amplicons", "pairs amplicons.fa --top 10"),
        ("`--top 10` of 50,000 amplicons", "pairs amplicons-50k.fa --top 10"),
        ("the best gene for v4, under `fit`", "pairs v4.fa --against 16s.fa --measure fit --top 1"),
        ("matrix of 34 Zika genomes, under `fit`", f"matrix zika-tenth.fa {viral}"),
        ("matrix of 333 Zika genomes, under `fit`", f"matrix zika.fa {viral}"),
    ]:
        builds = ["lcs", "lcs-release"]
        times = race(
            {build: Command(f"{build} {arguments} -t 2", f"{build}.out") for build in builds}
        )
        check(filecmp.cmp("lcs.out", "lcs-release.out", shallow=False), title)
        yield [title, f"{times['lcs']:.3g} s", versus(times, "lcs-release")]


def best() -> None:
    """Best partners and close genomes, against the last release."""
    table("Best partners and close genomes", ["Job", "lcs", "The last release"], release_rows())


def short_rows() -> Iterator[list[str]]:
    """The near pairs of receptors and barcodes, as TSV. symscan is timed on its call alone."""
    derived.receptors()
    cases = [("cdr3-tenth", edits) for edits in [1, 2, 3, 4]] + [("cdr3-4x", 1), ("cdr3-4x", 2)]
    cases += [(derived.barcodes(count), 1) for count in [500_000, 5_000_000]]
    for name, edits in cases:
        own = Command(f"lcs pairs {name}.fa -t 2 --max-edits {edits} --format tsv", "pairs.tsv")
        peer = Call(partial(symscan.get_neighbors_within, sequences(name), edits))
        contestants: dict[str, Contestant] = {"lcs": own}
        if edits <= SYMSCAN_EDITS:
            contestants["symscan"] = peer
        times = race(contestants)
        pairs = Path("pairs.tsv").read_bytes().count(b"\n")
        check("symscan" not in times or pairs == len(peer.result[0]), f"symscan on {name}")
        yield [name, str(edits), f"{pairs:,}", f"{times['lcs']:.3g} s", versus(times, "symscan")]


def short() -> None:
    """Short sequences, against symscan."""
    table("Short sequences", ["Set", "Edits", "Pairs", "lcs", "symscan"], short_rows())
