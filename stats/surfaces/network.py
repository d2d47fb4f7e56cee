"""What the layout of the stations can support: neighbours, reach and a guess at the relief."""

from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.surfaces.places import Places, arc_km

_RELIEF_NEIGHBOURS = 8
_HEIGHT_TOLERANCE_M = 50.0
"""No terrain is surer than this, and no load changes much within it."""


def nearest(tree: KDTree, xyz_km: FloatArray, count: int) -> tuple[FloatArray, IntArray]:
    """The distances and indices of up to ``count`` neighbours, a row to a place and nearest first."""
    count = min(count, tree.n)
    chord_km, index = tree.query(xyz_km, k=count)
    return arc_km(np.reshape(chord_km, (-1, count))), np.reshape(index, (-1, count))


def nearest_others(tree: KDTree, count: int) -> tuple[FloatArray, IntArray]:
    """The neighbours of the tree's own places, each without itself, even where several coincide."""
    distance_km, index = nearest(tree, tree.data, count + 1)
    order = np.argsort(index == np.arange(tree.n)[:, None], axis=1, kind="stable")[:, :-1]
    return np.take_along_axis(distance_km, order, axis=1), np.take_along_axis(index, order, axis=1)


def fading_weights(distance_km: FloatArray) -> FloatArray:
    """Franke and Little's inverse-distance weights. The last neighbour has none, so blends have no seams."""
    distance_km = np.maximum(distance_km, 1e-6)
    weights = (1 / distance_km - 1 / (distance_km[:, -1:] * (1 + 1e-9))) ** 2
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


class Network:
    def __init__(self, places: Places) -> None:
        self.places = places
        self.tree = KDTree(places.xyz_km)
        known = np.isfinite(places.elevation_m)
        self._heights_m = places.elevation_m[known]
        self._height_tree = KDTree(places.xyz_km[known])

    @property
    def has_elevations(self) -> bool:
        return len(self._heights_m) >= 2

    @cached_property
    def _gaps_km(self) -> FloatArray:
        """The distance from each distinct position to the next."""
        distinct = KDTree(np.unique(self.places.xyz_km, axis=0))
        return nearest(distinct, distinct.data, 2)[0][:, -1]

    @cached_property
    def gap_km(self) -> float:
        """The usual spacing. The upper quartile, since twin stations a few metres apart say nothing of it."""
        return max(float(np.quantile(self._gaps_km, 0.75)), 0.01)

    @cached_property
    def reach_km(self) -> float:
        """Beyond this distance from a station, cross-validation says little about the error."""
        return 1.5 * float(np.quantile(self._gaps_km, 0.95))

    @cached_property
    def elevation_range_m(self) -> tuple[float, float]:
        if not self.has_elevations:
            return -np.inf, np.inf
        return float(self._heights_m.min()), float(self._heights_m.max())

    @property
    def supported_range_m(self) -> tuple[float, float]:
        """The heights that do not count as extrapolated."""
        lowest_m, highest_m = self.elevation_range_m
        return lowest_m - _HEIGHT_TOLERANCE_M, highest_m + _HEIGHT_TOLERANCE_M

    def is_extrapolated(self, places: Places) -> BoolArray:
        lowest_m, highest_m = self.supported_range_m
        is_far = nearest(self.tree, places.xyz_km, 1)[0][:, 0] > self.reach_km
        return np.asarray(is_far | (places.elevation_m < lowest_m) | (places.elevation_m > highest_m))

    def heights_km(self, places: Places) -> tuple[FloatArray, FloatArray]:
        """Each place's height and its standard error: as given, or else guessed from the stations around.

        A network without elevations says nothing about height, so every place then lies at sea level.
        """
        if not self.has_elevations:
            return np.zeros(len(places)), np.zeros(len(places))
        height_m, unknown = places.elevation_m.copy(), np.isnan(places.elevation_m)
        if not unknown.any():
            return height_m / 1000, np.zeros(len(places))
        height_m[unknown] = self._guess_m(
            *nearest(self._height_tree, places.xyz_km[unknown], _RELIEF_NEIGHBOURS)
        )
        return height_m / 1000, unknown * self.guess_error_m / 1000

    def _guess_m(self, distance_km: FloatArray, index: IntArray) -> FloatArray:
        return np.asarray((fading_weights(distance_km) * self._heights_m[index]).sum(axis=1))

    @cached_property
    def guess_error_m(self) -> float:
        guess_m = self._guess_m(*nearest_others(self._height_tree, _RELIEF_NEIGHBOURS))
        return float(np.sqrt(np.mean((guess_m - self._heights_m) ** 2)))
