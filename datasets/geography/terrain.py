"""Reading terrain heights from a table or a GeoTIFF."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.grids.geotiff import from_geotiff, is_geotiff
from loadatlas.datasets.grids.points import from_points
from loadatlas.datasets.grids.raster import Floats, Raster
from loadatlas.datasets.stations import read_points
from loadatlas.datasets.tables import TableOptions
from loadatlas.datasets.units import canonical, convert

LOWEST_M, HIGHEST_M = -500.0, 9000.0


@dataclass(frozen=True)
class Terrain:
    """Heights around some places: a raster with NaN for no value, and each place's position in it."""

    heights_m: Floats
    rows: Floats
    columns: Floats


def read_terrain(
    path: Path, latitude: Floats, longitude: Floats, options: TableOptions | None = None
) -> Terrain:
    """The terrain at these places. Anything lower than all land, such as −32768, counts as no value."""
    if is_geotiff(path):
        raster = from_geotiff(path, latitude, longitude)
    else:
        raster = _from_table(path, latitude, longitude, options)
    is_in_feet = raster.unit and canonical(raster.unit) == "ft"
    heights_m = convert(raster.values, "ft", "m") if is_in_feet else raster.values
    if (highest := np.fmax.reduce(heights_m, axis=None, initial=0.0)) > HIGHEST_M:
        cause = f"it has a height of {highest:g} m, which is above any mountain."
        raise InputError.at(path, f"{cause} Give heights in metres, and mark cells without one as no data.")
    heights_m[heights_m < LOWEST_M] = np.nan
    return Terrain(heights_m, raster.rows, raster.columns)


def _from_table(path: Path, latitude: Floats, longitude: Floats, options: TableOptions | None) -> Raster:
    points = read_points(path, options).dropna(subset=["latitude", "longitude"])
    north, east, height = (
        points[name].to_numpy(np.float64) for name in ("latitude", "longitude", "elevation_m")
    )
    if np.isfinite(height).sum() < 2:
        raise InputError.at(path, "it holds no heights. Give the columns lon, lat and elevation_m.")
    return from_points(north, east, height, latitude, longitude)
