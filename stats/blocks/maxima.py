"""Block maxima, and the rule for which of them count."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import Blocks, TimeArray, day_numbers, months, quiet_month, years

MIN_COVERAGE = 0.8

_SPREAD_DAYS = 15
_MIDDLE_OF_YEAR = slice(130, 250)
_PRIOR_YEARS = 3
_SEVERE_SHARE = 0.1


@dataclass(frozen=True)
class Maxima:
    """One entry for each block between the first and the last observation."""

    blocks: Blocks
    time: TimeArray
    value: FloatArray
    """The highest value seen, whether or not the block counts; NaN if nothing was seen."""
    reason: list[str]
    """Why the block does not count; empty if it does."""

    @property
    def year(self) -> IntArray:
        return self.blocks.year

    @cached_property
    def counts(self) -> BoolArray:
        return np.array([not reason for reason in self.reason], bool)

    def counted(self, day: IntArray) -> BoolArray:
        """Which of the record's ascending days lie in blocks that count."""
        return np.repeat(self.counts, self.blocks.sizes(day))


def annual_maxima(
    time: TimeArray,
    value: FloatArray,
    *,
    min_coverage: float = MIN_COVERAGE,
    start_month: int | None = None,
    observed: IntArray | None = None,
) -> Maxima:
    """Yearly maxima of a quantity whose peaks are brief, so that each day has to be observed.

    Times ascend and no value is missing. The year starts in the quiet season unless ``start_month`` is
    given. ``observed`` lists the days that count as observed; by default, those with a value.
    """
    day = day_numbers(time)
    blocks = years(day, start_month or quiet_month(time, value))
    seen = blocks.marked(day if observed is None else observed)
    return seasonal_maxima(time, value, blocks, seen, min_coverage, is_centred=start_month is None)


def seasonal_maxima(
    time: TimeArray,
    value: FloatArray,
    blocks: Blocks,
    seen: BoolArray,
    min_coverage: float,
    *,
    is_centred: bool = True,
    is_brief: bool = True,
) -> Maxima:
    """Yearly maxima that count when the days ``seen`` hold ``min_coverage`` of the season of maxima.

    ``is_centred`` says that the years start in the quiet season. ``is_brief`` says that a peak lasts about
    a day, so that a gap beside it does not hide a part of it.
    """
    when, highest = _tops(time, value, blocks)
    dated = np.isfinite(highest) & (highest != 0)
    season = _season(day_numbers(when[dated]) - blocks.edges[:-1][dated], is_centred)
    by_year = blocks.by_year(seen)
    coverage = by_year @ season
    reasons = ["no observations" if empty else "" for empty in np.isnan(highest).tolist()]
    may_be_kept = is_brief & (coverage >= min_coverage / 2)
    for k in np.flatnonzero(_fall_short(coverage, highest, min_coverage, may_be_kept, _SEVERE_SHARE)):
        shortfall = _shortfall(coverage[k], "the season of maxima", min_coverage)
        reasons[k] = f"{shortfall}; {_worst_gap(by_year[k], season, blocks.edges[k])}"
    return Maxima(blocks, when, highest, reasons)


def monthly_maxima(
    time: TimeArray,
    value: FloatArray,
    *,
    min_coverage: float = MIN_COVERAGE,
    observed: IntArray | None = None,
) -> Maxima:
    """Maxima of the calendar months in which ``min_coverage`` of the days were observed."""
    day = day_numbers(time)
    blocks = months(day)
    when, highest = _tops(time, value, blocks)
    seen = blocks.marked(day if observed is None else observed)
    coverage = np.add.reduceat(seen, blocks.edges[:-1] - blocks.edges[0], dtype=int) / np.diff(blocks.edges)
    reasons = ["no observations" if empty else "" for empty in np.isnan(highest)]
    for k in np.flatnonzero(_fall_short(coverage, highest, min_coverage, coverage >= 0, severe_share=0)):
        reasons[k] = _shortfall(coverage[k], "the month", min_coverage)
    return Maxima(blocks, when, highest, reasons)


def _fall_short(
    coverage: FloatArray, highest: FloatArray, needed: float, may_be_kept: BoolArray, severe_share: float
) -> BoolArray:
    """The blocks with values but too little coverage.

    A gap has hardly hidden something worse than a great storm, which may even be what broke the instrument.
    So a block that ``may_be_kept`` counts if no more than ``severe_share`` of the complete ones reach it.
    """
    seen = np.isfinite(highest)
    complete = seen & (coverage >= needed - 1e-9)
    if complete.any():
        descending = np.sort(highest[complete])[::-1]
        complete |= may_be_kept & (highest > descending[int(severe_share * len(descending))])
    return seen & ~complete


def _tops(time: TimeArray, value: FloatArray, blocks: Blocks) -> tuple[TimeArray, FloatArray]:
    top = blocks.highest_at(time, value)
    return np.where(top < 0, np.datetime64("NaT", "s"), time[top]), np.where(top < 0, np.nan, value[top])


def _season(day_of_year: IntArray, is_centred: bool) -> FloatArray:
    """The chance that the maximum falls on each day of the year.

    Each dated maximum is spread over a month. A broad season, worth three years, steadies short records.
    """
    spread = (day_of_year[:, None] + np.arange(-_SPREAD_DAYS, _SPREAD_DAYS + 1)) % 365
    weight = np.bincount(spread.ravel(), minlength=365) / (2 * _SPREAD_DAYS + 1)
    broad = weight[_MIDDLE_OF_YEAR] if is_centred else weight
    broad += _PRIOR_YEARS / len(broad)
    return np.asarray(weight / weight.sum())


def _shortfall(coverage: float, what: str, needed: float) -> str:
    return f"only {int(100 * coverage)} % of {what} was observed ({100 * needed:g} % needed)"


def _worst_gap(seen: BoolArray, season: FloatArray, first_day: int) -> str:
    gap_number = np.cumsum(seen)
    worst = np.bincount(gap_number, season * ~seen).argmax()
    start, end = (first_day + np.flatnonzero((gap_number == worst) & ~seen)[[0, -1]]).astype("datetime64[D]")
    return f"the main gap is {start} to {end}"
