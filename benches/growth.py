"""Adding to a catalogue, and dividing an indexed job, each against doing it all at once."""

import filecmp
from collections.abc import Iterator
from pathlib import Path

import derived
from harness import Command, check, race, table

JOBS = ["--measure identity --strand both", "--measure fit", "--measure dice"]
SHARDS = 16


def update_rows() -> Iterator[list[str]]:
    """Every hundredth gene of genes-10x is added to the catalogue of the others."""
    records = [f">{one}" for one in Path("genes-10x.fa").read_text().split(">")[1:]]
    Path("later.fa").write_text("".join(records[::100]))
    del records[::100]
    Path("first.fa").write_text("".join(records))
    for job in JOBS:
        cluster = f"lcs cluster -t 2 --min 0.95 {job} --format tsv"
        Command(f"{cluster} first.fa --centroids catalogue.fa")()
        inputs = {"update": "later.fa --against catalogue.fa", "all": "genes-10x.fa"}
        runs = {name: Command(f"{cluster} {files}") for name, files in inputs.items()}
        update, whole = race(runs, rounds=1).values()
        yield [f"`{job}`", f"{whole:.3g} s", f"{update:.3g} s ({update / whole:.2f})"]


def shard_rows() -> Iterator[list[str]]:
    """The pairs of genes-10x at 0.95. Each shard runs once."""
    parts = [f"{index}.part" for index in range(1, SHARDS + 1)]
    for job in JOBS:
        pairs = f"lcs pairs genes-10x.fa -t 2 --min 0.95 {job}"
        whole = Command(pairs, "whole.jsonl")()
        shards = (f"--shard {at}/{SHARDS} -o {part}" for at, part in enumerate(parts, start=1))
        slowest = max(Command(f"{pairs} {shard}")() for shard in shards)
        Command(f"lcs merge {' '.join(parts)}", "merged.jsonl")()
        check(filecmp.cmp("whole.jsonl", "merged.jsonl", shallow=False), f"the shards of {job}")
        yield [f"`{job}`", f"{whole:.3g} s", f"{slowest:.3g} s ({slowest / whole:.2f})"]


def growth() -> None:
    """The figure in brackets is the share of the whole job's time."""
    derived.genes_10x()
    table("Adding 1% to a catalogue", ["Options", "All again", "The update"], update_rows())
    table("Shards of an indexed job", ["Options", "Whole", "Slowest of 16"], shard_rows())
