"""solve, check and intersect: the command as functions.

Keywords are the command's flags, so their checks and meanings are its own.
"""

import json
import operator
import os
import warnings
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Optional, Sequence, Union

from . import _cells, _frames, _source
from ._command import flags, is_list
from ._errors import Refused
from ._failures import Note
from ._frames import Table
from ._functions import Function, Test
from ._reads import Reads, Unalike
from ._results import Answer, Result
from ._run import Run

Tests = Union[Test, Iterable[Test], None]

_FUNCTIONS = ("independent", "rank")
"""The keys under which a dict in an expression gives a matroid as a function."""


def solve(
    table: Any,
    /,
    *more_flags: str,
    independent: Tests = None,
    rank: Tests = None,
    enough: Tests = None,
    fits: Tests = None,
    reads: Union[str, Iterable[str]] = (),
    **keywords: Any,
) -> Result:
    """Split a table into blocks of similar rows that each meet a constraint.

    table is a path, a frame of pandas, GeoPandas or polars, an Arrow table, or
    a dict of columns. Keywords are the flags of `mbgm-matroid solve`, with _
    for -. A flag that is needed twice goes in more_flags, as it would be typed.

    blocks=K asks for exactly K blocks, and needs no other constraint.
    blocks="most" asks for as many as can be found. slack=X lets prefer= raise
    the cost to X times the least that was found, and may be math.inf.
    even={"people": "5%"} holds each block's total within 5% of a Kth of the
    table's, and even="5%" counts rows.

    independent is a matroid's test, and every block then holds a basis, and
    perhaps more rows.
    rank gives a matroid by its rank function instead.
    enough is a rule's test, which stays true when rows are added, and every
    block then passes it.
    fits is a ceiling's test, which stays true when rows leave, and every block
    then passes it. It needs blocks=K or a floor beside it, such as min_size.

    Each is a function of a list of row positions, or a list of such functions.
    They run in the calling thread. reads promises that their answers depend on
    these columns alone, which spares them questions about rows that are alike.

    It raises Infeasible if no partition exists, NotMatroid, NotRule or
    NotCeiling if a test breaks its contract, Refused for a wrong keyword,
    NotFound if it finds no partition and rules none out, and else Failed.
    """
    tests = {"independent": independent, "rank": rank, "enough": enough, "fits": fits}
    if is_list(keywords.get("apart")):
        raise Refused(
            "apart= takes the path of a file: write the pairs of ids to a CSV file "
            "under the header from,to"
        )
    held = None if _frames.is_path(table) else _frames.table_of(table)
    for keyword, value in keywords.items():
        if isinstance(value, Iterator):  # which a second run would find empty
            keywords[keyword] = list(value)
    attempt = partial(_solve, table, held, more_flags, tests, _names(reads))
    try:
        return attempt(dict(keywords), alike=True)
    except Unalike as found:
        note = f"{found}, so reads= spares no questions: give them one spelling"
    warnings.warn(note, Note, stacklevel=2)
    result = attempt(keywords, alike=False)
    result.notes.insert(0, note)
    return result


def _solve(
    table: Any,
    held: Optional[Table],
    more_flags: Sequence[str],
    tests: Mapping[str, Any],
    reads: list[str],
    keywords: dict[str, Any],
    alike: bool,
) -> Result:
    """Run solve once. alike lets the command treat rows with equal cells as one."""
    with Run() as run:
        _source.write_distances(run, keywords)
        _source.write_adjacency(run, held, keywords, more_flags)
        source, reading = _source.write_table(run, table, held, keywords)
        served = _serve(run, tests, Reads(reads, held, alike))
        _write_expressions(run, keywords)
        summary = _output(run, keywords, "summary.json", by_default=True)
        report = _output(run, keywords, "report.svg", by_default=True)
        profile = _output(run, keywords, "profile.json", by_default=False)
        run.execute([
            "solve", *reading, *flags(keywords), *more_flags,
            *flags({"plugin": served}), "--", source,
        ])
        result = Result(json.loads(run.read(summary)), run.text, table, run.columns)
        result.notes = run.notes
        if report.lower().endswith(".svg"):
            result.plot = run.read(report)
        if profile:
            result.profile = json.loads(run.read(profile))
        return result


def check(
    table: Any,
    /,
    *,
    independent: Optional[Test] = None,
    rank: Optional[Test] = None,
    enough: Optional[Test] = None,
    fits: Optional[Test] = None,
    plugin: Union[str, "os.PathLike[str]", None] = None,
    reads: Union[str, Iterable[str]] = (),
    **keywords: Any,
) -> Answer:
    """Test one function or plugin against its contract, on a table's rows.

    table is as for solve, or just a number of rows. Keywords are the flags of
    `mbgm-matroid plugin check`. A fault raises NotMatroid, NotRule or
    NotCeiling, whose evidence is a counterexample. The answer's field passed
    lists the tests.
    """
    tests = {"independent": independent, "rank": rank, "enough": enough, "fits": fits}
    if sum(given is not None for given in (*tests.values(), plugin)) != 1:
        raise TypeError("give one of independent=, rank=, enough=, fits= and plugin=")
    with suppress(TypeError):
        table = {"row": range(operator.index(table))}
    held = None if _frames.is_path(table) else _frames.table_of(table)
    with Run() as run:
        source, reading = _source.write_table(run, table, held, keywords, names_rows=False)
        served = _serve(run, tests, Reads(_names(reads), None, alike=True))
        path, = served or [os.fspath(plugin or "")]
        printed = run.file("checks.txt")
        run.execute(
            ["plugin", "check", *reading, *flags(keywords), "--", path, source],
            printed,
        )
        lines = run.read(printed).splitlines()
        passed = [line for line in lines if line.startswith("ok ")]
        return Answer(
            {"passed": [line[3:].strip() for line in passed]}, "\n".join(passed)
        )


