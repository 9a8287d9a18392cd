"""Prints the benchmark's tables. Start it with benches/run, which gets what it needs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import awkward
import catalogue
import edits
import fragments
import growth
import harness
import linear
import package
import peers
import rapidfuzz
import scaling
import studies


def agreement() -> None:
    """How the measures compare with the identity of aligners."""
    fragments.agreement()
    edits.identity()


SECTIONS = {
    "matrix": peers.matrix,
    "pairs": peers.pairs,
    "python": package.package,
    "genomes": peers.genomes,
    "fit": fragments.fit,
    "edits": edits.edits,
    "agreement": agreement,
    "cluster": peers.cluster,
    "catalogue": catalogue.catalogue,
    "pangenomes": linear.pangenomes,
    "best": linear.best,
    "short": linear.short,
    "growth": growth.growth,
    "pipelines": studies.pipelines,
    "awkward": awkward.awkward,
    "limit": awkward.limit,
    "threads": scaling.threads,
    "shapes": scaling.shapes,
    "scaling": scaling.scaling,
}


def main(home: str, *wanted: str) -> None:
    """Runs the `wanted` sections, or all, in a folder under `home`."""
    if unknown := set(wanted) - set(SECTIONS):
        sys.exit(f"no section {', '.join(unknown)}; choose from {', '.join(SECTIONS)}")
    work = Path(home) / "work"
    work.mkdir(exist_ok=True)
    os.chdir(work)
    harness.unpack(Path(home) / "debian")
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    version = subprocess.check_output(["lcs", "--version"], text=True).strip()
    print(f"{version}, RapidFuzz {rapidfuzz.__version__}, {cpu[1] if cpu else 'unknown CPU'}")
    for name in wanted or SECTIONS:
        SECTIONS[name]()


if __name__ == "__main__":
    main(*sys.argv[1:])
