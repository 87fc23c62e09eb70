"""The graphic matroid as a plugin that has only the plain test."""

from typing import Sequence

from mbgm_matroid import Column, Input, Matroid, serve


class Graphic(Matroid):
    name = "graphic"
    summary = "every block connects what the whole table connects"
    columns = [
        Column("left", "one end of the edge"),
        Column("right", "the other end"),
    ]

    def __init__(self, data: Input) -> None:
        self.edges = list(zip(data.strings("left"), data.strings("right")))

    def independent(self, rows: Sequence[int]) -> bool:
        parent: dict[str, str] = {}
        for row in rows:
            u, v = self.edges[row]
            while u in parent:
                u = parent[u]
            while v in parent:
                v = parent[v]
            if u == v:
                return False  # the edge closes a cycle
            parent[u] = v
        return True


if __name__ == "__main__":
    serve(Graphic)
