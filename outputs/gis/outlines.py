"""Zone polygons as a plain table of vertices, and back."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

_WORLD_EQUAL_AREA = 6933


def areas_km2(shapes: Sequence[shapely.MultiPolygon]) -> NDArray[np.float64]:
    """On the ellipsoid."""
    from pyproj import Transformer

    to_metres = Transformer.from_crs(4326, _WORLD_EQUAL_AREA, always_xy=True).transform
    flat = shapely.transform(shapely.segmentize(shapes, 0.1), lambda xy: np.column_stack(to_metres(*xy.T)))
    return np.asarray(shapely.area(flat) / 1e6)


def to_vertices(shapes: Mapping[int, shapely.MultiPolygon]) -> pd.DataFrame:
    """The columns zone, polygon, ring, latitude and longitude, from the polygons by zone number."""
    polygons, shape_of_polygon = shapely.get_parts(list(shapes.values()), return_index=True)
    rings, polygon_of_ring = shapely.get_rings(polygons, return_index=True)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    polygon = polygon_of_ring[ring]
    return pd.DataFrame(
        {
            "zone": np.array(list(shapes))[shape_of_polygon[polygon]],
            "polygon": polygon,
            "ring": ring - np.searchsorted(polygon_of_ring, polygon),
            "latitude": xy[:, 1],
            "longitude": xy[:, 0],
        }
    )


def from_vertices(vertices: pd.DataFrame) -> dict[int, shapely.MultiPolygon]:
    zone, polygon, ring = (vertices[name].to_numpy() for name in ("zone", "polygon", "ring"))
    starts_ring = np.append(True, (np.diff(polygon) != 0) | (np.diff(ring) != 0))
    rings = shapely.linearrings(
        vertices[["longitude", "latitude"]].to_numpy(), indices=starts_ring.cumsum() - 1
    )
    polygons = np.asarray(shapely.polygons(rings, indices=polygon[starts_ring]))
    zone_of_polygon = zone[starts_ring & (ring == 0)]
    return {
        int(each): shapely.MultiPolygon(list(polygons[zone_of_polygon == each])) for each in np.unique(zone)
    }
