"""A grid that is given as a list of points."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from loadatlas.datasets.geography.boundary import western_edge
from loadatlas.datasets.grids.raster import OFF_RASTER, Floats, Raster

_MOST_CELLS_PER_POINT = 30


def from_points(north: Floats, east: Floats, values: Floats, latitude: Floats, longitude: Floats) -> Raster:
    """Points on even steps become a raster. Among scattered ones, a place takes the nearest."""
    edge = western_edge(east, east)
    middle = edge + float(np.max((east - edge + 1e-9) % 360)) / 2
    east, longitude = (each - 360 * np.round((each - middle) / 360) for each in (east, longitude))
    rows, columns = _Axis.of(north), _Axis.of(east)
    if rows and columns and rows.size * columns.size <= _MOST_CELLS_PER_POINT * len(values):
        raster = np.full((rows.size, columns.size), np.nan)
        raster[np.rint(rows.position(north)).astype(int), np.rint(columns.position(east)).astype(int)] = (
            values
        )
        return Raster(raster, rows.position(latitude), columns.position(longitude))
    return _nearest(np.column_stack([north, east]), values, np.column_stack([latitude, longitude]))


@dataclass(frozen=True)
class _Axis:
    start: float
    step: float
    size: int

    @classmethod
    def of(cls, coordinates: Floats) -> "_Axis | None":
        """The even steps on which these coordinates lie, but for rounding; None if there are none."""
        distinct = np.unique(coordinates.round(7))
        if len(distinct) < 2:
            return None
        index = np.append(0, np.rint(np.diff(distinct) / np.median(np.diff(distinct))).cumsum())
        axis = cls(float(distinct[0]), float(np.ptp(distinct) / index[-1]), int(index[-1]) + 1)
        return axis if np.abs(axis.position(distinct) - index).max() < 0.1 else None

    def position(self, coordinates: Floats) -> Floats:
        return (coordinates - self.start) / self.step


def _nearest(known: Floats, values: Floats, wanted: Floats) -> Raster:
    """Scattered values as a raster of one row, in which each place points at the nearest that is near."""
    scale = np.array([1.0, math.cos(math.radians(float(known[:, 0].mean())))])
    tree = KDTree(known * scale)
    reach = 3 * float(np.quantile(tree.query(tree.data, k=[2])[0], 0.9))
    distance, index = tree.query(wanted * scale)
    return Raster(
        values[None, :].copy(), np.zeros(len(wanted)), np.where(distance <= reach, index, OFF_RASTER)
    )
