"""A covariance for each neighbourhood, and a blend of them at any position."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, takewhile
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.covariance import Covariance
from loadatlas.stats.surfaces.kriging import Sample
from loadatlas.stats.surfaces.network import fading_weights, nearest
from loadatlas.stats.surfaces.patches import compact_groups

_CORE_SIZE = 256
_SIZE = 400
_BLENDED = 3
_NARROWING = 0.7
"""Neighbourhoods differ from their network by less than networks differ from each other."""


@dataclass(frozen=True)
class Neighbourhoods:
    centres_km: FloatArray
    covariances: tuple[Covariance, ...]

    @classmethod
    def fit(cls, sample: Sample, whole: Covariance) -> Self:
        """Each from the stations nearest its centre, with the whole network's covariance as the prior."""
        # Imported here, so that opening a stored surface does not load the optimiser.
        from loadatlas.stats.surfaces.likelihood import most_probable

        xyz_km = sample.points[:, :3]
        groups = compact_groups(xyz_km, _CORE_SIZE)
        centres_km = np.array([xyz_km[group].mean(axis=0) for group in groups])
        _, around = nearest(KDTree(xyz_km), centres_km, _SIZE)
        # Taking its two halves as independent loses little, and takes a third of the time.
        halves = (
            [sample[near[half]] for half in compact_groups(xyz_km[near], _SIZE // 2)] for near in around
        )
        return cls(centres_km, tuple(most_probable(each, whole, _NARROWING) for each in halves))

    def at(self, xyz_km: FloatArray) -> Covariance:
        """The geometric mean of the nearest neighbourhoods' parameters."""
        distance_km, index = nearest(self._tree, xyz_km[None], _BLENDED + 1)
        logs = np.array([self.covariances[each].logs for each in index[0]])
        return self.covariances[0].with_logs(fading_weights(distance_km)[0] @ logs)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.centres_km)

    def named(self, predictors: Sequence[str]) -> dict[str, float]:
        named: dict[str, float] = {}
        for prefix, centre_km, covariance in zip(
            _prefixes(), self.centres_km, self.covariances, strict=False
        ):
            named.update(zip((f"{prefix}{axis}_km" for axis in "xyz"), centre_km.tolist(), strict=True))
            named |= covariance.named(predictors, prefix)
        return named

    @classmethod
    def from_named(cls, named: Mapping[str, float], predictors: Sequence[str]) -> Self | None:
        """None if the surface has one covariance throughout."""
        if not (prefixes := list(takewhile(lambda prefix: f"{prefix}x_km" in named, _prefixes()))):
            return None
        return cls(
            np.array([[named[f"{prefix}{axis}_km"] for axis in "xyz"] for prefix in prefixes]),
            tuple(Covariance.from_named(named, predictors, prefix) for prefix in prefixes),
        )


def _prefixes() -> "map[str]":
    return map("neighbourhood.{}.".format, count())
