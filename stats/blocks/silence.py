"""What a day without a report means at a station that reports only while there is something to report."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import Blocks, usual_step

Scalar = TypeVar("Scalar", bound=np.generic)

# Shares of a station's winters that have cover on a given date.
_USUAL, _COMMON, _RARE = 0.8, 0.3, 0.1
# In mm of water.
_THIN, _MELT_PER_DAY, _LEAST_MELT = 12.0, 15.0, 25.0
_LEEWAY_DAYS = 30
"""The longest thaw within a winter, and how much sooner or later than usual cover may go or come."""


@dataclass(frozen=True)
class _Silences:
    """The runs of days without a report, cut at the ends of the winters."""

    days: IntArray
    """The length of each run."""
    day_of_winter: IntArray
    """One entry for each day of all the runs."""
    before_mm: FloatArray
    """The last report of the same winter; NaN if there is none."""
    after_mm: FloatArray
    winter_maximum_mm: FloatArray
    between_reports_days: IntArray
    is_outside_record: BoolArray

    def by_day(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        return np.repeat(values, self.days)


def reported_only_when_present(blocks: Blocks, day: IntArray, value: FloatArray) -> BoolArray:
    """For each winter, whether zeros go unreported in it and in most of the winters around it."""
    is_zero = value == 0
    repeated_zeros = blocks.sizes(day[1:][is_zero[1:] & is_zero[:-1]])
    reports_zeros = repeated_zeros >= 3
    if reports_zeros.all():
        return ~reports_zeros
    vote = np.where(reports_zeros, 1, -1) * (blocks.sizes(day) > 0)
    return np.asarray(~reports_zeros & (np.convolve(vote, np.ones(5))[2:-2] < 0))


def report_step_days(day: IntArray) -> int:
    """The interval of the reports while they are being made; short winters add many longer ones."""
    return usual_step(day, quantile=0.25)


def bare_ground(
    blocks: Blocks, day: IntArray, water_mm: FloatArray, silent: BoolArray, reach: int
) -> tuple[BoolArray, BoolArray]:
    """The ``silent`` days on which bare ground is plausible, and those that lie outside the snow season.

    Bare ground is implausible on a date on which the station usually has cover, and after a report of
    more snow than could melt before the next one was due.
    """
    gaps = _silences(blocks, day, water_mm, silent)
    covered = blocks.by_year(blocks.marked(day[water_mm > 0], reach))
    shares = np.count_nonzero(covered, axis=0) / np.count_nonzero(blocks.sizes(day))
    share = shares.take(gaps.day_of_winter, mode="clip")
    lenient_share = shares.take(gaps.day_of_winter + gaps.by_day(_leeway_days(gaps)), mode="clip")

    is_thin = np.maximum(gaps.before_mm, gaps.after_mm) <= _THIN
    is_thaw = is_thin & (gaps.between_reports_days <= _LEEWAY_DAYS)
    too_deep = gaps.before_mm > max(_LEAST_MELT, _MELT_PER_DAY * report_step_days(day))
    # The share of snowy winters from which a silence is doubted. Beyond its ends a record may just be cut.
    doubted_from = np.select(
        [too_deep & ~np.isnan(gaps.after_mm), is_thaw, too_deep | gaps.is_outside_record],
        [0.0, np.inf, _COMMON],
        _USUAL,
    )
    plausible, off_season = np.zeros((2, blocks.days), dtype=bool)
    plausible[silent] = np.minimum(share, lenient_share) < gaps.by_day(doubted_from)
    off_season[silent] = (share < _RARE) & gaps.by_day(~(gaps.before_mm > _THIN))
    return plausible, off_season


def _silences(blocks: Blocks, day: IntArray, water_mm: FloatArray, silent: BoolArray) -> _Silences:
    changes = np.flatnonzero(silent[1:] != silent[:-1]) + 1 + blocks.edges[0]
    cuts = np.union1d(changes, blocks.edges)
    is_silence = silent[cuts[:-1] - blocks.edges[0]]
    first, days = cuts[:-1][is_silence], np.diff(cuts)[is_silence]
    winter = np.searchsorted(blocks.edges, first, side="right") - 1
    start, end = blocks.edges[winter], blocks.edges[winter + 1]
    following = np.searchsorted(day, first)
    last, next_ = np.maximum(following - 1, 0), np.minimum(following, len(day) - 1)
    return _Silences(
        days=days,
        day_of_winter=np.flatnonzero(silent) - np.repeat(start - blocks.edges[0], days),
        before_mm=np.where((start <= day[last]) & (day[last] < first), water_mm[last], np.nan),
        after_mm=np.where((first < day[next_]) & (day[next_] < end), water_mm[next_], np.nan),
        winter_maximum_mm=water_mm[blocks.highest(day, water_mm)][winter],
        between_reports_days=day[next_] - day[last],
        is_outside_record=last == next_,
    )


def _leeway_days(gaps: _Silences) -> IntArray:
    """Cover that was seen melting away may have gone early, and cover seen forming may have come late."""
    half = gaps.winter_maximum_mm / 2
    melted = np.isnan(gaps.after_mm) & (gaps.before_mm < half)
    forming = np.isnan(gaps.before_mm) & (gaps.after_mm < half)
    return np.asarray(_LEEWAY_DAYS * (melted.astype(int) - forming))
