from collections.abc import Hashable, Iterable
from os import PathLike
from typing import Any, Literal, Protocol, SupportsBytes, SupportsFloat, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from ._results import Alignment, Pairs, Record

__all__ = [
    "VERSION",
    "align",
    "cluster",
    "edits",
    "length",
    "matrix",
    "pairs",
    "read",
    "run_command",
    "similarity",
]

class _SeqRecord(Protocol):
    @property
    def seq(self) -> SupportsBytes | None: ...

_Sequence: TypeAlias = str | bytes | bytearray | Record | SupportsBytes | _SeqRecord
_Operand: TypeAlias = _Sequence | Iterable[Hashable]
_Set: TypeAlias = Iterable[_Sequence] | PathLike[str]
_Threshold: TypeAlias = SupportsFloat | str
_Measure: TypeAlias = Literal[
    "dice", "shorter", "longer", "jaccard", "length", "fit", "edit", "identity"
]
_Alphabet: TypeAlias = Literal["auto", "dna", "protein"]

class _SettingsButThreads(TypedDict, total=False):
    alphabet: _Alphabet
    ambiguity: Literal["literal", "mismatch", "iupac"]
    strand: Literal["forward", "both"]
    kmer: int | None
    max_memory: float | str | None
    algorithm: Literal["auto", "veb", "red-black", "vector", "bit-parallel"]
    simd: Literal["auto", "avx512", "avx2", "portable"]

class _Settings(_SettingsButThreads, total=False):
    threads: int | None

VERSION: str

def length(a: _Operand, b: _Operand, **settings: Unpack[_Settings]) -> int: ...
def edits(a: _Operand, b: _Operand, **settings: Unpack[_Settings]) -> int: ...
def similarity(
    a: _Operand,
    b: _Operand,
    measure: _Measure = "dice",
    *,
    distance: bool = False,
    count: bool = False,
    **settings: Unpack[_Settings],
) -> float: ...
def align(
    a: _Operand, b: _Operand, measure: _Measure = "dice", **settings: Unpack[_Settings]
) -> Alignment: ...
def read(
    path: str | PathLike[str],
    *,
    ids: Literal["word", "header", "path"] = "word",
    alphabet: _Alphabet = "auto",
    per_file: bool = False,
    lines: bool = False,
    max_memory: float | str | None = None,
) -> list[Record]: ...
def matrix(
    seqs: _Set,
    against: _Set | None = None,
    measure: _Measure = "dice",
    distance: bool = False,
    layout: Literal["square", "condensed"] = "square",
    threads: int | None = None,
    *,
    count: bool = False,
    **settings: Unpack[_SettingsButThreads],
) -> NDArray[Any]: ...
def pairs(
    seqs: _Set,
    against: _Set | None = None,
    min: _Threshold | None = None,
    top: int | None = None,
    *,
    measure: _Measure | None = None,
    distance: bool = False,
    count: bool = False,
    with_ties: bool = False,
    max_indels: int | None = None,
    max_edits: int | None = None,
    min_ratio: _Threshold | None = None,
    min_cover: _Threshold | None = None,
    include_self: bool = False,
    **settings: Unpack[_Settings],
) -> Pairs: ...
def cluster(
    seqs: _Set,
    min: _Threshold | None = None,
    method: Literal["greedy", "single"] = "greedy",
    order: Literal["length", "size", "input"] = "length",
    *,
    measure: _Measure | None = None,
    max_indels: int | None = None,
    max_edits: int | None = None,
    min_ratio: _Threshold | None = None,
    sizes: Iterable[SupportsFloat] | None = None,
    against: _Set | None = None,
    closed: bool = False,
    **settings: Unpack[_Settings],
) -> NDArray[np.int64]: ...
def run_command(line: list[str]) -> int: ...
