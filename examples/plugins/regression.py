"""The linear matroid in pure Python: any rank, and no two rows alike."""

from fractions import Fraction
from typing import Sequence

from mbgm_matroid import Arg, Input, Matroid, serve

# Ranks are taken modulo a large prime, which is exact where floats are not.
PRIME = 2**61 - 1


def residue(cell: str) -> int:
    exact = Fraction(cell)
    return exact.numerator * pow(exact.denominator, -1, PRIME) % PRIME


class Regression(Matroid):
    name = "regression"
    summary = "every block can fit a regression with an intercept"
    args = [Arg("columns", "regressors", required=True, lists_columns=True)]
    interchangeable_rows = True
    multiprocess = True

    def __init__(self, data: Input) -> None:
        columns = [[1] * data.rows]
        for name in data.arg("columns").split(","):
            data.floats(name)  # refuses a cell that is no number
            cells = data.strings(name)
            residues = {cell: residue(cell) for cell in set(cells)}
            columns.append([residues[cell] for cell in cells])
        self.width = len(columns)
        self.design = [list(row) for row in zip(*columns)]

    def independent(self, rows: Sequence[int]) -> bool:
        if len(rows) > self.width:
            return False
        left = [self.design[row] for row in rows]
        while left:  # Gaussian elimination, a row and a column at a time
            top = left.pop()
            at = next((at for at, x in enumerate(top) if x), None)
            if at is None:
                return False
            pivot = top[at]
            for i, row in enumerate(left):
                factor = row[at]
                left[i] = [
                    (x * pivot - y * factor) % PRIME for x, y in zip(row, top)
                ]
                del left[i][at]
        return True


if __name__ == "__main__":
    serve(Regression)
