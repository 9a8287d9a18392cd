"""What is taken for a sequence, and what is said of bad input."""

import gzip
import io
import pickle
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lcs
import numpy as np
import pandas as pd
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from support import GENES, invented

TWO = ["ACGT", "ACGA"]

# The mistakes below are ones that the stubs forbid.
loose: Any = lcs


def test_every_kind_of_sequence() -> None:
    text = "GATTACA"
    kinds: list[Any] = [text, text.encode(), bytearray(text.encode()), np.str_(text)]
    kinds += [Seq(text), MutableSeq(text), SeqRecord(Seq(text)), lcs.Record("id", text)]
    assert [lcs.length(one, "ATTGAC") for one in kinds] == [5] * len(kinds)
    assert (lcs.matrix(kinds, against=kinds) == 1).all()


def test_every_kind_of_set() -> None:
    for seqs in [tuple(TWO), iter(TWO), np.array(TWO), pd.Series(TWO, ["seq", "columns"])]:
        assert lcs.matrix(seqs, measure="length").tolist() == [[4, 3], [3, 4]]


def test_read(tmp_path: Path) -> None:
    path = tmp_path / "some.fq.gz"
    path.write_bytes(gzip.compress(b"@a one\nac-u\n+\nIIII\n@a two\nGG\n+\nII\n"))
    with pytest.warns(lcs.LcsWarning, match="repeated id"):
        assert lcs.read(str(path)) == [
            lcs.Record("a", "ACT", "dna"),
            lcs.Record("a_2", "GG", "dna"),
        ]
    assert [record.id for record in lcs.read(path, ids="header")] == ["a one", "a two"]
    assert lcs.read(path, per_file=True) == [lcs.Record("some", "ACTGG", "dna")]
    assert lcs.read(path, per_file=True, ids="path")[0].id == str(path)


def test_read_lines(tmp_path: Path) -> None:
    path = tmp_path / "umis.txt"
    path.write_text("ACGT\n\nacga\n")
    assert lcs.read(path, lines=True) == [
        lcs.Record("1", "ACGT", "dna"),
        lcs.Record("3", "ACGA", "dna"),
    ]
    with pytest.raises(ValueError, match="lines=True"):
        lcs.read(path)


def test_read_takes_a_limit_on_memory() -> None:
    assert lcs.read(GENES, max_memory="8G") == lcs.read(GENES)
    with pytest.raises(MemoryError, match="max_memory"):
        lcs.read(GENES, max_memory="10K")


def test_records_keep_their_alphabet_and_their_stops(tmp_path: Path) -> None:
    (tmp_path / "p.fa").write_text(">a\nGAU\n>b\nGAT\n>c\nMKLE**\n")
    a, b, c = lcs.read(tmp_path / "p.fa")
    assert (lcs.length(a, b), lcs.length(a.sequence, b.sequence), lcs.length(c, c)) == (2, 3, 5)
    assert lcs.length(a, b.sequence) == 2
    with pytest.raises(ValueError, match="others as protein"):
        lcs.matrix([a], lcs.read(GENES))
    for protein in [a, c]:
        with pytest.warns(lcs.LcsWarning, match="like DNA"):
            lcs.matrix([protein], GENES, measure="fit")


def test_texts_and_a_file_share_an_alphabet(tmp_path: Path) -> None:
    (tmp_path / "p.fa").write_text(">a\nMKLEGAT\n")
    assert lcs.matrix(["AAAAGAU"], tmp_path / "p.fa", "length").tolist() == [[2]]


