"""A rule that no matroid expresses: a least precision in every block.

With n1 treated units and n0 controls, the variance of a block's difference in
means is 1/n1 + 1/n0 times that of one outcome. At 0.5, a block may have 4 and
4, or 3 and 6. Minimal blocks thus differ in size, as no two bases do.
"""

from fractions import Fraction
from typing import Sequence

from mbgm_matroid import Arg, Column, Input, Refused, Rule, serve


class Precision(Rule):
    name = "precision"
    summary = "every block has 1/n1 + 1/n0 at most a given variance"
    columns = [Column("treat", "the unit's arm, one of two")]
    args = [Arg("variance", "the largest 1/n1 + 1/n0", default="0.5")]
    interchangeable_rows = True
    multiprocess = True

    def __init__(self, data: Input) -> None:
        arms = data.strings("treat")
        if len(set(arms)) != 2:
            raise Refused(f"there must be 2 arms, not {len(set(arms))}")
        self.in_first = [arm == arms[0] for arm in arms]
        try:
            self.variance = Fraction(data.arg("variance"))
        except (ValueError, ZeroDivisionError):
            raise Refused("variance must be a number, such as 0.5") from None

    def enough(self, rows: Sequence[int]) -> bool:
        n1 = sum(self.in_first[row] for row in rows)
        n0 = len(rows) - n1
        return n1 > 0 and n0 > 0 and n1 + n0 <= self.variance * n1 * n0


if __name__ == "__main__":
    serve(Precision)
