"""The values that zones can take, and how stations stand against them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.errors import RefusalError

_MOST_AUTOMATIC = 10
_MOST_BY_STEP = 60
_MOST_BEYOND = 2
"""Zones for the land that is more severe than nearly all the supported land."""
_TOP_SHARE = 0.002
_LARGEST_SHARE = 0.6
_WIDE_RATIO = 4.0
_WIDEST_RATIO = 200.0
_LARGEST_STEP = 2.0
_WORTH_A_ZONE = 0.004
"""A further zone must lower the mean zone value by this share."""
_LADDER = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_FINE_LADDER = tuple(k / 10 for k in (*range(10, 30), *range(30, 100, 2)))
_COARSE_LADDER = (1, 1.5, 2, 3, 5, 7)


@dataclass(frozen=True)
class ZoneScale:
    values: tuple[float, ...]
    """At least two, from the mildest to the most severe."""

    @classmethod
    def of(cls, values: Sequence[float], sign: float) -> "ZoneScale":
        """A code's values in any order. ``sign`` is −1 where low values are severe."""
        return cls(tuple(sorted({_tidy(value) for value in values}, reverse=sign < 0)))

    @classmethod
    def by_step(cls, bounds: FloatArray, step: float, sign: float) -> "ZoneScale":
        """The multiples of a step that cover these bounds."""
        low, high = _range(sign * bounds)
        if (high - low) / step > _MOST_BY_STEP:
            raise RefusalError(
                f"a step of {step:g} gives {(high - low) / step:.0f} zones. Take a larger one."
            )
        return cls.of([sign * value for value in _multiples(low, high, step)], sign)

    @classmethod
    def automatic(
        cls,
        bounds: FloatArray,
        sign: float,
        is_positive: bool,
        finest: float = 0.0,
        is_supported: BoolArray | None = None,
    ) -> "ZoneScale":
        """Up to twelve round values that cover the bounds of a map's cells.

        Only the cells that the stations support set the steps. They are even and no finer than ``finest``
        if that divides the land well; if not, they are finest where most of the land lies.
        """
        severity = sign * bounds
        usual = severity[is_supported] if is_supported is not None and is_supported.any() else severity
        usual = np.sort(usual[:: len(usual) // 200_000 + 1])
        low, high = (float(each) for each in np.quantile(usual, [0.01, 1 - _TOP_SHARE]))
        values = _even(low, high, finest)
        if is_positive and high > 1e-6:
            least = max(low, high / _WIDEST_RATIO)
            if _is_lumped(values, usual) or high > _WIDE_RATIO * low:
                values = _fitted(usual, least, high, _LADDER)
            if _is_lumped(values, usual) and high < _WIDE_RATIO * low:
                values = _fitted(usual, least, high, _FINE_LADDER)
        elif _is_lumped(values, usual):
            values = _even(low, high, 0.0)
        return cls.of([sign * value for value in _carried_to(values, severity.max(), is_positive)], sign)

    @property
    def sign(self) -> float:
        return math.copysign(1.0, self.values[1] - self.values[0])

    def extended_over(self, bounds: FloatArray) -> "ZoneScale":
        """The scale carried on until it covers the bounds, by its last step, doubled every third zone."""
        values, worst = list(self.values), float(np.max(self.sign * bounds))
        step = values[-1] - values[-2]
        while self.sign * values[-1] < worst:
            values.append(_tidy(values[-1] + step * 2 ** ((len(values) - len(self.values)) // 3)))
        return ZoneScale(tuple(values))

    def index(self, values: FloatArray) -> IntArray:
        """The mildest zone that covers each value, from 0; the number of zones where none does."""
        return np.searchsorted(self.sign * np.array(self.values), self.sign * values)

    def standings(self, values: FloatArray, zone: IntArray) -> NDArray[np.str_]:
        """Whether each station is above its zone (P1), in it (P2), or would fit a milder one (P3)."""
        needed = self.index(values)
        return np.select([needed > zone, needed < zone], ["unsafe", "wasteful"], "fits")


def _tidy(value: float) -> float:
    return float(f"{value:.12g}") + 0.0


def _range(severity: FloatArray) -> tuple[float, float]:
    """The mildest hundredth of a map does not earn zones of its own."""
    return float(np.quantile(severity, 0.01)), float(severity.max())


def _multiples(low: float, high: float, step: float) -> list[float]:
    first = math.ceil(low / step)
    return [step * k for k in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _round_steps(least: float) -> Iterator[float]:
    steps = (unit * 10.0**power for power in count(math.floor(math.log10(least))) for unit in (1, 2, 5))
    return (step for step in steps if step >= least)


def _even(low: float, high: float, finest: float) -> list[float]:
    steps = _round_steps(max((high - low) / _MOST_AUTOMATIC, abs(high) / 100, finest, 1e-3))
    return next(values for step in steps if len(values := _multiples(low, high, step)) <= _MOST_AUTOMATIC)


def _is_lumped(values: Sequence[float], severity: FloatArray) -> bool:
    return bool(np.bincount(np.searchsorted(values, severity)).max() > _LARGEST_SHARE * len(severity))


def _rungs(low: float, high: float, ladder: Sequence[float]) -> FloatArray:
    """The round numbers from the first that covers ``low`` to the first that covers ``high``."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 2)
    values = np.array([_tidy(unit * 10.0**power) for power in powers for unit in ladder])
    return values[np.searchsorted(values, low) : np.searchsorted(values, high) + 1]


def _fitted(ordered: FloatArray, low: float, high: float, ladder: Sequence[float]) -> list[float]:
    """The round values that give the least mean logarithm of the zone value, by dynamic programming."""
    rungs = _rungs(low, high, ladder)
    if len(rungs) < 3:
        return _even(low, high, 0.0)
    covered, level = np.searchsorted(ordered, rungs, side="right") / len(ordered), np.log(rungs)
    ratio = rungs / rungs[:, None]
    step_cost = np.where((ratio > 1) & (ratio <= _LARGEST_STEP), (covered - covered[:, None]) * level, np.inf)
    cost = np.where(rungs <= _LARGEST_STEP * rungs[0], covered * level, np.inf)
    paths, options = [[k] for k in range(len(rungs))], []
    for zones in range(2, _MOST_AUTOMATIC + 1):
        total = cost[:, None] + step_cost
        cost, paths = total.min(axis=0), [[*paths[j], k] for k, j in enumerate(total.argmin(axis=0))]
        options.append((cost[-1] + _WORTH_A_ZONE * zones, paths[-1]))
    return [float(rungs[k]) for k in min(options)[1]]


def _carried_to(values: list[float], worst: float, is_positive: bool) -> list[float]:
    """The values, and at most two more that reach the most severe cell, however far out it lies."""
    top, step = values[-1], values[-1] - values[-2]
    if worst <= top:
        return values
    steps = math.ceil((worst - top) / step)
    if is_positive and top > 0 and (steps > _MOST_BEYOND or 3 * step > top):
        ladder = _LADDER if worst < 2 * top else _COARSE_LADDER
        middle = min(math.sqrt(top * worst), _LARGEST_STEP * top)
        return [*values, *(float(_rungs(each, each, ladder)[0]) for each in (middle, worst))]
    return [*values, top + step * max(steps // 3, 1), top + step * steps]
