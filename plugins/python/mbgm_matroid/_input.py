"""What a plugin sets itself up from."""

import math
from typing import Callable, Mapping, Optional, Sequence, TypeVar

from ._errors import Refused

T = TypeVar("T")


class Input:
    """The plugin's columns and arguments, by the names that it gave them."""

    def __init__(
        self,
        rows: int,
        columns: Mapping[str, Sequence[str]],
        args: Mapping[str, str],
        table_rows: Optional[Sequence[int]] = None,
    ) -> None:
        self.rows = rows
        """The number of rows, which count from 0."""
        self.table_rows = table_rows or range(rows)
        """Where each row stands in the user's table, from 0. The two differ
        once --missing drop has left a row out."""
        self._columns = columns
        self._args = args

    def strings(self, column: str) -> list[str]:
        """Return the cells of a column."""
        if column not in self._columns:
            raise KeyError(f"{column!r} is not among the plugin's columns")
        return list(self._columns[column])

    def ints(self, column: str) -> list[int]:
        """Return a column of whole numbers, or refuse a row that has none."""
        return self._parse(column, "whole number", int)

    def floats(self, column: str) -> list[float]:
        """Return a column of finite numbers, or refuse a row that has none."""
        return self._parse(column, "number", _finite)

    def arg(self, name: str) -> str:
        """Return the value of an argument, or its default."""
        if name not in self._args:
            raise KeyError(f"{name!r} is not among the plugin's args")
        return self._args[name]

    def int_arg(self, name: str, least: int) -> int:
        """Return an argument that must be a whole number, least or more."""
        text = self.arg(name)
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise Refused(
            f'argument {name} is "{text}", '
            f"but must be a whole number of at least {least}"
        )

    def _parse(
        self, column: str, what: str, parse: Callable[[str], T]
    ) -> list[T]:
        values = []
        for row, cell in zip(self.table_rows, self.strings(column)):
            try:
                values.append(parse(cell))
            except ValueError:
                raise Refused(
                    f'row {row + 1} of column "{column}" is "{cell[:40]}", '
                    f"which is no {what}"
                ) from None
        return values


def _finite(cell: str) -> float:
    value = float(cell)
    if not math.isfinite(value):
        raise ValueError(cell)
    return value
