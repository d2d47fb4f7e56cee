"""Cutting a record into years or months. Days are counted from 1 January 1970."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray

TimeArray = NDArray[np.datetime64]

DAY_S = 86_400
YEAR_DAYS = 365.25
JANUARY, AUGUST = 1, 8
_SPANS_KEPT = 256
_SECONDS = np.dtype("datetime64[s]")


def seconds(time: TimeArray) -> IntArray:
    return (time if time.dtype == _SECONDS else time.astype(_SECONDS)).view(np.int64)


def day_numbers(time: TimeArray) -> IntArray:
    return seconds(time) // DAY_S


def run_starts(keys: IntArray) -> IntArray:
    """The position of the first of each run of equal keys."""
    is_first = np.ones(len(keys), dtype=bool)
    is_first[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(is_first)


def daily_maxima(time: TimeArray, value: FloatArray) -> tuple[TimeArray, FloatArray]:
    """The time of each day's first report, and the day's highest value."""
    clock = seconds(time)
    if len(time) < 2 or (clock[1:] - clock[:-1]).min() >= DAY_S:
        return time, value
    first = run_starts(day_numbers(time))
    return (time, value) if len(first) == len(time) else (time[first], np.maximum.reduceat(value, first))


def usual_step(stamps: IntArray, quantile: float = 0.5) -> int:
    """The typical interval between ascending time stamps, taken from a thousand spread over the record."""
    stride = len(stamps) // 1000 | 1
    steps = np.sort(stamps[1::stride] - stamps[:-1:stride])
    return int(steps[int(quantile * len(steps))]) if len(steps) else 0


@dataclass(frozen=True)
class Blocks:
    """Successive years or months."""

    edges: IntArray
    """The first day of each block, and the day after the last block."""
    year: IntArray
    """The year in which each block ends."""
    month: IntArray | None = None

    def __post_init__(self) -> None:
        for shared in (self.edges, self.year, self.month):  # Stations of one span get the same blocks.
            if shared is not None:
                shared.flags.writeable = False

    @property
    def days(self) -> int:
        return int(self.edges[-1] - self.edges[0])

    @property
    def start_month(self) -> int:
        return _month_of(int(self.edges[0])) % 12 + 1

    def marked(self, day: IntArray, reach: int = 0) -> BoolArray:
        """For every day of the blocks, whether it is within ``reach`` of one of the ascending days."""
        marks = np.zeros(self.days, dtype=bool)
        first, end = day.searchsorted((self.edges[0], self.edges[-1]))
        if (run := self.unbroken(day[first:end])) is not None:
            marks[max(run.start - reach, 0) : run.stop + reach] = True
            return marks
        marks[day[first:end] - self.edges[0]] = True
        for _ in range(reach):
            marks[1:] |= marks[:-1].copy()
            marks[:-1] |= marks[1:].copy()
        return marks

    def unbroken(self, day: IntArray) -> slice | None:
        """Where the ascending days lie among the blocks' days, if they follow one another with no gap."""
        if not len(day) or day[-1] - day[0] + 1 != len(day) or (day[1:] == day[:-1]).any():
            return None
        return slice(int(day[0] - self.edges[0]), int(day[-1] - self.edges[0]) + 1)

    def by_year(self, daily: BoolArray) -> BoolArray:
        """Daily marks with a row of 365 days for each year."""
        windows = np.ndarray((len(daily) - 364, 365), bool, np.ascontiguousarray(daily), 0, (1, 1))
        return np.asarray(windows[self.edges[:-1] - self.edges[0]])

    def sizes(self, day: IntArray) -> IntArray:
        """How many of the ascending days fall in each block."""
        bounds = day.searchsorted(self.edges)
        return bounds[1:] - bounds[:-1]

    def highest(self, day: IntArray, value: FloatArray) -> IntArray:
        """The position of the first highest value of each block; −1 for an empty block."""
        return _highest_between(day.searchsorted(self.edges), value)

    def highest_at(self, time: TimeArray, value: FloatArray) -> IntArray:
        """As ``highest``, from times."""
        return _highest_between(seconds(time).searchsorted(self.edges * DAY_S), value)


def _highest_between(bounds: IntArray, value: FloatArray) -> IntArray:
    spans = pairwise(bounds.tolist())
    return np.array(
        [start + value[start:end].argmax() if start < end else -1 for start, end in spans], np.intp
    )


def _month_span(day: IntArray) -> tuple[int, int]:
    return _month_of(int(day[0])), _month_of(int(day[-1]))


@lru_cache(_SPANS_KEPT)
def _month_of(day: int) -> int:
    return int(np.datetime64(day, "D").astype("datetime64[M]").view(np.int64))


def _first_days(month: IntArray) -> IntArray:
    return month.astype("datetime64[M]").astype("datetime64[D]").view(np.int64)


def years(day: IntArray, start_month: int) -> Blocks:
    """The years from ``start_month`` on that hold the ascending days."""
    return _years(*_month_span(day), start_month)


@lru_cache(_SPANS_KEPT)
def _years(first: int, last: int, start_month: int) -> Blocks:
    starts = np.arange(first - (first - start_month + 1) % 12, last + 13, 12)
    return Blocks(_first_days(starts), (starts[1:] - 1) // 12 + 1970)


def months(day: IntArray) -> Blocks:
    """The calendar months that hold the ascending days."""
    return _months(*_month_span(day))


@lru_cache(_SPANS_KEPT)
def _months(first: int, last: int) -> Blocks:
    starts = np.arange(first, last + 2)
    return Blocks(_first_days(starts), starts[:-1] // 12 + 1970, starts[:-1] % 12 + 1)


def quiet_month(time: TimeArray, value: FloatArray) -> int:
    """August for a quantity that peaks around February, January for one that peaks around August.

    Years that start then keep each season whole, in either hemisphere and with no need for a latitude.
    """
    high = seconds(time)[value > value.mean()]
    season = np.cos(2 * np.pi * (high[:: len(high) // 500 + 1] // DAY_S - 50) / YEAR_DAYS)
    return AUGUST if season.sum() >= 0 else JANUARY
