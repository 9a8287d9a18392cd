"""Made-up inputs for the commands in releases/, for what the bundled data is too small to show.

Digests were recorded from these very bytes, so a set must never change. Add a new one instead.
"""

import random
from collections.abc import Iterable, Iterator
from pathlib import Path

BASES = "ACGT"
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
COMPLEMENTS = str.maketrans("ACGT", "TGCA")

# A family has up to this many members, and a member differs from the ancestor in up to this share
# of its residues. That puts related pairs on both sides of a threshold of 0.95.
LARGEST_FAMILY = 5
MOST_DIVERGENCE = 0.05


class Generator:
    """Draws only on `random()`, the one method whose results Python keeps between versions."""

    def __init__(self, seed: int, letters: str = BASES) -> None:
        self.random = random.Random(seed).random
        self.letters = letters

    def below(self, limit: int) -> int:
        return int(self.random() * limit)

    def one_in(self, count: int) -> bool:
        return self.below(count) == 0

    def sequence(self, length: int) -> str:
        return "".join(self.letters[self.below(len(self.letters))] for _ in range(length))

    def mutated(self, sequence: str) -> str:
        """A copy with some substitutions, insertions and deletions, or with none."""
        for _ in range(self.below(int(MOST_DIVERGENCE * len(sequence)))):
            start, removed, added = self.below(len(sequence)), self.below(2), self.below(2)
            sequence = sequence[:start] + self.sequence(added) + sequence[start + removed :]
        return sequence

    def families(self, count: int, lengths: range) -> Iterator[str]:
        """The members of `count` unrelated families."""
        for _ in range(count):
            ancestor = self.sequence(lengths[self.below(len(lengths))])
            for _ in range(1 + self.below(LARGEST_FAMILY)):
                yield self.mutated(ancestor)

    def as_assembled(self, sequence: str) -> str:
        """The sequence, which may be cut short, hold an N, or be reverse-complemented."""
        if self.one_in(3):
            sequence = sequence[self.below(len(sequence) // 2) :]
        if self.letters == BASES and self.one_in(20):
            middle = len(sequence) // 2
            sequence = sequence[:middle] + "N" + sequence[middle + 1 :]
        if self.letters == BASES and self.one_in(4):
            sequence = sequence[::-1].translate(COMPLEMENTS)
        return sequence

    def catalogue(self, count: int, lengths: range) -> list[str]:
        """The members of `count` families as an assembler would give them, in a random order."""
        members = [self.as_assembled(member) for member in self.families(count, lengths)]
        return sorted(members, key=lambda _: self.random())


def write_fasta(path: Path, sequences: Iterable[str], header: str = "") -> None:
    """Names the records by the file and their number. `header` follows each name."""
    records = (f">{path.stem}{at}{header}\n{one}\n" for at, one in enumerate(sequences))
    path.write_text("".join(records))


def write_all(folder: Path) -> None:
    """Writes every set into `folder`."""
    # These are large and diverse enough for the seed index to be chosen, whatever the CPU.
    genes = Generator(1).catalogue(500, range(200, 600))
    write_fasta(folder / "genes.fa", genes)
    write_fasta(folder / "queries.fa", map(Generator(2).mutated, genes))
    write_fasta(folder / "proteins.fa", Generator(3, AMINO_ACIDS).catalogue(700, range(100, 400)))
    write_fasta(folder / "reads.fa", Generator(4).families(6000, range(150, 151)))

    # A few fragments, and samples in which the same amplicons recur.
    write_fasta(folder / "fragments.fa", Generator(5).catalogue(10, range(60, 300)))
    sampler = Generator(6)
    amplicons = list(sampler.families(8, range(100, 110)))
    for sample, header in [("gut", ""), ("skin", " lane 2"), ("soil", ";sample=plot_1;size=3")]:
        reads = [amplicons[sampler.below(len(amplicons))] for _ in range(40)]
        write_fasta(folder / f"{sample}.fa", reads, header)
