"""The kit for writing a matroid or a rule as a plugin of mbgm-matroid.

Subclass Matroid or Rule, give it its columns and its test, and pass the class
to serve. The module mbgm_matroid.testing tests it with no host. Only serve
needs grpcio and protobuf.
"""

from ._errors import Infeasible, Refused
from ._input import Input
from ._matroid import Matroid, Quotas
from ._plugin import Arg, Column
from ._rule import Rule
from ._serve import serve

__all__ = [
    "Arg", "Column", "Infeasible", "Input", "Matroid", "Quotas", "Refused",
    "Rule", "serve",
]
