"""The ways in which a plugin turns its input down."""


class Refused(ValueError):
    """The arguments or the table are wrong. The user sees the message."""


class Infeasible(Refused):
    """No partition can meet the request. The message says what is short."""
