"""mbgm-matroid from Python, and the kit for writing its plugins.

solve splits a table into blocks of similar rows, under a built-in constraint
or any function. check tests such a function, and intersect takes two matroids.

For a plugin, subclass Matroid, Rule or Ceiling, give it its columns and its
test, and pass the class to serve. The module mbgm_matroid.testing tests it
with no host. Only serving a plugin or a function needs grpcio and protobuf.
"""

from ._api import check, intersect, solve
from ._ceiling import Ceiling
from ._errors import Infeasible, Refused
from ._failures import Failed, NotCeiling, NotFound, NotMatroid, NotRule, Note
from ._input import Input
from ._matroid import Matroid, Quotas
from ._plugin import Arg, Column
from ._results import Answer, Result
from ._rule import Rule
from ._serve import serve

__all__ = [
    "Arg", "Ceiling", "Column", "Infeasible", "Input", "Matroid", "Quotas",
    "Refused", "Rule", "serve",
    "Answer", "Failed", "NotCeiling", "NotFound", "NotMatroid", "NotRule",
    "Note", "Result", "check", "intersect", "solve",
]
