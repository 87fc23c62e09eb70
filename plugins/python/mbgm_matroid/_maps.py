"""A GeoDataFrame as a GeoJSON file, which the command reads as a map."""

import json
import math
import numbers
from typing import Any

from . import _cells
from ._frames import Table, is_pandas

_LONGITUDE_LATITUDE = 4326
"""The EPSG code of the system that GeoJSON assumes."""


def is_map(frame: Any) -> bool:
    """Say whether a frame is a GeoDataFrame that still has its shapes."""
    has_shapes = hasattr(type(frame), "__geo_interface__") and hasattr(frame, "geometry")
    return is_pandas(frame) and has_shapes


def write(table: Table, path: str, shapes_as_text: bool) -> None:
    """Write a feature for each row. shapes_as_text keeps their column too."""
    shapes = table.given.geometry
    kept = [column for column in table.columns if shapes_as_text or column[0] != shapes.name]
    names = [json.dumps(name) for name, _ in kept]
    rows = zip(*(table.cells(values) for _, values in kept))
    with open(path, "w", encoding="utf-8") as file:
        file.write('{"type": "FeatureCollection", ' + _system(shapes.crs) + '"features": [')
        for at, (row, shape) in enumerate(zip(rows, shapes)):
            properties = ", ".join(f"{name}: {_value(cell)}" for name, cell in zip(names, row))
            geometry = None if shape is None or shape.is_empty else shape.__geo_interface__
            file.write(
                f'{"," if at else ""}\n{{"type": "Feature", "properties": {{{properties}}}, '
                f'"geometry": {json.dumps(geometry)}}}'
            )
        file.write("\n]}\n")


def _system(crs: Any) -> str:
    """Return the member that names a coordinate system, if one is needed."""
    code = None if crs is None else crs.to_epsg(min_confidence=100)
    if crs is None or code == _LONGITUDE_LATITUDE:
        return ""
    name = f"urn:ogc:def:crs:EPSG::{code}" if code else crs.to_wkt("WKT1_GDAL") or crs.to_wkt()
    return f'"crs": {json.dumps({"type": "name", "properties": {"name": name}})}, '


def _value(cell: Any) -> str:
    if isinstance(cell, numbers.Number) or type(cell).__name__.startswith("bool"):
        cell = _cells.python(cell)
    is_infinite = isinstance(cell, float) and math.isinf(cell)
    return json.dumps(str(cell) if is_infinite else cell, default=str)
