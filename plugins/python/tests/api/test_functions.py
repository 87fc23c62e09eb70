"""The caller's functions as constraints."""

import io
import os
import random
import signal
import stat
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import unittest
from contextlib import redirect_stderr
from fractions import Fraction
from pathlib import Path
from unittest import mock

import numpy as np

import mbgm_matroid as mm

draw = random.Random(1)
ARM = [draw.choice("abc") for _ in range(40)]
TABLE = {"x": [draw.random() for _ in ARM], "arm": ARM, "side": [0, 1] * 20}


def distinct(rows):
    return len({ARM[row] for row in rows}) == len(rows)


def arms(rows):
    return len({ARM[row] for row in rows})


def every_arm(rows):
    return len({ARM[row] for row in rows}) == 3


def solve(*flags, table=TABLE, **keywords):
    return mm.solve(table, *flags, covariates="x", **keywords)


class Tidy(unittest.TestCase):
    """Every test leaves no file and no process."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(dir="/tmp")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        patch = mock.patch("tempfile.tempdir", folder.name)
        patch.start()
        self.addCleanup(patch.stop)

    def tearDown(self):
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)


class Solve(Tidy):
    def test_functions_reach_the_cost_of_the_built_in_family(self):
        want = solve(partition="arm")
        for keywords in ({"independent": distinct}, {"rank": arms}, {"enough": every_arm}):
            got = solve(**keywords)
            self.assertEqual((got.cost, got.optimal), (want.cost, True))
            self.assertTrue(all(map(every_arm, got.members)))

    def test_the_columns_that_a_function_reads_are_a_promise(self):
        self.assertEqual(solve(enough=every_arm, reads="arm").cost, solve(partition="arm").cost)
        with self.assertRaisesRegex(mm.Failed, "interchangeable"):
            solve(enough=every_arm, reads=["side"])

    def test_values_that_the_command_reads_alike_stay_apart_under_reads(self):
        for usual, odd in [("north", "north "), ("é", "e\u0301"), ("1", "1.0"), (1, "1")]:
            label = [usual, "2"] * 400 + [usual, odd]
            table = {"x": [100 * (at // 2) + at % 2 for at in range(802)], "label": label}
            with self.subTest(odd), self.assertWarnsRegex(mm.Note, "has both"):
                result = solve(
                    table=table, scale="none", reads="label",
                    enough=lambda rows: len({label[row] for row in rows}) > 1)
                self.assertEqual(result.cost, 1)

    def test_an_answer_must_mean_true_or_false(self):
        for said in [(False, "why"), "no", [False], {"ok": False}, iter(()), np.nan]:
            with self.subTest(said), self.assertRaisesRegex(TypeError, "not True or False"):
                solve(enough=lambda rows: said)
        for test in (len, set, tuple, lambda rows: np.bool_(len(rows))):
            self.assertEqual(solve(enough=test).cost, 0)
        for found in ("north", [True], (0, "north"), object(), np.array([2])):
            self.assertEqual(solve(enough=lambda rows: rows and found).cost, 0)

    def test_a_rank_must_be_a_matroids(self):
        for wrong in (distinct, lambda rows: len(rows) / 2, lambda rows: 3):
            self.assertRaisesRegex(TypeError, "rank returned", solve, rank=wrong)
        with self.assertRaises(mm.NotMatroid) as caught:
            solve(rank=lambda rows: len(rows) // 2)
        self.assertEqual(caught.exception.evidence["B"], [])

    def test_a_range_of_sizes_is_no_rule(self):
        with self.assertRaisesRegex(mm.NotRule, "max_size") as caught:
            solve(table={"x": range(900)}, enough=lambda rows: 70 <= len(rows) <= 72)
        self.assertEqual(len(caught.exception.evidence["B"]), 73)
        self.assertIn("as enough= and fits=", str(caught.exception))

    def test_a_range_is_a_rule_and_a_ceiling(self):
        def total(rows):
            return sum(1 + row % 3 for row in rows)

        result = solve(enough=lambda rows: total(rows) >= 7, fits=lambda rows: total(rows) <= 8)
        self.assertLessEqual(set(map(total, result.members)), {7, 8})
        self.assertEqual(sorted(sum(result.members, [])), list(range(len(ARM))))

    def test_fits_goes_with_a_matroid(self):
        result = solve(independent=distinct, fits=lambda rows: len(rows) <= 5)
        self.assertAlmostEqual(result.cost, solve(independent=distinct, max_size=5).cost)
        self.assertTrue(all(every_arm(rows) and len(rows) <= 5 for rows in result.members))

    def test_the_failures_of_a_ceiling(self):
        self.assertIn("heredity", mm.check(TABLE, fits=distinct).passed[1])
        with self.assertRaisesRegex(mm.NotCeiling, "as enough= and fits=") as caught:
            solve(min_size=2, fits=lambda rows: 7 not in rows or 4 in rows or len(rows) < 2)
        found = caught.exception.evidence
        self.assertEqual(set(found["A"]) - set(found["B"]), {4})
        self.assertRaisesRegex(mm.NotCeiling, "empty set", mm.check, 5, fits=every_arm)
        self.assertRaises(mm.Infeasible, solve, min_size=2, fits=lambda rows: 7 not in rows)
        with self.assertRaisesRegex(TypeError, "fits returned None"):
            solve(min_size=2, fits=lambda rows: None)

    def test_the_profile_counts_the_calls_that_a_function_sees(self):
        for keyword, test in (("independent", distinct), ("enough", every_arm)):
            calls = []
            profile = solve(
                profile=True, method="fast", **{keyword: lambda rows: calls.append(0) or test(rows)}
            ).profile
            by_stage = [stage["questions"]["tests"] for stage in profile["stages"]]
            self.assertEqual(sum(by_stage), len(calls))
            self.assertEqual(profile["total"]["questions"]["tests"], len(calls))

    def test_constraints_combine(self):
        def both_sides(rows):
            return len({row % 2 for row in rows}) == 2

        want = solve("--partition", "arm", "--partition", "side").cost
        self.assertEqual(solve(independent=distinct, enough=both_sides).cost, want)
        self.assertEqual(solve(enough=[every_arm, both_sides]).cost, want)

    def test_an_expression_may_hold_a_function(self):
        got = solve(matroid={"type": "truncation", "rank": 2, "of": distinct})
        self.assertEqual(got.cost, solve(distinct={"arm": 2}).cost)

    def test_rows_are_positions_in_the_table_when_some_are_dropped(self):
        table, seen = {**TABLE, "x": [None, None, *TABLE["x"][2:]]}, set()
        with self.assertWarns(mm.Note):
            got = solve(
                table=table, missing="drop",
                independent=lambda rows: seen.update(rows) or distinct(rows))
            want = solve(table=table, missing="drop", partition="arm")
        self.assertEqual((got.cost, seen), (want.cost, set(range(2, 40))))

    def test_a_function_runs_in_the_callers_thread_behind_a_private_socket(self):
        facts = set()

        def look(rows):
            folder, = self.folder.iterdir()
            facts.add((
                threading.current_thread(), stat.S_IMODE(folder.stat().st_mode),
                any(path.is_socket() for path in folder.rglob("*"))))
            return len(rows) < 3

        solve(table={"x": range(4)}, independent=look)
        self.assertEqual(facts, {(threading.current_thread(), 0o700, True)})

    def test_an_exception_keeps_its_traceback(self):
        def faulty(rows):
            return len(rows) < 2 or {}["the key"]

        with redirect_stderr(io.StringIO()) as printed:
            try:
                solve(independent=faulty)
            except KeyError as error:
                last = traceback.extract_tb(error.__traceback__)[-1]
            self.assertRaisesRegex(TypeError, "returned None", solve, enough=lambda rows: None)
            self.assertRaisesRegex(
                RuntimeError, "StopIteration", solve, independent=lambda rows: next(iter(())))
        self.assertEqual((last.name, printed.getvalue()), ("faulty", ""))

    def test_an_interrupt_ends_a_function_that_hangs(self):
        def hangs(rows):
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(600)

        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self.assertRaises(
            KeyboardInterrupt, solve, independent=hangs, out=self.folder / "blocks.csv")

    def test_a_long_run_shows_progress_in_a_notebook(self):
        pauses = [1.1]

        def slow(rows):
            time.sleep(pauses.pop() if pauses else 0)
            return distinct(rows)

        with mock.patch.dict(sys.modules, ipykernel=mock.Mock()):
            with redirect_stderr(io.StringIO()) as printed:
                solve(independent=slow)
        self.assertRegex(printed.getvalue(), r"(?s)^\r\d+s  \w.*\r +\r$")

    def test_infeasible_strata_are_the_evidence(self):
        with self.assertRaises(mm.Infeasible) as caught:
            solve(table={"x": range(5), "s": "aabab"}, exact="s", enough=lambda rows: len(rows) > 2)
        self.assertEqual(list(caught.exception.evidence.values()), [[2, 4]])

    def test_a_contradiction_comes_with_a_counterexample(self):
        def pairs_only(rows):  # two rows are enough, and so is the whole table
            return len(rows) in (2, 9)

        with self.assertRaises(mm.NotRule) as caught:
            solve(table={"x": [at * at for at in range(9)]}, enough=pairs_only)
        small, large = sorted(caught.exception.evidence.values(), key=len)
        self.assertTrue(set(small) < set(large) and pairs_only(small) and not pairs_only(large))


REFUND_RULE = """
import mbgm_matroid

