"""A number of blocks, and a slack."""

import math
import unittest

import numpy as np

import mbgm_matroid as mm

TABLE = {"x": [0, 1, 2, 100, 101, 103, 200, 201, 204]}


def solve(table=TABLE, **keywords):
    return mm.solve(table, covariates="x", scale="none", report=False, **keywords)


class Clusters(unittest.TestCase):
    def test_pairs_in_memory_are_not_taken_for_a_path(self):
        with self.assertRaisesRegex(mm.Refused, "apart= takes the path of a file"):
            solve(blocks=3, apart=[(0, 1)])

    def test_a_number_of_blocks_needs_no_other_constraint(self):
        result = solve(blocks=np.int64(3))
        self.assertEqual(result.members, [[0, 1, 2], [3, 4, 5], [6, 7, 8]])
        self.assertEqual((result.cost, result.optimal), (4, True))
        self.assertEqual((result.asked_blocks, result.most_blocks, result.slack), (3, None, 1))

    def test_a_number_of_blocks_goes_with_a_ceiling_alone(self):
        result = solve(blocks=2, fits=lambda rows: len(rows) <= 5)
        self.assertEqual(sorted(map(len, result.members)), [4, 5])

    def test_the_most_blocks_come_with_an_upper_bound(self):
        result = solve(blocks="most", min_size=2)
        self.assertEqual((result.blocks, result.most_blocks, result.asked_blocks), (4, 4, None))

    def test_a_slack_lets_the_cost_rise(self):
        table = {"x": [0, 10] * 10 + [21]}
        for slack, cost in ((1, 10), (1.2, 11), (math.inf, 11)):
            result = solve(table, blocks=2, prefer="variance", slack=slack)
            self.assertEqual((result.slack, result.cost, result.lower_bound), (slack, cost, 10))

    def test_what_cannot_be_is_an_exception(self):
        self.assertRaisesRegex(mm.Infeasible, "from 1 to 4", solve, blocks=5, min_size=2)
        self.assertRaisesRegex(mm.Refused, "at least 1", solve, blocks=0)
        self.assertRaisesRegex(mm.Refused, "at least 1", solve, blocks=2, slack=0.5)
        self.assertRaisesRegex(
            mm.Refused, "needs a floor", solve, blocks="most", fits=lambda rows: len(rows) < 3)
