"""The places that a region's zones must serve, and the bound at each."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.network import Network, nearest
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.surface import Surface
from loadatlas.stats.zoning.characteristic import DesignRule
from loadatlas.stats.zoning.code_form.formula import (
    GROWING_FORMS,
    STEEPNESS_PER_MARGIN,
    Curve,
    Form,
    Price,
    best_curve,
)
from loadatlas.stats.zoning.lattice import Lattice

LEAST_RELIEF_M = 200.0
_HEIGHTS = ((-1.2, 0.0, 0.35), (0.0, 0.0, 0.4), (1.2, 0.0, 0.22), (2.5, 150.0, 0.03))
"""The sites of a cell: their height above it, in local reliefs plus metres, and their weight."""
_STATIONS_WEIGHT = 0.5
_TOWNS_WEIGHT = 0.2
"""The rest is the land's, and so is the weight of towns where there are few."""
_ENOUGH_TOWNS = 100
_BLUR_SHARE = 0.015
"""Of the side of a square as large as the region."""


@dataclass(frozen=True)
class Land:
    """A region on a grid of some thousand cells."""

    region: BaseGeometry
    lattice: Lattice
    rows: IntArray
    columns: IntArray
    elevation_m: FloatArray
    """NaN where it is not known."""
    towns: Places = field(default_factory=lambda: Places(*np.empty((3, 0))))
    """Those whose own height is known."""

    @property
    def places(self) -> Places:
        return Places(*self.lattice.centres(self.rows, self.columns), self.elevation_m)

    @property
    def cells(self) -> IntArray:
        """As indices into the flattened raster."""
        return self.rows * self.lattice.n_columns + self.columns

    def cells_at(self, latitude: FloatArray, longitude: FloatArray) -> IntArray:
        """The nearest cell of the raster, which may lie outside the region."""
        row, column = (np.rint(each).astype(np.intp) for each in self.lattice.position(latitude, longitude))
        return np.asarray(np.ravel_multi_index((row, column), self.lattice.shape, mode="clip"))

    def raster(self, values: FloatArray) -> FloatArray:
        return self.lattice.spread(self.rows, self.columns, values)


@dataclass(frozen=True)
class Sites:
    area: FloatArray
    """A raster of each cell's share of the region."""
    cell: IntArray
    """Each site's cell, as an index into the flattened raster."""
    height_m: FloatArray
    level: FloatArray
    """The bound, on a scale on which more is more severe and errors add."""
    weight: FloatArray
    """They sum to 1."""
    price: Price
    forms: tuple[Form, ...]
    """Empty where there is too little relief for a formula."""

    def curve(self, chosen: BoolArray) -> Curve:
        return best_curve(
            self.height_m[chosen], self.level[chosen], self.weight[chosen], self.price, self.forms
        )

    def by_cell(self, values: FloatArray) -> FloatArray:
        totals = np.bincount(self.cell, self.weight * values, self.area.size)
        return np.asarray(totals.reshape(self.area.shape), dtype=np.float64)

    def losses(self, curve: Curve) -> FloatArray:
        return self.by_cell(self.price.steepness * self.price.of(curve.at(self.height_m) - self.level))

    def blurred(self, raster: FloatArray) -> FloatArray:
        """A cell without a site takes after the nearest that has one."""
        cells = max(_BLUR_SHARE * np.sqrt(np.count_nonzero(self.area)), 0.7)
        return np.asarray(
            ndimage.gaussian_filter(raster, cells, mode="constant", truncate=2.5)[self._nearest]
        )

    @cached_property
    def _nearest(self) -> tuple[IntArray, ...]:
        is_empty = self.by_cell(np.ones(len(self.cell))) == 0
        return tuple(ndimage.distance_transform_edt(is_empty, return_distances=False, return_indices=True))


