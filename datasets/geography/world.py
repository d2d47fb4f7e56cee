"""The built-in terrain of the world, in cells of 5 arcminutes. data/SOURCE.md credits the built-in files."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

DATA = Path(__file__).with_name("data")
UNITS_PER_DEGREE = 1000
"""Outlines and towns are stored in whole thousandths of a degree."""
LOWEST_M, STEP_M, SEA = -450, 28, 255
"""A cell is stored as one byte: its height in steps above the lowest, or the mark for sea."""
BAND_ROWS = 180
_CELLS_PER_DEGREE = 12
_ROWS, _COLUMNS = 180 * _CELLS_PER_DEGREE, 360 * _CELLS_PER_DEGREE
_ALLOWED_ON_A_PLAIN_M, _ALLOWED_SHARE = 75.0, 0.15
_HEIGHTS_M = np.append(LOWEST_M + STEP_M * np.arange(SEA), np.nan)


def world_heights_m(latitude: Floats, longitude: Floats) -> Floats:
    """Heights interpolated between the centres of the land cells around each place; NaN on the open sea."""
    row, column = _position(latitude, longitude)
    total, weights = np.zeros((2, *row.shape))
    for near_row in (np.floor(row), np.floor(row) + 1):
        for near_column in (np.floor(column), np.floor(column) + 1):
            height_m = _cells(near_row, near_column)
            weight = (1 - np.abs(row - near_row)) * (1 - np.abs(column - near_column))
            total += np.nan_to_num(weight * height_m)
            weights += np.where(np.isnan(height_m), 0, weight)
    return np.asarray(total / np.where(weights > 0, weights, np.nan))


def terrain_misfit(latitude: Floats, longitude: Floats, elevation_m: Floats) -> str:
    """A sentence on how the heights of these stations contradict the terrain, or "" if they do not.

    A cell averages valleys and summits, so a station may differ from it by the relief around.
    """
    is_known = np.isfinite(elevation_m)
    latitude, longitude, elevation_m = latitude[is_known], longitude[is_known], elevation_m[is_known]
    terrain_m = np.nan_to_num(world_heights_m(latitude, longitude))
    allowed_m = _ALLOWED_ON_A_PLAIN_M + _relief_m(latitude, longitude)
    count, count_as_feet = (
        int((np.abs(heights_m - terrain_m) > allowed_m).sum())
        for heights_m in (elevation_m, elevation_m * 0.3048)
    )
    if count <= max(_ALLOWED_SHARE * len(elevation_m), 1):
        return ""
    feet = " They would fit if they were in feet." * (count_as_feet < count / 4)
    return f"the heights of {count} of {len(elevation_m)} stations are far from it.{feet}"


def _relief_m(latitude: Floats, longitude: Floats) -> Floats:
    """How far the highest cell lies above the lowest, among the 5 × 5 around each place."""
    row, column = (np.rint(each)[..., None, None] for each in _position(latitude, longitude))
    steps = np.arange(-2, 3)
    return np.asarray(np.ptp(np.nan_to_num(_cells(row + steps[:, None], column + steps)), axis=(-2, -1)))


def _position(latitude: Floats, longitude: Floats) -> tuple[Floats, Floats]:
    north, east = np.broadcast_arrays(latitude, longitude)
    return (north + 90.0) * _CELLS_PER_DEGREE - 0.5, (east + 180.0) * _CELLS_PER_DEGREE - 0.5


def _cells(row: Floats, column: Floats) -> Floats:
    row, column = np.broadcast_arrays(row, column)
    is_known = np.isfinite(row + column)
    bands, rows = np.divmod(row[is_known].clip(0, _ROWS - 1).astype(int), BAND_ROWS)
    columns, levels = column[is_known].astype(int) % _COLUMNS, np.empty(len(rows), dtype=np.uint8)
    for band in np.flatnonzero(np.bincount(bands)):
        chosen = bands == band
        levels[chosen] = _band(int(band))[rows[chosen], columns[chosen]]
    heights_m = np.full(row.shape, np.nan)
    heights_m[is_known] = _HEIGHTS_M[levels]
    return heights_m


@cache
def _band(number: int) -> NDArray[np.uint8]:
    with np.load(DATA / "terrain.npz") as bands:
        return np.asarray(bands[str(number)])
