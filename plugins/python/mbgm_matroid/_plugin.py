"""What a matroid, a rule and a ceiling have in common."""

import math
import reprlib
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Iterator, Sequence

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


def verdict(said: object, test: str = "independent") -> bool:
    """Take the result of a test as true or false, if that is what it means."""
    if not _is_verdict(said):
        raise TypeError(f"{test} returned {reprlib.repr(said)}, not True or False")
    return bool(said)


def _is_verdict(said: Any) -> bool:
    """Refuse None, and what an `if` takes for true though it may well mean no.

    That is NaN, "no", a generator, or a container of False, such as (False, "why").
    """
    if isinstance(said, int):
        return True
    if isinstance(said, float):
        return not math.isnan(said)
    if isinstance(said, str):
        return said.lower() not in ("no", "false")
    if isinstance(said, (tuple, list, dict)):
        items = said.values() if isinstance(said, dict) else said
        return all(item for item in items if type(item).__name__ in ("bool", "bool_"))
    return said is not None and not isinstance(said, Iterator)


class Plugin(ABC):
    """A constraint on the rows of a table. Extend Matroid, Rule or Ceiling.

    All methods are called from one thread, and must not change their
    arguments.
    """

    name: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    """What every block must do, in a line."""
    columns: ClassVar[Sequence[Column]] = ()
    args: ClassVar[Sequence[Arg]] = ()
    interchangeable_rows: ClassVar[bool] = False
    """Promises that swapping two rows whose cells are equal in all of the
    plugin's columns never changes an answer. That holds unless the test looks
    at row numbers, or at data from elsewhere. It lets the host answer most
    questions by itself when there are few kinds of row."""
    multiprocess: ClassVar[bool] = False
    """Lets the host run a process of the plugin for each core. All must give
    the same answers, and must not get in each other's way, as by writing to
    one file."""

    @abstractmethod
    def __init__(self, data: Input) -> None:
        """Set the constraint up, or raise Refused or Infeasible."""


def check_description(family: type[Plugin]) -> None:
    """Raise TypeError, with the fix, for a wrong columns or args."""
    for field, kind in ("columns", Column), ("args", Arg):
        listed = getattr(family, field)
        if isinstance(listed, (str, kind)) or not all(
            isinstance(item, kind) for item in listed
        ):
            raise TypeError(
                f"{family.__name__}.{field} must be a list such as "
                f'[{kind.__name__}("name")], not {listed!r}'
            )
