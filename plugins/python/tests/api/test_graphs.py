"""Neighbours as graphs and matrices, and a GeoDataFrame as a map."""

import tempfile
import unittest
from pathlib import Path

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from shapely.geometry import MultiPolygon, box

import mbgm_matroid as mm

X = [0, 1, 20, 21, 40, 41]
EDGES = [(0, 2), (2, 1), (1, 4), (4, 3), (3, 5)]
CONNECTED = [[0, 2], [1, 4], [3, 5]]  # the only pairs on that path, and not the nearest
MATRIX = nx.to_numpy_array(nx.Graph(EDGES), nodelist=range(6))


def members(table, adjacency, *flags, **keywords):
    return mm.solve(
        table, *flags, covariates="x", min_size=2, max_size=2, adjacency=adjacency,
        report=False, **keywords).members


class Graphs(unittest.TestCase):
    def test_graphs_and_their_views_go_by_id(self):
        names = "fedcba"
        table = pd.DataFrame({"x": X}, list(names))
        edges = [(names[a], names[b]) for a, b in EDGES]
        graph, multi = nx.Graph(edges), nx.MultiDiGraph(edges * 2)
        for given in (
            graph, graph.edges, graph.edges(data=True), list(graph.edges(data=True)), graph.adj,
            dict(graph.edges), multi, multi.edges, iter(edges), nx.to_pandas_adjacency(graph),
            nx.to_pandas_edgelist(graph), {**dict.fromkeys(edges, 0.5), ("f", "e"): 0},
        ):
            with self.subTest(given):
                self.assertEqual(members(table, given), CONNECTED)
        weighted = [(*edge, 2.5) for edge in edges] + [("f", "e", 0), ("d", "c", 0)]
        with self.assertWarnsRegex(mm.Note, "left out 2 pairs"):
            self.assertEqual(members(table, weighted), CONNECTED)

    def test_one_neighbour_may_stand_alone(self):
        table = {"id": ["1", "2", "12", "21"], "x": X[:4]}
        self.assertEqual(members(table, {"1": "12", "2": "21"}), [[0, 2], [1, 3]])

    def test_matrices_go_by_position(self):
        stored_zero = sparse.coo_matrix(([1] * 5 + [0], tuple(zip(*EDGES, (0, 1)))), (6, 6))
        table = pd.DataFrame({"x": X}, list("abcdef"))
        for given in (
            MATRIX, MATRIX > 0, np.triu(MATRIX) / 3 + np.eye(6), MATRIX.tolist(), stored_zero,
            sparse.csr_matrix(MATRIX), sparse.dok_matrix(MATRIX), sparse.csr_array(MATRIX),
            sparse.csr_matrix(MATRIX).todense(), pd.DataFrame(MATRIX),
        ):
            with self.subTest(given):
                self.assertEqual(members(table, given), CONNECTED)

    def test_a_matrix_needs_nothing_of_the_ids(self):
        backwards = [5, 3, 4, 2, 1, 0]
        for table, flags in [
            (pd.DataFrame({"x": X}, backwards), []),
            (pd.DataFrame({"x": X}, [7] * 6), []),
            ({"x": X, "ID": backwards}, []),
            ({"x": X, "id": list("aabbcc")}, []),
            ({"x": X, "key": backwards}, ["--id", "key"]),
        ]:
            with self.subTest(table):
                self.assertEqual(members(table, MATRIX, *flags), CONNECTED)

    def test_a_matrix_goes_by_position_in_a_file_too(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "t.csv")
            pd.DataFrame({"id": [5, 3, 4, 2, 1, 0], "x": X}).to_csv(path, index=False)
            with self.assertWarnsRegex(mm.Note, "in order"):
                self.assertEqual(members(path, sparse.csr_matrix(MATRIX)), CONNECTED)

    def test_a_zero_among_the_weights_of_edges_may_be_a_distance(self):
        edges = [(*edge, weight) for weight, edge in enumerate(EDGES)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "t.csv")
            pd.DataFrame({"id": range(6), "x": X}).to_csv(path, index=False)
            for table in (path, {"x": X}):
                with self.subTest(table), self.assertWarnsRegex(mm.Note, "kept as neighbours"):
                    self.assertEqual(members(table, edges), CONNECTED)

    def test_numbered_labels_are_in_doubt_beside_shuffled_ids(self):
        table = pd.DataFrame({"x": X}, [1, 0, 2, 3, 4, 5])
        self.assertRaisesRegex(mm.Refused, "ids or positions", members, table, pd.DataFrame(MATRIX))
        self.assertEqual(members(table, pd.DataFrame(MATRIX), id="index"), [[0, 4], [1, 2], [3, 5]])

    def test_what_is_in_doubt_is_refused(self):
        zero_distance = sparse.coo_matrix(([2.5] * 5 + [0], tuple(zip(*EDGES, (0, 1)))), (6, 6))
        for given, message in [
            (np.ones((5, 5)), "has 5 rows, but the table has 6"),
            (abs(np.subtract.outer(X, X)), "distances="),
            (np.where(MATRIX, 1, np.nan), "holds nan"),
            (zero_distance, "eliminate_zeros"),
            (sparse.csr_matrix((6, 2)), "shape"),
            (np.array(EDGES).T, "in doubt"),
            ([[(at + step) % 6 for step in (1, 2, 3)] for at in range(6)], "in doubt"),
            ([[2], [2, 4], [0, 1], [4, 5], [1, 3], [3]], "in doubt"),
            (nx.Graph(EDGES).nodes.keys(), "no pair"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(mm.Refused, message):
                members({"x": X}, given)


class Maps(unittest.TestCase):
    def setUp(self):
        places = {row: at for at, row in enumerate([0, 2, 1, 4, 3, 5])}
        squares = [box(500 * places[row], 0, 500 * places[row] + 500, 500) for row in range(6)]
        squares[0] = MultiPolygon([squares[0], box(0, 900, 100, 1000)])
        self.map = geopandas.GeoDataFrame(
            {"x": X, "zip": ["01", "02", None, "04", "05", "06"], "wet": [True, False] * 3,
             "seen": pd.date_range("2024-01-01", periods=6)},
            geometry=geopandas.GeoSeries(squares), crs="EPSG:32633",
        ).rename_geometry("outline").set_axis(list("abcdef"))

    def test_shapes_give_neighbours_and_a_map(self):
        result = mm.solve(self.map, covariates="x", min_size=2, max_size=2, adjacency="rook")
        self.assertEqual(result.members, CONNECTED)
        self.assertEqual(result.table.crs, self.map.crs)
        self.assertEqual(len(result.table.dissolve("block")), 3)
        self.assertNotEqual(
            result.plot, mm.solve(
                pd.DataFrame(self.map), covariates="x", min_size=2, max_size=2, adjacency=MATRIX
            ).plot)

    def test_files_keep_the_shapes_and_values(self):
        with tempfile.TemporaryDirectory() as folder:
            as_map, as_table = Path(folder, "o.geojson"), Path(folder, "o.csv")
            for out in (as_map, as_table):
                self.assertEqual(members(self.map, "queen", out=out), CONNECTED)
            written, table = geopandas.read_file(as_map), pd.read_csv(as_table)
        self.assertEqual(written.crs, self.map.crs)
        self.assertTrue(all(a.equals(b) for a, b in zip(written.geometry, self.map.geometry)))
        for name in ("x", "zip", "wet"):
            self.assertEqual(list(written[name].fillna("")), list(self.map[name].fillna("")))
        self.assertEqual(list(table.outline), [shape.wkt for shape in self.map.geometry])

    def test_columns_are_read_as_in_any_frame(self):
        self.map.loc["c", "outline"] = None
        self.map["kind"] = pd.Categorical([1, 1, 9, 9, 500, 500])
        request = {"covariates": ["seen", "wet", "kind"], "min_size": 2}
        self.assertEqual(
            mm.solve(self.map, **request).cost,
            mm.solve(self.map.drop(columns="outline"), **request).cost)
