"""Tables in memory: to a file for the command, and its columns back to them.

pandas is never imported here. Whoever holds a data frame has imported it.
"""

import csv
import os
import sys
from typing import Any, Iterable, Mapping, Optional

from ._command import is_list

_AS_WRITTEN = {
    "delimiter": "comma", "decimal": "point", "encoding": "utf-8",
    "header_row": 1, "footer_rows": 0, "na": "", "case_sensitive": True,
}
"""Leaves the command nothing to guess. A table in memory has said which cells
are missing and which labels differ, so the text "NA" is a label like any."""


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def write(table: Any, path: str, numeric: object) -> dict[str, object]:
    """Write a data frame or a mapping of columns, under a first column of ids.

    That column also keeps a row of missing cells from being an empty line.
    Return the keywords that read the file. The columns in numeric hold
    numbers even if their type is category.
    """
    if not is_frame(table) and not isinstance(table, Mapping):
        raise TypeError(
            "the table must be a path, a pandas data frame or a dict of "
            f"columns, not {type(table).__name__}"
        )
    names = [_name(column) for column in table]
    own = table.index.name if is_frame(table) else None
    ids = unused("index" if own is None else _name(own), names)
    keywords: dict[str, object] = dict(_AS_WRITTEN)
    if "id" not in map(str.lower, names):
        keywords["id"] = ids
    if is_frame(table):
        numbers = numeric if is_list(numeric) else str(numeric).split(",")
        assert isinstance(numbers, Iterable)
        keywords["categorical"] = sorted({
            name for name, kind in zip(names, table.dtypes)
            if kind.name == "category"
        }.difference(map(str, numbers))) or None
        _write_frame(table, path, ids, names)
        return keywords
    columns = [list(column) for column in table.values()]
    if len(set(map(len, columns))) > 1:
        sizes = dict(zip(names, map(len, columns)))
        raise ValueError(f"the columns differ in length: {sizes}")
    rows = ([at, *map(_cell, row)] for at, row in enumerate(zip(*columns)))
    write_rows(rows, path, [ids, *names])
    return keywords


def _write_frame(frame: Any, path: str, ids: str, names: list[str]) -> None:
    pandas, index = sys.modules["pandas"], frame.index
    labels = range(len(index)) if index.nlevels > 1 else map(str, index)
    columns, header = [pandas.Series(labels, dtype=object)], [ids, *names]
    columns += [frame.iloc[:, at] for at in range(len(names))]
    for at, name in enumerate(index.names if index.nlevels > 1 else ()):
        if name is not None and _name(name) not in header:
            columns.append(pandas.Series(index.get_level_values(at)))
            header.append(_name(name))
    plain = [_plain(column.reset_index(drop=True)) for column in columns]
    pandas.concat(plain, axis=1).to_csv(
        path, header=header, index=False, lineterminator="\r\n"
    )


def _plain(column: Any) -> Any:
    """Return a column in a form whose text the command reads as meant."""
    if column.dtype.kind == "m":  # in days, as dates are
        return column.dt.total_seconds() / (24 * 60 * 60)
    if column.dtype.name.startswith("period"):
        return column.dt.to_timestamp()
    if column.dtype == object:
        if any(isinstance(cell, (list, tuple, set)) for cell in column):
            return column.map(_cell, na_action="ignore")
    return column


def _cell(value: Any) -> Any:
    if isinstance(value, set):
        value = sorted(value, key=str)
    if isinstance(value, (list, tuple)):
        return ";".join(map(str, value))
    missing = type(value).__name__ == "NAType" or value != value
    return None if missing else value


def _name(column: object) -> str:
    parts = column if isinstance(column, tuple) else [column]
    return "_".join(filter(None, map(str, parts)))


def write_rows(
    rows: Iterable[Iterable[Any]], path: str, header: Optional[list[str]]
) -> None:
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerows([header] if header else [])
        writer.writerows(rows)


def write_grid(keyword: str, grid: Any, path: str) -> None:
    """Write a matrix of distances, or neighbours as pairs or by id."""
    if is_frame(grid):  # a matrix is matched to the table by its labels
        grid.to_csv(path, index=keyword == "distances")
    elif keyword == "distances":
        write_rows(grid, path, None)
    elif isinstance(grid, Mapping):
        pairs = ((one, other) for one in grid for other in grid[one])
        write_rows(pairs, path, ["from", "to"])
    else:
        write_rows(grid, path, ["from", "to"])


def unused(name: str, taken: Iterable[object]) -> str:
    """Return name, or the first of name_2, name_3 and so on that is free."""
    names, free, number = {str(other).lower() for other in taken}, name, 1
    while free.lower() in names:
        number += 1
        free = f"{name}_{number}"
    return free


def series(frame: Any, name: str, cells: list[Any]) -> Any:
    """Return a column that the command added, on the frame's own index."""
    return sys.modules["pandas"].Series(
        cells, frame.index, "Int64" if name == "block" else float, name
    )
