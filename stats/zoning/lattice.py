"""The grid of a map, regular in latitude and longitude."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.places import ECCENTRICITY_SQUARED, EQUATOR_RADIUS_KM, KM_PER_DEGREE, wrapped

Bounds = tuple[float, float, float, float]
"""West, south, east and north. East passes 180° where a region crosses the date line."""

_DECIMALS = 5
_CHUNK = 20_000


@dataclass(frozen=True)
class Lattice:
    """Cell centres. They print exactly in five decimals, so a printed centre finds its own cell's values."""

    south: float
    west: float
    latitude_step: float
    longitude_step: float
    n_rows: int
    n_columns: int

    @classmethod
    def covering(cls, bounds: Bounds, resolution_km: float) -> "Lattice":
        """Cells that are square in mid-region, with a spare one all round.

        Centres lie on multiples of the steps, so they stay put when the region grows a little.
        """
        west, south, east, north = bounds
        middle = min(abs(round((south + north) / 2)), 85)
        step = max(resolution_km / KM_PER_DEGREE, 10.0**-_DECIMALS)
        latitude_step = round(step, _DECIMALS)
        longitude_step = round(step / math.cos(math.radians(middle)), _DECIMALS)
        first_row, first_column = math.floor(south / latitude_step) - 1, math.floor(west / longitude_step) - 1
        return cls(
            round(first_row * latitude_step, _DECIMALS),
            round(first_column * longitude_step, _DECIMALS),
            latitude_step,
            longitude_step,
            math.ceil(north / latitude_step) + 2 - first_row,
            math.ceil(east / longitude_step) + 2 - first_column,
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.n_rows, self.n_columns

    @property
    def latitudes(self) -> FloatArray:
        return np.round(self.south + np.arange(self.n_rows, dtype=np.float64) * self.latitude_step, _DECIMALS)

    @property
    def longitudes(self) -> FloatArray:
        """Rising from west to east, past 180° if need be."""
        return np.round(
            self.west + np.arange(self.n_columns, dtype=np.float64) * self.longitude_step, _DECIMALS
        )

    def centres(self, rows: IntArray, columns: IntArray) -> tuple[FloatArray, FloatArray]:
        """Latitudes, and longitudes within ±180°."""
        return self.latitudes[rows], np.round(wrapped(self.longitudes), _DECIMALS)[columns]

    def position(self, latitude: FloatArray, longitude: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Fractional rows and columns."""
        middle = self.west + (self.n_columns - 1) * self.longitude_step / 2
        columns = (wrapped(longitude, middle - 180) - self.west) / self.longitude_step
        return np.round((latitude - self.south) / self.latitude_step, 7), np.round(columns, 7)

    def spread(self, rows: IntArray, columns: IntArray, values: FloatArray) -> FloatArray:
        """A raster with these values in their cells, and NaN elsewhere."""
        raster = np.full(self.shape, np.nan)
        raster[rows, columns] = values
        return raster

    def cell_areas_km2(self) -> FloatArray:
        """The area of a cell in each row, on the ellipsoid."""
        latitude = np.radians(self.latitudes)
        curvature = (1 - ECCENTRICITY_SQUARED) / (1 - ECCENTRICITY_SQUARED * np.sin(latitude) ** 2) ** 2
        angles = math.radians(self.latitude_step) * math.radians(self.longitude_step)
        return np.asarray(EQUATOR_RADIUS_KM**2 * curvature * np.cos(latitude) * angles)


def bilinear(raster: FloatArray, rows: FloatArray, columns: FloatArray) -> FloatArray:
    """Interpolate at fractional rows and columns, from those of the four corners that have a value."""
    found = np.empty(len(rows))
    for start in range(0, len(rows), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        total, weights = np.zeros((2, len(rows[chunk])))
        sides = (_sides(at[chunk], size) for at, size in zip((rows, columns), raster.shape, strict=True))
        for (row, row_weight), (column, column_weight) in product(*sides):
            corner = raster[row, column]
            is_known = np.isfinite(corner)
            weight = row_weight * column_weight * is_known
            total += weight * np.where(is_known, corner, 0)
            weights += weight
        found[chunk] = total / np.where(weights > 0, weights, np.nan)
    return found


def _sides(position: FloatArray, size: int) -> list[tuple[IntArray, FloatArray]]:
    """The nodes before and after each position, with their weights. One beyond the raster has none."""
    position = np.clip(position + 1, 0, size + 1)
    low = np.minimum(position.astype(np.intp), size)
    return [
        (np.clip(node - 1, 0, size - 1), (1 - np.abs(position - node)) * ((node >= 1) & (node <= size)))
        for node in (low, low + 1)
    ]
