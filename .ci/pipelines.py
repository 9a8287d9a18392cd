"""Hands sizes, OTU tables, cluster files and trees to their real readers, on awkward ids."""

import os
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import biom
from Bio import SeqIO
from checks import REPOSITORY, lcs, run_all, some
from skbio import DistanceMatrix, TreeNode
from skbio.tree import nj

AWKWARD = ["562.1", "562.10", "NA", "under_score", "x" * 150, "a;size=7", "a;size=8", "it's(1)"]


def run(*words: str) -> str:
    """The output of a command that must succeed."""
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def renamed(source: str, ids: list[str]) -> list[str]:
    """Writes a bundled set as in.fa, its first records under these ids. Returns all its ids."""
    records = list(SeqIO.parse(f"data/{source}", "fasta"))
    ids = ids + [record.id for record in records[len(ids) :]]
    Path("in.fa").write_text("".join(f">{i}\n{r.seq}\n" for i, r in zip(ids, records, strict=True)))
    return ids


def size(name: str) -> int:
    """What a record counts as."""
    return int(found[1]) if (found := re.search(r";size=(\d+)", name)) else 1


def vsearch() -> None:
    """VSEARCH finds every read in the centroids' sizes, those of repeated ids too"""
    ids = renamed("amplicons.fa", [*AWKWARD, *["Uniq1;size=90", "run length=9;size=5"] * 2])
    for options in [["--min", "0.97"], ["--min", "1"]]:
        options += ["--sizes", "--ids", "header"]
        lcs("cluster", "in.fa", *options, "--centroids", "c.fa", "-o", "c.uc")
        relabel = ["--relabel", "n", "--sizeout", "--minsize", "1", "--quiet"]
        read_back = run("vsearch", "--sortbysize", "c.fa", *relabel, "--output", "-")
        sizes = sorted(size(line) for line in read_back.splitlines() if line.startswith(">"))
        totals = [line.split("\t") for line in Path("c.uc").read_text().splitlines()]
        assert sizes == sorted(int(fields[2]) for fields in totals if fields[0] == "C")
        assert sum(sizes) == sum(map(size, ids))


def biom_format() -> None:
    """biom-format reads the OTU table, whose sums are the samples' and the centroids'"""
    ids = renamed("amplicons.fa", [*AWKWARD, *(f"#{number}" for number in range(100))])
    shutil.copy("in.fa", "001.fa")
    Path("blank.fq").touch()
    files = ["in.fa", "001.fa", "blank.fq"]
    lcs("cluster", *files, "--min", "0.97", "--otu-table", "t.tsv", "--centroids", "c.fa")
    table, reads = biom.load_table("t.tsv"), sum(map(size, ids))
    by_sample = dict(zip(table.ids(), table.sum("sample"), strict=True))
    assert by_sample == {"001": reads, "blank": 0, "in": reads}
    sizes = [size(one.id) for one in SeqIO.parse("c.fa", "fasta")]
    assert list(table.sum("observation")) == sizes
    names = [one.id.split(";")[0] for one in SeqIO.parse("c.fa", "fasta")]
    assert list(table.ids("observation")) == names

    outputs = ["--otu-table", "t.tsv", "--centroids", "c.fa", "--strip-sizes"]
    lcs("cluster", *files, "--min", "0.97", *outputs)
    centroids = [one.id for one in SeqIO.parse("c.fa", "fasta")]
    assert list(biom.load_table("t.tsv").ids("observation")) == centroids


def cd_hit() -> None:
    """CD-HIT's clstr2txt.pl reads the cluster file, of DNA and of protein"""
    for source in ["amplicons.fa", "proteins.fa"]:
        renamed(source, AWKWARD)
        options = ["in.fa", "--min", "0.9", "--measure", "fit"]
        lcs("cluster", *options, "-o", "c.clstr")
        lines = run("perl", "/usr/lib/cd-hit/clstr2txt.pl", "c.clstr").splitlines()[1:]
        found = {fields[0]: fields for fields in map(str.split, lines)}
        rows = some(map(str.split, lcs("cluster", *options, "--format", "table").splitlines()[1:]))
        counts = Counter(row[0] for row in rows)
        assert len(found) == len(rows)
        for cluster, centroid, member, length, similarity, _, _ in rows:
            is_centroid = str(int(member == centroid))
            assert found[member][1:5] == [cluster, str(counts[cluster]), length, is_centroid]
            assert abs(float(found[member][5].rstrip("%")) - 100 * float(similarity)) < 0.01


