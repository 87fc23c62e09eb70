"""Python's values as cells of a file that the command reads."""

import csv
import datetime
from typing import Any, Collection, Iterable, Mapping, Optional

_DAY = datetime.timedelta(days=1)
_PLAIN = (str, int, bool, type(None))


def python(value: Any) -> Any:
    """Return an array or a number of NumPy, polars or Arrow as Python's own."""
    for method in ("tolist", "to_list", "to_pylist", "as_py"):
        if hasattr(value, method):
            return getattr(value, method)()
    return value


def holds_items(kind: type) -> bool:
    """Say whether cells of a type are lists, as arrays and sets are too."""
    is_shape = hasattr(kind, "__geo_interface__")
    if is_shape or issubclass(kind, (str, bytes, Mapping)):
        return False
    return issubclass(kind, Collection) or hasattr(kind, "to_pylist") or hasattr(kind, "to_list")


def items(value: Any) -> list[str]:
    """Return the items of a list as text, without those that are missing."""
    texts = [str(item) for item in map(cell, python(value)) if item is not None]
    return sorted(texts) if isinstance(value, (set, frozenset)) else texts


def cell(value: Any) -> Any:
    """Return a value whose text the command reads as meant, or None if missing."""
    kind = type(value)
    if kind in _PLAIN:
        return value
    if kind is float:
        return value if value == value else None
    if getattr(value, "ndim", None) == 0 and kind.__name__ == "ndarray":
        return cell(value[()])
    if holds_items(kind):
        return ";".join(items(value))
    if kind.__name__ == "NAType" or value != value:
        return None
    if kind.__name__ == "timedelta64":
        value = value.astype("timedelta64[us]").item()
    return value / _DAY if isinstance(value, datetime.timedelta) else value


def write_rows(
    rows: Iterable[Iterable[Any]], path: str, header: Optional[list[str]]
) -> None:
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerows([header] if header else [])
        writer.writerows(rows)
