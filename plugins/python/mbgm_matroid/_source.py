"""The caller's table, distances and neighbours, as files for the command."""

import os
import re
from typing import Any, Optional, Sequence

from . import _cells, _frames, _graphs, _maps
from ._command import flags, is_list
from ._errors import Refused
from ._frames import Table
from ._run import Run

_AS_MEANT = {"decimal": "point", "encoding": "utf-8", "na": "", "case_sensitive": True}
"""Leaves the command nothing to guess. A table in memory has said which cells
are missing and which labels differ, so the text "NA" is a label like any."""
_LAYOUT = {"delimiter": "comma", "header_row": 1, "footer_rows": 0}

_SEPARATORS = re.compile("[;|,]")
"""What the command takes to stand between the items of a list in a cell."""


def write_table(
    run: Run, given: Any, table: Optional[Table], keywords: dict[str, Any], names_rows: bool = True
) -> tuple[str, list[str]]:
    """Return the path of a table, and the flags that read it. table is None for a path."""
    if table is None:
        return os.path.expanduser(given), []
    _check_lists(table, keywords.get("transversal"))
    reading: dict[str, object] = dict(_AS_MEANT)
    if _maps.is_map(given):
        path, out = run.file("table.geojson", "the table"), keywords.get("out")
        is_table_out = bool(out) and ".geojson" not in str(out).lower()
        _maps.write(table, path, shapes_as_text=is_table_out)
    else:
        path = run.file("table.csv", "the table")
        table.write(path)
        reading.update(_LAYOUT)
    if names_rows and all(name.lower() != "id" for name, _ in table.columns[1:]):
        reading["id"] = table.columns[0][0]
    reading = {name: value for name, value in reading.items() if keywords.get(name) is None}
    numeric: Any = keywords.get("numeric")  # which overrules a column's type
    numbers = map(str, numeric if is_list(numeric) else str(numeric).split(","))
    reading["categorical"] = sorted(set(table.categorical()).difference(numbers)) or None
    return path, list(flags(reading))


def _check_lists(table: Table, name: object) -> None:
    """Refuse a list with an item that the command would read as two."""
    column = None if name is None else table.column(str(name))
    for value in () if column is None else column:
        for item in _cells.items(value) if _cells.holds_items(type(value)) else ():
            if _SEPARATORS.search(item):
                raise Refused(
                    f'column "{name}" lists the item "{item}", which would be '
                    "read as several: rename it without any of ; | and ,"
                )


def _is_word(value: object) -> bool:
    return _frames.is_path(value) or isinstance(value, bytes)


def write_distances(run: Run, keywords: dict[str, Any]) -> None:
    """Replace a matrix in distances= by a file."""
    matrix: Any = keywords.get("distances")
    if matrix is None or _is_word(matrix):
        return
    path = keywords["distances"] = run.file("distances.csv", "distances=")
    frame = _frames.frame_of(matrix)
    if _frames.is_pandas(matrix):  # which is matched to the table by its labels
        matrix.to_csv(path)
    elif frame is not None:
        names, columns = zip(*frame.own_columns())
        _cells.write_rows(zip(*columns), path, list(names))
    elif hasattr(matrix, "tocsr"):
        raise Refused(
            "distances= is a sparse matrix, whose absent entries may mean 0 or far: give "
            "a full matrix, or pass it as adjacency= if it says which rows are neighbours"
        )
    else:
        _cells.write_rows(map(_flat, matrix), path, None)


def _flat(row: Any) -> Any:
    return getattr(row, "flat", row)  # a row of a numpy.matrix is a matrix too


def write_adjacency(
    run: Run, table: Optional[Table], keywords: dict[str, Any], more_flags: Sequence[str]
) -> None:
    """Replace a graph in adjacency= by a file. That may add a column to the table."""
    graph = keywords.get("adjacency")
    if graph is None or _is_word(graph):
        return
    typed = re.findall(r"(?:^|\0)--id[=\0]([^\0]*)", "\0".join(more_flags))
    chosen = typed[-1] if typed else keywords.get("id")
    ids = _graphs.Ids(table, None if chosen is None else str(chosen))
    keywords["adjacency"] = _graphs.write(graph, ids, run)
    keywords["id"] = ids.chosen
