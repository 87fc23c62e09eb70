"""Neighbours in memory, as the pairs of ids that the command reads."""

import math
import numbers
import sys
from typing import Any, Iterable, Iterator, Mapping, Optional, Sequence

from . import _cells, _frames
from ._command import is_list
from ._errors import Refused
from ._frames import Table
from ._run import Run

Pairs = Iterable[Sequence[Any]]
"""Two ids each. If a weight follows, the command judges it as in a file."""

_FORMS = (
    "give a graph, a square matrix with a row for each row of the table, pairs of ids, "
    "or a dict of each id's neighbours"
)
_SMALL = 3
"""Up to so many rows, it is no surprise if all are each other's neighbours."""


class Ids:
    """The ids by which the command knows a table's rows.

    table is None for a file. chosen is the column that the caller named, if any.
    """

    def __init__(self, table: Optional[Table], chosen: Optional[str]) -> None:
        self.table = table
        self.chosen = chosen
        self.unlabelled = 0
        """A matrix's size, if its pairs are positions in a file, whose ids are unknown."""
        self.values: list[Any] = []
        if table is not None:
            column = table.column(chosen or "id")
            self.values = list(table.columns[0][1] if column is None else column)
        self._texts = set(map(str, self.values))

    def __contains__(self, value: object) -> bool:
        return str(value) in self._texts

    def by_position(self, rows: int) -> Sequence[Any]:
        """Return an id for each row of a matrix.

        If the table's own cannot tell its rows apart, it gets a column that can.
        """
        if self.table is None:
            self.unlabelled = rows
            return range(rows)
        if rows != len(self.table):
            raise Refused(f"adjacency= has {rows} rows, but the table has {len(self.table)}")
        plain = all(isinstance(one, (str, numbers.Integral)) and one != "" for one in self.values)
        if self.chosen or plain and len(self._texts) == rows:
            return self.values
        self.chosen = self.table.number_rows()
        return range(rows)


def write(graph: Any, ids: Ids, run: Run) -> str:
    """Write the value of adjacency= as a file, and return its path."""
    frame = _frames.frame_of(graph)
    found = _pairs(graph, ids) if frame is None else _matrix_in(frame, ids)
    pairs = [] if found is None else list(found)
    path = run.file("adjacency.mtx" if ids.unlabelled else "adjacency.csv", "adjacency=")
    if frame is not None and found is None:  # the command finds its columns of ids
        names, columns = zip(*frame.own_columns())
        _cells.write_rows(zip(*map(frame.cells, columns)), path, list(names))
    elif ids.unlabelled:
        with open(path, "w", encoding="ascii") as file:
            file.write("%%MatrixMarket matrix coordinate pattern general\n")
            file.write(f"{ids.unlabelled} {ids.unlabelled} {len(pairs)}\n")
            file.writelines(f"{at + 1} {to + 1}\n" for at, to in pairs)
    else:
        _cells.write_rows(pairs, path, ["from", "to", "weight"][:len(pairs[0]) if pairs else 2])
    return path


def _matrix_in(frame: Table, ids: Ids) -> Optional[Pairs]:
    """Return the pairs of a frame if it is a matrix, by its labels or unlabelled."""
    columns, rows = dict(frame.own_columns()), len(frame)
    labels = list(frame.columns[0][1] if _frames.is_pandas(frame.given) else columns)
    if rows <= 2 or len(labels) != rows or sorted(labels) != sorted(columns):
        return None
    matrix = list(zip(*(columns[label] for label in labels)))
    if labels == ["0", "1", "2"] and not _is_plain_matrix(matrix):
        return None
    # pandas and polars number the columns of a frame that was given no labels.
    numbered = labels in ([f"{prefix}{at}" for at in range(rows)] for prefix in ("", "column_"))
    if all(label in ids for label in labels):
        if numbered and not ids.chosen and labels != list(map(str, ids.values[:rows])):
            raise Refused(
                "the labels of adjacency= may be ids or positions, and the table's ids are in "
                "another order: name their column with id=, or give the matrix's to_numpy()"
            )
        return _dense(matrix, labels)
    if numbered and ids.table is not None:
        return _dense(matrix, ids.by_position(rows))
    return _dense(matrix, labels) if _frames.is_pandas(frame.given) and not numbered else None


def _pairs(graph: Any, ids: Ids) -> Pairs:
    if hasattr(graph, "tocsr"):  # SciPy
        return _sparse(graph, ids)
    if hasattr(graph, "edges") and hasattr(graph, "nodes"):  # NetworkX
        graph = graph.edges
    if type(graph).__module__.startswith("networkx") and "Edge" in type(graph).__name__:
        return (edge[:2] for edge in graph)  # a key and data may follow
    if isinstance(getattr(graph, "neighbors", None), Mapping):  # PySAL
        graph = graph.neighbors
    if isinstance(graph, Mapping):
        return _mapped(graph, ids)
    if hasattr(graph, "nonzero") and graph.ndim == 2 and graph.shape[0] == graph.shape[1] > _SMALL:
        return _array(sys.modules["numpy"].asarray(graph), ids.by_position(graph.shape[0]))
    if not is_list(graph):
        raise TypeError(f"adjacency= cannot be a {type(graph).__name__}: {_FORMS}")
    return _listed([_row(row) for row in _cells.python(graph)], ids)


