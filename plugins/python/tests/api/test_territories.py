"""Even blocks of points, with neighbours that the command finds."""

import unittest

import mbgm_matroid as mm

POINTS = {"x": [0, 1, 50, 51, 52, 53], "load": [10, 10, 10, 30, 20, 40]}


class Territories(unittest.TestCase):
    def test_even_takes_columns_or_counts_rows(self) -> None:
        for even, graph, first in [({"load": "0%"}, "delaunay", 4), ("0%", "knn=2", 3)]:
            result = mm.solve(POINTS, covariates="x", blocks=2, even=even, adjacency=graph)
            self.assertEqual(result.block, [1] * first + [2] * (6 - first))
