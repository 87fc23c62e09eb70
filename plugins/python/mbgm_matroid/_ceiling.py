"""The class that a ceiling's author extends."""

from abc import abstractmethod
from typing import Sequence

from ._matroid import Matroid
from ._plugin import Plugin
from ._rule import Rule


class Ceiling(Plugin):
    """A family of upper limits on the rows of a block.

    A subclass needs __init__ and fits. Rows that fit must still do so when
    some leave, and the empty list fits.
    """

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if issubclass(cls, (Matroid, Rule)):
            raise TypeError(
                f"{cls.__name__} is a Ceiling and of another kind too: "
                "make it two plugins, and give each with its own --plugin"
            )

    @abstractmethod
    def fits(self, rows: Sequence[int]) -> bool:
        """Say whether rows, distinct and in any order, may share a block."""
