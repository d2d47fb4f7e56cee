"""Cross-validation of a surface."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.surfaces.network import nearest, nearest_others
from loadatlas.stats.surfaces.patches import compact_groups
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.surface import Prediction, Stations, Surface, Traits

FOLDS = 10
BLOCK_FOLDS = 5
_FEWEST_BLOCKS = 16
_LARGEST_BLOCK = 32
_OUTLIER_DEVIATIONS = 4.0
_DEVIATIONS_PER_MEDIAN = 1.4826
_SWAYED_NEIGHBOURS = 5


@dataclass(frozen=True)
class Validation:
    held_out: Prediction
    mae: float
    rmse: float
    bias: float
    coverage: float
    is_covered: BoolArray
    nearest_km: FloatArray
    """From each station to the nearest of those that predicted it."""


def block_folds(places: Places) -> IntArray:
    """Folds of whole blocks of neighbours, so that no station is predicted by its twin."""
    fold = np.empty(len(places), dtype=np.intp)
    most = min(max(len(places) // _FEWEST_BLOCKS, 2), _LARGEST_BLOCK)
    for number, block in enumerate(compact_groups(places.xyz_km, most)):
        fold[block] = number % BLOCK_FOLDS
    return fold


def cross_validate(
    method: type[Surface],
    stations: Stations,
    traits: Traits,
    probability: float,
    fold: IntArray | None = None,
) -> Validation:
    """Predict each station from a surface refitted, parameters and bound alike, without its fold.

    Unless the folds are given, a station's is its row number modulo ten.
    """
    fold = np.arange(len(stations)) % FOLDS if fold is None else fold
    value, upper, nearest_km = np.empty((3, len(stations)))
    for number in np.unique(fold):
        out = fold == number
        surface, places = method.fit(stations[~out], traits, probability), stations.places[out]
        found = surface.predict(places)
        nearest_km[out] = nearest(surface.network.tree, places.xyz_km, 1)[0][:, 0]
        value[out], upper[out] = found.value, found.upper
    miss = value - stations.value
    is_covered = (traits.sign * (upper - stations.value) >= 0) | np.isclose(upper, stations.value, rtol=1e-9)
    return Validation(
        Prediction(value, upper),
        mae=float(np.abs(miss).mean()),
        rmse=float(np.sqrt(np.mean(miss**2))),
        bias=float(miss.mean()),
        coverage=float(is_covered.mean()),
        is_covered=is_covered,
        nearest_km=nearest_km,
    )


def stand_out(places: Places, misses: FloatArray) -> BoolArray:
    """The stations whose held-out error exceeds four robust standard deviations.

    A faulty station makes its neighbours seem to err the other way, though by less. They are cleared.
    """
    is_large = np.abs(misses) > _OUTLIER_DEVIATIONS * _DEVIATIONS_PER_MEDIAN * np.median(np.abs(misses))
    _, neighbours = nearest_others(KDTree(places.xyz_km), _SWAYED_NEIGHBOURS)
    is_swayed = (misses[neighbours] * misses[:, None] < -(misses[:, None] ** 2)).any(axis=1)
    return np.asarray(is_large & ~is_swayed)
