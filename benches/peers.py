"""The races against other tools. Each checks, where it can, that the answers agree."""

import json
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import edlib
import numpy as np
from harness import ROUNDS, Call, Command, Contestant, check, race, save, sequences, table
from pywfa import WavefrontAligner
from rapidfuzz.distance import Indel, LCSseq
from rapidfuzz.process import cdist

SETS = ["16s", "amplicons", "proteins"]


def versus(times: dict[str, float], peer: str, own: str = "lcs") -> str:
    """A peer's time, and how many times as fast lcs was."""
    if peer not in times:
        return "-"
    return f"{times[peer]:.3g} s ({times[peer] / times[own]:.1f}×)"


def famsa_agrees(name: str) -> bool:
    """Compares the two CSV files, but for the letters that FAMSA treats as ambiguous."""
    plain = np.array([not set(sequence) & set("BZXJOU") for sequence in sequences(name)])
    own, peer = (Path(file).read_text("latin-1").splitlines() for file in ["lcs.csv", "famsa.csv"])
    for row in np.flatnonzero(plain[1:]) + 1:
        a, b = (np.array(lines[row].split(",")[-row:], dtype=float) for lines in [own, peer])
        if not np.allclose(a[plain[:row]], b[plain[:row]], rtol=0, atol=2e-6):
            return False
    return True


def matrix_row(name: str) -> list[str]:
    """One set's dense matrix, on every back end that the CPU has."""
    texts = sequences(name)
    rapidfuzz = Call(partial(cdist, texts, texts, scorer=LCSseq.similarity, workers=2))
    line = f"lcs matrix {name}.fa -t 2 --measure shorter --format csv --layout lower"
    lengths = f"lcs matrix {name}.fa -t 2 --measure length --layout condensed"
    contestants: dict[str, Contestant] = {"lcs": Command(line, "lcs.csv"), "rapidfuzz": rapidfuzz}
    contestants["json"] = Command(lengths)
    back_ends = (
        ["avx2", "portable"] if "avx2" in Path("/proc/cpuinfo").read_text() else ["portable"]
    )
    contestants |= {simd: Command(f"{line} --simd {simd}") for simd in back_ends}
    if shutil.which("famsa"):
        contestants["famsa"] = Command(f"famsa -t 2 -dist_export -pid {name}.fa out.csv")
    times = race(contestants)
    if "famsa" in times:
        Path("out.csv").rename("famsa.csv")
        check(famsa_agrees(name), f"FAMSA on {name}")
    for simd in ["auto", *back_ends]:
        Command(f"{lengths} --simd {simd} -o out.npy")()
        expected = rapidfuzz.result[np.triu_indices(len(texts), 1)]
        check(np.array_equal(np.load("out.npy"), expected), f"RapidFuzz on {name}, {simd}")
    others = [
        f"{times[own]:.3g} s ({times['rapidfuzz'] / times[own]:.1f}×)" if own in times else "-"
        for own in ["avx2", "portable", "json"]
    ]
    peers = [versus(times, "famsa"), versus(times, "rapidfuzz")]
    return [name, f"{times['lcs']:.3g} s", *peers, *others]


def matrix() -> None:
    """The dense matrix against FAMSA and RapidFuzz."""
    header = ["Set", "lcs", "FAMSA", "RapidFuzz", "lcs, AVX2", "lcs, portable", "lcs, L as JSON"]
    table("Dense matrix", header, map(matrix_row, SETS))


def pairs_row(name: str) -> list[str]:
    """One set's pairs at 0.97."""
    texts, scorer = sequences(name), Indel.normalized_similarity
    # Just under 0.97, so that rounding does not lose the pairs exactly on it.
    rapidfuzz = Call(partial(cdist, texts, texts, scorer=scorer, score_cutoff=0.9699999, workers=2))
    own = Command(f"lcs pairs {name}.fa -t 2 --min 0.97", "pairs.jsonl")
    contestants: dict[str, Contestant] = {"lcs": own, "rapidfuzz": rapidfuzz}
    if name != "proteins":
        contestants["sumatra"] = Command(f"sumatra -g -t 0.97 -p 2 {name}.fa")
    times = race(contestants)
    found = [json.loads(line)["value"] for line in Path("pairs.jsonl").read_text().splitlines()]
    expected = rapidfuzz.result[np.nonzero(np.triu(rapidfuzz.result, 1))]
    check(len(found) == len(expected) and np.allclose(found, expected), f"RapidFuzz on {name}")
    peers = [versus(times, "rapidfuzz"), versus(times, "sumatra")]
    return [name, f"{len(found):,}", f"{times['lcs']:.3g} s", *peers]


