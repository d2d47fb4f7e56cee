"""Putting a predictor on the scale of the process."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Self

import numpy as np

from loadatlas.stats.arrays import FloatArray, IntArray

FEWEST_STATIONS = 20
_FLOOR_SHARE = 0.1
"""Amounts are shifted until the least is this share of the mean, or a zero would rule the logarithms."""
_FURTHEST_DEVIATIONS = 3.0


def log_shift(amount: FloatArray) -> float:
    """The shift before the logarithm. The highest tenth is capped, so that one faulty value cannot set it."""
    if not amount.any():
        return 1e-9
    usual = np.minimum(amount, np.quantile(amount[amount > 0], 0.9)).mean()
    return max(float(_FLOOR_SHARE * usual - amount.min()), 0.0)


@dataclass(frozen=True)
class Scaling:
    is_log: float
    shift: float
    centre: float
    spread: float
    low: float
    high: float
    """The stations' own range. Values are held to it, so that no effect is extrapolated."""
    unexplained: float
    """The standard deviation that a place gains where the predictor is not known."""

    @classmethod
    def fit(cls, values: FloatArray, near: IntArray, level: FloatArray, is_log: bool) -> Self | None:
        """From the predictor, the neighbours and the level of each station. None if they cannot judge it."""
        everywhere, values = values, values[np.isfinite(values)]
        if len(values) < FEWEST_STATIONS or np.ptp(values) <= 1e-6 * max(np.abs(values).max(), 1e-3):
            return None
        shift = log_shift(values) if is_log else 0.0
        scaled = np.log(values + shift) if is_log else values
        centre, spread, low, high = map(float, (scaled.mean(), scaled.std(), scaled.min(), scaled.max()))
        scaling = cls(float(is_log), shift, centre, spread, low, high, unexplained=0.0)
        # What it explains of the differences between neighbours is what the neighbours cannot make up for.
        step, rise = ((each[near] - each[:, None]).ravel() for each in (scaling.applied(everywhere), level))
        step, rise = step[np.isfinite(step)], rise[np.isfinite(step)]
        return replace(
            scaling, unexplained=float(abs(step @ rise) / np.sqrt(2 * len(step) * (step @ step) + 1e-12))
        )

    def applied(self, values: FloatArray) -> FloatArray:
        if self.is_log:
            values = np.log(np.maximum(values + self.shift, 1e-300))
        deviations = (values.clip(self.low, self.high) - self.centre) / self.spread
        return np.asarray(deviations.clip(-_FURTHEST_DEVIATIONS, _FURTHEST_DEVIATIONS))

    def named(self, predictor: str) -> dict[str, float]:
        return {f"{name}.{predictor}": value for name, value in asdict(self).items()}

    @classmethod
    def from_named(cls, named: Mapping[str, float], predictor: str) -> Self | None:
        keys = [f"{field.name}.{predictor}" for field in fields(cls)]
        return cls(*(named[key] for key in keys)) if keys[0] in named else None
