"""Hands each output format to the tools that it is meant for."""

import json
import re
import subprocess
from io import StringIO
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from Bio import SeqIO
from Bio.Phylo import NewickIO
from checks import REPOSITORY, lcs, run_all
from numpy.typing import NDArray
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.spatial.distance import squareform
from skbio import DistanceMatrix, TreeNode

AWKWARD = ["=1+1", 'a,"b"', "x(1):2", "it's_<é>&", "y" * 30 + "1", "y" * 30 + "2", "[z];"]


def sample(awkward: bool = True) -> tuple[list[str], NDArray[np.float64]]:
    """Writes the 16S genes as in.fa. Returns their ids, and their distances by RapidFuzz."""
    records = list(SeqIO.parse("data/16s.fa", "fasta"))
    ids = [record.id for record in records]
    if awkward:
        ids[: len(AWKWARD)] = AWKWARD
    texts = [str(record.seq).upper() for record in records]
    Path("in.fa").write_text("".join(f">{i}\n{t}\n" for i, t in zip(ids, texts, strict=True)))
    distances = cdist(texts, texts, scorer=Indel.normalized_distance, dtype=np.float64)
    return ids, np.asarray(distances, dtype=np.float64)


def close(found: object, expected: NDArray[np.float64]) -> bool:
    """Equal to the six decimals of text output."""
    array = np.asarray(found, dtype=float)
    return array.shape == expected.shape and np.allclose(array, expected, rtol=0, atol=1e-6)


def tips(newick: str) -> list[str]:
    """The leaves of a tree, sorted."""
    tree = TreeNode.read([newick.replace("\n", "")], convert_underscores=False)
    return sorted(tip.name for tip in tree.tips())


def scikit_bio() -> None:
    """scikit-bio reads tsv and phylip"""
    ids, expected = sample()
    lcs("matrix", "in.fa", "--distance", "-o", "m.tsv")
    matrices = [DistanceMatrix.read("m.tsv", format="lsmat")]
    for layout in ["square", "lower"]:
        lcs("matrix", "in.fa", "--layout", layout, "-o", "m.phy")
        matrices.append(DistanceMatrix.read("m.phy", format="phylip_dm"))
    assert all(list(matrix.ids) == ids and close(matrix.data, expected) for matrix in matrices)


def pandas() -> None:
    """pandas reads csv, gzipped tsv and JSON Lines"""
    ids, expected = sample()
    for name, separator, first in [("m.csv", ",", "'=1+1"), ("m.tsv.gz", "\t", "=1+1")]:
        lcs("matrix", "in.fa", "-o", name)
        frame = pd.read_csv(name, sep=separator, index_col=0)
        assert list(frame.index) == list(frame.columns) == [first, *ids[1:]]
        assert close(frame, 1 - expected)
    pairs = pd.read_json(StringIO(lcs("pairs", "in.fa", "--distance")), lines=True)
    assert close(pairs["value"], squareform(expected))


def numpy_and_scipy() -> None:
    """NumPy reads npy, and SciPy takes the condensed layout"""
    ids, expected = sample()
    lcs("matrix", "in.fa", "--distance", "-o", "square.npy")
    lcs("matrix", "in.fa", "--distance", "--layout", "condensed", "-o", "flat.npy")
    lcs("matrix", "in.fa", "--measure", "length", "--against", "data/amplicons.fa", "-o", "l.npy")
    square, flat, lengths = (np.load(f"{name}.npy") for name in ["square", "flat", "l"])
    assert (square.dtype, lengths.dtype, lengths.shape) == (np.float32, np.uint32, (len(ids), 200))
    assert close(square, expected) and np.array_equal(squareform(flat), square)
    assert close(linkage(flat, "average"), linkage(squareform(expected), "average"))
    assert Path("flat.ids.txt").read_text().splitlines() == ids
    document = json.loads(lcs("matrix", "in.fa", "--distance", "--layout", "condensed"))
    assert close(squareform(document["values"]), expected)


def quicktree() -> None:
    """quicktree reads phylip, square and lower"""
    ids, _ = sample(awkward=False)
    trees = set()
    for layout in ["square", "lower"]:
        lcs("matrix", "in.fa", "--layout", layout, "-o", "m.phy")
        trees.add(subprocess.check_output(["quicktree", "-in", "m", "m.phy"], text=True))
    assert [tips(tree) for tree in trees] == [sorted(ids)]


def phylip_neighbor() -> None:
    """PHYLIP neighbor reads phylip-strict, square and lower"""
    ids, _ = sample()
    trees = set()
    for layout, answers in [("square", "Y\n"), ("lower", "L\nY\n")]:
        lcs("matrix", "in.fa", "--format", "phylip-strict", "--layout", layout, "-o", "infile")
        neighbor = ["phylip", "neighbor"]
        subprocess.run(neighbor, input=answers, text=True, capture_output=True, check=True)
        trees.add(Path("outtree").read_text().replace("\n", ""))
        for name in ["outtree", "outfile"]:
            Path(name).unlink()
    names = dict(line.split("\t") for line in Path("infile.names.tsv").read_text().splitlines())
    (tree,) = trees
    assert sorted(names[name] for name in re.findall(r"[(,]([^(),:]+):", tree)) == sorted(ids)


def mcl() -> None:
    """mcl reads the tsv of pairs, and keeps the singletons"""
    ids, _ = sample()
    lcs("pairs", "in.fa", "--min", "0.95", "--include-self", "-o", "graph.tsv")
    subprocess.run(["mcl", "graph.tsv", "--abc", "-o", "groups"], capture_output=True, check=True)
    groups = [set(line.split("\t")) for line in Path("groups").read_text().splitlines()]
    assert sorted(member for group in groups for member in group) == sorted(ids)
    assert {"Pseudomonas_aeruginosa", "Pseudomonas_putida"} in groups


def trees() -> None:
    """the tree has SciPy's heights, and scikit-bio and Biopython read its ids back"""
    ids, expected = sample()
    for method in ["average", "single", "complete"]:
        newick = lcs("tree", "in.fa", "--linkage", method)
        paths = TreeNode.read([newick]).cophenet().filter(ids)
        assert close(paths.data, squareform(cophenet(linkage(squareform(expected), method))))
        leaves = next(NewickIO.parse(StringIO(newick))).get_terminals()
        assert sorted(leaf.name for leaf in leaves) == sorted(ids)


def svg() -> None:
    """the heatmap is well-formed XML, with its ids as text"""
    ids, _ = sample()
    assert set(ids) <= set(ElementTree.fromstring(lcs("heatmap", "in.fa")).itertext())


def documentation() -> None:
    """the shell and the Python on the page of formats run"""
    text = (REPOSITORY / "docs/formats.md").read_text()
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", text, re.S | re.M)
    assert {language for language, _ in blocks} == {"sh", "python"}
    for language, block in blocks:
        runner = ["bash", "-eo", "pipefail"] if language == "sh" else ["python"]
        done = subprocess.run([*runner, "-c", block], capture_output=True, text=True)
        assert done.returncode == 0, f"{block}\n{done.stderr}"


if __name__ == "__main__":
    matrices = [scikit_bio, pandas, numpy_and_scipy, quicktree, phylip_neighbor]
    run_all([*matrices, mcl, trees, svg, documentation])
