"""Unusual inputs, against the last release; and the dense kernel's limit."""

import filecmp
import subprocess
from collections.abc import Iterator
from pathlib import Path

import derived
from harness import NPY, Command, check, invent, race, sequences, table
from peers import SETS

COL = "saureus-col.fa"
CSV = "--measure shorter --format csv --layout lower"


def jobs() -> dict[str, str]:
    """Each job's title and arguments."""
    derived.awkward()
    genomes = " ".join(derived.genomes())
    return {
        "20 genomes, K = 21, both strands": f"matrix --per-file {genomes} --kmer 21 --strand both",
        "amplicons, K = 8": f"matrix amplicons.fa --kmer 8 {NPY}",
        **{f"600 16S genes, K = {k}": f"matrix 16s-600.fa --kmer {k} {NPY}" for k in [3, 4, 5, 6]},
        "40,000 copies of 8 amplicons, `--top 1`": "pairs copies.fa --top 1",
        "the same, single linkage": "cluster copies.fa --min 0.97 --method single",
        "200 reads against a genome, K = 21": f"pairs reads-200.fa --against {COL} --kmer 21",
        "the *S. aureus* pair, both strands": f"pairs {COL} saureus-usa300.fa --strand both",
        "the same, with one reversed": "pairs saureus-opposite.fa --strand both",
        "two megabase tandem arrays, K = 21": "pairs tandem.fa --kmer 21",
        **{f"{name}, as CSV": f"matrix {name}.fa {CSV}" for name in ["short-proteins", *SETS]},
    }


def job_rows() -> Iterator[list[str]]:
    """Each job under both builds, which must write the same bytes."""
    for title, arguments in jobs().items():
        builds = ["lcs", "lcs-release"]
        runs = {build: Command(f"{build} {arguments} -t 2", f"{build}.out") for build in builds}
        times = race(runs, 1)
        check(filecmp.cmp("lcs.out", "lcs-release.out", shallow=False), title)
        now, then = (times[build] for build in builds)
        yield [title, f"{now:.3g} s", f"{then:.3g} s ({then / now:.1f}×)"]


def awkward() -> None:
    """K-mers, copies, strands, repeats and short sequences."""
    table("Awkward inputs", ["Job", "lcs", "The last release"], job_rows())


def limit_rows() -> Iterator[list[str]]:
    """The whole process on one thread, on sets so unrelated that bands spare next to no cell."""
    source = Path(__file__).with_name("limit.c")
    subprocess.run(["cc", "-O2", "-mavx512f", source, "-o", "limit"], check=True)
    invent("random-protein", "ACDEFGHIKLMNPQRSTVWY", [400] * 3000)
    for name in ["random-protein", "proteins"]:
        lengths = [len(sequence) for sequence in sequences(name)]
        cells = (sum(lengths) ** 2 - sum(length**2 for length in lengths)) / 2
        before = float(subprocess.check_output(["./limit"]))
        rate = cells / race({"lcs": Command(f"lcs matrix {name}.fa -t 1 {NPY}")}, 1)["lcs"]
        most = (before + float(subprocess.check_output(["./limit"]))) / 2
        yield [name, f"{rate / 1e9:,.0f}", f"{most / 1e9:,.0f}", f"{rate / most:.0%}"]


def limit() -> None:
    """The dense matrix as a share of what its two instructions a cell allow."""
    if "avx512f" in Path("/proc/cpuinfo").read_text():
        table("10⁹ cells a second", ["Set", "lcs", "Limit", "Share"], limit_rows())
