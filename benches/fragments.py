"""Fragments against references, and how well each measure agrees with VSEARCH."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

import derived
import numpy as np
from harness import Command, check, race, save, sequences, table
from numpy.typing import NDArray
from peers import versus
from scipy.stats import spearmanr

SEARCH = "vsearch --db 16s.fa --threads 2 --usearch_global"
EXHAUSTIVE = "--maxaccepts 0 --maxrejects 0"

# VSEARCH's exhaustive search takes minutes, so it gets one query in this many.
SAMPLE_ONE_IN = 20


def values(line: str) -> NDArray[np.float32]:
    """The matrix of a command of lcs."""
    Command(f"lcs matrix {line} -o out.npy")()
    matrix: NDArray[np.float32] = np.load("out.npy")
    return matrix


def search_rows() -> Iterator[list[str]]:
    """The best 16S gene for each V4 fragment, with and without its own among them."""
    own_genes = set(derived.v4()[::2])
    save("v4-half", sequences("v4")[::2])
    save("16s-others", (g for at, g in enumerate(sequences("16s")) if at not in own_genes))
    save("v4-sample", sequences("v4")[::SAMPLE_ONE_IN])
    for title, queries, references in [
        ("v4 against 16s", "v4", "16s"),
        ("half of v4, against 16s without their own genes", "v4-half", "16s-others"),
    ]:
        ours = f"lcs pairs {queries}.fa --against {references}.fa -t 2 --measure fit --top 1"
        search = SEARCH.replace("16s", references)
        peer = f"{search} {queries}.fa --id 0.8 --blast6out out.tsv"
        times = race({"lcs": Command(ours, "top.jsonl"), "vsearch": Command(peer)})
        best = [json.loads(line)["value"] for line in Path("top.jsonl").read_text().splitlines()]
        dense = values(f"{queries}.fa --against {references}.fa --measure fit")
        check(np.allclose(best, dense.max(axis=1), rtol=0, atol=1e-6), title)
        sample = Command(f"{search} v4-sample.fa --id 0.8 {EXHAUSTIVE} --blast6out out.tsv")
        times["all"] = sample() * len(best) / len(sequences("v4-sample"))
        yield [title, f"{times['lcs']:.3g} s", versus(times, "vsearch"), versus(times, "all")]


def cost_rows() -> Iterator[list[str]]:
    """The same jobs under dice and under fit."""
    rng, (genome,) = random.Random(3), sequences("saureus-col")
    save("reads", (genome[at : at + 150] for at in rng.sample(range(len(genome) - 150), 1000)))
    save("read", sequences("reads")[:1])
    save("saureus-x10", [genome * 10])
    for title, line in [
        ("matrix of the amplicons", "matrix amplicons.fa --layout condensed --format npy"),
        ("matrix of the proteins", "matrix proteins.fa --layout condensed --format npy"),
        ("the S. aureus pair", "pairs saureus-col.fa saureus-usa300.fa"),
        ("align a read with 2.8 Mb", "align read.fa saureus-col.fa"),
        ("align a read with 28 Mb", "align read.fa saureus-x10.fa"),
        ("1,000 reads against 2.8 Mb", "pairs reads.fa --against saureus-col.fa --min 0.95"),
    ]:
        runs = {name: Command(f"lcs {line} -t 2 --measure {name}") for name in ["dice", "fit"]}
        times = race(runs)
        fit = f"{times['fit']:.3g} s ({times['fit'] / times['dice']:.1f}×)"
        yield [title, f"{times['dice']:.3g} s", fit, f"{runs['fit'].measured()[1]:.0f} MB"]


def genus_found(similarity: NDArray[np.float32]) -> float:
    """How often the best gene but a fragment's own is of its genus. Ties share the credit."""
    headers = [line for line in Path("16s.fa").read_text("latin-1").split("\n") if line[:1] == ">"]
    genera = np.array([header.rsplit("; ", 1)[-1].strip() for header in headers])
    credits = []
    for row, own in zip(similarity.copy(), derived.v4(), strict=True):
        row[own] = -1
        if np.count_nonzero(genera == genera[own]) > 1:
            credits.append(np.mean(genera[row == row.max()] == genera[own]))
    return float(np.mean(credits))


def agreement_rows() -> Iterator[list[str]]:
    """Each measure against VSEARCH's identity, which leaves out end gaps."""
    identities = {}
    for name, step in [("16s", 20), ("amplicons", 25)]:
        save(f"{name}-few", sequences(name)[::step])
        fields = "--userfields query+target+id --userout out.tsv"
        Command(f"vsearch --allpairs_global {name}-few.fa --acceptall --qmask none {fields}")()
        identities[name] = [line.split() for line in Path("out.tsv").read_text().splitlines()]
    for measure in ["identity", "fit", "edit", "dice", "shorter"]:
        row = [f"`{measure}`"]
        row.append(f"{genus_found(values(f'v4.fa --against 16s.fa --measure {measure}')):.1%}")
        excesses = []
        for name, lines in identities.items():
            matrix = values(f"{name}-few.fa --measure {measure}")
            ours = np.array([matrix[int(a[1:]), int(b[1:])] for a, b, _ in lines])
            theirs = np.array([float(identity) / 100 for _, _, identity in lines])
            near = theirs >= 0.9
            excesses.append(f"{100 * np.median((ours - theirs)[near]):+.1f} points")
            row.append(f"{spearmanr(ours, theirs).statistic:.2f}")
        yield row + excesses


def fit() -> None:
    """Fragments against references, and what fit costs."""
    header = ["Best reference", "lcs", "VSEARCH", "VSEARCH, exhaustive"]
    table("Fragments", header, search_rows())
    table("The cost of fit", ["Job", "dice", "fit", "Memory under fit"], cost_rows())


def agreement() -> None:
    """Each measure against VSEARCH, on DNA."""
    derived.v4()
    header = ["Measure", "Genus found"]
    header += [
        f"{what}, {of}" for what in ["Correlation", "Excess"] for of in ["genes", "amplicons"]
    ]
    table("Agreement with alignment identity", header, agreement_rows())
