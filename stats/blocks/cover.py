"""Snow cover day by day, from daily records or surveys, with or without reports of bare ground."""

from dataclasses import dataclass, replace

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import Blocks, TimeArray, day_numbers
from loadatlas.stats.blocks.maxima import MIN_COVERAGE, Maxima, seasonal_maxima
from loadatlas.stats.blocks.silence import bare_ground, report_step_days, reported_only_when_present

MAX_GAP_DAYS = 11
"""Ten-day surveys lie 11 days apart at the end of a long month."""

_MIDWINTER = (150, 270)  # Days into the winter: January to April in the north.
_AROUND_PEAK_DAYS = 30
_NEARLY_ALL = 0.9
"""A record with zeros that covers this share of all days needs no silent summers filled in."""


@dataclass(frozen=True)
class CoverRule:
    min_coverage: float = MIN_COVERAGE
    max_gap_days: int = MAX_GAP_DAYS
    only_with_cover: bool | None = None
    """Whether reports are made only while there is cover. None: tell from the record, era by era."""


@dataclass(frozen=True)
class Cover:
    maxima: Maxima
    daily: FloatArray
    """A value for every day of the winters: interpolated between reports, and NaN where unknown."""


def winter_cover(time: TimeArray, water_mm: FloatArray, blocks: Blocks, rule: CoverRule) -> Cover:
    """The maximum of each winter, whether it counts, and the daily cover, from at most one report a day.

    Cover changes slowly, so a report stands for the days within half of ``max_gap_days``. Where reports
    are made only while there is cover, silence stands for bare ground unless that is implausible.
    A winter with no report at all is missing, never zero.
    """
    day = day_numbers(time)
    reach = rule.max_gap_days // 2
    seen = blocks.marked(day, reach)
    daily = _interpolated(blocks, day, water_mm, seen)
    speaks = _silence_speaks(blocks, day, water_mm, rule)
    if speaks.any() or np.count_nonzero(seen) < _NEARLY_ALL * len(seen):
        bare, off_season = bare_ground(blocks, day, water_mm, ~seen, reach)
        vouched = bare & np.repeat(speaks, np.diff(blocks.edges))
        daily[vouched | off_season] = 0.0
        seen |= vouched
    maxima = seasonal_maxima(time, water_mm, blocks, seen, rule.min_coverage, is_brief=False)
    return Cover(_without_cut_peaks(maxima, seen) if rule.min_coverage else maxima, daily)


def _interpolated(blocks: Blocks, day: IntArray, value: FloatArray, near: BoolArray) -> FloatArray:
    daily = np.full(blocks.days, np.nan)
    daily[blocks.unbroken(day) or day - blocks.edges[0]] = value
    (missing,) = (np.isnan(daily) & near).nonzero()
    daily[missing] = np.interp(missing + blocks.edges[0], day, value)
    return daily


def _silence_speaks(blocks: Blocks, day: IntArray, water_mm: FloatArray, rule: CoverRule) -> BoolArray:
    """The winters in which a day without a report can be a day without snow."""
    habit = rule.only_with_cover
    speaks = (
        reported_only_when_present(blocks, day, water_mm)
        if habit is None
        else np.full(len(blocks.year), habit)
    )
    if not speaks.any() or report_step_days(day) > rule.max_gap_days:
        return np.zeros_like(speaks)
    # A stray zero in autumn does not show that anyone watched the winter.
    day_of_winter = day - np.repeat(blocks.edges[:-1], blocks.sizes(day))
    telling = (water_mm > 0) | ((day_of_winter >= _MIDWINTER[0]) & (day_of_winter < _MIDWINTER[1]))
    return np.asarray(speaks & (blocks.sizes(day[telling]) > 0))


def _without_cut_peaks(maxima: Maxima, seen: BoolArray) -> Maxima:
    """Drop the winters whose highest report borders on a long gap, however late or early it comes."""
    (snowy,) = (maxima.counts & (maxima.value > 0)).nonzero()
    peak = day_numbers(maxima.time[snowy]) - maxima.blocks.edges[0]
    around = seen.take(peak[:, None] + np.arange(-_AROUND_PEAK_DAYS, _AROUND_PEAK_DAYS + 1), mode="clip")
    if around.all():
        return maxima
    reasons = list(maxima.reason)
    for k in snowy[around.mean(axis=1) < 2 / 3]:
        reasons[k] = f"the highest report, on {maxima.time[k].astype('datetime64[D]')}, borders on a long gap"
    return replace(maxima, reason=reasons)
