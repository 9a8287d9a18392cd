"""What the functions return. NumPy and SciPy are imported late, so the command starts quickly."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterator

    import numpy as np
    from numpy.typing import NDArray

    # SciPy is optional, and its stubs are a package of their own.
    from scipy.sparse import csr_array as _csr_array  # type: ignore[import, unused-ignore]


class LcsWarning(UserWarning):
    """The input is odd, or the result may mislead."""


@dataclass(frozen=True, slots=True, repr=False)
class Record:
    """One record of a file.

    id: its name, which no other record of the file has.
    sequence: its residues in upper case, without gaps, and in DNA with T for U. A protein's final
        * is left out, unless another comes before it.
    alphabet: "dna" or "protein". Records of one alphabet are compared in it, however few.
    """

    id: str
    sequence: str
    alphabet: str = "auto"

    def __len__(self) -> int:
        return len(self.sequence)

    def __repr__(self) -> str:
        shown = self.sequence if len(self) <= 60 else f"{self.sequence[:57]}..."
        return f"Record(id={self.id!r}, sequence={shown!r}, alphabet={self.alphabet!r})"


@dataclass(frozen=True, slots=True)
class Alignment:
    """An alignment of a and b. Its matches are their longest common subsequence, except under
    measure="edit" or "identity", where it has the fewest edits instead.

    length: the number of matches.
    subsequence: their letters as a str, or their symbols as a list.
    cigar: "=" for a match, "X" for a mismatch, "I" for a residue only in a, and "D" for one only
        in b.
    similarity: that of the pair, under the measure given.
    indels: the number of insertions and deletions.
    reverse: whether the reverse complement of b is aligned, under strand="both".
    a_start, a_end, b_start, b_end: the stretches that are aligned, from 0, end excluded, on the
        forward strand. They are the whole sequences, except under "fit" and "identity".
    mismatches: the number of substitutions, which only "edit" and "identity" have.

    With `kmer`, lengths and positions count k-mers.
    """

    length: int
    subsequence: str | list[Any]
    cigar: str
    similarity: float
    indels: int
    reverse: bool
    a_start: int
    a_end: int
    b_start: int
    b_end: int
    mismatches: int = 0

    @property
    def edits(self) -> int:
        """The number of insertions, deletions and substitutions."""
        return self.indels + self.mismatches


@dataclass(frozen=True, slots=True, eq=False)
class Pairs:
    """Pairs, as arrays of one length, in order of a and then of b, or with `top` best first.

    a: each pair's index in seqs.
    b: its index in against, or else in seqs.
    value: its similarity, its distance, or its number of differences.
    reverse: whether the reverse complement of b was the better, under strand="both".
    shape: the numbers of rows and of columns.
    """

    a: NDArray[np.int64]
    b: NDArray[np.int64]
    value: NDArray[np.float64]
    reverse: NDArray[np.bool_]
    shape: tuple[int, int]
    _is_symmetric: bool = field(repr=False)

    def __len__(self) -> int:
        return len(self.a)

    def __iter__(self) -> Iterator[tuple[int, int, float]]:
        """Each pair's a, b and value."""
        return zip(self.a.tolist(), self.b.tolist(), self.value.tolist(), strict=True)

    def to_sparse(self) -> _csr_array:
        """The values as a SciPy array, in which a distance of 0 is stored like any other.

        Within one set and without `top`, each pair is stored both ways round.
        """
        import numpy as np
        from scipy.sparse import csr_array

        a, b, value = self.a, self.b, self.value
        if self._is_symmetric:
            apart = a != b
            a, b, value = np.r_[a, b[apart]], np.r_[b, a[apart]], np.r_[value, value[apart]]
        # Much of SciPy and scikit-learn takes only indices of 32 bits, and any item's fits.
        return csr_array((value, (a.astype(np.int32), b.astype(np.int32))), shape=self.shape)
