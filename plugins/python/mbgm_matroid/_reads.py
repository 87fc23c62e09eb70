"""The promise that a function's answers depend on some columns alone."""

from dataclasses import dataclass
from typing import Optional, Sequence

from ._frames import Table
from ._input import Input


class Unalike(Exception):
    """The command reads two values as one cell, but a function can tell them apart."""


@dataclass(frozen=True)
class Reads:
    """The columns that reads= names."""

    names: Sequence[str] = ()
    table: Optional[Table] = None
    """The values that the function sees, unless the table is a file."""
    alike: bool = True
    """Lets the command treat rows with equal cells in those columns as one."""

    def check(self, data: Input) -> None:
        """Raise Unalike unless equal cells stand for equal values.

        The command evens out spaces, accents and the spelling of numbers.
        """
        if self.table is None or not self.alike:
            return
        for name in self.names:
            column = self.table.column(name)
            if column is None:
                continue
            values, first = list(column), dict[str, object]()
            for row, cell in zip(data.table_rows, data.strings(name)):
                value = values[row]
                other = first.setdefault(cell, value)
                if other is not value and repr(other) != repr(value):
                    raise Unalike(f'column "{name}" has both {other!r} and {value!r}')
