"""A grid in a GeoTIFF, in any coordinate system."""

import math
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.grids.raster import OFF_RASTER, Floats, Raster

_MANY_PIXELS = 16e6


def is_geotiff(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def from_geotiff(
    path: Path, latitude: Floats, longitude: Floats, band: int = 1, *, is_averaged: bool = True
) -> Raster:
    """A file much finer than the places need is averaged down, or else thinned out."""
    if find_spec("rasterio") is None:
        raise InputError.at(path, 'reading a GeoTIFF needs rasterio: pip install "loadatlas[geotiff]".')
    import rasterio
    from pyproj import Transformer

    try:
        with warnings.catch_warnings(action="ignore"), rasterio.open(path, driver="GTiff") as file:
            if file.crs is None:
                cause = "it names no coordinate system, so it misses 100% of the map."
                raise InputError.at(path, f"{cause} Assign one, as with gdal_edit -a_srs.")
            if band > file.count:
                raise InputError.at(path, f"there is no band {band}: the last is band {file.count}.")
            x, y = Transformer.from_crs(4326, file.crs.to_wkt(), always_xy=True).transform(
                longitude, latitude
            )
            if file.crs.is_geographic:
                x = x - 360 * np.round((x - (file.bounds.left + file.bounds.right) / 2) / 360)
            columns, rows = np.nan_to_num(~file.transform * (x, y), nan=-1, posinf=-1, neginf=-1)
            return _window(file, band, rows, columns, is_averaged)
    except rasterio.errors.RasterioError:
        raise InputError.at(path, "the GeoTIFF is damaged and cannot be read. Export it again.") from None


def _window(file: Any, band: int, rows: Floats, columns: Floats, is_averaged: bool) -> Raster:
    """The part of a band that holds the places, brought down to a few pixels for each."""
    from rasterio.enums import Resampling

    on_file = (rows >= 0) & (rows <= file.height) & (columns >= 0) & (columns <= file.width)
    if not on_file.any():
        return Raster(np.full((1, 1), np.nan), np.zeros(len(rows)), np.zeros(len(rows)))
    (top, bottom), (left, right) = (
        (max(int(each[on_file].min()) - 1, 0), min(int(each[on_file].max()) + 2, size))
        for each, size in ((rows, file.height), (columns, file.width))
    )
    pixels_wanted = max(min(4 * len(rows), _MANY_PIXELS), len(rows), _MANY_PIXELS / 4)
    thinning = max(math.sqrt((bottom - top) * (right - left) / pixels_wanted), 1)
    height, width = math.ceil((bottom - top) / thinning), math.ceil((right - left) / thinning)
    window = ((top, bottom), (left, right))
    resampling = Resampling.average if is_averaged else Resampling.nearest
    pixels = file.read(band, window=window, out_shape=(height, width), masked=True, resampling=resampling)
    values = pixels.astype(np.float64).filled(np.nan) * file.scales[band - 1] + file.offsets[band - 1]
    rows = np.where(on_file, (rows - top) * height / (bottom - top) - 0.5, OFF_RASTER)
    return Raster(values, rows, (columns - left) * width / (right - left) - 0.5, file.units[band - 1] or "")
