"""The package gives what the command does, under each keyword."""

import random
import subprocess
import warnings
from pathlib import Path
from typing import Any

import lcs
import numpy as np
import pytest
from support import AMPLICONS, COMMAND, GENES, PROTEINS, command, flags, invented

pytestmark = pytest.mark.filterwarnings("ignore::lcs.LcsWarning")

Keywords = dict[str, Any]

# As the command lists them when it is given a wrong one. The first is the default.
REFUSAL = subprocess.run([COMMAND, "matrix", "--measure=?"], capture_output=True, text=True).stderr
MEASURES = REFUSAL.split("possible values: ")[1].split("]")[0].split(", ")
EDIT_MEASURES = ["edit", "identity"]

SETTINGS: list[Keywords] = [
    {},
    *({"measure": name} for name in MEASURES[1:]),
    {"strand": "both"},
    {"strand": "both", "measure": "fit", "ambiguity": "iupac"},
    {"strand": "both", "measure": "identity", "ambiguity": "iupac"},
    {"ambiguity": "mismatch", "threads": 1, "max_memory": "200M"},
    {"alphabet": "protein"},
    {"kmer": 3},
    {"kmer": 9, "algorithm": "veb", "simd": "portable"},
]


@pytest.fixture
def reads(tmp_path: Path) -> Path:
    """Pieces of one gene with ambiguity codes and U, of which some are on the other strand."""
    rng, gene, records = random.Random(1), invented(1, 400), []
    for number in range(30):
        piece = gene[rng.randrange(100) : 400 - rng.randrange(100)]
        piece = "".join(rng.choice("ACGUNRacgt") if rng.random() < 0.05 else x for x in piece)
        if number % 5 == 1:
            piece = piece[::-1].translate(str.maketrans("ACGT", "TGCA"))
        records.append(f">r{number};size={rng.randint(1, 50)}\n{piece}\n")
    (tmp_path / "reads.fa").write_text("".join(records))
    return tmp_path / "reads.fa"


def ids(path: Path) -> list[str]:
    return [record.id for record in lcs.read(path)]


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@pytest.mark.parametrize(
    "shape",
    [{}, {"distance": True, "layout": "condensed"}, {"against": GENES}, {"count": True}],
    ids=list,
)
def test_matrix(reads: Path, settings: Keywords, shape: Keywords) -> None:
    command("matrix", reads, *flags(settings | shape), "-o", reads.with_suffix(".npy"))
    found = lcs.matrix(reads, **settings, **shape)
    np.testing.assert_array_equal(found, np.load(reads.with_suffix(".npy")), strict=True)


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@pytest.mark.parametrize(
    "selection",
    [
        {"distance": True},
        {"min": 0.7, "include_self": True},
        {"top": 2, "with_ties": True, "min_ratio": 0.9},
        {"max_indels": 90, "count": True},
        {"top": 1, "against": GENES},
    ],
    ids=str,
)
def test_pairs(reads: Path, settings: Keywords, selection: Keywords) -> None:
    if settings.get("measure") in EDIT_MEASURES:
        selection = {name.replace("indels", "edits"): value for name, value in selection.items()}
    expected = command("pairs", reads, *flags(settings | selection))
    found = lcs.pairs(
        lcs.read(reads, alphabet=settings.get("alphabet", "auto")), **settings, **selection
    )
    rows, columns = ids(reads), ids(selection.get("against", reads))
    named = [(rows[a], columns[b]) for a, b in zip(found.a, found.b, strict=True)]
    assert named == [(pair["a"], pair["b"]) for pair in expected]
    assert found.value == pytest.approx([pair["value"] for pair in expected], abs=1e-6)
    assert found.reverse.tolist() == [pair.get("strand") == "-" for pair in expected]
    assert found.shape == (len(rows), len(columns))


