"""The probability that a slope slides, from the scatter of its soils.

Each soil's cohesion and tan φ are jointly normal, cut off at zero, and uniform within the soil. Rays are
drawn from the mean in the space of standard normal variables, and the χ² law gives the probability
between the points at which a ray enters and leaves failure. The critical circle moves as the strengths
do, so failure is tested on several circles: those of weakened soils and those at likely failures.
"""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np
from scipy.special import fdtrc, gammaincc, ndtri

from loadatlas.design.embankment.slope.ground import Ground
from loadatlas.design.embankment.slope.methods import Method
from loadatlas.design.embankment.slope.search import Slip, critical_slip
from loadatlas.design.embankment.slope.slices import Bases, Circle, Slices, as_rows, cut
from loadatlas.stats.arrays import BoolArray, FloatArray

_REACH = 9.0
_STUDENT_REACH = 30.0
_STOPS = 5
_BISECTIONS = 9
_WEAKENED = ((-3.0, 0.0), (0.0, -3.0))
_SLICES = 32
_PLANE_RAYS = 360
_SPACE_RAYS = 4096
_SCOUTS = 360
_BATCH = 64
_PROBES = 8
_MOST_ROUNDS = 3
_WORTH_ADDING = 0.001
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Scatter:
    mean_cohesion_kpa: float
    mean_tan_friction: float
    cohesion_std_kpa: float = 0.0
    tan_friction_std: float = 0.0
    correlation: float = 0.0
    test_count: float = math.inf

    @property
    def is_random(self) -> bool:
        return self.cohesion_std_kpa > 0 or self.tan_friction_std > 0


@dataclass(frozen=True)
class _Crossings:
    """The points at which rays enter failure or leave it."""

    points: FloatArray
    shares: FloatArray
    """The probability beyond each point, over the number of rays; negative where its ray leaves failure."""
    fails_at_mean: bool


@dataclass(frozen=True)
class _RandomSlope:
    ground: Ground
    method: Method
    scatters: Sequence[Scatter]

    def strengths(self, points: FloatArray) -> FloatArray:
        """c and tan φ of each stratum, uncut, at points of two standard values for each random soil."""
        pairs = np.zeros((len(points), len(self.scatters), 2))
        pairs[:, [each.is_random for each in self.scatters]] = points.reshape(len(points), -1, 2)
        mean_c, mean_f, std_c, std_f, rho, _ = np.array([astuple(each) for each in self.scatters]).T
        friction = mean_f + std_f * (rho * pairs[..., 0] + np.sqrt(1 - rho**2) * pairs[..., 1])
        return np.array([mean_c + std_c * pairs[..., 0], friction])

    def critical_slip(self, point: FloatArray) -> Slip:
        cohesion, friction = np.maximum(self.strengths(point[None])[:, 0], 0.0)
        strata = tuple(
            replace(stratum, cohesion_kpa=c, tan_friction=f)
            for stratum, c, f in zip(self.ground.strata, cohesion, friction, strict=True)
        )
        return critical_slip(replace(self.ground, strata=strata), self.method)

    def fails(self, sliced: tuple[Slices, Bases], points: FloatArray) -> BoolArray:
        slices, bases = sliced
        strengths, failed = np.maximum(self.strengths(points), 0.0), np.zeros(len(points), dtype=bool)
        for start in range(0, len(points), _BATCH):
            cohesion, friction = bases.strengths(*strengths[:, start : start + _BATCH])
            ratios = self.method.at_failure(replace(slices, cohesion_kpa=cohesion, tan_friction=friction))
            failed[start : start + _BATCH] = ratios.min(axis=1) < 1
        return failed

    @property
    def fewest_tests(self) -> float:
        return min(each.test_count for each in self.scatters if each.is_random)

    def _beyond(self, radius: FloatArray, dimensions: int) -> FloatArray:
        """The probability outside a radius: χ², or Student's for a line through n tests."""
        if math.isinf(n := self.fewest_tests):
            return np.asarray(gammaincc(dimensions / 2, radius**2 / 2))
        return np.asarray(fdtrc(dimensions, n - 2, radius**2 / (dimensions * (1 + 1 / n))))

    def _stops(self, rays: FloatArray, reach: float) -> FloatArray:
        """Radii to test. A ray may fail only briefly, around the point at which a cohesion runs out."""
        varies = [each.cohesion_std_kpa > 0 for each in self.scatters]
        mean, further = (self.strengths(points)[0][:, varies] for points in (0 * rays, rays))
        spent = mean / np.maximum(mean - further, 1e-12)
        even = np.tile(np.linspace(0, reach, _STOPS), (len(rays), 1))
        return np.sort(np.hstack([even, np.minimum(spent, reach)]), axis=1)

    def crossings(self, circles: Sequence[Circle], rays: FloatArray, reach: float) -> _Crossings:
        sliced, dimensions = cut(self.ground, as_rows(circles), _SLICES), rays.shape[1]
        radii = self._stops(rays, reach)
        failed = self.fails(sliced, (radii[..., None] * rays[:, None]).reshape(-1, dimensions))
        failed = failed.reshape(radii.shape)
        ray, stop = np.nonzero(failed[:, 1:] != failed[:, :-1])
        inner, outer, leaves = radii[ray, stop], radii[ray, stop + 1], failed[ray, stop]
        for _ in range(_BISECTIONS if len(ray) else 0):
            middle = (inner + outer) / 2
            is_past = self.fails(sliced, middle[:, None] * rays[ray]) != leaves
            inner, outer = np.where(is_past, inner, middle), np.where(is_past, middle, outer)
        radius = (inner + outer) / 2
        shares = np.where(leaves, -1, 1) * self._beyond(radius, dimensions) / len(rays)
        return _Crossings(radius[:, None] * rays[ray], shares, bool(failed[0, 0]))


