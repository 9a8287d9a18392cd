"""Checks the edit measures on the shipped real sets against RapidFuzz and edlib."""

import itertools
import json
import lzma
import re
from pathlib import Path

import edlib
import numpy as np
from Bio import SeqIO
from checks import back_ends, lcs, run_all, some
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

SETS = ["data/16s.fa", "data/amplicons.fa", "data/proteins.fa"]

# Which bases the ambiguity codes of the Zika genomes stand for.
IUPAC = {
    **{base: base for base in "ACGT"},
    **dict(R="AG", Y="CT", S="CG", W="AT", K="GT", M="AC"),
    **dict(B="CGT", D="AGT", H="ACT", V="ACG", N="ACGT"),
}


def texts_of(path: str) -> list[str]:
    """The upper-case sequences of a FASTA file."""
    with (lzma.open if path.endswith(".xz") else open)(path, "rt") as file:
        return [str(record.seq).upper() for record in SeqIO.parse(file, "fasta")]


def save(texts: list[str]) -> str:
    """Writes sequences whose ids are their numbers, and returns the file's name."""
    Path("in.fa").write_text("".join(f">{at}\n{text}\n" for at, text in enumerate(texts)))
    return "in.fa"


def semi_global(a: str, b: str, equal: list[tuple[str, str]] | None = None) -> int:
    """The edits under identity, by edlib."""
    ways = [(pattern, text) for pattern, text in [(a, b), (b, a)] if len(pattern) <= len(text)]
    found = (edlib.align(*way, mode="HW", additionalEqualities=equal) for way in ways)
    return min(int(one["editDistance"]) for one in found)


def counts(path: str, *options: str) -> list[int]:
    """The condensed matrix of edits, which every back end must agree on."""
    matrices = set()
    for simd in back_ends():
        shape = ["--count", "--layout", "condensed", "--simd", simd]
        lcs("matrix", path, *options, *shape, "-o", "m.npy")
        matrices.add(tuple(np.load("m.npy").tolist()))
    (matrix,) = matrices
    return list(matrix)


def edit() -> None:
    """edit is RapidFuzz's Levenshtein distance"""
    for path in SETS:
        texts = texts_of(path)
        expected = cdist(texts, texts, scorer=Levenshtein.distance)[np.triu_indices(len(texts), 1)]
        assert counts(path, "--measure", "edit") == expected.tolist(), path


def identity() -> None:
    """identity has the edits of edlib's infix mode, with ambiguity codes too"""
    for path in SETS:
        pairs = itertools.combinations(texts_of(path), 2)
        assert counts(path, "--measure", "identity") == [semi_global(*pair) for pair in pairs], path
    genomes = texts_of("data/zika.fa.xz")[::12]
    expected = [semi_global(a, b) for a, b in itertools.combinations(genomes, 2)]
    assert counts(save(genomes), "--measure", "identity") == expected
    equal = [(x, y) for x, y in itertools.combinations(IUPAC, 2) if set(IUPAC[x]) & set(IUPAC[y])]
    expected = [semi_global(a, b, equal) for a, b in itertools.combinations(genomes, 2)]
    assert counts(save(genomes), "--measure", "identity", "--ambiguity", "iupac") == expected


def near_pairs() -> None:
    """--max-edits lists the receptors and the barcodes that RapidFuzz finds"""
    for path, limit in itertools.product(["data/cdr3.fa.xz", "data/barcodes.fa.xz"], [1, 2, 3]):
        texts = texts_of(path)[:10_000]
        edits = cdist(texts, texts, scorer=Levenshtein.distance, score_cutoff=limit, dtype=np.uint8)
        near = zip(*np.nonzero(np.triu(edits <= limit, 1)), strict=True)
        expected = some(f"{a}\t{b}\t{edits[a, b]}" for a, b in near)
        options = ["--max-edits", str(limit), "--count", "--format", "tsv"]
        assert lcs("pairs", save(texts), *options).splitlines() == expected, (path, limit)


def alignments() -> None:
    """a CIGAR costs the edits that edlib counts"""
    texts = texts_of("data/16s.fa")[:12]
    for measure in ["edit", "identity"]:
        for line in lcs("align", save(texts), "--measure", measure).splitlines():
            pair = json.loads(line)
            a, b = texts[int(pair["a"])], texts[int(pair["b"])]
            expected = edlib.align(a, b)["editDistance"] if measure == "edit" else semi_global(a, b)
            cost = sum(map(int, re.findall(r"(\d+)[XID]", pair["cigar"])))
            assert cost == pair["edits"] == expected, (measure, pair["a"], pair["b"])


if __name__ == "__main__":
    run_all([edit, identity, near_pairs, alignments])
