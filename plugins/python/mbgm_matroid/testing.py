"""Test a plugin with no host, and with no grpcio."""

from itertools import combinations
from typing import Iterator, Mapping, Optional, Sequence, TypeVar, Union

from ._ceiling import Ceiling
from ._errors import Refused
from ._input import Input
from ._matroid import Matroid
from ._plugin import Plugin, check_description, verdict
from ._rule import Rule

M = TypeVar("M", bound=Plugin)
Rows = tuple[int, ...]

MOST_ROWS = 12
"""The most rows on which check tries every subset."""


def load(
    family: type[M],
    table: Mapping[str, Sequence[object]],
    args: Optional[Mapping[str, str]] = None,
    rows: Optional[int] = None,
) -> M:
    """Return the plugin that a host would get for a table and arguments.

    The table has a list of cells for each column, and each cell is turned to
    text. Give rows if there are no columns.
    """
    check_description(family)
    given = dict(args or {})
    sources = {c.name: given.pop(c.name, c.name) for c in family.columns}
    values = {}
    for arg in family.args:
        if arg.required and arg.name not in given:
            raise Refused(f"the plugin needs the argument {arg.name}")
        value = values[arg.name] = given.pop(arg.name, arg.default)
        if arg.lists_columns and value:
            sources.update((name, name) for name in value.split(","))
    if given:
        raise Refused(f"the plugin takes no argument {min(given)}")
    if rows is None:
        rows = max(map(len, table.values()), default=0)
    columns = {}
    for name, source in sources.items():
        if source not in table or len(table[source]) != rows:
            raise Refused(f'the plugin needs {rows} cells of "{source}"')
        columns[name] = [str(cell) for cell in table[source]]
    return family(Input(rows, columns, values))


def check(matroid: Union[Matroid, Rule, Ceiling], rows: int) -> None:
    """Prove the axioms on the first rows, by trying every subset of them.

    For a Rule, it proves that enough rows stay so when one is added, and for a
    Ceiling, that rows which fit still do when one leaves. It also holds greedy,
    circuit and reduce to the plain test. A fault raises
    AssertionError, with a smallest counterexample. For more than MOST_ROWS
    rows, use the command mbgm-matroid plugin check.
    """
    if rows > MOST_ROWS:
        raise ValueError(f"check takes at most {MOST_ROWS} rows, not {rows}")
    answers: dict[Rows, bool] = {}
    for size in range(rows + 1):
        for subset in combinations(range(rows), size):
            if isinstance(matroid, Rule):
                answers[subset] = verdict(matroid.enough(list(subset)), "enough")
                faults = _rule_faults(matroid, answers, subset)
            elif isinstance(matroid, Ceiling):
                answers[subset] = verdict(matroid.fits(list(subset)), "fits")
                faults = _ceiling_faults(matroid, answers, subset)
            else:
                answers[subset] = verdict(matroid.independent(list(subset)))
                faults = _faults(matroid, answers, subset)
            for fault in faults:
                raise AssertionError(fault)


def _without(rows: Rows, *gone: int) -> Rows:
    return tuple(row for row in rows if row not in gone)


def _rule_faults(
    rule: Rule, answers: Mapping[Rows, bool], rows: Rows
) -> Iterator[str]:
    """Yield what is wrong with rows, given that its subsets are sound."""
    listed = list(rows)
    if bool(rule.enough(listed[::-1])) != answers[rows]:
        yield f"{listed} gets another answer in reverse order"
    for part in (_without(rows, row) for row in rows):
        if answers[part] and not answers[rows]:
            yield f"{list(part)} is enough, but not its superset {listed}"
    want = Rule.reduce(rule, listed)
    if list(rule.reduce(listed)) != want:
        yield f"reduce({listed}) should be {want}"


def _ceiling_faults(
    ceiling: Ceiling, answers: Mapping[Rows, bool], rows: Rows
) -> Iterator[str]:
    """Yield what is wrong with rows, given that its subsets are sound."""
    listed = list(rows)
    if not rows and not answers[rows]:
        yield "the empty set must fit"
    if bool(ceiling.fits(listed[::-1])) != answers[rows]:
        yield f"{listed} gets another answer in reverse order"
    for part in (_without(rows, row) for row in rows):
        if answers[rows] and not answers[part]:
            yield f"{listed} fits, but not its subset {list(part)}"


def _faults(
    matroid: Matroid, answers: Mapping[Rows, bool], rows: Rows
) -> Iterator[str]:
    """Yield what is wrong with rows, given that its subsets are sound."""
    listed = list(rows)
    if not rows and not answers[rows]:
        yield "the empty set must be independent"
    if bool(matroid.independent(listed[::-1])) != answers[rows]:
        yield f"{listed} gets another answer in reverse order"
    parts = [_without(rows, row) for row in rows]
    for part in parts:
        if answers[rows] and not answers[part]:
            yield f"{listed} is independent, but not its subset {list(part)}"

    # Exchange holds if it does wherever the smaller set has just one row that
    # the larger lacks, by induction on the number of such rows.
    for larger in parts:
        for a, b in combinations(larger, 2) if answers[larger] else ():
            smaller = _without(rows, a, b)
            if answers[smaller] and not (
                answers[_without(rows, a)] or answers[_without(rows, b)]
            ):
                yield (
                    f"{list(smaller)} and {list(larger)} are independent, "
                    "but the first can take no row of the second"
                )

    basis = Matroid.greedy(matroid, listed, len(rows))
    for limit in {len(rows), len(basis) // 2}:
        if list(matroid.greedy(listed, limit)) != basis[:limit]:
            yield f"greedy({listed}, {limit}) should be {basis[:limit]}"
    for outsider, part in zip(rows, parts):
        if answers[part]:
            want = Matroid.circuit(matroid, list(part), outsider)
            if list(matroid.circuit(list(part), outsider)) != want:
                yield f"circuit({list(part)}, {outsider}) should be {want}"
