"""The class that a matroid's author extends."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Optional, Sequence

from ._plugin import Plugin, verdict


@dataclass(frozen=True)
class Quotas:
    """A matroid that is given by counts alone.

    A set is independent when its rows beyond their classes' needs number at
    most free. Each row has a class, counted from 0, and each class a need.
    """

    classes: Sequence[int]
    needs: Sequence[int]
    free: int = 0


class Matroid(Plugin):
    """A family of matroids on the rows of a table.

    A subclass needs __init__ and independent. The other methods are answered
    from independent, unless the subclass has a faster way.
    """

    __largest = 0  # the size of the largest independent set seen

    @abstractmethod
    def independent(self, rows: Sequence[int]) -> bool:
        """Say whether rows, distinct and in any order, are independent."""

    def greedy(self, rows: Sequence[int], limit: int) -> Sequence[int]:
        """Keep each row that is independent of those kept, up to limit."""
        independent = self.independent
        # The first rows are often a basis, which one test can show.
        first = list(rows[:max(0, min(limit, self.__largest))])
        if len(first) < 2:
            kept, first = [], []
        elif verdict(independent(first[:])):
            kept = first[:]
        else:
            kept = []
        for row in rows[len(kept):]:
            if len(kept) >= limit:
                break
            trial = [*kept, row]
            if trial != first and verdict(independent(trial)):
                kept.append(row)
        if len(kept) > self.__largest:
            vars(self)["_Matroid__largest"] = len(kept)  # even if frozen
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