@pytest.mark.parametrize(
    "keywords",
    [
        {"min": 0.85},
        {"min": 0.85, "method": "single"},
        {"min": 0.85, "order": "size", "strand": "both"},
        {"min": 0.93, "order": "input", "measure": "fit", "min_ratio": 0.9},
        {"max_indels": 70},
        {"max_edits": 55},
        {"min": 0.9, "measure": "identity"},
    ],
    ids=str,
)
def test_cluster(reads: Path, keywords: Keywords) -> None:
    clusters = command("cluster", reads, *flags(keywords))[0]["clusters"]
    expected = {member: one["centroid"] for one in clusters for member in one["members"]}
    names = ids(reads)
    assert 1 < len(clusters) < len(names)
    found = lcs.cluster(lcs.read(reads), **keywords)
    assert [names[centroid] for centroid in found] == [expected[name] for name in names]


def check_pair(a: str, b: str, settings: Keywords) -> None:
    (expected,) = command("align", f"--seq={a}", f"--seq={b}", *flags(settings))
    found = lcs.align(a, b, **settings)
    assert (found.length, found.subsequence, found.cigar, found.reverse) == (
        expected["matches" if "edits" in expected else "lcs"],
        expected["subsequence"],
        expected["cigar"],
        expected.get("strand") == "-",
    )
    value = pytest.approx(expected["value"], abs=1e-6)
    assert lcs.similarity(a, b, **settings) == value == found.similarity
    for name in expected.keys() & {"indels", "edits", "a_start", "a_end", "b_start", "b_end"}:
        assert getattr(found, name) == expected[name]
    if settings == {"measure": "edit"}:
        assert lcs.edits(a, b) == lcs.similarity(a, b, "edit", count=True) == expected["edits"]
    if "measure" not in settings:
        assert lcs.length(a, b, **settings) == expected["lcs"]


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_one_pair(reads: Path, settings: Keywords) -> None:
    texts = reads.read_text().splitlines()[1::2]
    check_pair(texts[0], texts[1], settings)
    check_pair(invented(1, 90), invented(1, 300)[40:], settings)


@pytest.mark.parametrize("measure", ["dice", "fit", *EDIT_MEASURES])
@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("gattaca", "attgac"),
        ("gattaca", "ATTGAC"),
        ("GATTACAGATTACAGATTACAu", "GATTACAGATTACAGATTACAT"),
        ("GAT-TA.CA 12", "GAUUACA"),
        ("ACGTX?ACGT", "ACGTNNACGT"),
        ("MKLEUQ*", "mkletq"),
        ("MKLEUQ", "MKLETQ"),
        ("", "ACGT"),
        ("", ""),
        pytest.param(invented(2, 40_000), invented(2, 41_000)[500:], id="long"),
    ],
)
def test_letters_are_read_as_the_command_reads_them(a: str, b: str, measure: str) -> None:
    check_pair(a, b, {} if measure == "dice" else {"measure": measure})


def test_a_plain_pair_has_the_errors_and_warnings_of_any_other() -> None:
    def outcome(a: str, b: str, **settings: Any) -> object:  # noqa: ANN401
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                found = [lcs.length(a, b, **settings), lcs.align(a, b, "fit", **settings)]
                return found, [str(one.message) for one in caught]
            except ValueError as error:
                return str(error)

    rng = random.Random(3)
    kinds = ["ACGT", "acgt", "ACGTN", "ACGT" * 4 + "E", "ACGT" * 9 + "UX", "EFILPQUT", "EFILX*q"]
    for seed in range(3000):
        a, b = (invented(2 * seed + i, rng.randrange(40), rng.choice(kinds)) for i in range(2))
        # Any setting takes the pair through the reader.
        assert outcome(a, b) == outcome(a, b, alphabet="auto"), (a, b)


@pytest.mark.parametrize("path", [GENES, AMPLICONS, PROTEINS], ids=lambda path: path.name)
def test_records_give_what_their_file_does(path: Path) -> None:
    records = lcs.read(path)
    expected = lcs.matrix(path)
    assert np.array_equal(lcs.matrix(records), expected)
    assert np.array_equal(lcs.matrix(one.sequence for one in records), expected)


def test_the_command_has_its_exit_codes() -> None:
    for words, status in [(["--version"], 0), (["matrix", "no.fa"], 1), (["matrix", "--no"], 2)]:
        assert subprocess.run([COMMAND, *words], capture_output=True).returncode == status
    assert lcs.__version__ in subprocess.check_output([COMMAND, "--version"], text=True)