class Refund(mbgm_matroid.Rule):
    def __init__(self, data):
        self.amount = [-6, 5, 4, 4, 7, 6] + [5] * data.rows

    def enough(self, rows):
        return sum(self.amount[row] for row in rows) >= 10

mbgm_matroid.serve(Refund)
"""


class Bound(Tidy):
    """One odd row among thousands, where it would make the lower bound false."""

    @staticmethod
    def table(places):
        return {"x": places + [1000 * (1 + at // 2) + at % 2 for at in range(4000)]}

    def test_a_refund_is_found(self):
        for places, amounts in [
            ([20, 10, 25, 18, 9, 10], [-6, 5, 4, 4, 7, 6]),
            ([*range(40), 90], [0.25] * 30 + [-1] + [0.375] * 9 + [9]),
        ]:
            amount = amounts + [5] * 4000

            def enough(rows):
                return sum(amount[row] for row in rows) >= 10

            with self.subTest(amounts), self.assertRaises(mm.NotRule) as caught:
                solve(table=self.table(places), enough=enough)
            small, large = caught.exception.evidence.values()
            self.assertTrue(set(small) < set(large) and enough(small) and not enough(large))

    def test_verify_finds_a_refund_that_solve_did_not_look_for(self):
        with tempfile.TemporaryDirectory() as folder:
            plugin, out, summary = (Path(folder, name) for name in ("p.py", "o.csv", "s.json"))
            plugin.write_text(REFUND_RULE)
            for table in (self.table([20, 10, 25, 18, 9, 10]), {"x": [20, 10, 25, 18, 9, 10]}):
                solve(
                    table=table, scale="none", plugin=plugin, plugin_skip_check=True,
                    out=out, summary=summary)
                verified = subprocess.run(
                    ["mbgm-matroid", "verify", out, "--covariates=x", "--scale=none",
                     "--plugin", plugin, "--summary", summary], capture_output=True, text=True)
                self.assertIn("monotonicity", verified.stderr)
                self.assertEqual(verified.returncode, 1)

    def test_a_matroids_fault_is_found_unless_the_check_is_skipped(self):
        def independent(rows):  # the first three are parallel, but independent all together
            return sorted(rows) == [0, 1, 2] or len(rows) < 2 or len(rows) == 2 and max(rows) > 2

        request = {"table": self.table([0, 1, 2, 30, 31, 32]), "independent": independent}
        with self.assertRaisesRegex(mm.NotMatroid, "heredity") as caught:
            solve(**request)
        self.assertEqual(caught.exception.evidence["A"], [0, 1, 2])
        self.assertEqual(solve(**request, scale="none", plugin_skip_check=True).cost, 30)


class Check(Tidy):
    def test_sound_functions_pass(self):
        self.assertTrue(mm.check(TABLE, independent=distinct, questions=500).passed)
        self.assertTrue(mm.check(8, rank=arms).passed)
        self.assertTrue(mm.check(8, enough=every_arm).passed)

    def test_a_counterexample_is_in_positions(self):
        def matching(rows):  # in a path of three edges
            return not (1 in rows and len(rows) > 1)

        with self.assertRaisesRegex(mm.NotMatroid, r"(?s)exchange.* = \[1\]") as caught:
            mm.check(3, independent=matching)
        self.assertEqual(sorted(map(sorted, caught.exception.evidence.values())), [[0, 2], [1]])


class Intersect(Tidy):
    TRIANGLE = {"type": "graphic", "edges": [(0, 1), (1, 2), (2, 0)]}

    def test_functions_and_expressions_mix(self):
        def not_both(rows):
            return not {0, 1} <= set(rows)

        for first in (self.TRIANGLE, lambda rows: len(rows) < 3):
            self.assertEqual(mm.intersect(first, not_both, elements=3).size, 2)
            heaviest = mm.intersect(first, not_both, elements=3, weights=[2, 5, 0.5])
            self.assertEqual((heaviest.elements, heaviest.weight), ([1, 2], 5.5))

    def test_weights_may_be_floats(self):
        weights = np.random.default_rng(5).random(500)
        two, three = ({"type": "uniform", "rank": rank} for rank in (2, 3))
        for given in (weights, weights * 1e120, weights ** 200, dict(enumerate(weights))):
            with mock.patch("warnings.warn"):
                answer = mm.intersect(two, three, elements=500, weights=given)
            self.assertEqual(answer.elements, sorted(weights.argsort()[-2:]))

    def test_a_rank_function_is_a_matroid(self):
        self.assertEqual(mm.intersect({"rank": arms}, elements=40).rank, 3)
        self.assertEqual(mm.intersect({"type": "dual", "of": {"rank": arms}}, elements=40).rank, 37)

    def test_one_matroid_has_a_rank(self):
        vectors = [[1, Fraction(1, 3)], [3, 1], [0, 0]]
        linear = {"type": "linear", "field": 0, "vectors": vectors}
        self.assertEqual(mm.intersect({"elements": 3, "matroid": linear}).rank, 1)
        minor = {"type": "contraction", "contract": [0], "of": {
            "elements": 5, "independent": lambda rows: len(rows) <= 3}}
        self.assertEqual(mm.intersect(minor, elements=4).rank, 2)

    def test_a_function_does_not_allow_a_program_beside_it(self):
        program = {"type": "plugin", "path": "absent.py"}
        with self.assertRaisesRegex(mm.Refused, "allow-plugins"):
            mm.intersect(program, lambda rows: True, elements=3)
