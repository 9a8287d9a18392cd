"""The Python package, against the command and against RapidFuzz."""

import random
import signal
import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import lcs
import numpy as np
from harness import Call, Command, check, race, sequences, table
from peers import SETS, versus
from rapidfuzz.distance import Indel, LCSseq
from rapidfuzz.process import cdist

PAIRS = 1000

Length = Callable[[str, str], int]


def matrix_row(name: str) -> list[str]:
    """One set's square matrix of dice values."""
    texts = sequences(name)
    own = Call(partial(lcs.matrix, texts, threads=2))
    peer = Call(partial(cdist, texts, texts, scorer=Indel.normalized_similarity, workers=2))
    command = Command(f"lcs matrix {name}.fa -t 2 -o out.npy")
    times = race({"lcs": own, "rapidfuzz": peer, "command": command})
    check(np.array_equal(own.result, np.load("out.npy")), f"the command on {name}")
    check(np.allclose(own.result, peer.result), f"RapidFuzz on {name}")
    return [name, f"{times['lcs']:.3g} s", versus(times, "command"), versus(times, "rapidfuzz")]


def per_call(function: Length, pairs: list[tuple[str, str]]) -> float:
    """The seconds that one call takes."""
    return timeit.timeit(lambda: [function(a, b) for a, b in pairs], number=100) / 100 / len(pairs)


def length_rows() -> Iterator[list[str]]:
    """Pairs of 150 residues, from unrelated to nearly equal."""
    rng = random.Random(16)

    def drawn(name: str) -> list[tuple[str, str]]:
        texts = [text[:150] for text in sequences(name) if len(text) >= 150]
        return [(rng.choice(texts), rng.choice(texts)) for _ in range(PAIRS)]

    def mutated(share: float) -> list[tuple[str, str]]:
        texts = ["".join(rng.choices("ACGT", k=150)) for _ in range(PAIRS)]
        change = {"A": "CGT", "C": "AGT", "G": "ACT", "T": "ACG"}
        return [
            (text, "".join(rng.choice(change[x]) if rng.random() < share else x for x in text))
            for text in texts
        ]

    cases = {"two amplicons": drawn("amplicons"), "unrelated DNA": mutated(0.75)}
    cases |= {
        "5% apart": mutated(0.05),
        "1% apart": mutated(0.01),
        "two proteins": drawn("proteins"),
    }
    for title, pairs in cases.items():
        check(all(lcs.length(*pair) == LCSseq.similarity(*pair) for pair in pairs), title)
        functions: dict[str, Length] = {"lcs": lcs.length, "rapidfuzz": LCSseq.similarity}
        times = race({name: partial(per_call, one, pairs) for name, one in functions.items()}, 4)
        own, peer = times["lcs"] * 1e9, times["rapidfuzz"] * 1e9
        yield [title, f"{own:.0f} ns", f"{peer:.0f} ns ({peer / own:.1f}×)"]


def time_to_stop(call: Callable[[], object]) -> float:
    """The seconds from a signal to its exception, at the worst of several moments."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    delays = []
    for moment in [0.05, 0.3, 1]:
        start = time.perf_counter()
        signal.setitimer(signal.ITIMER_REAL, moment)
        try:
            call()
            signal.pause()
        except KeyboardInterrupt:
            delays.append(time.perf_counter() - start - moment)
    return max(delays)


def package() -> None:
    """The module is timed on its call alone, and the command as a whole process."""
    table("lcs.matrix", ["Set", "lcs.matrix", "The command", "RapidFuzz"], map(matrix_row, SETS))
    table("lcs.length", ["Pair", "lcs.length", "RapidFuzz"], length_rows())
    many, genomes = Path("amplicons-50k.fa"), sequences("saureus-col") + sequences("hpylori-g27")
    calls: dict[str, Callable[[], object]] = {
        "matrix": partial(lcs.matrix, many, layout="condensed"),
        "pairs": partial(lcs.pairs, many, top=10),
        "align": partial(lcs.align, genomes[0], genomes[1]),
    }
    rows = ([name, f"{time_to_stop(call):.2f} s"] for name, call in calls.items())
    table("From Ctrl-C to the exception", ["Call", "Time"], rows)
