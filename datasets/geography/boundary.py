"""Reading the boundary of a map from GeoJSON."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError

_EXPORT = "Export the outline from a GIS as GeoJSON in EPSG:4326."
_WITHOUT_AREA = ("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon")
"""The last where it is empty."""
_DEGREE_SYSTEMS = re.compile(r"CRS:?8[34]|:(4326|4258|4269)$")


def read_boundary(path: Path) -> BaseGeometry:
    """The union of a file's polygons. Over the date line it comes in one piece, with longitudes past 180°.

    An invalid polygon is refused, since a repair would have to guess which side is land.
    """
    return shapely.union_all([shape for _, shape in read_features(path)])


def read_features(path: Path) -> list[tuple[dict[str, Any], BaseGeometry]]:
    """The properties and the area of each feature, laid out as by ``read_boundary``. A point has no area."""
    try:
        document = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        raise InputError.at(path, f"not a GeoJSON file. {_EXPORT}") from None
    try:
        _check_system(path, document)
        found = [
            (dict(node.get("properties") or {}), [_polygon(path, *each) for each in _polygons(node, label)])
            for label, node in _features(document)
        ]
    except InputError:
        raise
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        raise InputError.at(path, f"a geometry is malformed. {_EXPORT}") from None
    if not (polygons := [polygon for _, own in found for polygon in own]):
        raise InputError.at(path, "it holds no polygon. Give the region as a Polygon or MultiPolygon.")
    moved = iter(side_by_side(polygons))
    return [(properties, shapely.union_all([next(moved) for _ in own])) for properties, own in found]


def western_edge(west: NDArray[np.float64], east: NDArray[np.float64]) -> float:
    """Where these spans of longitude begin, going east from the widest gap that they leave on the globe."""
    start = (west + 180) % 360 - 180
    order = np.argsort(start)
    reached = np.maximum.accumulate((start + east - west)[order])
    gaps = start[order] - np.append(reached[-1] - 360, reached[:-1])
    return float(start[order][gaps.argmax()])


def _check_system(path: Path, document: Any) -> None:
    name = ((document.get("crs") or {}).get("properties") or {}).get("name")
    if name and not _DEGREE_SYSTEMS.search(name):
        raise InputError.at(path, f"its coordinate system is {name}, not WGS 84 degrees. {_EXPORT}")


def _features(document: Any) -> list[tuple[str, Any]]:
    if document.get("type") != "FeatureCollection":
        return [("the polygon", document)]
    return [(f"feature {number}", feature) for number, feature in enumerate(document["features"], 1)]


def _polygons(node: Any, label: str) -> Iterator[tuple[str, Any]]:
    match node.get("type"):
        case "Feature":
            name = (node.get("properties") or {}).get("name")
            yield from _polygons(node["geometry"] or {}, f'{label} ("{name}")' if name else label)
        case "GeometryCollection":
            for geometry in node["geometries"]:
                yield from _polygons(geometry, label)
        case "MultiPolygon":
            yield from ((label, rings) for rings in node["coordinates"] if rings)
        case "Polygon" if node["coordinates"]:
            yield label, node["coordinates"]
        case str(kind) if kind not in _WITHOUT_AREA:
            raise ValueError(kind)


def _polygon(path: Path, label: str, coordinates: Any) -> shapely.Polygon:
    rings = [np.array([position[:2] for position in ring], dtype=np.float64) for ring in coordinates]
    if any(len(ring) < 3 for ring in rings):
        raise InputError.at(path, f"{label} is an invalid polygon: a ring has under three points. {_EXPORT}")
    longitude, latitude = np.abs(np.concatenate(rings)).max(axis=0)
    if longitude <= 90 < latitude <= 180:
        cause = f"latitude and longitude are swapped in {label}."
        raise InputError.at(path, f"{cause} GeoJSON writes the longitude first.")
    if not (longitude <= 360 and latitude <= 90):
        raise InputError.at(path, f"the coordinates of {label} are not degrees. {_EXPORT}")
    shell, *holes = (_unbroken(ring) for ring in rings)
    for hole in holes:
        hole[:, 0] -= 360 * np.floor((hole[0, 0] - shell[:, 0].min()) / 360)
    polygon = shapely.Polygon(shell, holes)
    if not polygon.is_valid:
        reason = re.sub(r"\[(\S+) (\S+)]", r" at longitude \1, latitude \2", shapely.is_valid_reason(polygon))
        remedy = 'Repair it, for instance with "Fix geometries" in QGIS.'
        raise InputError.at(path, f"{label} is an invalid polygon: {reason.lower()}. {remedy}")
    return polygon


def _unbroken(ring: NDArray[np.float64]) -> NDArray[np.float64]:
    """A step from 179° to −179° goes the short way. One from −180° to 180° goes round the globe."""
    step = np.diff(ring[:, 0])
    turns = np.where(np.abs(step) < 360, np.round(step / 360), 0)
    ring[1:, 0] -= 360 * np.cumsum(turns)
    return ring


def side_by_side(polygons: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """The polygons, each moved by whole turns so that the date line does not part them."""
    west, _, east, _ = shapely.bounds(polygons).T
    turns = np.floor((west - western_edge(west, east) + 1e-9) / 360)
    return [affinity.translate(polygon, -360 * turn) for polygon, turn in zip(polygons, turns, strict=True)]
