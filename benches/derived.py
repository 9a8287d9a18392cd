"""The sets that the benchmark derives from the packaged ones. Each is made once, when needed."""

import gzip
import itertools
import random
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from harness import SOURCES, invent, save, sequences

DEBIAN = Path("../debian/usr/share")

# The V4 region of a 16S gene lies between the sites of the primers 515F and 806R.
V4 = re.compile("GTG[CT]CAGC[AC]GCCGCGGTAA(.{245,260})ATTAGA[AT]ACCC[CGT].GTAGTCC")

# The least length of a gene, without its stop codon.
LEAST_GENE = 300


def unpacked(path: Path) -> list[str]:
    """The upper-case sequences of a compressed FASTA file."""
    records = gzip.decompress(path.read_bytes()).decode("latin-1").split("\n>")
    return ["".join(record.splitlines()[1:]).upper() for record in records]


def reverse_complement(text: str) -> str:
    """The other strand, with the ambiguous letters left as they are."""
    return text[::-1].translate(str.maketrans("ACGT", "TGCA"))


@cache
def v4() -> list[int]:
    """Writes the V4 regions of the 16S genes as v4.fa. Returns the gene that each is from."""
    found = [(index, V4.search(gene)) for index, gene in enumerate(sequences("16s"))]
    save("v4", (match[1] for _, match in found if match))
    return [index for index, match in found if match]


def genes_of(strand: str) -> Iterator[str]:
    """In each frame, from the first ATG after a stop to the end of the next stop."""
    for frame in range(3):
        start = None
        for codon in re.finditer("(?=(ATG|TAA|TAG|TGA))", strand):
            if codon.start() % 3 != frame:
                continue
            if codon[1] == "ATG":
                start = codon.start() if start is None else start
            elif start is not None:
                gene, start = strand[start : codon.start() + 3], None
                if len(gene) >= LEAST_GENE + 3 and set(gene) <= set("ACGT"):
                    yield gene


def genes() -> None:
    """Writes the genes of the 16 finished genomes as genes.fa."""
    if not Path("genes.fa").exists():
        files = sorted(DEBIAN.glob("doc/ragout/examples/*/references/*.fasta.gz"))
        forward = [chromosome for file in files for chromosome in unpacked(file)]
        reverse = [reverse_complement(strand) for strand in forward]
        save("genes", (gene for strand in forward + reverse for gene in genes_of(strand)))


def genes_10x() -> None:
    """Writes ten copies of the genes, each under another permutation of the bases."""
    if not Path("genes-10x.fa").exists():
        genes()
        orders = map("".join, itertools.islice(itertools.permutations("ACGT"), 10))
        tables, all_genes = [str.maketrans("ACGT", order) for order in orders], sequences("genes")
        save("genes-10x", (gene.translate(table) for table in tables for gene in all_genes))


def proteins_200k() -> None:
    """Writes ten copies of 20,000 proteins, nine with letters swapped for others as common."""
    if not Path("proteins-200k.fa").exists():
        rng, classes = random.Random(200), ["LAGVES", "IKRDT", "PNQF", "YMHCW"]
        plain = "".join(classes)
        orders = ["".join("".join(rng.sample(one, len(one))) for one in classes) for _ in range(9)]
        tables = [str.maketrans(plain, order) for order in [plain, *orders]]
        proteins = unpacked(DEBIAN / SOURCES["proteins"][0])
        save("proteins-200k", (one.translate(table) for table in tables for one in proteins))


def with_bases_drawn(rng: random.Random, text: str, rate: float) -> str:
    """As `mutated`, for a rate so low that it is faster to jump from one drawn base to the next."""
    pieces, start = [], 0
    while (at := start + int(rng.expovariate(rate))) < len(text):
        pieces += [text[start:at], rng.choice("ACGT")]
        start = at + 1
    return "".join([*pieces, text[start:]])


def pangenome(count: int) -> str:
    """Writes the genes of `count` strains: the real 14, and then descendants of earlier ones."""
    name = f"pangenome-{count}"
    if not Path(f"{name}.fa").exists():
        rng, by_strain = random.Random(count), defaultdict(list)
        ids = re.findall(r"^>(\S+)_\d+", Path("pangenome-genes.fa").read_text(), re.MULTILINE)
        for strain, gene in zip(ids, sequences("pangenome-genes"), strict=True):
            by_strain[strain].append(gene)
        strains = list(by_strain.values())
        all_genes = [gene for strain in strains for gene in strain]
        while len(strains) < count:
            strains.append([with_bases_drawn(rng, gene, 0.001) for gene in rng.choice(strains)])
            for gene in strains[-1]:
                is_cut = rng.randrange(50) == 0
                all_genes.append(gene[: rng.randint(len(gene) // 2, len(gene))] if is_cut else gene)
        save(name, all_genes)
    return name


def receptors() -> None:
    """Writes cdr3-4x.fa: the receptors, and three copies with their middle letters permuted."""
    rng, letters, real = random.Random(4), "ACDEFGHIKLMNPQRSTVWY", sequences("cdr3")
    orders = [letters, *("".join(rng.sample(letters, len(letters))) for _ in range(3))]
    tables = [str.maketrans(letters, order) for order in orders]
    copies = (
        one[:4] + one[4:-4].translate(table) + one[4:][-4:] for table in tables for one in real
    )
    save("cdr3-4x", dict.fromkeys(copies))
    save("cdr3-tenth", sequences("cdr3-4x")[::10])


def barcodes(count: int) -> str:
    """Writes `count` random barcodes of 16 bases."""
    name = f"barcodes-{count}"
    if not Path(f"{name}.fa").exists():
        invent(name, "ACGT", [16] * count)
    return name


def genomes() -> list[str]:
    """Writes the 16 finished genomes and the 4 drafts in a folder, and returns their paths."""
    Path("genomes").mkdir(exist_ok=True)
    for file in DEBIAN.glob("doc/ragout/examples/**/*.fasta.gz"):
        Path("genomes", file.stem).write_bytes(gzip.decompress(file.read_bytes()))
    return sorted(map(str, Path("genomes").iterdir()))


def mutated(rng: random.Random, text: str, rate: float) -> str:
    """With that share of its bases drawn anew."""
    return "".join(rng.choice("ACGT") if rng.random() < rate else base for base in text)


def awkward() -> None:
    """Writes the sets that lie one step aside from the usual ones."""
    rng, (col,), (usa300,) = (
        random.Random(14),
        sequences("saureus-col"),
        sequences("saureus-usa300"),
    )
    save("16s-600", sequences("16s")[:600])
    save("copies", rng.choices(sequences("amplicons")[:8], k=40_000))
    save("reads-200", (col[at : at + 150] for at in rng.sample(range(len(col) - 150), 200)))
    save("saureus-opposite", [col, reverse_complement(usa300)])
    unit = "".join(rng.choices("ACGT", k=171))
    array = mutated(rng, unit * 5850, 0.01)
    save("tandem", [array, mutated(rng, array, 0.01)])
    long = [protein for protein in sequences("proteins") if len(protein) > 55]
    starts = ((one, rng.randrange(len(one) - 55)) for one in rng.choices(long, k=5000))
    save("short-proteins", (one[at : at + rng.randint(35, 55)] for one, at in starts))
