"""The races of lcs against itself: threads, awkward shapes of input, memory and shards."""

import os
import random
import shutil
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from harness import NPY, ROUNDS, Call, Command, Contestant, invent, race, save, sequences, table
from peers import SETS, versus
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cdist


def write_again(size: int) -> None:
    """Writes `size` bytes to a new file, in pieces like those of lcs."""
    piece = bytes(200_000)
    with Path("out.bin").open("wb", buffering=0) as file:
        for _ in range(size // len(piece)):
            file.write(piece)


def threads_row(name: str) -> list[str]:
    """One thread against two, and the stages that no number of threads would shorten."""
    line = f"lcs matrix {name}.fa --measure shorter --format csv --layout lower"
    Command(line)()
    size = Path("out.txt").stat().st_size
    # The first of a million shards has next to no pairs, which leaves starting up and reading.
    read = Command(f"lcs matrix {name}.fa -t 1 --shard 1/1000000 -o out.part")
    write = Call(partial(write_again, size))

    def write_anew() -> float:
        Path("out.bin").unlink(missing_ok=True)
        return write()

    own = {count: Command(f"{line} -t {count}") for count in ["1", "2"]}
    times = race(own | {"read": read, "write": write_anew}, 2 * ROUNDS)
    shares = [f"{100 * times[stage] / times['1']:.1f}%" for stage in ["read", "write"]]
    return [name, f"{times['1']:.3g} s", f"{times['1'] / times['2']:.2f}×", *shares]


def threads() -> None:
    """The gain from a second thread, and the serial share."""
    header = ["Set", "One thread", "Two threads", "Serial: reading", "Serial: writing"]
    table("Threads", header, map(threads_row, SETS))


def guessing_row(name: str) -> list[str]:
    """The usual build against one that never guesses a band."""
    builds = ["lcs", "lcs-never-guess"]
    times = race({build: Command(f"{build} matrix {name}.fa -t 2 {NPY}") for build in builds})
    ratio = times[builds[0]] / times[builds[1]]
    return [name, *(f"{times[build]:.3g} s" for build in builds), f"{ratio:.2f}"]


def small_row(name: str) -> list[str]:
    """A set that cannot fill the vectors."""
    texts, own = sequences(name), Command(f"lcs matrix {name}.fa -t 2 {NPY}")
    rapidfuzz = Call(partial(cdist, texts, texts, scorer=LCSseq.similarity, workers=2))
    contestants: dict[str, Contestant] = {"lcs": own, "rapidfuzz": rapidfuzz}
    if shutil.which("famsa") and max(map(len, texts)) < 10_000:
        contestants["famsa"] = Command(f"famsa -t 2 -dist_export -pid {name}.fa out.csv")
    times = race(contestants)
    peers = [versus(times, "famsa"), versus(times, "rapidfuzz")]
    return [name, f"{times['lcs']:.2g} s", f"{own.measured()[1]:.0f} MB", *peers]


def shapes() -> None:
    """Inputs on which bands cannot help, and inputs too small for the vectors."""
    rng, protein = random.Random(1), "ACDEFGHIKLMNPQRSTVWY"
    invent("random-dna", "ACGT", [400] * 3000)
    invent("random-protein", protein, [400] * 3000)
    invent("mixed-dna", "ACGT", [int(10 * 500 ** rng.random()) for _ in range(1500)])
    invent("mixed-protein", protein, [int(10 * 500 ** rng.random()) for _ in range(1500)])
    names = ["random-dna", "random-protein", "mixed-dna", "mixed-protein"]
    table("Guessed bands", ["Set", "With", "Without", "Ratio"], map(guessing_row, names))

    for count in [3, 30, 300]:
        save(f"16s-{count}", sequences("16s")[:count])
    save("1mb-among-300", [sequences("saureus-col")[0][:1_000_000], *sequences("amplicons")[:300]])
    names = ["16s-3", "16s-30", "16s-300", "1mb-among-300"]
    table("Small sets", ["Set", "lcs", "Memory", "FAMSA", "RapidFuzz"], map(small_row, names))


def size_rows() -> Iterator[list[str]]:
    """Time and memory at 5,000 and 50,000 amplicons, with the output thrown away."""
    jobs = [
        f"matrix {NPY} --max-memory 1G",
        "pairs --min 0.97",
        "pairs --top 10",
        "cluster --min 0.97",
    ]
    for job in jobs:
        row = [f"`{job}`"]
        for name, count in [("amplicons", 5000), ("amplicons-50k", 50_000)]:
            command = Command(f"lcs {job} {name}.fa -t 2", os.devnull)
            seconds, megabytes = command.measured()
            if seconds < 5:
                seconds = race({job: command})[job]
            each = seconds / (count * (count - 1) / 2) * 1e9
            row.append(f"{seconds:.3g} s ({each:.2g} ns a pair), {megabytes:.0f} MB")
        yield row


def scaling() -> None:
    """Ten times the usual size, and the balance of shards."""
    table("Size", ["Job", "5,000 amplicons", "50,000 amplicons"], size_rows())

    line = "lcs matrix proteins.fa -t 1 -o out.part --shard"
    shards = list(race({f"{i}": Command(f"{line} {i}/8") for i in range(1, 9)}).values())
    row = [" ".join(f"{t:.2f}" for t in shards), f"{max(shards) / statistics.mean(shards):.2f}"]
    table("Eight shards of proteins", ["Seconds each", "Slowest ÷ mean"], [row])
