"""A rule plugin: every block's amounts reach a least total."""
from typing import Sequence

from mbgm_matroid import Arg, Column, Input, Rule, serve


class LeastSum(Rule):
    columns, args = [Column("amount")], [Arg("least", required=True)]

    def __init__(self, data: Input) -> None:
        self.amount = data.floats("amount")
        self.least = float(data.arg("least"))

    def enough(self, rows: Sequence[int]) -> bool:
        return sum(self.amount[row] for row in rows) >= self.least


serve(LeastSum)
