"""The class that a plugin's author extends."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Optional, Sequence

from ._input import Input


@dataclass(frozen=True)
class Column:
    """A column that a plugin needs.

    It is the table's column of that name, unless the user picks another with
    --plugin-arg NAME=COLUMN.
    """

    name: str
    help: str = ""


@dataclass(frozen=True)
class Arg:
    """A setting that the user gives with --plugin-arg NAME=VALUE.

    With lists_columns, the value is a comma-separated list of further columns,
    which the Input then has under their own names.
    """

    name: str
    help: str = ""
    default: str = ""
    required: bool = False
    lists_columns: bool = False


@dataclass(frozen=True)
class Quotas:
    """A matroid that is given by counts alone.

    A set is independent when its rows beyond their classes' needs number at
    most free. Each row has a class, counted from 0, and each class a need.
    """

    classes: Sequence[int]
    needs: Sequence[int]
    free: int = 0


def verdict(said: object) -> bool:
    """Take the result of a test as true or false, unless it forgot to say."""
    if said is None:
        raise TypeError("independent returned None, not True or False")
    return bool(said)


class Matroid(ABC):
    """A family of matroids on the rows of a table.

    A subclass needs __init__ and independent. The other methods are answered
    from independent, unless the subclass has a faster way. All are called
    from one thread, and must not change their arguments.
    """

    name: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    """What it means for a block to span, in a line."""
    columns: ClassVar[Sequence[Column]] = ()
    args: ClassVar[Sequence[Arg]] = ()
    interchangeable_rows: ClassVar[bool] = False
    """Promises that swapping two rows whose cells are equal in all of the
    plugin's columns never changes an answer. That holds unless the test looks
    at row numbers, or at data from elsewhere. It lets the host answer most
    questions by itself when there are few kinds of row."""

    @abstractmethod
    def __init__(self, data: Input) -> None:
        """Set the matroid up, or raise Refused or Infeasible."""

    @abstractmethod
    def independent(self, rows: Sequence[int]) -> bool:
        """Say whether rows, distinct and in any order, are independent."""

    def greedy(self, rows: Sequence[int], limit: int) -> Sequence[int]:
        """Keep each row that is independent of those kept, up to limit."""
        kept: list[int] = []
        if limit > 0:
            independent = self.independent
            for row in rows:
                said = independent([*kept, row])
                if said is not False and (said or verdict(said)):
                    kept.append(row)
                    if len(kept) == limit:
                        break
        return kept

    def circuit(self, rows: Sequence[int], outsider: int) -> Sequence[int]:
        """Return the circuit that outsider closes with independent rows.

        That is the rows that it can replace, in their order, and last the
        outsider itself. If it closes none, the result is empty.
        """
        if self.independent([*rows, outsider]):
            return []
        return [
            row
            for at, row in enumerate(rows)
            if self.independent([*rows[:at], outsider, *rows[at + 1:]])
        ] + [outsider]

    def quotas(self) -> Optional[Quotas]:
        """Return quotas that describe this very matroid, if there are any."""
        return None
