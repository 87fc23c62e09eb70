"""Frames of polars and Arrow, through stand-ins for what is used of each."""

import datetime
import sys
import unittest
from types import SimpleNamespace
from unittest import mock

import mbgm_matroid as mm


class PolarsSeries:
    def __init__(self, name, values, dtype):
        self.name, self.values, self.dtype = name, values, dtype

    def to_list(self):
        return list(self.values)

    def alias(self, name):
        return PolarsSeries(name, self.values, self.dtype)


class PolarsFrame:
    def __init__(self, series):
        self.series, self.columns = series, [one.name for one in series]

    def get_columns(self):
        return self.series

    def with_columns(self, series):
        return PolarsFrame(self.series + series)


class ArrowArray:
    def __init__(self, values, type):
        self.values, self.type = values, type

    def to_pylist(self):
        return list(self.values)


class ArrowTable:
    def __init__(self, names, columns):
        self.names, self.columns = names, columns

    @property
    def column_names(self):
        return self.names

    def append_column(self, name, array):
        return ArrowTable([*self.names, name], [*self.columns, array])


MODULES = {
    "polars": SimpleNamespace(Series=PolarsSeries, Int64="Int64", Float64="Float64"),
    "pyarrow": SimpleNamespace(array=ArrowArray),
}


def frames(columns, categorical=()):
    """Return the columns as a frame of each library."""
    return [
        PolarsFrame([
            PolarsSeries(name, values, "Categorical" if name in categorical else "Object")
            for name, values in columns.items()]),
        ArrowTable(list(columns), [
            ArrowArray(values, "dictionary<values=string>" if name in categorical else "any")
            for name, values in columns.items()]),
    ]


@mock.patch.dict(sys.modules, MODULES)
class OtherFrames(unittest.TestCase):
    def test_the_result_is_a_frame_of_the_same_library(self):
        polars, arrow = frames({"x": [0, 10, None, 1, 12], "block": list("abcde")})
        with self.assertWarns(mm.Note):
            polars, arrow = (
                mm.solve(frame, covariates="x", min_size=2, missing="drop")
                for frame in (polars, arrow))
        self.assertEqual(polars.table.columns, ["x", "block", "block_2"])
        self.assertEqual(arrow.table.column_names, ["x", "block", "block_2"])
        self.assertEqual(polars.block.to_list(), [1, 2, None, 1, 2])
        self.assertEqual(arrow.table.columns[2].to_pylist(), [1, 2, None, 1, 2])

    def test_columns_mean_what_their_types_say(self):
        columns = {
            "code": ["1", "500"],
            "wait": [datetime.timedelta(days=1), datetime.timedelta(hours=36)],
            "day": [datetime.date(2024, 2, 1), datetime.date(2024, 3, 1)],
        }
        for frame in frames(columns, categorical=["code"]):
            costs = [
                mm.solve(frame, covariates=name, scale="none", min_size=2).cost for name in columns]
            self.assertEqual(costs, [1, 0.5, 29])

    def test_a_frame_may_hold_the_neighbours(self):
        for pairs in frames({"source": [0, 1], "target": [2, 3]}):
            result = mm.solve({"x": [0, 1, 8, 9]}, covariates="x", min_size=2, adjacency=pairs)
            self.assertEqual(result.members, [[0, 2], [1, 3]])

    def test_a_lazy_frame_is_to_be_collected(self):
        lazy = type("LazyFrame", (), {"collect": None, "with_columns": None})()
        self.assertRaisesRegex(TypeError, r"LazyFrame: call its collect\(\)", mm.solve, lazy)
