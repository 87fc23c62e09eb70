"""The ways in which a plugin turns its input down."""

from typing import Mapping


class Refused(ValueError):
    """The arguments or the table are wrong. The user sees the message."""

    evidence: Mapping[str, list[int]] = {}
    """When solve raises it: the row positions that the message is about."""


class Infeasible(Refused):
    """No partition can meet the request. The message says what is short."""
