"""A plugin with quotas, on the columns that an argument lists."""

from collections import Counter
from typing import Sequence

from mbgm_matroid import Arg, Input, Matroid, Quotas, serve


class Crossed(Matroid):
    args = [
        Arg("by", required=True, lists_columns=True),
        Arg("claim", "the free places in the quotas", default="1"),
    ]

    def __init__(self, data: Input) -> None:
        cells = list(zip(*map(data.strings, data.arg("by").split(","))))
        self.kinds = sorted(set(cells))
        self.classes = [self.kinds.index(cell) for cell in cells]
        self.claim = data.int_arg("claim", least=0)

    def independent(self, rows: Sequence[int]) -> bool:
        return len(rows) - len(Counter(self.classes[r] for r in rows)) <= 1

    def quotas(self) -> Quotas:
        return Quotas(self.classes, [1] * len(self.kinds), self.claim)


serve(Crossed)
