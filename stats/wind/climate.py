"""The time that the wind spends above any speed: in a typical year, and by month, year and direction."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from loadatlas.constants import YEAR_S
from loadatlas.stats.arrays import FloatArray, IntArray

Grouping = Literal["month", "year", "direction"]

_NEAREST_LISTED_MPS = 1.0
_WEIBULL_SPEEDS_MPS = np.arange(1.5, 40.0, 0.5)
"""Lighter winds are left out of the fit: anemometers stall in them and report a calm."""


@dataclass(frozen=True, eq=False)
class Tally:
    """Seconds above a list of rising speeds. Row 0 is the typical year; the other rows are groups."""

    speed_mps: FloatArray
    above_s: FloatArray
    total_s: float
    """The seconds of the typical year that this tally stands for, calms included."""

    def seconds_above(self, speed_mps: FloatArray) -> FloatArray:
        """Interpolated; NaN outside the listed speeds, unless the wind never passed the last of them."""
        listed = self.speed_mps
        low = np.clip(np.searchsorted(listed, speed_mps, side="right") - 1, 0, len(listed) - 1)
        high = np.minimum(low + 1, len(listed) - 1)
        left = self._share_left(speed_mps, low, high)
        seconds = self.above_s[:, high] + left * (self.above_s[:, low] - self.above_s[:, high])
        top = listed[-1] if self.above_s[0, -1] > 0 else np.inf
        return np.where((speed_mps >= listed[0]) & (speed_mps <= top), seconds, np.nan)

    def _share_left(self, speed_mps: FloatArray, low: IntArray, high: IntArray) -> FloatArray:
        """The part of a class of speeds that lies above a speed inside it.

        A straight line on Weibull paper follows the falling density within the class. Spreading the class
        evenly would overstate the time in strong winds by several per cent.
        """
        v0, v1 = self.speed_mps[low], self.speed_mps[high]
        s0, s1 = self.above_s[0, low] / self.total_s, self.above_s[0, high] / self.total_s
        with np.errstate(all="ignore"):
            exponent = np.log(speed_mps / v0) / np.log(v1 / v0)
            share_above = np.exp(np.log(s0) * (np.log(s1) / np.log(s0)) ** exponent)
            curved, even = (share_above - s1) / (s0 - s1), (v1 - speed_mps) / (v1 - v0)
        is_curved = (v0 > 0) & (s0 < 1 - 1e-9) & (s1 > 0) & (s0 > s1)
        return np.asarray(np.clip(np.where(is_curved, curved, np.where(v1 > v0, even, 0.0)), 0, 1))


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale_mps: float


@dataclass(frozen=True, eq=False)
class WindClimate:
    """A wind record boiled down, so that asking about a speed no longer depends on the record's length."""

    tallies: tuple[Tally, ...]
    """One for each rounding step and correction that occurs in the record."""
    groups: tuple[tuple[Grouping, str], ...]
    """What each row after the first stands for."""
    observed_years: float
    shortfalls: tuple[str, ...] = ()
    """How the record falls short of covering every hour of a year."""
    listed_mps: FloatArray | None = None
    """The speeds of a ready table whose rounding is not known."""

    def seconds_above(self, speed_mps: FloatArray) -> FloatArray:
        """Rows: the typical year, then ``groups``. Columns: the speeds."""
        return np.asarray(sum(tally.seconds_above(speed_mps) for tally in self.tallies))

    def counted_from(self, speed_mps: FloatArray) -> FloatArray:
        """The speeds themselves, or in a ready table the next listed speed if it is under 1 m/s higher."""
        if self.listed_mps is None:
            return speed_mps
        following = np.append(self.listed_mps, np.inf)[np.searchsorted(self.listed_mps, speed_mps - 1e-9)]
        return np.where(following - speed_mps < _NEAREST_LISTED_MPS, following, speed_mps)

    def weibull(self) -> Weibull | None:
        """A line on Weibull paper by least squares, each point weighted by its binomial precision."""
        speed = _WEIBULL_SPEEDS_MPS if self.listed_mps is None else self.listed_mps[self.listed_mps > 0]
        share = self.seconds_above(speed)[0] / YEAR_S
        usable = (share > 1e-4) & (share < 1 - 1e-4)
        speed, share = speed[usable], share[usable]
        if len(speed) < 2 or share[0] - share[-1] < 1e-6:
            return None
        precision = -np.log(share) * np.sqrt(share / (1 - share))
        shape, intercept = np.polyfit(np.log(speed), np.log(-np.log(share)), 1, w=precision)
        return Weibull(float(shape), float(np.exp(-intercept / shape)))
