"""The zones of places just beyond a map's outline, which never follows a coast or a border exactly."""

import math
from collections.abc import Mapping

import numpy as np
import shapely
from shapely import affinity

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places, wrapped
from loadatlas.stats.zoning.zone_map import OUTSIDE, polygon_around


def nearest_polygon(
    shapes: Mapping[int, shapely.MultiPolygon], places: Places, margin_km: float
) -> tuple[IntArray, FloatArray]:
    """The key of the shape around each place, or else of the nearest within the margin; and how far it is.

    Beyond the margin they are ``OUTSIDE`` and infinite.
    """
    key = polygon_around(shapes, places)
    away_km = np.where(key == OUTSIDE, np.inf, 0.0)
    waiting = np.flatnonzero((key == OUTSIDE) & (np.abs(places.latitude) < 90) & (margin_km > 0))
    belts, margin = np.floor(places.latitude[waiting]), margin_km / KM_PER_DEGREE
    for belt in np.unique(belts):
        # Within a degree of latitude the globe is flat enough, once longitudes are shrunk.
        rows = waiting[belts == belt]
        latitude, longitude = places.latitude[rows], wrapped(places.longitude[rows])
        shrink = math.cos(math.radians(latitude.mean()))
        points = np.asarray(shapely.points(longitude * shrink, latitude))
        for index in sorted(shapes, reverse=True):
            strip = shapely.clip_by_rect(shapes[index], -181, belt - 2 * margin, 181, belt + 1 + 2 * margin)
            shapely.prepare(flat := affinity.scale(strip, shrink, 1, origin=(0, 0)))
            near = shapely.dwithin(flat, points, margin)
            distance_km = shapely.distance(flat, points[near]) * KM_PER_DEGREE
            is_nearer = distance_km < away_km[rows[near]]
            key[rows[near][is_nearer]], away_km[rows[near][is_nearer]] = index, distance_km[is_nearer]
    return key, away_km
