"""A ceiling that no flag expresses: each block's edges form a forest."""

from typing import Sequence

from mbgm_matroid import Ceiling, Column, Input, serve


class Forest(Ceiling):
    name = "forest"
    summary = "no block's edges close a cycle"
    columns = [Column("left", "one end"), Column("right", "the other end")]
    interchangeable_rows = True

    def __init__(self, data: Input) -> None:
        self.left, self.right = data.strings("left"), data.strings("right")

    def fits(self, rows: Sequence[int]) -> bool:
        trees: dict[str, set[str]] = {}  # the vertices joined to each vertex
        for row in rows:
            u, v = self.left[row], self.right[row]
            tree = trees.get(u, {u})
            if v in tree:
                return False
            tree |= trees.get(v, {v})
            trees.update(dict.fromkeys(tree, tree))
        return True


if __name__ == "__main__":
    serve(Forest)
