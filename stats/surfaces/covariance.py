"""The covariance of the Gaussian process.

A point is its position x, y, z and its height h above the stations' mean, all in km, and then its
standardised predictors f₁, f₂ and so on. Between two points a distance d apart the covariance is

    local² g g′ M(d / local_km, (h − h′) / local_rise_km)
    + (regional² + regional_slope² h h′ + Σ driftₖ² fₖ fₖ′) M(d / regional_km, (h − h′) / regional_rise_km)
    + level² + slope² h h′ + Σ effectₖ² fₖ fₖ′

with M(a, b) the Matérn function of order 3/2 at √(a² + b²). The first term is what near places at like
heights share. The second lets the level, the slope with height and the effect of each predictor drift
across the region. The third is the doubt about the trend. d is the chord through the globe, which keeps
the sum positive definite. g = Π local_gainₖ^fₖ lets rough ground vary more than a plain, and the nugget
grows likewise.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from loadatlas.stats.arrays import FloatArray

Precision = type[np.float32] | type[np.float64]
Reals = NDArray[np.floating]

_LEAST_NUGGET_SHARE = 0.03
_ROOT_3 = np.sqrt(3.0)
_FITTED = (
    "local",
    "local_km",
    "local_rise_km",
    "regional",
    "regional_km",
    "regional_rise_km",
    "regional_slope",
    "nugget",
)
_FOR_EACH_PREDICTOR = ("drift", "effect", "local_gain", "nugget_gain")


@dataclass(frozen=True)
class Covariance:
    local: float
    local_km: float
    local_rise_km: float
    regional: float
    regional_km: float
    regional_rise_km: float
    regional_slope: float
    nugget: float
    """The standard deviation of what is a station's own, beyond its sampling error."""
    level: float
    slope: float
    drift: tuple[float, ...] = ()
    effect: tuple[float, ...] = ()
    local_gain: tuple[float, ...] = ()
    nugget_gain: tuple[float, ...] = ()

    @cached_property
    def logs(self) -> FloatArray:
        """The logarithms of what is fitted: all but ``level`` and ``slope``, in the order of the fields."""
        each = (value for name in _FOR_EACH_PREDICTOR for value in getattr(self, name))
        return np.log([*(getattr(self, name) for name in _FITTED), *each])

    def with_logs(self, logs: FloatArray) -> "Covariance":
        values = np.exp(logs)
        each = values[len(_FITTED) :].reshape(len(_FOR_EACH_PREDICTOR), -1).tolist()
        fields: list[Any] = [*values[: len(_FITTED)].tolist(), self.level, self.slope, *map(tuple, each)]
        return Covariance(*fields)

    def named(self, predictors: Sequence[str], prefix: str = "") -> dict[str, float]:
        """The fields as a run stores them."""
        named = {prefix + name: getattr(self, name) for name in (*_FITTED, "level", "slope")}
        for name in _FOR_EACH_PREDICTOR:
            keys = (f"{prefix}{name}.{each}" for each in predictors)
            named.update(zip(keys, getattr(self, name), strict=True))
        return named

    @classmethod
    def from_named(cls, named: Mapping[str, float], predictors: Sequence[str], prefix: str = "") -> Self:
        fields: list[Any] = [named[prefix + name] for name in (*_FITTED, "level", "slope")]
        fields += [tuple(named[f"{prefix}{name}.{p}"] for p in predictors) for name in _FOR_EACH_PREDICTOR]
        return cls(*fields)

    @property
    def drifts(self) -> FloatArray:
        """The standard deviations with which the coefficients of ``terms`` drift."""
        return np.array([self.regional, self.regional_slope, *self.drift])

    @property
    def effects(self) -> FloatArray:
        """The standard deviations of the coefficients of ``terms`` themselves."""
        return np.array([self.level, self.slope, *self.effect])

    def local_at(self, points: FloatArray) -> FloatArray:
        return np.asarray(self.local * np.exp(points[:, 4:] @ np.log(self.local_gain)))

    def nugget_at(self, points: FloatArray) -> FloatArray:
        return np.asarray(self.nugget * np.exp(points[:, 4:] @ np.log(self.nugget_gain)))

    def precision(self, is_hurried: bool) -> Precision:
        """Single precision takes half the time, and will do where the nugget dwarfs its rounding."""
        is_noisy = self.nugget > _LEAST_NUGGET_SHARE * max(self.local, *self.drifts)
        return np.float32 if is_hurried and is_noisy else np.float64

    def between(self, first: FloatArray, second: FloatArray, is_hurried: bool = False) -> FloatArray:
        """The matrix for two sets of points."""
        return next(self.in_chunks(first, second, max(len(first), 1), is_hurried))

    def in_chunks(
        self, first: FloatArray, second: FloatArray, size: int, is_hurried: bool = False
    ) -> Iterator[FloatArray]:
        """The same matrix, so many rows at a time."""
        kind = self.precision(is_hurried)
        local = _Matern(first, second, self.local_km, self.local_rise_km, kind)
        regional = _Matern(first, second, self.regional_km, self.regional_rise_km, kind)
        ours, theirs = terms(first), terms(second)
        drifts, effects = ((theirs * each**2).T.copy() for each in (self.drifts, self.effects))
        our_local, their_local = self.local_at(first), self.local_at(second)
        for start in range(0, len(first), size):
            rows = slice(start, start + size)
            total, part = np.einsum("i,j->ij", our_local[rows], their_local), ours[rows] @ drifts
            total *= local.at(rows)
            part *= regional.at(rows)
            total += part
            total += np.matmul(ours[rows], effects, out=part)
            yield total

    def variance(self, points: FloatArray) -> FloatArray:
        return np.asarray(
            self.local_at(points) ** 2 + terms(points) ** 2 @ (self.drifts**2 + self.effects**2)
        )


def terms(points: FloatArray) -> FloatArray:
    """What the trend is linear in: 1, the height and the predictors."""
    columns = points[:, 2:].copy()
    columns[:, 0] = 1
    return columns


class _Matern:
    """The correlations of two sets of points."""

    def __init__(
        self, first: FloatArray, second: FloatArray, length_km: float, rise_km: float, kind: Precision
    ) -> None:
        stretch, centre = _ROOT_3 / np.array([length_km, length_km, length_km, rise_km]), second[0, :4]
        ours, theirs = ((each[:, :4] - centre) * stretch for each in (first, second))
        self._kind = kind
        if kind is np.float32:
            # |a − b|² = |a|² − 2 a·b + |b|² is one matrix product, and loses less than the rounding does.
            ours = np.column_stack([ours, np.einsum("ij,ij->i", ours, ours), np.ones(len(ours))])
            theirs = np.vstack([-2 * theirs.T, np.ones(len(theirs)), np.einsum("ij,ij->i", theirs, theirs)])
        self._ours, self._theirs = ours, theirs

    def at(self, rows: slice) -> Reals:
        if self._kind is np.float64:
            return shape_and_decay(cdist(self._ours[rows], self._theirs, "sqeuclidean"))[0]
        squared = (self._ours[rows] @ self._theirs).astype(self._kind)
        return shape_and_decay(np.abs(squared, out=squared))[0]


def shape_and_decay(squared: Reals) -> tuple[Reals, Reals]:
    """(1 + s) exp(−s) and exp(−s), worked in the place of s²: a run spends most of its time here."""
    separation = np.sqrt(squared, out=squared)
    decay = np.negative(separation)
    np.exp(decay, out=decay)
    separation += 1
    separation *= decay
    return separation, decay
