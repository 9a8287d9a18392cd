"""Draws the table of the `algorithms` benchmark: chart.py TABLE.tsv PICTURE.png."""

import csv
import math
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

COLOURS = {"veb": "#0072b2", "red-black": "#d55e00", "vector": "#009e73", "bit-parallel": "#e69f00"}


@dataclass
class Run:
    """One algorithm on one pair."""

    pair: str
    alphabet: int
    n: int
    matches: int
    lcs: int
    algorithm: str
    seconds: float


BOUNDS: dict[str, tuple[str, Callable[[Run], float]]] = {
    "veb": ("R log log n + n", lambda run: run.matches * math.log2(math.log2(run.n)) + run.n),
    "red-black": ("R log L + n", lambda run: run.matches * math.log2(run.lcs + 2) + run.n),
    "vector": ("nL + n", lambda run: run.n * (run.lcs + 1)),
}


def read(path: Path) -> list[Run]:
    """The rows of the table."""
    rows = list(csv.reader(path.read_text().splitlines(), delimiter="\t"))[1:]
    return [Run(r[0], int(r[1]), int(r[2]), int(r[3]), int(r[4]), r[5], float(r[6])) for r in rows]


def winners(axes: Axes, runs: list[Run], pair: str) -> None:
    """Colours each size by its fastest algorithm, and writes how much slower `auto` was."""
    cells: dict[tuple[int, int], dict[str, float]] = defaultdict(dict)
    for run in runs:
        if run.pair == pair:
            cells[run.alphabet, run.n][run.algorithm] = run.seconds
    for (alphabet, n), times in cells.items():
        named = {name: seconds for name, seconds in times.items() if name in COLOURS}
        if named and "auto" in times:
            best = min(named, key=named.__getitem__)
            x, y = math.log2(alphabet), math.log2(n)
            axes.fill_between([x - 0.95, x + 0.95], y - 0.95, y + 0.95, color=COLOURS[best])
            axes.text(x, y, f"{times['auto'] / named[best]:.1f}", ha="center", va="center", size=8)
    axes.set_xticks(range(2, 23, 4), [f"$2^{{{power}}}$" for power in range(2, 23, 4)])
    axes.set_yticks(range(8, 21, 4), [f"$2^{{{power}}}$" for power in range(8, 21, 4)])
    axes.set(xlabel="alphabet size", ylabel="length n")
    axes.set_title(f"Fastest on {pair} pairs (number: auto's time ÷ its time)", size=10)


def growth(axes: Axes, runs: list[Run], algorithm: str) -> None:
    """Plots an algorithm's times against its bound, with a line of slope 1 through the median."""
    label, bound = BOUNDS[algorithm]
    own = [run for run in runs if run.algorithm == algorithm]
    for pair, marker in [("unrelated", "o"), ("related", "x")]:
        some = [run for run in own if run.pair == pair]
        xs, ys = [bound(run) for run in some], [run.seconds for run in some]
        axes.loglog(xs, ys, marker, color=COLOURS[algorithm], markersize=4, label=pair)
    unit = sorted(run.seconds / bound(run) for run in own)[len(own) // 2]
    ends = [min(map(bound, own)), max(map(bound, own))]
    axes.loglog(
        ends, [end * unit for end in ends], "k--", lw=0.8, label=f"{unit * 1e9:.2g} ns each"
    )
    axes.set(xlabel=label, ylabel="seconds")
    axes.set_title(algorithm, size=10)
    axes.legend(fontsize=8)


def main(table: str, picture: str) -> None:
    """Draws who wins where on top, and how the times grow below."""
    runs = read(Path(table))
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    grid = figure.add_gridspec(2, 6)
    for column, pair in enumerate(["unrelated", "related"]):
        winners(figure.add_subplot(grid[0, 3 * column : 3 * column + 3]), runs, pair)
    for column, algorithm in enumerate(BOUNDS):
        growth(figure.add_subplot(grid[1, 2 * column : 2 * column + 2]), runs, algorithm)
    keys = [Patch(color=colour, label=name) for name, colour in COLOURS.items()]
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:])
