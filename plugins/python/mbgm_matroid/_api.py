"""solve, check and intersect: the command as functions.

Keywords are the command's flags, so their checks and meanings are its own.
"""

import json
import operator
import os
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Optional, Union

from . import _frames
from ._command import flags, is_list
from ._errors import Refused
from ._functions import Function, Test
from ._results import Answer, Result
from ._run import Run

Tests = Union[Test, Iterable[Test], None]


def solve(
    table: Any,
    /,
    *more_flags: str,
    independent: Tests = None,
    enough: Tests = None,
    reads: Union[str, Iterable[str]] = (),
    **keywords: Any,
) -> Result:
    """Split a table into blocks of similar rows that each meet a constraint.

    table is a path, a pandas data frame, or a dict of columns. Keywords are
    the flags of `mbgm-matroid solve`, with _ for -. A flag that is needed
    twice goes in more_flags, as it would be typed.

    independent is a matroid's test, and every block then holds a basis.
    enough is a rule's test, which stays true when rows are added, and every
    block then passes it. Each is a function of a list of row positions, or a
    list of such functions. They run in the calling thread. reads promises that
    their answers depend on these columns alone, which spares them questions
    about rows that are alike.

    It raises Infeasible if no partition exists, NotMatroid or NotRule if a
    test breaks its contract, Refused for a wrong keyword, and else Failed.
    """
    with Run() as run:
        source, reading = _source(run, table, keywords)
        served = _serve(run, reads, independent=independent, enough=enough)
        for keyword in ("distances", "adjacency"):
            if is_list(keywords.get(keyword)):
                path = run.file(f"{keyword}.csv", f"{keyword}=")
                _frames.write_grid(keyword, keywords[keyword], path)
                keywords[keyword] = path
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
    enough: Optional[Test] = None,
    plugin: Union[str, "os.PathLike[str]", None] = None,
    reads: Union[str, Iterable[str]] = (),
    **keywords: Any,
) -> Answer:
    """Test one function or plugin against its contract, on a table's rows.

    table is as for solve, or just a number of rows. Keywords are the flags of
    `mbgm-matroid plugin check`. A fault raises NotMatroid or NotRule, whose
    evidence is a counterexample. The answer's field passed lists the tests.
    """
    if [independent, enough, plugin].count(None) != 2:
        raise TypeError("give one of independent=, enough= and plugin=")
    with suppress(TypeError):
        table = {"row": range(operator.index(table))}
    with Run() as run:
        source, reading = _source(run, table, keywords, names_rows=False)
        served = _serve(run, reads, independent=independent, enough=enough)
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
    which a function stands for a matroid too. One matroid alone gives its rank
    and a basis. first may also be a whole instance, as a dict or a path.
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
            elif callable(first) or "type" in first:
                instance = {"matroid": first}
            else:
                instance = dict(first)
            if weights is not None:
                instance["weights"] = list(weights)
                keywords.setdefault("weighted", True)
            if elements is not None:
                instance["elements"] = elements
            if "elements" not in instance:
                raise TypeError("give elements=, the number of elements")
            path, = _write_json(run, [instance], keywords)
        printed = run.file("answer.json")
        run.execute(["intersect", *flags(keywords), "--", path], printed)
        return Answer(json.loads(run.read(printed)))


def _source(
    run: Run, table: Any, keywords: Mapping[str, Any], names_rows: bool = True
) -> tuple[str, list[str]]:
    """Return the path of a table, and the flags that read it."""
    if _frames.is_path(table):
        return os.path.expanduser(table), []
    path = run.file("table.csv", "the table")
    reading = _frames.write(table, path, keywords.get("numeric"))
    if not names_rows:
        reading.pop("id", None)
    for keyword in reading.keys() - {"categorical"}:  # which adds up
        if keywords.get(keyword) is not None:
            del reading[keyword]
    return path, list(flags(reading))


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


def _serve(run: Run, reads: Any, **tests: Any) -> list[str]:
    columns = [str(name) for name in (reads if is_list(reads) else [reads])]
    return [
        run.serve(Function(keyword, test, columns))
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
        fields = {name: _as_json(run, part) for name, part in value.items()}
        if callable(value.get("independent")):  # so it can state its elements
            fields.update(fields.pop("independent"))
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
