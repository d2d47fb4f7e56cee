"""Stations as points in space, between which distances are straight lines."""

import numpy as np

from loadatlas.constants import EARTH_RADIUS_KM
from loadatlas.stats.arrays import FloatArray

_KM_PER_METRE_OF_HEIGHT = 0.1
"""A station 500 m higher is as unlike another as one 50 km away."""


def on_sphere(latitude: FloatArray, longitude: FloatArray) -> FloatArray:
    """A row of three coordinates on the unit sphere for each station."""
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)


def points_km(latitude: FloatArray, longitude: FloatArray, elevation_m: FloatArray) -> FloatArray:
    """The position in km, with the height as a fourth coordinate. An unknown height is the usual one."""
    is_known = np.isfinite(elevation_m)
    height_m = np.where(is_known, elevation_m, np.median(elevation_m[is_known]) if is_known.any() else 0)
    position = EARTH_RADIUS_KM * on_sphere(latitude, longitude)
    return np.column_stack([position, _KM_PER_METRE_OF_HEIGHT * height_m])
