"""Tables in memory: to a file for the command, and its columns back to them.

No library of frames is imported here. Whoever holds a frame has imported it.
"""

import os
import re
import sys
from functools import cached_property
from typing import Any, Iterable, Mapping, Optional

from . import _cells

Column = tuple[str, Any]
"""A name and its values, as the caller holds them."""


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def frame_of(value: Any) -> Optional["Table"]:
    """Return a frame of pandas, polars or Arrow as a Table, or else None."""
    kind = type(value)
    if is_pandas(value):
        return _Pandas(value)
    if hasattr(kind, "get_columns") and hasattr(kind, "with_columns"):
        return _Polars(value)
    if hasattr(kind, "column_names") and hasattr(kind, "append_column"):
        return _Arrow(value)
    return None


def table_of(value: Any) -> "Table":
    """Return a frame or a mapping of columns as a Table."""
    table = frame_of(value)
    if table is not None:
        return table
    if isinstance(value, Mapping):
        return Table(value)
    kind = type(value)
    raise TypeError(
        "the table must be a path, a frame of pandas or polars, an Arrow table "
        f"or a dict of columns, not {kind.__module__}.{kind.__name__}".replace("builtins.", "")
        + (": call its collect() first" if hasattr(kind, "collect") else "")
    )


class Table:
    """A mapping of columns. A subclass does the same for a library's frame."""

    def __init__(self, given: Any) -> None:
        self.given = given

    def own_columns(self) -> list[Column]:
        columns = [(_name(name), _listed(values)) for name, values in self.given.items()]
        sizes = {name: len(values) for name, values in columns}
        if len(set(sizes.values())) > 1:
            raise ValueError(f"the columns differ in length: {sizes}")
        return columns

    def categorical(self) -> list[str]:
        """Return the columns whose type says that they hold categories."""
        return []

    def series(self, name: str, cells: list[Any]) -> Any:
        """Return a column that the command added, in the library's own form."""
        return cells

    def extended(self, added: Mapping[str, Any]) -> Any:
        """Return a copy with more series, under names that it does not have."""
        return {**self.given, **_renamed(added, self.given)}

    @cached_property
    def columns(self) -> list[Column]:
        """What is written: a first column of ids, and then the table's own.

        That column also keeps a row of missing cells from being an empty line.
        """
        own = self.own_columns()
        rows = len(own[0][1]) if own else 0
        return [(unused("index", dict(own)), range(rows)), *own]

    def __len__(self) -> int:
        return len(self.columns[0][1])

    def column(self, name: str) -> Any:
        """Return the values of a column, found as the command would, or None."""
        exact = [values for own, values in self.columns if own == name]
        loose = [values for own, values in self.columns if _loosely(own) == _loosely(name)]
        return next(iter(exact + loose), None)

    def number_rows(self) -> str:
        """Put a column of row positions first, and return its name."""
        name = unused("row", dict(self.columns))
        self.columns.insert(0, (name, range(len(self))))
        return name

    def cells(self, values: Any) -> Iterable[Any]:
        return map(_cells.cell, values)

    def write(self, path: str) -> None:
        names, columns = zip(*self.columns)
        _cells.write_rows(zip(*map(self.cells, columns)), path, list(names))


class _Pandas(Table):
    def own_columns(self) -> list[Column]:
        return [(_name(name), self.given.iloc[:, at]) for at, name in enumerate(self.given)]

    def categorical(self) -> list[str]:
        return [
            _name(name) for name, kind in self.given.dtypes.items()
            if kind.name.startswith(("category", "dictionary"))
        ]

    def series(self, name: str, cells: list[Any]) -> Any:
        kind = "Int64" if name == "block" else float
        return sys.modules["pandas"].Series(cells, self.given.index, kind, name)

    def extended(self, added: Mapping[str, Any]) -> Any:
        frame = self.given.copy()
        for name, series in _renamed(added, frame).items():
            frame[name] = series.array  # an index may repeat labels
        return frame

    @cached_property
    def columns(self) -> list[Column]:
        index, own = self.given.index, self.own_columns()
        ids = unused("index" if index.name is None else _name(index.name), dict(own))
        if index.nlevels == 1:
            return [(ids, list(map(str, index))), *own]
        columns = [(ids, range(len(index))), *own]
        for at, name in enumerate(index.names):
            if name is not None and _name(name) not in dict(columns):
                columns.append((_name(name), index.get_level_values(at)))
        return columns

    def cells(self, values: Any) -> Iterable[Any]:
        return map(_cells.cell, self._plain(values))

    def write(self, path: str) -> None:
        names, columns = zip(*self.columns)
        sys.modules["pandas"].concat(map(self._plain, columns), axis=1).to_csv(
            path, header=list(names), index=False, lineterminator="\r\n"
        )

    def _plain(self, values: Any) -> Any:
        """Return a series in a form whose text the command reads as meant."""
        column = sys.modules["pandas"].Series(values).reset_index(drop=True)
        if column.dtype.kind == "m":  # in days, as dates are
            return column.dt.total_seconds() / (24 * 60 * 60)
        if column.dtype.name.startswith("period"):
            return column.dt.to_timestamp()
        if column.dtype.kind == "f" and "pyarrow" in column.dtype.name:  # where NaN is not NA
            return column.astype(float)
        if column.dtype.kind == "O" and any(map(_cells.holds_items, set(map(type, column)))):
            return sys.modules["pandas"].Series(list(map(_cells.cell, column)), dtype=object)
        return column


class _Polars(Table):
    def own_columns(self) -> list[Column]:
        return [(column.name, column.to_list()) for column in self.given.get_columns()]

    def categorical(self) -> list[str]:
        return [
            column.name for column in self.given.get_columns()
            if str(column.dtype).startswith(("Categorical", "Enum"))
        ]

    def series(self, name: str, cells: list[Any]) -> Any:
        polars = sys.modules["polars"]
        return polars.Series(name, cells, polars.Int64 if name == "block" else polars.Float64)

    def extended(self, added: Mapping[str, Any]) -> Any:
        renamed = _renamed(added, self.given.columns)
        return self.given.with_columns([series.alias(name) for name, series in renamed.items()])


class _Arrow(Table):
    def own_columns(self) -> list[Column]:
        columns = zip(self.given.column_names, self.given.columns)
        return [(name, column.to_pylist()) for name, column in columns]

    def categorical(self) -> list[str]:
        columns = zip(self.given.column_names, self.given.columns)
        return [name for name, column in columns if str(column.type).startswith("dictionary")]

    def series(self, name: str, cells: list[Any]) -> Any:
        return sys.modules["pyarrow"].array(cells, "int64" if name == "block" else "float64")

    def extended(self, added: Mapping[str, Any]) -> Any:
        table = self.given
        for name, array in _renamed(added, table.column_names).items():
            table = table.append_column(name, array)
        return table


def unused(name: str, taken: Iterable[object]) -> str:
    """Return name, or the first of name_2, name_3 and so on that is free."""
    names, free, number = {str(other).lower() for other in taken}, name, 1
    while free.lower() in names:
        number += 1
        free = f"{name}_{number}"
    return free


def _renamed(added: Mapping[str, Any], taken: Iterable[object]) -> dict[str, Any]:
    return {unused(name, taken): values for name, values in added.items()}


def _listed(values: Any) -> list[Any]:
    return list(values.to_pylist() if hasattr(values, "to_pylist") else values)


def _name(column: object) -> str:
    parts = column if isinstance(column, tuple) else [column]
    return "_".join(filter(None, map(str, parts)))


def _loosely(name: str) -> str:
    return re.sub(r"[\s_.]+", " ", name.strip()).casefold()
