"""A worked study of a new family of matroids: rigidity in the plane.

Each row measures the distance between two of five beacons, on some day and at
some temperature. A block should be enough to fix the beacons' shape, from
measurements that were made under similar conditions.

    python3 examples/rigidity.py PLOT.svg [SIZE]...
"""

import random
import sys
from functools import cache
from importlib import import_module
from itertools import combinations
from typing import Any, Callable, Sequence

import mbgm_matroid

BEACONS = "abcde"
METHODS = ("paper", "fast", "best")
Edge = tuple[str, ...]
Family = Callable[[Sequence[Edge]], bool]


def measurements(size: int) -> dict[str, list[Any]]:
    draw = random.Random(size)
    pairs = list(combinations(BEACONS, 2))
    return {
        "ends": [pairs[int(len(pairs) * draw.random())] for _ in range(size)],
        "day": [round(365 * draw.random()) for _ in range(size)],
        "celsius": [round(30 * draw.random(), 1) for _ in range(size)],
    }


def few_enough(edges: Sequence[Edge]) -> bool:
    """A first try: k points have 2k - 3 degrees of freedom, and an edge takes one."""
    points = {end for edge in edges for end in edge}
    return not edges or len(edges) <= 2 * len(points) - 3


def sparse(edges: Sequence[Edge]) -> bool:
    """The mended test: the count must hold among every set of points."""
    return _sparse(tuple(sorted(edges)))


@cache
def _sparse(edges: tuple[Edge, ...]) -> bool:
    return all(
        sum(u in points and v in points for u, v in edges) <= 2 * k - 3
        for k in range(2, len(BEACONS) + 1)
        for points in combinations(BEACONS, k)
    )


class Oracle:
    """A family's test on the rows of a table, which counts its calls."""

    def __init__(self, family: Family, table: dict[str, list[Any]]) -> None:
        self.__name__ = family.__name__
        self.family, self.ends, self.calls = family, table["ends"], 0

    def __call__(self, rows: list[int]) -> bool:
        self.calls += 1
        return self.family([self.ends[row] for row in rows])


def check_both() -> None:
    table = measurements(10)
    for family in (few_enough, sparse):
        try:
            mbgm_matroid.check(table, independent=Oracle(family, table))
            print(f"{family.__name__} is a matroid on these rows")
        except mbgm_matroid.NotMatroid as fault:
            print(fault)
            for name, rows in fault.evidence.items():
                print(f"  {name} has the edges", *("".join(table["ends"][row]) for row in rows))


def measure(size: int, method: str) -> tuple[int, float]:
    """Return the questions that a method asks, and its cost over its bound."""
    table = measurements(size)
    oracle = Oracle(sparse, table)
    result = mbgm_matroid.solve(
        table, covariates=["day", "celsius"], independent=oracle, method=method,
        plugin_skip_check=True,  # which is done above, and would add to the count
    )
    return oracle.calls, result.cost / result.lower_bound


def plot(path: str, sizes: list[int], runs: dict[str, list[tuple[int, float]]]) -> None:
    figure = import_module("matplotlib.figure").Figure((8, 3.2), layout="constrained")
    questions, gap = figure.subplots(1, 2, sharex=True)
    for method, figures in runs.items():
        questions.loglog(sizes, [asked for asked, _ in figures], "o-", label=method)
        gap.plot(sizes, [ratio for _, ratio in figures], "o-")
    questions.set(xlabel="Rows", ylabel="Calls of the test")
    questions.yaxis.set_major_locator(import_module("matplotlib.ticker").LogLocator(subs=(1, 2, 5)))
    questions.yaxis.set_major_formatter("{x:,.0f}")
    questions.set_yticks([], minor=True)
    gap.set(xlabel="Rows", ylabel="Cost / lower bound", ylim=(0.95, 2.05))
    gap.set_xticks(sizes, sizes)
    gap.set_xticks([], minor=True)
    questions.legend()
    with import_module("matplotlib").rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, format="svg", metadata={"Date": None})  # the same bytes each time


def main(path: str, sizes: list[int]) -> None:
    check_both()
    runs = {method: [measure(size, method) for size in sizes] for method in METHODS}
    print("\nmethod   rows  questions  cost/bound")
    for method, figures in runs.items():
        for size, (asked, ratio) in zip(sizes, figures):
            print(f"{method:6} {size:6} {asked:10} {ratio:11.3f}")
    plot(path, sizes, runs)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], [int(size) for size in sys.argv[2:]] or [50, 100, 200, 400, 800, 1600])
