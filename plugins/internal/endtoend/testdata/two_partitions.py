"""No matroid: rows must differ in both of two columns."""

from typing import Sequence

from mbgm_matroid import Column, Input, Matroid, serve


class Both(Matroid):
    columns = [Column("a"), Column("b")]

    def __init__(self, data: Input) -> None:
        self.cells = [data.strings("a"), data.strings("b")]

    def independent(self, rows: Sequence[int]) -> bool:
        return all(
            len({column[row] for row in rows}) == len(rows)
            for column in self.cells
        )


serve(Both)
