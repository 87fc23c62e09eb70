"""The ways in which a run of the command fails, as exceptions."""

from typing import Any, Mapping

from ._errors import Infeasible, Refused


class Failed(RuntimeError):
    """The run failed, as on unreadable data or a fault of a plugin."""

    evidence: Mapping[str, list[int]] = {}
    """The row positions that the message is about, by its names for them."""


class BrokenContract(Failed):
    """A test is not what it was given as. The evidence is a counterexample."""

    _advice = ""

    def __str__(self) -> str:
        return super().__str__() + "".join(
            f"\n  {name} = {rows}" for name, rows in self.evidence.items()
        ) + self._advice


class NotMatroid(BrokenContract):
    """A test of independence breaks the matroid axioms."""


class NotRule(BrokenContract):
    """Some rows are enough, but not when more are added."""


class NotCeiling(BrokenContract):
    """Some rows fit, but not when some of them leave."""


class NotFound(Failed):
    """No partition was found, though none is ruled out."""


class Note(UserWarning):
    """The command says how it read the data, or what it left out."""


_ADVICE = "\n\nSo it is no "
"""Starts the paragraph that follows a counterexample to an axiom."""

_BY_KIND: dict[str, Any] = {
    "usage": Refused,
    "infeasible": Infeasible,
    "not_matroid": NotMatroid,
    "not_rule": NotRule,
    "not_ceiling": NotCeiling,
    "not_found": NotFound,
}


def exception(event: Mapping[str, Any], message: str) -> Exception:
    """Turn the command's error event into an exception with that message."""
    kind = _BY_KIND.get(event["kind"], Failed)
    evidence = {
        found["name"]: [row - 1 for row in found["rows"] or ()]
        for found in event["sets"]
    }
    error = kind(message)
    if evidence and issubclass(kind, BrokenContract):
        # The lines between the first and the advice count rows from 1.
        error = kind(message.partition("\n")[0])
        if kind is not NotMatroid:  # the others show how to split the function
            error._advice = "".join(message.partition(_ADVICE)[1:])
    error.evidence = evidence
    assert isinstance(error, Exception)
    return error