def neighbour_joining() -> None:
    """neighbour joining gives the topology of scikit-bio's and quicktree's"""
    lcs("matrix", "data/16s.fa", "--distance", "--precision", "12", "-o", "m.tsv")
    lcs("matrix", "data/16s.fa", "--precision", "12", "-o", "m.phy")
    ours = TreeNode.read([lcs("tree", "data/16s.fa", "--linkage", "nj")])
    quick = run("quicktree", "-in", "m", "m.phy").replace("\n", "")
    theirs = nj(DistanceMatrix.read("m.tsv"))
    for other in [theirs, TreeNode.read([quick], convert_underscores=False)]:
        assert len(ours.biparts()) == 25 and ours.biparts() == other.biparts()
    assert abs(ours.total_length() - theirs.total_length()) < 1e-5


def ape() -> None:
    """ape reads every tip of a tree with bare names"""
    ids = renamed("16s.fa", AWKWARD)
    for linkage in ["average", "nj"]:
        lcs("tree", "in.fa", "--linkage", linkage, "--bare-names", "-o", "t.nwk")
        tips = run("Rscript", "-e", 'writeLines(ape::read.tree("t.nwk")$tip.label)').split()
        assert sorted(tips) == sorted(re.sub(r"[;=()']", "_", one) for one in ids)


def recipes() -> None:
    """the recipes for Python and R give back ids that look like numbers"""
    text = (REPOSITORY / "docs/formats.md").read_text()
    section = text[text.index("### Loading them") : text.index("## lcs pairs")]
    blocks = dict(re.findall(r"^```(sh|python|r)\n(.*?)^```", section, re.S | re.M))
    for ids in [[f"562.1{'0' * zeros}" for zeros in range(28)], renamed("16s.fa", AWKWARD[:7])]:
        renamed("16s.fa", ids)
        run("bash", "-ec", blocks["sh"].replace("data/16s.fa", "in.fa"))
        lists = "from_json.index, from_csv.index, from_csv.columns, from_tsv.ids, ids"
        check = f"assert all(list(one) == {ids} for one in [{lists}])\n"
        run("python", "-c", blocks["python"] + check + f"assert set(pairs.a) <= set({ids})")
        tables = "list(from_json, from_csv, from_tsv, from_phylip)"
        show = f"for (one in {tables}) writeLines(rownames(one))\nstopifnot(all(pairs$a %in% ids))"
        Path("recipe.R").write_text(f"invisible(capture.output({{{blocks['r']}}}))\n{show}")
        assert run("Rscript", "recipe.R").split() == ids * 4


def other_users() -> None:
    """an output that is another user's is refused early, or keeps its group"""
    nobody, group = 65534, 4242
    shutil.copy(some(filter(None, [shutil.which("lcs")]))[0], "lcs")
    Path().chmod(0o755)
    for folder, mode, expected in [
        ("sticky", 0o1777, "another user's"),
        ("closed", 0o755, "its directory"),
        ("open", 0o777, ""),
    ]:
        output = Path(folder, "m.json")
        Path(folder).mkdir()
        Path(folder).chmod(mode)
        output.write_text("older")
        os.chown(output, 0, group)
        output.chmod(0o664)
        line = ["./lcs", "matrix", "--seq", "A", "-q", "-o", str(output)]
        done = subprocess.run(
            line, user=nobody, group=nobody, extra_groups=[group], capture_output=True, text=True
        )
        assert expected in done.stderr and done.returncode == bool(expected), done.stderr
        assert (output.read_text() == "older") == bool(expected) and output.stat().st_gid == group
        assert len(list(Path(folder).iterdir())) == 1


if __name__ == "__main__":
    run_all([vsearch, biom_format, cd_hit, neighbour_joining, ape, recipes])
    if os.geteuid() == 0:
        run_all([other_users])
    else:
        print("skipped: only root can act as another user")
