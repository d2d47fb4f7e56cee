"""A cross-section as the method of slices sees it. x runs from the toe towards the crest; y is a level."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from loadatlas.constants import ROUNDED_GRAVITY_MPS2
from loadatlas.stats.arrays import FloatArray

WATER_KN_M3 = ROUNDED_GRAVITY_MPS2
WET_COHESION_SHARE = 0.5
WET_FRICTION_SHARE = 0.75

_FAR_M = 1e6
# A vertical face leans by this much, so that a level is a function of x.
_LEAN_M = 1e-7


@dataclass(frozen=True, eq=False)
class Polyline:
    """Level beyond both ends."""

    x: FloatArray
    y: FloatArray

    @classmethod
    def through(cls, points: Iterable[tuple[float, float]]) -> "Polyline":
        x, y = np.array(list(dict.fromkeys(points)), dtype=float).T
        lean = _LEAN_M * np.arange(len(x))
        return cls(np.maximum.accumulate(x - lean) + lean, y)

    @classmethod
    def level(cls, level_m: float) -> "Polyline":
        return cls.through([(0.0, level_m)])

    def __call__(self, x: FloatArray) -> FloatArray:
        return np.asarray(np.interp(x, self.x, self.y))

    def mirrored(self) -> "Polyline":
        return Polyline(-self.x[::-1], self.y[::-1])

    def crossings(self, level_m: float) -> FloatArray:
        """The x at which the line passes a level."""
        above = self.y - level_m
        k = np.flatnonzero(above[:-1] * above[1:] < 0)
        return np.asarray(self.x[k] + np.diff(self.x)[k] * above[k] / (above[k] - above[k + 1]))

    def straights(self) -> FloatArray:
        """The gradient and the level at x = 0 of each straight part, the level ends included."""
        gradient = np.diff(self.y) / np.diff(self.x)
        parts = np.column_stack([gradient, self.y[:-1] - gradient * self.x[:-1]])
        return np.unique(np.vstack([parts, [[0.0, self.y[0]], [0.0, self.y[-1]]]]), axis=0)


@dataclass(frozen=True)
class Stratum:
    """A level layer. The top one reaches up to the surface; no circle passes below the last one."""

    name: str
    bottom_m: float
    unit_weight_kn_m3: float
    saturated_unit_weight_kn_m3: float
    cohesion_kpa: float
    tan_friction: float


@dataclass(frozen=True)
class StripLoad:
    from_m: float
    to_m: float
    pressure_kpa: float


@dataclass(frozen=True)
class Water:
    """Each line counts only where it lies under the surface."""

    saturated_below: Polyline | None = None
    buoyant_below: Polyline | None = None
    piezometric: Polyline | None = None
    """Gives the pore pressure, less the share that ``buoyant_below`` already stands for."""
    seepage_gradient: float = 0.0
    """I0 of the seepage force on the buoyant soil."""
    softens: bool = False
    """Saturated soil keeps only the wet shares of its cohesion and friction."""
    pore_pressure_ratio: float = 0.0


@dataclass(frozen=True, eq=False)
class Ground:
    surface: Polyline
    """From the toe over the crest."""
    strata: tuple[Stratum, ...]
    loads: tuple[StripLoad, ...] = ()
    water: Water = field(default_factory=Water)

    @property
    def height_m(self) -> float:
        return float(self.surface.y.max() - self.surface.y[0])

    @cached_property
    def bottoms_m(self) -> FloatArray:
        return np.array([stratum.bottom_m for stratum in self.strata])

    @cached_property
    def breaks_x(self) -> FloatArray:
        """Where the surface bends, a layer comes out of it or a load ends."""
        edges = [edge for load in self.loads for edge in (load.from_m, load.to_m) if np.isfinite(edge)]
        outcrops = [self.surface.crossings(level) for level in self.bottoms_m if np.isfinite(level)]
        return np.unique(np.concatenate([self.surface.x, edges, *outcrops]))

    @cached_property
    def zone_boundaries(self) -> FloatArray:
        """The gradient and intercept of each straight line at which the strength may change."""
        levels = np.column_stack([np.zeros(len(self.strata) - 1), self.bottoms_m[:-1]])
        wet = self.water.saturated_below
        return np.vstack([levels, wet.straights()]) if wet and self.water.softens else levels

    @cached_property
    def _weight_profiles(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        levels = np.array([-_FAR_M, *self.bottoms_m[-2::-1], _FAR_M])
        weights = np.array([(s.unit_weight_kn_m3, s.saturated_unit_weight_kn_m3) for s in self.strata[::-1]])
        moist, saturated = np.vstack([[0.0, 0.0], np.cumsum(np.diff(levels)[:, None] * weights, axis=0)]).T
        return levels, moist, saturated - moist

    def overburden_kpa(self, x: FloatArray, base_m: FloatArray, top_m: FloatArray) -> FloatArray:
        """The total weight of the soil between two levels."""
        levels, moist, extra = self._weight_profiles
        weight = np.interp(top_m, levels, moist) - np.interp(base_m, levels, moist)
        if self.water.saturated_below:
            wet_m = np.clip(self.water.saturated_below(x), base_m, top_m)
            weight += np.interp(wet_m, levels, extra) - np.interp(base_m, levels, extra)
        return np.asarray(weight)