def _rays(dimensions: int) -> FloatArray:
    """Evenly spread unit vectors: around a circle, or from a Kronecker sequence in more dimensions."""
    if dimensions == 2:
        angles = 2 * math.pi * (np.arange(_PLANE_RAYS) + 0.5) / _PLANE_RAYS
        return np.column_stack([np.cos(angles), np.sin(angles)])
    root = 2.0
    for _ in range(30):
        root = (1 + root) ** (1 / (dimensions + 1))
    normal = ndtri((0.5 + np.outer(np.arange(1, _SPACE_RAYS + 1), root ** -np.arange(1, dimensions + 1))) % 1)
    return np.asarray(normal / np.linalg.norm(normal, axis=1, keepdims=True))


def _deciding_circles(slope: _RandomSlope, rays: FloatArray) -> tuple[list[Circle], float]:
    """Add circles until a fresh search at likely failures finds nothing worse. Also says how far to look."""
    dimensions, reach = rays.shape[1], _REACH
    weakened = np.kron(np.eye(dimensions // 2), _WEAKENED)
    circles = [slope.critical_slip(point).circle for point in (np.zeros(dimensions), *weakened)]
    for round_number in range(_MOST_ROUNDS):
        found = slope.crossings(circles, rays, reach)
        if not len(found.points):
            break
        # Further out than this lies under a thousandth of the probability.
        reach = min(math.sqrt((found.points**2).sum(axis=1).min() + 20 + 2 * dimensions), _REACH)
        # The root favours unlikely points, since a missing circle is what may make them look unlikely.
        weights = np.cumsum(np.abs(found.shares) ** (1 / 3))
        shares = (np.arange(_PROBES) + (0.5 + _GOLDEN * round_number) % 1) / _PROBES
        probes = found.points[np.unique(np.searchsorted(weights, shares * weights[-1]))]
        worse = [slip.circle for slip in map(slope.critical_slip, probes) if slip.factor < 1 - _WORTH_ADDING]
        if not worse:
            break
        circles += worse
    return list(dict.fromkeys(circles)), reach


def sliding_probability(ground: Ground, method: Method, scatters: Sequence[Scatter]) -> float:
    """P(factor < 1), with one Scatter for each stratum. One that is too small to find is given as a bound."""
    slope, soils = _RandomSlope(ground, method, scatters), sum(each.is_random for each in scatters)
    rays = _rays(2 * soils)
    circles, reach = _deciding_circles(slope, rays[:_SCOUTS])
    found = slope.crossings(circles, rays, reach if math.isinf(slope.fewest_tests) else _STUDENT_REACH)
    return float(np.clip(found.fails_at_mean + found.shares.sum(), gammaincc(soils, _REACH**2 / 2), 1))
