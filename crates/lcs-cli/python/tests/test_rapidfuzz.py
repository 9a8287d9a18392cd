"""The package agrees with RapidFuzz, which shares no code with it."""

import random
from pathlib import Path
from typing import Any

import lcs
import numpy as np
import pytest
from rapidfuzz.distance import Indel, LCSseq, Levenshtein
from rapidfuzz.process import cdist
from support import AMPLICONS, GENES, PROTEINS, invented


@pytest.mark.parametrize("path", [GENES, AMPLICONS, PROTEINS], ids=lambda path: path.name)
def test_sets(path: Path) -> None:
    texts = [record.sequence for record in lcs.read(path)]
    lengths = cdist(texts, texts, scorer=LCSseq.similarity)
    assert np.array_equal(lcs.matrix(texts, measure="length"), lengths)
    edits = cdist(texts, texts, scorer=Levenshtein.distance)
    assert np.array_equal(lcs.matrix(texts, measure="edit", count=True), edits)
    dice = cdist(texts, texts, scorer=Indel.normalized_similarity, dtype=np.float64)
    assert np.allclose(lcs.matrix(texts), dice)
    # Just under 0.9, so that rounding does not lose the pairs exactly on it.
    expected = np.where(dice >= 0.8999999, dice, 0)
    assert np.allclose(lcs.pairs(texts, min=0.9, include_self=True).to_sparse().toarray(), expected)


@pytest.mark.parametrize("letters", ["ACGT", "acgtn", "ACGTRY", "ACDEFGHIKLMNPQRSTVWY"])
def test_pairs_of_every_short_length(letters: str) -> None:
    for m in range(20, 300):
        a, b = invented(m, m, letters), invented(-1 - m % 2 * m, 320 - m, letters)
        assert lcs.length(a, b) == lcs.align(a, b).length == LCSseq.similarity(a, b)
        assert lcs.edits(a, b) == lcs.align(a, b, "edit").edits == Levenshtein.distance(a, b)


@pytest.mark.parametrize("size", [0, 1, 50, 5000])
def test_lists_of_symbols(size: int) -> None:
    rng = random.Random(size)
    numbers = [[rng.randrange(1 + size // 4) for _ in range(size)] for _ in range(2)]
    a, b = ([("gene", number) for number in some] for some in numbers)
    found = lcs.align(a, tuple(b))
    assert lcs.length(a, b) == found.length == LCSseq.similarity(*numbers) == len(found.subsequence)
    assert lcs.similarity(a, b) == pytest.approx(Indel.normalized_similarity(*numbers))
    assert lcs.edits(a, b) == lcs.align(a, b, "edit").edits == Levenshtein.distance(*numbers)
    matched: list[Any] = list(found.subsequence)
    for rest in [iter(a), iter(b)]:
        assert all(symbol in rest for symbol in matched)


def test_symbols_are_equal_as_python_has_it() -> None:
    assert hash(-1) == hash(-2)
    assert lcs.align([-1, 1.0, "a", None], [-2, 1, "A", None]).subsequence == [1.0, None]