def intersect(
    first: Any,
    second: Any = None,
    /,
    *,
    elements: Optional[int] = None,
    weights: Optional[Iterable[Any]] = None,
    **keywords: Any,
) -> Answer:
    """Find a largest set, or a heaviest, that is independent in two matroids.

    Each matroid is a test of independence on lists of elements from 0 to
    elements - 1, or a dict as in the JSON of `mbgm-matroid intersect`, within
    which a function stands for a matroid too, and {"rank": function} for that
    of a rank function. One matroid alone gives its rank and a basis. first may
    also be a whole instance, as a dict or a path.
    Keywords are the command's flags.
    """
    with Run() as run:
        if _frames.is_path(first):
            if any(given is not None for given in (second, elements, weights)):
                raise TypeError("an instance file takes only flags beside it")
            path = os.fspath(first)
        else:
            if second is not None:
                instance = {"first": first, "second": second}
            elif callable(first) or {"type", *_FUNCTIONS} & set(first):
                instance = {"matroid": first}
            else:
                instance = dict(first)
            if weights is not None:
                instance["weights"] = _in_order(weights)
                keywords.setdefault("weighted", True)
            if elements is not None:
                instance["elements"] = elements
            if "elements" not in instance:
                raise TypeError("give elements=, the number of elements")
            path, = _write_json(run, [instance], keywords)
        printed = run.file("answer.json")
        run.execute(["intersect", *flags(keywords), "--", path], printed)
        return Answer(json.loads(run.read(printed)))


def _in_order(weights: Any) -> list[Any]:
    """Return a list of the weights, of which a dict has one for each element."""
    if not isinstance(weights, Mapping):
        return list(_cells.python(weights))
    if set(weights) != set(range(len(weights))):
        raise Refused(f"the keys of weights= must be the elements, 0 to {len(weights) - 1}")
    return [weights[element] for element in range(len(weights))]


def _output(
    run: Run, keywords: dict[str, Any], name: str, by_default: bool
) -> str:
    """Settle the path of an output that the result holds, or "" for none.

    Its keyword is the stem of name. True there asks for no lasting file.
    """
    keyword = Path(name).stem
    given = keywords.pop(keyword, None)
    if given is None or keyword == "summary" and not given:
        given = by_default
    if given == "-":
        raise Refused(f"{keyword}= takes the path of a file, not -")
    if given:
        keywords[keyword] = run.file(name) if given is True else given
    return os.fsdecode(keywords.get(keyword, ""))


def _names(reads: Any) -> list[str]:
    return [str(name) for name in (reads if is_list(reads) else [reads])]


def _serve(run: Run, tests: Mapping[str, Any], reads: Reads) -> list[str]:
    return [
        run.serve(Function(keyword, test, reads))
        for keyword, given in tests.items() if given is not None
        for test in (given if isinstance(given, (list, tuple)) else [given])
    ]


def _write_expressions(run: Run, keywords: dict[str, Any]) -> None:
    """Replace the dicts of matroid= by files."""
    given = keywords.get("matroid")
    if given is not None and not _frames.is_path(given):
        several = given if isinstance(given, (list, tuple)) else [given]
        keywords["matroid"] = _write_json(run, several, keywords)


def _write_json(
    run: Run, values: Iterable[Any], keywords: dict[str, Any]
) -> list[str]:
    """Write each value that is no path to a file, and serve its functions.

    The command runs no plugin without --allow-plugins. That is given for the
    caller's own functions, but never beside a program that a value names.
    """
    paths, served, programs = [], len(run.functions), False
    for value in values:
        if _frames.is_path(value):
            paths.append(os.fspath(value))
            programs = True  # for all that is known here
            continue
        programs = programs or "plugin" in _types(value)
        paths.append(run.file(f"matroid{len(paths)}.json", "the expression"))
        Path(paths[-1]).write_text(json.dumps(_as_json(run, value)), "utf-8")
    if len(run.functions) > served and not programs:
        keywords.setdefault("allow_plugins", True)
    return paths


def _types(value: Any) -> Iterator[object]:
    if isinstance(value, Mapping):
        yield value.get("type")
        value = list(value.values())
    for part in value if isinstance(value, (list, tuple)) else ():
        yield from _types(part)


def _as_json(run: Run, value: Any) -> Any:
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Mapping):
        fields: dict[str, Any] = {}
        for name, part in value.items():
            if name in _FUNCTIONS and callable(part):
                fields.update(type="plugin", path=run.serve(Function(name, part)))
            else:
                fields[name] = _as_json(run, part)
        if fields.get("type") == "plugin" and "path" in value:
            fields["path"] = os.path.abspath(value["path"])
        return fields
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        return _as_json(run, value.tolist())
    if hasattr(value, "denominator"):  # Python's fractions and Sage's numbers
        exact = Fraction(str(value))
        return int(exact) if exact.denominator == 1 else str(exact)
    if hasattr(value, "__index__"):
        return operator.index(value)
    if is_list(value):
        return [_as_json(run, part) for part in value]
    if hasattr(value, "__float__"):
        return float(value)
    return {"type": "plugin", "path": run.serve(Function("independent", value))}