def _mapped(graph: Mapping[Any, Any], ids: Ids) -> Iterator[tuple[Any, Any]]:
    """Yield the pairs of a dict of each id's neighbours, or of each edge's data."""
    for key, value in graph.items():
        if isinstance(key, tuple) and len(key) == 2 and key not in ids:
            if _is_edge(value):
                yield key[0], key[1]
        elif isinstance(value, Mapping):
            yield from ((key, other) for other in value if _is_edge(value[other]))
        elif is_list(value) or isinstance(value, str) and value not in ids:
            yield from ((key, other) for other in value)
        else:
            yield key, value


def _is_edge(data: Any) -> bool:
    """Say whether a pair is one of neighbours, given its weight or other data."""
    return _is_neighbour(data) if isinstance(data, numbers.Number) else True


def _is_neighbour(weight: Any) -> bool:
    weight = _cells.python(weight)
    if not isinstance(weight, numbers.Real) or not 0 <= float(weight) < math.inf:
        raise Refused(
            f"adjacency= holds {weight!r}: write 0 for two rows that are "
            "no neighbours, and a positive number for two that are"
        )
    return bool(weight != 0)


def _row(row: Any) -> list[Any]:
    if not is_list(row) and not (isinstance(row, str) and len(row) == 2):
        raise Refused(f"adjacency= lists {row!r}, which is no pair: {_FORMS}")
    return list(_cells.python(row))


def _listed(rows: list[list[Any]], ids: Ids) -> Pairs:
    """Return the pairs of a list of pairs, of weighted edges, or of a matrix's rows."""
    widths = set(map(len, rows))
    if widths <= {2} or widths == {3} and all(isinstance(row[2], Mapping) for row in rows):
        return ((row[0], row[1]) for row in rows)
    if widths == {len(rows)} and (len(rows) > _SMALL or _is_plain_matrix(rows)):
        return _dense(rows, ids.by_position(len(rows)))
    if widths == {3} and not _may_be_all_ids(rows, ids):
        return rows
    raise Refused(
        f"adjacency= is {len(rows)} lists of {' or '.join(map(str, sorted(widths)[:3]))} items, "
        "whose meaning is in doubt. If each lists a row's neighbours, give dict(zip(ids, lists)). "
        "If they are the edges' two ends, give zip(*lists). If each is an edge, give its two ids"
    )


def _may_be_all_ids(rows: list[list[Any]], ids: Ids) -> bool:
    """Say whether triples may be each row's neighbours, or three edges' two ends."""
    if ids.table is None:
        counted = range(len(rows) + 1)  # the likely ids, if there is a triple for each row
        return all(
            isinstance(third, str) or isinstance(third, int) and third not in ends
            and (len(rows) == 2 or third in counted)
            for *ends, third in rows
        )
    return len(rows) in (2, len(ids.values)) and all(row[2] in ids for row in rows)


def _is_plain_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Tell a matrix of three rows from three weighted edges."""
    symmetric = list(map(tuple, rows)) == list(zip(*rows))
    return symmetric or all(entry in (0, 1) for row in rows for entry in row)


def _dense(matrix: Sequence[Sequence[Any]], ids: Sequence[Any]) -> Pairs:
    entries = ((at, to, entry) for at, row in enumerate(matrix) for to, entry in enumerate(row))
    return _entries(entries, ids)


def _array(array: Any, ids: Sequence[Any]) -> Pairs:
    rows, columns = array.nonzero()
    weights = array[rows, columns]
    return _entries(list(zip(rows.tolist(), columns.tolist(), weights.tolist())), ids)


def _sparse(matrix: Any, ids: Ids) -> Pairs:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise Refused(f"adjacency= has the shape {matrix.shape}: {_FORMS}")
    stored = matrix.tocsr().tocoo()
    entries = list(zip(stored.row.tolist(), stored.col.tolist(), stored.data.tolist()))
    weights = {weight for at, to, weight in entries if at != to}
    if 0 in weights and not weights <= {0, 1}:
        raise Refused(
            "adjacency= stores a 0 among its weights, which may mean no neighbours or a distance "
            "of 0: call its eliminate_zeros() for the first, or set its data to 1 for the second"
        )
    return _entries(entries, ids.by_position(matrix.shape[0]))


def _entries(entries: Iterable[tuple[int, int, Any]], ids: Sequence[Any]) -> Pairs:
    """Return the pairs for a matrix's entries: a row, a column and a weight."""
    edges = [entry for entry in entries if entry[0] != entry[1] and _is_neighbour(entry[2])]
    is_full = len(ids) > _SMALL and len(edges) == len(ids) * (len(ids) - 1)
    if is_full and any(weight != 1 for _, _, weight in edges):
        raise Refused(
            "adjacency= makes all rows neighbours, as a matrix of distances would: pass "
            "those as distances=, or say which are neighbours, as in adjacency=matrix < 5"
        )
    return ((ids[at], ids[to]) for at, to, _ in edges)
