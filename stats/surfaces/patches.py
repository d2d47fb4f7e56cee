"""Prediction in overlapping neighbourhoods, for networks too large for one matrix."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.covariance import Covariance
from loadatlas.stats.surfaces.kriging import Kriging, Sample
from loadatlas.stats.surfaces.network import fading_weights, nearest

MOST_AT_ONCE = 600
_CORE_SIZE = 64
_PATCH_SIZE = 220
_BLENDED = 3
_LEAST_WEIGHT = 0.15
"""Taken off every weight, which spares the patches that would count for little."""
_MOST_KEPT = 128


def compact_groups(xyz_km: FloatArray, most: int) -> list[IntArray]:
    """The places in compact groups of like size, by halving along the widest axis."""

    def halved(index: IntArray) -> list[IntArray]:
        if len(index) <= most:
            return [index]
        widest = np.ptp(xyz_km[index], axis=0).argmax()
        first, second = np.array_split(index[np.argsort(xyz_km[index, widest], kind="stable")], 2)
        return halved(first) + halved(second)

    return halved(np.arange(len(xyz_km)))


class Patches:
    """Each place blends the three nearest patches, with weights that fade to nothing and leave no seam.

    A patch holds every station at which it has weight, and the stations nearest its centre. A function
    gives each its covariance from the position of its centre. Runs of format 1 have one covariance for
    all, and are worked as they were when stored: in double precision, and with no patch spared.
    """

    def __init__(self, sample: Sample, covariance: Covariance | Callable[[FloatArray], Covariance]) -> None:
        self._sample, self._covariance = sample, covariance
        xyz_km = sample.points[:, :3]
        centres = np.array([xyz_km[group].mean(axis=0) for group in compact_groups(xyz_km, _CORE_SIZE)])
        self._centres = KDTree(centres)
        patches_of_station, _ = self._blend_of(sample.points)
        _, around = nearest(KDTree(xyz_km), centres, _PATCH_SIZE)
        self._members = [
            np.union1d(near, np.flatnonzero((patches_of_station == patch).any(axis=1)))
            for patch, near in enumerate(around)
        ]
        self._solved: dict[int, Kriging] = {}

    def predict(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._blended(points, lambda patch, rows: self._kriging(patch).predict(points[rows]))

    def leave_one_out(self) -> tuple[FloatArray, FloatArray]:
        def in_patch(patch: int, rows: IntArray) -> tuple[FloatArray, FloatArray]:
            mean, variance = self._kriging(patch).leave_one_out()
            position = np.searchsorted(self._members[patch], rows)
            return mean[position], variance[position]

        return self._blended(self._sample.points, in_patch)

    def weights(self, point: FloatArray) -> FloatArray:
        total, (patches, shares) = np.zeros(len(self._sample)), self._blend_of(point)
        for patch, share in zip(patches[0].tolist(), shares[0], strict=True):
            total[self._members[patch]] += share * self._kriging(patch).weights(point)
        return total

    @property
    def least_weight(self) -> float:
        return _LEAST_WEIGHT if callable(self._covariance) else 0.0

    def parts(self) -> list[tuple[FloatArray, IntArray, Covariance]]:
        """The centre, the stations and the covariance of each patch."""
        given = self._covariance
        return [
            (centre, members, given if isinstance(given, Covariance) else given(centre))
            for centre, members in zip(self._centres.data, self._members, strict=True)
        ]

    def _kriging(self, patch: int) -> Kriging:
        if (found := self._solved.get(patch)) is None:
            given, sample = self._covariance, self._sample[self._members[patch]]
            if isinstance(given, Covariance):
                found = Kriging(sample, given)
            else:
                found = Kriging(sample, given(self._centres.data[patch]), is_hurried=True)
            # A new dictionary each time, as the server's threads share a surface.
            self._solved = dict([*self._solved.items(), (patch, found)][-_MOST_KEPT:])
        return found

    def _blend_of(self, points: FloatArray) -> tuple[IntArray, FloatArray]:
        distance_km, patches = nearest(self._centres, points[:, :3], _BLENDED + 1)
        weights = fading_weights(distance_km)[:, :_BLENDED]
        if self.least_weight:
            weights = np.maximum(weights / weights.sum(axis=1, keepdims=True) - self.least_weight, 0)
        return patches[:, :_BLENDED], weights / weights.sum(axis=1, keepdims=True)

    def _blended(
        self, points: FloatArray, in_patch: Callable[[int, IntArray], tuple[FloatArray, FloatArray]]
    ) -> tuple[FloatArray, FloatArray]:
        patches, weights = self._blend_of(points)
        order = np.argsort(patches, axis=None, kind="stable")
        order = order[weights.ravel()[order] > 0]
        used, starts = np.unique(patches.ravel()[order], return_index=True)
        mean, variance = np.zeros(len(points)), np.zeros(len(points))
        for patch, entries in zip(used, np.split(order, starts[1:]), strict=True):
            rows, weight = entries // _BLENDED, weights.ravel()[entries]
            patch_mean, patch_variance = in_patch(int(patch), rows)
            mean[rows] += weight * patch_mean
            variance[rows] += weight * patch_variance
        return mean, variance
