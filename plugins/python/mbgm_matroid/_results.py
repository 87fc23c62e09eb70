"""What solve, check and intersect return."""

import html
from typing import Any, Mapping, Optional

from . import _frames


class Answer:
    """The command's JSON, with each field as an attribute."""

    def __init__(self, summary: Mapping[str, Any], text: str = "") -> None:
        self.summary = dict(summary)
        """The fields as a dict."""
        self._text = text.strip()

    def __getattr__(self, name: str) -> Any:
        fields = vars(self).get("summary", {})
        if name not in fields:
            raise AttributeError(f"no field {name!r} among {list(fields)}")
        return fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.summary]

    def __repr__(self) -> str:
        return self._text or f"{type(self).__name__}({self.summary})"


class Result(Answer):
    """The blocks of a table, with the summary's fields as attributes."""

    def __init__(
        self,
        summary: Mapping[str, Any],
        text: str,
        table: Any,
        columns: dict[str, list[Any]],
    ) -> None:
        super().__init__(summary, text)
        self.notes: list[str] = []
        """What the command said of how it read the data."""
        self.plot: Optional[str] = None
        """The scatter plot as SVG, unless report= asked for something else."""
        self.profile: Optional[dict[str, Any]] = None
        """Questions and seconds by stage, if profile= asked for them."""
        self.asked_blocks: Optional[int] = summary.get("asked_blocks")
        """The number that blocks= asked for, if any."""
        self.most_blocks: Optional[int] = summary.get("most_blocks")
        """With blocks="most", a number of blocks that no partition exceeds."""
        self.slack = float(summary.get("slack", 1))
        """The factor by which the cost could rise for a lower loss."""
        self.members: list[list[int]] = [[] for _ in range(self.blocks)]
        """The row positions in each block: block 1 is members[0]."""
        for row, block in enumerate(columns["block"]):
            if block is not None:
                self.members[block - 1].append(row)
        self.table: Any = None
        """A copy of the table with the added columns, unless it was a path."""
        added: dict[str, Any] = dict(columns)
        if not _frames.is_path(table):
            held = _frames.table_of(table)
            added = {name: held.series(name, cells) for name, cells in columns.items()}
            self.table = held.extended(added)
        self.block: Any = added["block"]
        """Each row's block, from 1: a column of the frame's library, or else a
        list. A row in no block has a missing value."""
        self.weight: Any = added.get("weight")
        """Each row's weight likewise, if matching_weights= asked for them."""

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>{self.plot or ''}"
