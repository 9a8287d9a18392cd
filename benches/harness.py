"""The benchmark's data sets, and its way of timing things side by side."""

import gzip
import lzma
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Generic, TypeVar

# Each set's file within the unpacked Debian packages, and how many of its records are used.
SOURCES = {
    "16s": ("microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta", 2000),
    "amplicons": ("doc/vsearch-examples/BioMarKs50k.fsa.gz", 5000),
    "amplicons-50k": ("doc/vsearch-examples/BioMarKs50k.fsa.gz", 50_000),
    "proteins": ("doc/mmseqs2/example-data/DB.fasta.gz", 5000),
    "saureus-col": ("doc/ragout/examples/S.Aureus/references/COL.fasta.gz", 1),
    "saureus-usa300": ("doc/ragout/examples/S.Aureus/references/USA300_FPR3757.fasta.gz", 1),
    "hpylori-g27": ("doc/ragout/examples/H.Pylori/references/G27.fasta.gz", 1),
    "hpylori-sjm180": ("doc/ragout/examples/H.Pylori/references/SJM180.fasta.gz", 1),
}

# The sets that no package has. The small ones ship in data/, and the pangenome is taken from the
# folder that LCS_BENCH_DATA names.
SHIPPED = Path(__file__).resolve().parent.parent / "data"
UNPACKAGED = ["barcodes", "cdr3", "zika", "pangenome-genes", "pangenome-proteins"]

NPY = "--layout condensed --format npy"

T = TypeVar("T")

ROUNDS = int(os.environ.get("ROUNDS", "2"))

# A contestant runs once and returns its time in seconds.
Contestant = Callable[[], float]


def unpack(debian: Path) -> None:
    """Writes each set as NAME.fa in the current directory."""
    for name, (source, count) in SOURCES.items():
        data = (debian / "usr/share" / source).read_bytes()
        text = gzip.decompress(data) if source.endswith(".gz") else data
        Path(f"{name}.fa").write_bytes(b"\n>".join(text.split(b"\n>")[:count]).rstrip() + b"\n")
    for folder in [SHIPPED, Path(os.environ.get("LCS_BENCH_DATA", SHIPPED))]:
        for name in UNPACKAGED:
            if (packed := folder / f"{name}.fa.xz").exists():
                Path(f"{name}.fa").write_bytes(lzma.decompress(packed.read_bytes()))


def has_pangenome() -> bool:
    """Whether the pangenome was found. If not, it says that its tables are left out."""
    is_there = all(Path(f"pangenome-{kind}.fa").exists() for kind in ["genes", "proteins"])
    if not is_there:
        print("\nThe pangenome is left out, as it is not in the folder LCS_BENCH_DATA.")
    return is_there


def sequences(name: str) -> list[str]:
    """The upper-case sequences of a set."""
    records = Path(f"{name}.fa").read_text(encoding="latin-1").split("\n>")
    return ["".join(record.splitlines()[1:]).upper() for record in records]


def save(name: str, some: Iterable[str]) -> None:
    """Writes sequences as a set."""
    Path(f"{name}.fa").write_text("".join(f">s{i}\n{text}\n" for i, text in enumerate(some)))


def invent(name: str, letters: str, lengths: Iterable[int]) -> None:
    """Writes a set of unrelated sequences, the same on every run."""
    rng = random.Random(name)
    save(name, ("".join(rng.choices(letters, k=length)) for length in lengths))


class Command:
    """A whole process, timed from start to exit. Its stdout goes to a new file."""

    def __init__(self, line: str, stdout: str = "out.txt") -> None:
        self.words = line.split()
        self.stdout = Path(stdout)

    def __call__(self) -> float:
        return self.run(self.words)

    def run(self, words: list[str]) -> float:
        """Times `words`, without the cost of freeing the last run's output."""
        for old in [*Path().glob("out.*"), self.stdout]:
            if old.is_file():
                old.unlink()
        with self.stdout.open("wb") as stdout:
            start = time.perf_counter()
            subprocess.run(words, stdout=stdout, stderr=subprocess.DEVNULL, check=True)
            return time.perf_counter() - start

    def measured(self) -> tuple[float, float]:
        """The time and the peak resident memory in MB."""
        seconds = self.run(["time", "--format=%M", "--output=peak", *self.words])
        return seconds, int(Path("peak").read_text()) * 1024 / 1e6


class Call(Generic[T]):
    """A call within this process, which keeps its result."""

    result: T

    def __init__(self, function: Callable[[], T]) -> None:
        self.function = function

    def __call__(self) -> float:
        start = time.perf_counter()
        self.result = self.function()
        return time.perf_counter() - start


def race(contestants: Mapping[str, Contestant], rounds: int = ROUNDS) -> dict[str, float]:
    """Each one's median time. They take turns, so that a noisy spell hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in contestants}
    for _ in range(rounds):
        for name, contestant in contestants.items():
            own = [contestant()]
            while sum(own) < 3 and len(own) < 5:
                own.append(contestant())
            times[name] += own
    return {name: statistics.median(own) for name, own in times.items()}


def check(holds: object, what: str) -> None:
    """Stops the benchmark if two tools disagree."""
    if not holds:
        sys.exit(f"the answers differ: {what}")


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    """Prints a Markdown table, a row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