def pairs() -> None:
    """The similar pairs against RapidFuzz and Sumatra."""
    table("Pairs at 0.97", ["Set", "Pairs", "lcs", "RapidFuzz", "Sumatra"], map(pairs_row, SETS))


def genome_row(title: str, name: str) -> list[str]:
    """One long pair on one thread: its length, its alignment and its 21-mers."""
    a, b = sequences(name)
    aligner = WavefrontAligner(distance="indel", scope="score", span="end-to-end", heuristic=None)
    wfa, edits = Call(partial(aligner.wavefront_align, a, b)), Call(partial(edlib.align, a, b))
    own = {
        "lcs": Command(f"lcs pairs {name}.fa -t 1", "length.jsonl"),
        "align": Command(f"lcs align {name}.fa -t 1", "align.jsonl"),
        "kmer": Command(f"lcs pairs {name}.fa -t 1 --kmer 21", "kmer.jsonl"),
    }
    # The peers take a minute, so they run once, between two rounds of lcs.
    before, peers, after = race(own, 1), race({"wfa": wfa, "edlib": edits}, 1), race(own, 1)
    times = peers | {job: (before[job] + after[job]) / 2 for job in own}
    for file in ["length.jsonl", "align.jsonl"]:
        lcs = json.loads(Path(file).read_text())["lcs"]
        check(len(a) + len(b) - 2 * lcs == wfa.result, f"WFA2 on {title}, {file}")
    for algorithm in ["veb", "red-black"]:
        Command(f"lcs pairs {name}.fa --kmer 21 --algorithm {algorithm}")()
        check(
            Path("out.txt").read_text() == Path("kmer.jsonl").read_text(), f"{title}, {algorithm}"
        )
    more = [f"{times[job]:.3g} s, {own[job].measured()[1]:.0f} MB" for job in ["align", "kmer"]]
    return [title, f"{times['lcs']:.3g} s", versus(times, "wfa"), versus(times, "edlib"), *more]


def genomes() -> None:
    """Long pairs against the peers that also spare the cells of similar sequences."""
    save("saureus", sequences("saureus-col") + sequences("saureus-usa300"))
    save(
        "hpylori", (one[:300_000] for one in sequences("hpylori-g27") + sequences("hpylori-sjm180"))
    )
    cases = {"*S. aureus*": "saureus", "*H. pylori*, the first 300 kb": "hpylori"}
    header = ["Pair", "lcs", "WFA2", "edlib", "lcs align", "lcs --kmer 21"]
    table("One long pair", header, (genome_row(*case) for case in cases.items()))


def cluster_rows() -> Iterator[list[str]]:
    """Each tool's time and number of clusters."""
    fasta = "amplicons-50k.fa"
    ours = f"lcs cluster {fasta} -t 2 --min 0.97"
    lines = {
        "lcs": f"{ours} --centroids lcs.fa",
        "lcs --order size": f"{ours} --order size --centroids size.fa",
        "Sumaclust": f"sumaclust -t 0.97 -p 2 -F sumaclust.fa {fasta}",
        "CD-HIT-EST": f"cd-hit-est -c 0.97 -T 2 -i {fasta} -o cd-hit.fa",
        "VSEARCH": f"vsearch --cluster_size {fasta} --id 0.97 --threads 2 --centroids vsearch.fa",
    }
    times = race({name: Command(line) for name, line in lines.items()}, ROUNDS)
    for name, file in zip(lines, ["lcs", "size", "sumaclust", "cd-hit", "vsearch"], strict=True):
        marker = "cluster_center=True" if file == "sumaclust" else ">"
        count = Path(f"{file}.fa").read_text().count(marker)
        time = f"{times[name]:.3g} s" if name.startswith("lcs") else versus(times, name)
        yield [name, time, f"{count:,}"]


def cluster() -> None:
    """Clustering, each tool by its own definition of identity."""
    table("Clustering amplicons-50k at 0.97", ["Tool", "Time", "Clusters"], cluster_rows())
