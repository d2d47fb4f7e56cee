"""Rasters as GeoTIFF, which needs the optional rasterio."""

from collections.abc import Mapping
from importlib.util import find_spec

import numpy as np
from numpy.typing import NDArray

_TILE_SIDE = 256
_CACHE_BYTES = 32 * 2**20


def can_write_geotiff() -> bool:
    return find_spec("rasterio") is not None


def to_geotiff(
    bands: Mapping[str, NDArray[np.floating]],
    south_west: tuple[float, float],
    steps: tuple[float, float],
    tags: Mapping[str, str],
) -> bytes:
    """Named bands with row 0 in the south, given the first cell's centre and the steps, latitude first."""
    from rasterio import Env
    from rasterio.io import MemoryFile
    from rasterio.transform import Affine

    count, (height, width) = len(bands), next(iter(bands.values())).shape
    (south, west), (up, across) = south_west, steps
    transform = Affine(across, 0, west - across / 2, 0, -up, south + (height - 0.5) * up)
    layout = {"count": count, "height": height, "width": width, "dtype": "float32", "nodata": np.nan}
    with Env(GDAL_CACHEMAX=_CACHE_BYTES), MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            crs="EPSG:4326",
            transform=transform,
            compress="deflate",
            zlevel=1,
            tiled=True,
            **layout,
        ) as file:
            for top in range(0, height, _TILE_SIDE):
                rows = [band[::-1][top : top + _TILE_SIDE] for band in bands.values()]
                file.write(np.stack(rows, dtype=np.float32), window=((top, top + len(rows[0])), (0, width)))
            file.descriptions = tuple(bands)
            file.update_tags(**tags)
        return bytes(memory.read())
