"""A ceiling: no block has two units of one class."""
from typing import Sequence

from mbgm_matroid import Ceiling, Column, Input, serve


class NoRepeats(Ceiling):
    columns = [Column("class")]
    interchangeable_rows = True

    def __init__(self, data: Input) -> None:
        self.classes = data.strings("class")

    def fits(self, rows: Sequence[int]) -> bool:
        return len({self.classes[row] for row in rows}) == len(rows)


serve(NoRepeats)
