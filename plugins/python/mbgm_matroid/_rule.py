"""The class that a rule's author extends."""

from abc import abstractmethod
from typing import Sequence

from ._plugin import Plugin, verdict


class Rule(Plugin):
    """A family of rules on the rows of a table.

    A subclass needs __init__ and enough. Rows that are enough must stay so
    when more are added.
    """

    @abstractmethod
    def enough(self, rows: Sequence[int]) -> bool:
        """Say whether rows, distinct and in any order, make a block."""

    def reduce(self, rows: Sequence[int]) -> Sequence[int]:
        """Return a minimal subset that is enough, or none if rows are not.

        It is what is left after reading rows backwards, and dropping each one
        without which the rest is still enough. That takes about k log n tests
        for k rows left of n, unless the subclass has a faster way.
        """
        kept: list[int] = []

        def enough_with(prefix: int) -> bool:
            return verdict(self.enough([*rows[:prefix], *kept]), "enough")

        long = len(rows)
        if not enough_with(long):
            return kept
        # The prefix of length long is enough with kept, and the shortest that
        # is ends in the next row to keep. Step back in strides, then bisect.
        while long > 0:
            short, stride = long - 1, 2
            while short >= 0 and enough_with(short):
                long = short
                short = max(0, long - stride) if long else -1
                stride *= 2
            while long - short > 1:
                middle = (short + long) // 2
                if enough_with(middle):
                    long = middle
                else:
                    short = middle
            if long > 0:
                long -= 1
                kept.insert(0, rows[long])
        return kept