def has_relief(network: Network, land: Land) -> bool:
    """Both the stations and the land must span enough heights for a formula in the altitude."""
    lowest_m, highest_m = network.elevation_range_m
    span_m = min(highest_m - lowest_m, 1000 * np.ptp(network.heights_km(land.places)[0]))
    return bool(network.has_elevations and span_m >= LEAST_RELIEF_M)


def sites_of(surface: Surface, rule: DesignRule, land: Land, is_positive: bool) -> Sites:
    """Places that would need a study of their own are left out, so that no extrapolation shapes a zone."""
    network, area = surface.network, land.lattice.cell_areas_km2()[land.rows]
    places, cell, weight = _places(network, land, area / area.sum())
    kept = ~rule.is_beyond(places.elevation_m, nearest(network.tree, places.xyz_km, 1)[0][:, 0])
    if not kept.any():
        raise RefusalError("no part of the region lies within the stations' heights and reach.")
    places, weight = places[kept], weight[kept] / weight[kept].sum()
    found = surface.predict(places)
    estimate, bound = rule.sign * found.value, rule.sign * found.upper
    level = np.fmax(bound, rule.sign * rule.minimum)
    if is_positive:
        least = max(float(np.quantile(level, 0.9)) / 50, 1e-9)
        estimate, bound, level = (np.log(np.maximum(each, least)) for each in (estimate, bound, level))
    margin = max(float(weight @ (bound - estimate)), 0.02)
    forms: tuple[Form, ...] = GROWING_FORMS if is_positive else ("additive",)
    return Sites(
        np.nan_to_num(land.raster(area / area.sum())),
        cell[kept],
        places.elevation_m,
        level,
        weight,
        Price(STEEPNESS_PER_MARGIN / margin, is_positive),
        forms if has_relief(network, land) else (),
    )


def _places(network: Network, land: Land, area: FloatArray) -> tuple[Places, IntArray, FloatArray]:
    """Valleys and slopes in each cell, the stations, and the towns, where most is built."""
    cells = land.places
    ground_m, error_m = (1000 * each for each in network.heights_km(cells))
    relief_m = np.hypot(_relief_m(land.raster(ground_m))[land.rows, land.columns], error_m)
    heights_m = [
        np.maximum(ground_m + reliefs * relief_m + extra_m * network.has_elevations, np.minimum(ground_m, 0))
        for reliefs, extra_m, _ in _HEIGHTS
    ]
    stations, towns = _on_land(network.places, land), _on_land(land.towns, land)
    each_station = _STATIONS_WEIGHT / max(len(stations), 1)
    each_town = _TOWNS_WEIGHT / max(len(towns), _ENOUGH_TOWNS)
    of_land = 1 - each_station * len(stations) - each_town * len(towns)
    groups = [cells] * len(_HEIGHTS) + [stations, towns]
    places = Places(
        np.concatenate([each.latitude for each in groups]),
        np.concatenate([each.longitude for each in groups]),
        np.concatenate([*heights_m, *(1000 * network.heights_km(each)[0] for each in (stations, towns))]),
    )
    weights = [of_land * share * area for *_, share in _HEIGHTS]
    weights += [np.full(len(stations), each_station), np.full(len(towns), each_town)]
    return places, land.cells_at(places.latitude, places.longitude), np.concatenate(weights)


def _on_land(places: Places, land: Land) -> Places:
    """Those in a cell of the region or next to one, as many a town on the coast is."""
    near = ndimage.binary_dilation(np.isfinite(land.raster(np.ones(len(land.rows)))), np.ones((3, 3), bool))
    return places[near.ravel()[land.cells_at(places.latitude, places.longitude)]]


def _relief_m(ground_m: FloatArray) -> FloatArray:
    """The standard deviation of the heights around each cell."""
    known = np.isfinite(ground_m)
    count, total, squares = (
        ndimage.gaussian_filter(np.where(known, ground_m**power, 0.0), 1.5) for power in (0, 1, 2)
    )
    count = np.maximum(count, 1e-9)
    return np.asarray(np.sqrt(np.maximum(squares / count - (total / count) ** 2, 0)))
