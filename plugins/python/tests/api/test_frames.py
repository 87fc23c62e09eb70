"""Tables in memory and on disk, under the built-in constraints."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import mbgm_matroid as mm

PAIRS = {"x": [0, 10, 1, 12], "arm": list("ttcc")}
PLAIN = {"covariates": ["x"], "scale": "none"}


class Frames(unittest.TestCase):
    def test_index_types_and_missing_cells_survive(self):
        frame = pd.DataFrame({
            "seen, first": pd.to_datetime(
                ["2024-01-01", None, "2024-03-01", "2024-01-03", "2024-03-02"], utc=True),
            "site": pd.Categorical(["NA", None, "NA", "na", "na"]),
            "count": pd.array([1, None, 3, None, 5], "Int64"),
            "block": ['"', None, "a\rb", "Total", "#\n"],
        }, index=pd.Index(["e", "d", "d", "b", "a"], name="who"))
        before = frame.copy()
        with self.assertWarns(mm.Note) as noted:
            result = mm.solve(
                frame, covariates=["seen, first"], scale="none", treatment="site", missing="drop")
        self.assertEqual(noted.filename, __file__)
        self.assertEqual((result.cost, result.dropped, result.members), (2, 1, [[0, 3], [2, 4]]))
        want = pd.Series([1, None, 2, 1, 2], frame.index, "Int64", "block")
        pd.testing.assert_series_equal(result.block, want)
        pd.testing.assert_frame_equal(result.table, before.assign(block_2=want.array))
        pd.testing.assert_frame_equal(frame, before)
        self.assertIn('who "e"', repr(result))

    def test_columns_mean_what_their_types_say(self):
        for column, cost in [
            (pd.Categorical([1, 500]), 1),  # one indicator
            (pd.to_timedelta(["1 days", "36 hours"]), 0.5),
            (pd.period_range("2024-02", periods=2, freq="M"), 29),
            (pd.to_datetime(["2024-01-01 00:00", "2024-01-01 06:00"]), 0.25),
            ([0.1, 0.1 + 1 / 3], 0.1 + 1 / 3 - 0.1),
            ([True, False], 1),
        ]:
            with self.subTest(column=column):
                result = mm.solve(pd.DataFrame({7: column}), covariates=7, scale="none", min_size=2)
                self.assertEqual(result.cost, cost)

    def test_levels_of_an_index_and_lists_in_cells_are_columns(self):
        frame = pd.DataFrame(
            {**PAIRS, "skills": [["a", "b"], ["a"], {"a"}, ("b",)], "k": [1, 2, 3, 4]}
        ).set_index(["arm", "k"])
        self.assertEqual(mm.solve(frame, **PLAIN, transversal="skills").cost, 2)
        self.assertEqual(mm.solve(frame, **PLAIN, exact="arm", min_size=2).cost, 11)

    def test_any_collection_in_a_cell_is_a_list(self):
        skills = [["a"], ["b", None], ["a", "b"], ["b"], ["a"], ["b", "a"]]
        for kind in (np.array, frozenset, pd.Series, lambda cell: dict.fromkeys(cell).keys()):
            cells = np.empty(6, object)
            cells[:] = [kind(cell) for cell in skills]
            columns = {"x": [0, 1, 10, 11, 20, 21], "s": cells}
            for table in (columns, pd.DataFrame(columns)):
                with self.subTest(kind=kind, table=type(table)):
                    self.assertEqual(mm.solve(table, **PLAIN, transversal="s").cost, 1)
        with self.assertRaisesRegex(mm.Refused, '"nurse, senior"'):
            mm.solve({"x": [0, 1], "s": [["nurse, senior"], []]}, **PLAIN, transversal="s")

    def test_a_matrix_is_matched_by_its_labels(self):
        x = pd.Series(PAIRS["x"], list("abcd"))
        matrix = pd.DataFrame({name: abs(x - x[name]) for name in x.index})
        order = list("acbd")
        for distances in (matrix.to_numpy(), matrix.loc[order, order]):
            with mock.patch("warnings.warn"):
                result = mm.solve(x.to_frame("x"), distances=distances, min_size=2)
            self.assertEqual(list(result.block), [1, 2, 1, 2])

    def test_neighbours_go_by_the_index(self):
        frame = pd.DataFrame(PAIRS, list("abcd"))
        pairs = [("a", "b"), ("b", "c"), ("c", "d")]
        for graph in (pairs, pd.DataFrame(pairs, columns=["u", "v"]), {"b": "ac", "c": ["d"]}):
            result = mm.solve(frame, **PLAIN, min_size=2, adjacency=graph)
            self.assertEqual(list(result.block), [1, 1, 2, 2])

    def test_a_path_gives_lists_and_the_files_asked_for(self):
        with tempfile.TemporaryDirectory() as folder:
            path, out, summary = (Path(folder, name) for name in ("t.csv", "o.xlsx", "s.json"))
            path.write_text("x;arm\n0,5;t\n1;c\n50;c\n")
            result = mm.solve(
                path, **PLAIN, treatment="arm", per_class={"c": 1}, target="t",
                matching_weights=True, out=out, summary=summary, report=False)
            self.assertEqual((result.block, result.weight), ([1, 1, None], [1, 1, 0]))
            self.assertEqual(sorted(os.listdir(folder)), ["o.xlsx", "s.json", "t.csv"])
            self.assertEqual((result.plot, result.table), (None, None))

    def test_a_result_shows_its_figures_and_plot(self):
        result = mm.solve(PAIRS, **PLAIN, treatment="arm")
        self.assertRegex(result._repr_html_(), r"(?s)^<pre>Blocks .*&quot;arm&quot;.*<svg")
        self.assertIn("lower_bound", dir(result))
        self.assertFalse(hasattr(result, "no_such_field"))

    def test_a_dict_needs_neither_pandas_nor_grpc(self):
        code = f"import mbgm_matroid as m; print(m.solve({PAIRS}, **{PLAIN}, min_size=2).table)"
        printed = subprocess.check_output([sys.executable, "-S", "-c", code], text=True)
        self.assertEqual(printed.strip(), str({**PAIRS, "block": [1, 2, 1, 2]}))

    def test_mistakes_are_named(self):
        for error, message, table, keywords in [
            (mm.Refused, "did you mean --min-size", PAIRS, {"min_sise": 2}),
            (mm.Refused, "arn", PAIRS, {"treatment": "arn"}),
            (mm.Infeasible, "only 4|4 units", PAIRS, {"min_size": 5}),
            (mm.Failed, "missing", {"x": [1, None, float("nan")]}, {"min_size": 2}),
            (mm.Failed, "-absent.csv", "-absent.csv", {"min_size": 2}),
            (ValueError, "differ in length", {"x": [1], "y": []}, {"min_size": 1}),
            (TypeError, "not list", [1, 2], {"min_size": 1}),
            (TypeError, "takes a function", PAIRS, {"independent": "arm"}),
        ]:
            with self.subTest(keywords), self.assertRaisesRegex(error, message) as caught:
                mm.solve(table, **PLAIN, **keywords)
            self.assertNotIn(os.path.join(tempfile.gettempdir(), "mbgm-"), str(caught.exception))
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(mm.Failed, "wheel"):
            mm.solve(PAIRS, **PLAIN, min_size=2)
