"""Fixed centroids, abundances and `min_cover` give what the command does."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import lcs
import numpy as np
import pandas as pd
import pytest
from support import AMPLICONS, command, flags


@pytest.fixture
def old_and_new(tmp_path: Path) -> tuple[Path, Path]:
    """The first 20 amplicons, and the others."""
    records = [f">{one.id}\n{one.sequence}\n" for one in lcs.read(AMPLICONS)]
    old, new = tmp_path / "old.fa", tmp_path / "new.fa"
    old.write_text("".join(records[:20]))
    new.write_text("".join(records[20:]))
    return old, new


@pytest.mark.parametrize("closed", [{}, {"closed": True}], ids=list)
def test_fixed_centroids(old_and_new: tuple[Path, Path], closed: dict[str, Any]) -> None:
    old, new = old_and_new
    keywords: dict[str, Any] = {"against": old, "measure": "identity", "min": 0.95, **closed}
    places = {record.id: place for place, record in enumerate(lcs.read(AMPLICONS))}
    (document,) = command("cluster", new, *flags(keywords))
    centroids = {
        member: places[cluster["centroid"]]
        for cluster in document["clusters"]
        for member in cluster["members"]
    }
    expected = [centroids.get(record.id, -1) for record in lcs.read(new)]
    assert (-1 in expected) == bool(closed)
    assert lcs.cluster(new, **keywords).tolist() == expected


@pytest.mark.parametrize(
    ("sizes", "centroid"), [([5, 2, 2], 0), (np.array([3, 2, 2]), 1), (pd.Series([1.0, 9, 0]), 1)]
)
def test_sizes_set_the_order_and_equal_sequences_pool_theirs(
    sizes: Iterable[float], centroid: int
) -> None:
    seqs = ["CASSLGQF", "CASSPGQF", "CASSPGQF"]
    assert lcs.cluster(seqs, max_edits=1, order="size", sizes=sizes).tolist() == [centroid] * 3


def test_min_cover(old_and_new: tuple[Path, Path]) -> None:
    old, new = old_and_new
    keywords: dict[str, Any] = {"against": old, "measure": "identity", "top": 1, "min_cover": 1.01}
    inputs, references = ([record.id for record in lcs.read(path)] for path in [new, old])
    found = [(inputs[a], references[b]) for a, b, _ in lcs.pairs(new, **keywords)]
    assert 0 < len(found) < len(inputs)
    assert found == [(pair["a"], pair["b"]) for pair in command("pairs", new, *flags(keywords))]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"closed": True}, "needs `against`"),
        ({"against": ["ACGT"], "method": "single"}, "greedy"),
        ({"order": "size", "sizes": [1]}, "one size for each"),
        ({"order": "size", "sizes": [1, -2]}, r"sizes\[1\] is -2"),
        ({"order": "size", "sizes": [1.5, 2]}, r"sizes\[0\] is 1.5"),
    ],
)
def test_refusals(keywords: dict[str, Any], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        lcs.cluster(["ACGT", "ACGA"], min=0.9, **keywords)
