"""The kit for writing a matroid as a plugin of mbgm-matroid.

Subclass Matroid, give it a name, its columns and an independence test, and
pass the class to serve. The module mbgm_matroid.testing tests it with no host.
Only serve needs grpcio and protobuf.
"""

from ._errors import Infeasible, Refused
from ._input import Input
from ._matroid import Arg, Column, Matroid, Quotas
from ._serve import serve

__all__ = [
    "Arg", "Column", "Infeasible", "Input", "Matroid", "Quotas", "Refused",
    "serve",
]
