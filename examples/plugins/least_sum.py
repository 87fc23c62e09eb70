"""A rule: every block's amounts, none negative, reach a least total."""
from math import fsum
from typing import Sequence

from mbgm_matroid import Arg, Column, Input, Rule, serve


class LeastSum(Rule):
    columns, args = [Column("amount")], [Arg("least", required=True)]

    def __init__(self, data: Input) -> None:
        self.amount = data.floats("amount")
        self.least = float(data.arg("least"))

    def enough(self, rows: Sequence[int]) -> bool:
        return fsum(self.amount[row] for row in rows) >= self.least


serve(LeastSum)
