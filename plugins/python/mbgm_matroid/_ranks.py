"""A matroid that is given by its rank function."""

import random
import reprlib
from abc import abstractmethod
from typing import Any, Sequence

from ._failures import NotMatroid
from ._input import Input
from ._matroid import Matroid

_SAMPLES = 32
"""Sets on which ranks are held to the independent sets, beside the whole table.
A function that is no rank at all shows it on most sets."""


class Ranked(Matroid):
    """Rows are independent when their rank is their number."""

    @abstractmethod
    def rank(self, rows: Sequence[int]) -> Any:
        """Return the size of the largest independent subset of rows."""

    def independent(self, rows: Sequence[int]) -> bool:
        return self._checked_rank(rows) == len(rows)

    def _checked_rank(self, rows: Sequence[int]) -> int:
        said = self.rank(rows) if rows else 0  # many a library refuses an empty matrix
        is_number = hasattr(said, "__int__") and not type(said).__name__.startswith("bool")
        if not is_number or not 0 <= said <= len(rows) or said != int(said):
            raise TypeError(
                f"rank returned {reprlib.repr(said)} for {len(rows)} rows, not a whole number "
                f"from 0 to {len(rows)}: a test of True or False goes in independent="
            )
        return int(said)

    def check_ranks(self, data: Input) -> None:
        """Raise NotMatroid if a set's rank is not the size of its greedy basis.

        The command sees only which sets are independent, so it cannot notice.
        """
        everything, draw = list(range(data.rows)), random.Random(0)
        full = self._checked_rank(everything)
        sizes = (draw.randint(0, min(data.rows, 2 * full + 2)) for _ in range(_SAMPLES))
        for rows in (*(sorted(draw.sample(everything, size)) for size in sizes), everything):
            rank = self._checked_rank(rows)
            basis = self.greedy(rows, full if rows is everything else len(rows))
            if len(basis) != rank or rank > full:
                fault = NotMatroid(
                    f"{type(self).__name__} is no matroid's rank: A has rank {rank}, the whole "
                    f"table has {full}, and no row of A can join its independent subset B"
                )
                fault.evidence = {
                    name: [data.table_rows[row] for row in part]
                    for name, part in (("A", rows), ("B", basis))
                }
                raise fault