MISTAKES: list[tuple[Callable[[], object], type[Exception], str]] = [
    (lambda: lcs.matrix(["ACGT", "AC!T"]), ValueError, "seqs[1]: unexpected character '!'"),
    (lambda: lcs.matrix(TWO, [SeqRecord(Seq("A#"), "x")]), ValueError, "x (against[0]): unexp"),
    (lambda: lcs.length("ACGT", "ACé"), ValueError, "b: unexpected character 'é'"),
    (lambda: lcs.length("A\ud800", "A"), ValueError, "a: unexpected character"),
    (lambda: lcs.length("ACGT" * 5, "ACGT" * 5 + "E"), ValueError, 'use alphabet="protein"'),
    (lambda: lcs.matrix([Seq(None, 5)]), ValueError, "seqs[0]: "),
    (lambda: lcs.matrix([]), ValueError, "seqs is empty"),
    (lambda: loose.matrix(["ACGT", None]), TypeError, "seqs[1]: expected a str"),
    (lambda: lcs.matrix("genes.fa"), TypeError, "pathlib.Path"),
    (lambda: lcs.matrix(Seq("ACGT")), TypeError, "a single Seq"),
    (lambda: loose.matrix([GENES]), TypeError, "lcs.read"),
    (lambda: lcs.matrix({"name": "ACGT"}), TypeError, ".values()"),
    (lambda: lcs.matrix(pd.DataFrame({"seq": TWO})), TypeError, "one of its columns"),
    (lambda: lcs.length("ACGT", TWO), TypeError, "b is a list"),
    (lambda: lcs.length(lcs.read(GENES), lcs.read(GENES)), TypeError, "such as a[0]"),
    (lambda: lcs.matrix(io.StringIO(">a\nAC\n")), TypeError, "a single StringIO"),
    (lambda: loose.pairs(TWO, 0.9), TypeError, "options by name"),
    (lambda: loose.cluster(0.9, TWO * 99), ValueError, '...": not a'),
    (lambda: lcs.matrix(["A" * 10**6] * 9, max_memory="5M"), MemoryError, "a copy of the input"),
    (lambda: loose.length([[1]], [2]), TypeError, "a[0]: "),
    (lambda: lcs.length({1, 2}, [2]), TypeError, "no order"),
    (lambda: lcs.length([1], [2], kmer=2), ValueError, "for residues"),
    (lambda: lcs.matrix(Path("no.fa")), FileNotFoundError, "no.fa"),
    (lambda: lcs.read(GENES.parent), IsADirectoryError, "data"),
    (lambda: lcs.read(__file__), ValueError, "test_input.py"),
    (lambda: lcs.read("/dev/null"), ValueError, "empty"),
    (lambda: lcs.read(GENES, ids="path"), ValueError, "per_file"),
    (lambda: loose.matrix(TWO, workers=2), TypeError, "threads"),
    (lambda: loose.matrix(TWO, measure="best"), ValueError, '"jaccard"'),
    (lambda: lcs.matrix(TWO, threads=-1), ValueError, "threads=-1"),
    (lambda: loose.matrix(TWO, threads="4"), ValueError, "threads='4'"),
    (lambda: lcs.matrix(TWO, max_memory="lots"), ValueError, "such as 512M"),
    (lambda: lcs.matrix(TWO, TWO, layout="condensed"), ValueError, "rectangle"),
    (lambda: lcs.matrix(TWO, measure="fit", kmer=3), ValueError, "`kmer` does not go with"),
    (lambda: lcs.matrix(TWO, kmer=33), ValueError, "kmer=33 is too long"),
    (lambda: lcs.matrix(["MKLE"], strand="both"), ValueError, 'strand="both" is for DNA'),
    (lambda: lcs.pairs(TWO, min=97), ValueError, "write min=0.97"),
    (lambda: lcs.pairs(TWO, min=float("nan")), ValueError, "min=nan"),
    (lambda: lcs.pairs(TWO, top=0), ValueError, "top=0"),
    (lambda: lcs.pairs(TWO, with_ties=True), ValueError, "needs `top`"),
    (lambda: lcs.pairs(TWO, TWO, include_self=True), ValueError, "against"),
    (lambda: lcs.cluster(TWO), ValueError, "min=0.97"),
]


@pytest.mark.parametrize(("call", "kind", "said"), MISTAKES, ids=[said for *_, said in MISTAKES])
def test_a_mistake_is_named(call: Callable[[], object], kind: type[Exception], said: str) -> None:
    with pytest.raises(kind, match=re.escape(said)):
        call()


ODDITIES: list[tuple[Callable[[], object], str]] = [
    (lambda: lcs.length("ACGT?", "ACGT"), "'a' in the pair"),
    (lambda: lcs.matrix(["ACGT", ""]), "'seqs[1]'"),
    (lambda: lcs.pairs(TWO, min=0.03, distance=True), "write min=0.97"),
    (lambda: lcs.matrix([invented(1, 100)], GENES), 'measure="identity"'),
    (lambda: lcs.matrix(set(TWO)), "order can change"),
    (lambda: lcs.length("a.fa", "MKLE"), 'lcs.read("a.fa")'),
]


@pytest.mark.parametrize(("call", "said"), ODDITIES, ids=[said for _, said in ODDITIES])
def test_a_warning_points_to_the_caller(
    call: Callable[[], object], said: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("a.fa").touch()
    with pytest.warns(lcs.LcsWarning, match=re.escape(said)) as caught:
        call()
    assert [one.filename for one in caught] == [__file__]


@pytest.mark.parametrize("least", [0.97, np.float32(0.97), "0.97", 97e-2])
def test_a_pair_on_the_threshold_is_kept(least: float) -> None:
    assert len(lcs.pairs(["A" * 100, "A" * 97 + "CCC"], min=least)) == 1


def test_a_value_is_its_own_threshold() -> None:
    genes = lcs.read(GENES)[:12]
    values = lcs.pairs(genes).value
    assert [len(lcs.pairs(genes, min=x)) for x in values] == [sum(values >= x) for x in values]
    assert list(lcs.pairs(["A" * 100, "A" * 82 + "C" * 18], min=1 - 0.18)) == [(0, 1, 0.82)]


def test_sparse_distances_keep_their_zeros() -> None:
    sparse = lcs.pairs(["ACGT", "CCCC", "ACGT"], min=0.9, distance=True).to_sparse().tocoo()
    assert list(zip(sparse.row, sparse.col, sparse.data, strict=True)) == [(0, 2, 0), (2, 0, 0)]
    nearest = lcs.pairs(["AAAA", "AAAC", "AAAAT"], top=1).to_sparse()
    assert nearest.count_nonzero(axis=1).tolist() == [1, 1, 1]


def test_results_can_be_pickled() -> None:
    for result in [lcs.read(GENES), lcs.align("ACGT", "AGT")]:
        assert pickle.loads(pickle.dumps(result)) == result
    assert pickle.loads(pickle.dumps(lcs.pairs(TWO))).value.tolist() == [0.75]
