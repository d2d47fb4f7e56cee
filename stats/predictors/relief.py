"""The terrain around a place, as predictors.

A valley among high mountains gets more snow than a plain at the same height, and a slope that faces the
storms more than one in their lee. Each measure is a Gaussian mean over the land, so the sea and the edge
of the terrain count for nothing.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places
from loadatlas.stats.surfaces.surface import Predictor

STEP_KM = 5.0
"""The raster that these measures need is no finer than this."""
MARGIN_KM = 100.0
"""They feel the terrain up to about this distance."""
_NEAR_KM, _WIDE_KM = 8.0, 40.0
_LEAST_LAND = 1e-3
_FLAT_M = 50.0


class Measure(Field):
    """A measure of the terrain, which is taken as it is and never by its logarithm."""

    @property
    def is_amount(self) -> bool:
        return False


@dataclass(frozen=True, eq=False)
class Above:
    """How far a raster of heights lies above the place itself."""

    heights: Field
    is_amount: bool = False

    @property
    def name(self) -> str:
        return self.heights.name

    def at(self, places: Places) -> FloatArray:
        return self.heights.at(places) - places.elevation_m


def relief_predictors(terrain: Field) -> tuple[Predictor, ...]:
    """The surroundings above a place, the wider relief, the roughness, and the local and regional slopes."""
    lattice, heights_m = terrain.lattice, terrain.values
    up_km = lattice.latitude_step * KM_PER_DEGREE
    narrowing = np.maximum(np.cos(np.radians(lattice.latitudes)), 0.02)[:, None]
    across_km = lattice.longitude_step * KM_PER_DEGREE * narrowing

    def mean(values: FloatArray, radius_km: float) -> FloatArray:
        is_land = np.isfinite(values)
        total, land = (
            _blurred(_blurred(each, radius_km / across_km).T, np.array(radius_km / up_km)).T
            for each in (np.where(is_land, values, 0.0), is_land.astype(np.float64))
        )
        return total / np.where(land > _LEAST_LAND, land, np.nan)

    near, wide = mean(heights_m, _NEAR_KM), mean(heights_m, _WIDE_KM)
    scatter_m: FloatArray = np.abs(mean((heights_m - near) ** 2, 2 * _NEAR_KM)) ** 0.5
    rasters: dict[str, FloatArray] = {
        "wider_relief": near - wide,
        "roughness": np.log(scatter_m + _FLAT_M),
    }
    for scale, smooth in (("local", near), ("regional", wide)):
        northward, eastward = (np.asarray(np.gradient(smooth, axis=axis)) for axis in (0, 1))
        rasters |= {f"{scale}_slope_east": eastward / across_km, f"{scale}_slope_north": northward / up_km}
    return (
        Above(Field("surroundings", lattice, near)),
        *(Measure(name, lattice, values) for name, values in rasters.items()),
    )


def _blurred(raster: FloatArray, radius_cells: FloatArray) -> FloatArray:
    """A Gaussian filter along the rows, each of which may have its own radius."""
    width = raster.shape[1]
    size = fft.next_fast_len(width + min(int(6 * radius_cells.max()) + 1, width), real=True)
    apart = np.minimum(np.arange(size), size - np.arange(size))
    kernel = np.exp(-((apart / radius_cells) ** 2) / 2)
    kernel /= kernel.sum(axis=-1, keepdims=True)
    return np.asarray(fft.irfft(fft.rfft(raster, size) * fft.rfft(kernel), size)[:, :width])
