"""The treatment matroid as a plugin that has only the plain test."""

from typing import Sequence

from mbgm_matroid import Column, Input, Matroid, serve


class Treatment(Matroid):
    name = "treatment"
    summary = "every block has a unit of each class"
    columns = [Column("treat", "the unit's class")]

    def __init__(self, data: Input) -> None:
        self.treat = data.strings("treat")

    def independent(self, rows: Sequence[int]) -> bool:
        return len({self.treat[row] for row in rows}) == len(rows)


if __name__ == "__main__":
    serve(Treatment)
