"""From reads to an OTU table, and neighbour joining against quicktree."""

import os
import random
import shutil
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import Call, Command, check, race, sequences, table
from peers import versus

SAMPLES = 10


def reads_rows() -> Iterator[list[str]]:
    """The 5,000 amplicons, drawn ever more often with a long tail of rare ones."""
    rng, kinds = random.Random(15), sequences("amplicons")
    weights = [1 / rank for rank in range(1, len(kinds) + 1)]
    files = [f"sample{number}.fq" for number in range(SAMPLES)]
    for count in [100_000, 1_000_000]:
        for name in files:
            reads = enumerate(rng.choices(kinds, weights, k=count // SAMPLES))
            records = (f"@{name}:{at}\n{read}\n+\n{'I' * len(read)}\n" for at, read in reads)
            Path(name).write_text("".join(records))
        line = f"lcs cluster {' '.join(files)} -t 2 --min 0.97 --order size --otu-table otus.tsv"
        seconds, megabytes = Command(line, os.devnull).measured()
        rows = Path("otus.tsv").read_text().splitlines()[1:]
        check(sum(int(cell) for row in rows for cell in row.split()[1:]) == count, "the OTU table")
        yield [f"{count:,}", f"{seconds:.2g} s", f"{megabytes:.0f} MB"]


def pipelines() -> None:
    """quicktree is included when it is on the path."""
    table("Reads to an OTU table", ["Reads", "Time", "Memory"], reads_rows())
    if shutil.which("quicktree"):
        pipe = "lcs matrix amplicons.fa -t 2 -q --format phylip | quicktree -in m /dev/stdin"
        peer = Call(partial(subprocess.run, pipe, shell=True, check=True, capture_output=True))
        times = race({"lcs": Command("lcs tree amplicons.fa -t 2 --linkage nj"), "pipe": peer}, 1)
        row = [f"{times['lcs']:.3g} s", versus(times, "pipe")]
        table("Neighbour joining of the amplicons", ["lcs", "lcs into quicktree"], [row])
