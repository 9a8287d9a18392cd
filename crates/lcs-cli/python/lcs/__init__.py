"""Exact longest-common-subsequence (LCS) similarity for DNA and protein sequences.

`length`, `edits`, `similarity` and `align` compare one pair. `matrix`, `pairs` and `cluster`
compare many, on all cores, and are far faster than a loop. `read` gives the records of a file.

A sequence is a str, bytes, a `Record`, or Biopython's Seq or SeqRecord. Case does not matter,
U is T in DNA, and gaps, white space and a protein's final * are dropped. A set of sequences
is any iterable of them, or a FASTA or FASTQ file as an os.PathLike.

Measures, where m is the shorter length, n the longer, and L that of their LCS:

    "dice"      2L / (m + n). Unrelated DNA scores about 0.65, and unrelated protein 0.35.
    "shorter"   L / m
    "longer"    L / n
    "jaccard"   L / (m + n - L)
    "length"    L
    "fit"       1 - indels / 2m, for the shorter against its best region in the longer
    "edit"      1 - edits / n, where the edits are the Levenshtein distance
    "identity"  1 - edits / m, for the shorter against its best region in the longer.
                It is close to the identity of CD-HIT and VSEARCH.

Settings, which every function but `read` takes. The first value is the default.

    alphabet    "auto", "dna" or "protein"
    ambiguity   "literal", "mismatch" or "iupac": N or X matches itself, nothing, or any residue
    strand      "forward", or "both" for the better of a sequence and its reverse complement
    kmer        None, or K to compare overlapping K-mers in place of residues
    threads     None for all cores, or their number
    max_memory  None for 3/4 of what the process may use, or bytes, or a size such as "4G"
    algorithm   "auto", "veb", "red-black", "vector" or "bit-parallel"
    simd        "auto", "avx512", "avx2" or "portable"

Bad letters and values raise ValueError, and a result too large raises MemoryError.
"""

from ._lcs import VERSION as _VERSION
from ._lcs import align, cluster, edits, length, matrix, pairs, read, similarity
from ._results import Alignment, LcsWarning, Pairs, Record

__version__ = _VERSION

__all__ = [
    "Alignment",
    "LcsWarning",
    "Pairs",
    "Record",
    "align",
    "cluster",
    "edits",
    "length",
    "matrix",
    "pairs",
    "read",
    "similarity",
]
