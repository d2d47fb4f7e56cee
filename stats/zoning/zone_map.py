"""The zones of one map, and the zone of any place in it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.places import Places, wrapped
from loadatlas.stats.zoning.scale import ZoneScale

OUTSIDE = -1


def polygon_around(shapes: Mapping[int, shapely.MultiPolygon], places: Places) -> IntArray:
    """The key of the shape around each place, the higher one on a border, or ``OUTSIDE``."""
    zone, longitude = np.full(len(places), OUTSIDE), wrapped(places.longitude)
    for index in sorted(shapes, reverse=True):
        shapely.prepare(shape := shapes[index])
        left = np.flatnonzero(zone == OUTSIDE)
        zone[left[shapely.intersects_xy(shape, longitude[left], places.latitude[left])]] = index
    return zone


@dataclass(frozen=True)
class Zoning:
    """The zones of some places."""

    index: IntArray
    """From 0, or ``OUTSIDE``."""
    value: FloatArray
    shortfall: IntArray
    """The zone that the place's own bound calls for, less that of the polygon around it."""


@dataclass(frozen=True)
class ZoneMap:
    scale: ZoneScale
    shapes: dict[int, shapely.MultiPolygon]
    """By index into the scale, for the zones that occur. Longitudes lie within ±180°."""

    def drawn_zones(self, places: Places) -> IntArray:
        """The polygon around each place; the more severe one on a border."""
        return polygon_around(self.shapes, places)

    def zoning(self, drawn: IntArray, bound: FloatArray) -> Zoning:
        """The drawn zones, raised where they miss a bound, as on a hill too small for the grid."""
        inside = drawn != OUTSIDE
        scale = self.scale.extended_over(np.append(bound[inside], self.scale.values[0]))
        needed = np.where(inside, scale.index(bound), OUTSIDE)
        index = np.maximum(drawn, needed)
        return Zoning(index, np.where(inside, np.array(scale.values)[index], np.nan), needed - drawn)
