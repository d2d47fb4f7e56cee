"""How many standard deviations the bound lies from the estimate, from the stations' held-out errors."""

from collections.abc import Mapping
from itertools import count, takewhile

import numpy as np
from scipy.spatial import KDTree
from scipy.special import ndtri, stdtrit

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.network import fading_weights
from loadatlas.stats.surfaces.patches import compact_groups

_ENOUGH_IN_TAIL = 5
_LOCAL_IN_TAIL = 15
_OWN_SHARE = 2 / 3
"""A local quantile is noisy, so the whole network's keeps the rest of the say."""
_KM_PER_KM_OF_HEIGHT = 300.0
"""Stations 1 km apart in height are as unlike as stations this far apart on the ground."""
_BLENDED = 4
_FIELDS = ("x_km", "y_km", "z_km", "rise_km", "bound_factor")


def bound_factor(scores: FloatArray, probability: float) -> float:
    """A quantile of the held-out errors, each in its own standard deviations.

    Station values are seldom normal about the surface, so the errors' own quantile is used. With too
    few of them beyond it, it is not trusted to be lower than Student's.
    """
    observed = float(np.quantile(scores, probability, method="weibull"))
    if (len(scores) + 1) * (1 - probability) >= _ENOUGH_IN_TAIL:
        return max(observed, float(ndtri(probability)) / 2)
    return max(observed, float(stdtrit(max(len(scores) - 2, 1), probability)))


def calibrated(points: FloatArray, scores: FloatArray, probability: float, sign: float) -> dict[str, float]:
    """The network's factor and, if it has stations enough, those of anchors in position and height."""
    whole = bound_factor(sign * scores, probability)
    named, size = {"bound_factor": sign * whole}, round(_LOCAL_IN_TAIL / (1 - probability))
    if len(scores) < 2 * max(size, 150):
        return named
    stretched, size = _stretched(points), max(size, 150)
    tree = KDTree(stretched)
    for number, group in enumerate(compact_groups(stretched, size // 2)):
        centre = points[group, :4].mean(axis=0)
        near = np.ravel(tree.query(_stretched(centre[None]), k=size)[1])
        own = bound_factor(sign * scores[near], probability)
        factor = sign * (whole + _OWN_SHARE * (own - whole))
        named.update(zip(_keys(number), [*centre.tolist(), factor], strict=True))
    return named


class BoundFactors:
    """The factor at any point: a seamless blend of the nearest anchors, or the network's own."""

    def __init__(self, named: Mapping[str, float]) -> None:
        self._whole = named["bound_factor"]
        anchors = takewhile(lambda keys: keys[0] in named, map(_keys, count()))
        self.anchors = np.array([[named[key] for key in keys] for keys in anchors])
        self._tree = KDTree(_stretched(self.anchors)) if len(self.anchors) else None

    def at(self, points: FloatArray) -> FloatArray:
        if self._tree is None:
            return np.full(len(points), self._whole)
        apart, index = self._tree.query(_stretched(points), k=min(_BLENDED + 1, self._tree.n))
        return np.asarray((fading_weights(np.asarray(apart)) * self.anchors[index, -1]).sum(axis=1))


def _keys(number: int) -> list[str]:
    return [f"anchor.{number}.{field}" for field in _FIELDS]


def _stretched(points: FloatArray) -> FloatArray:
    return np.asarray(points[:, :4] * np.array([1, 1, 1, _KM_PER_KM_OF_HEIGHT]))
