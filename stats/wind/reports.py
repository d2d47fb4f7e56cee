"""The wind climate of a series of reports, each weighted by the time that it stands for."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from loadatlas.constants import YEAR_S
from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.wind.climate import Grouping, Tally, WindClimate
from loadatlas.stats.wind.rounding import FINEST_STEP_MPS, direction_step_deg, speed_steps
from loadatlas.stats.wind.seasons import weigh_months

SECTORS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW", "unknown")

_HOUR_S = 3600
_LONGEST_BRIDGE_S = 6 * _HOUR_S
_LONGEST_INTERVAL_S = 12 * _HOUR_S
_HIGHEST_MEAN_MPS = 120.0
_HIGHEST_STARTING_MPS = 2.0


def climate_of_reports(
    time: NDArray[np.datetime64],
    speed_mps: FloatArray,
    direction_deg: FloatArray | None = None,
    step_mps: float | None = None,
    correction: FloatArray | None = None,
) -> WindClimate:
    """Tally short-term mean speeds in order of time. The rounding step is found unless it is given.

    ``correction`` holds one of a few factors for each report, such as those of a station's successive
    anemometers. It is passed apart from the speeds because it would hide their rounding.
    """
    if not np.all((speed_mps >= 0) & (speed_mps <= _HIGHEST_MEAN_MPS)):
        raise RefusalError(f"wind speeds must lie between 0 and {_HIGHEST_MEAN_MPS:g} m/s. Check the unit.")
    second = time.astype("datetime64[s]").astype(np.int64)
    weight_s = report_seconds(second)
    first_year, last_year = time[[0, -1]].astype("datetime64[Y]")
    starts = np.arange(first_year, last_year + np.timedelta64(1, "Y"), dtype="datetime64[M]")
    firsts = np.searchsorted(second, starts.astype("datetime64[s]").astype(np.int64))
    month = np.repeat(np.arange(len(starts)), np.diff(firsts, append=len(second)))
    observed_s = np.bincount(month, weight_s, len(starts)).astype(float)
    calendar = weigh_months(observed_s.reshape(-1, 12), first_year.item().year)

    if step_mps is None:
        steps = speed_steps(speed_mps, month, len(starts))
    else:
        steps = np.full(len(speed_mps), max(step_mps, FINEST_STEP_MPS))
    tallies = []
    factors = [1.0] if correction is None else np.unique(correction)
    for step, factor in product(np.unique(steps), factors):
        rows = (steps == step) & (correction is None or correction == factor)
        if not rows.any():
            continue
        level = np.rint(speed_mps[rows] / step).astype(np.intp)
        seconds = calendar.weights @ _histogram(month[rows], len(starts), level, weight_s[rows])
        if direction_deg is not None:
            yearly_s = weight_s[rows] * calendar.weights[0, month[rows]]
            seconds = np.vstack([seconds, _by_sector(direction_deg[rows], level, yearly_s)])
        tallies.append(_tally(seconds, step * factor))

    groups: list[tuple[Grouping, str]] = [("month", str(each)) for each in calendar.months]
    groups += [("year", str(each)) for each in calendar.years]
    groups += [("direction", each) for each in SECTORS if direction_deg is not None]
    shortfalls = (*calendar.shortfalls, *_daily_shortfall(second, weight_s))
    return WindClimate(tuple(tallies), tuple(groups), float(observed_s.sum()) / YEAR_S, shortfalls)


def report_seconds(second: NDArray[np.int64]) -> FloatArray:
    """The time that each report stands for: half-way to each neighbour, but not across a gap.

    Extra reports in a storm thus add no weight to it.
    """
    interval = np.diff(second).astype(float)
    if np.any(interval < 0):
        raise RefusalError("the wind reports are not in order of time. Sort them.")
    if not interval.any():
        raise RefusalError("the wind record has fewer than two reports. Give a year of reports or more.")
    usual = float(np.median(interval[interval > 0]))
    if usual > _LONGEST_INTERVAL_S:
        raise RefusalError(
            f"the wind values are {usual / _HOUR_S:.0f} hours apart. Like daily means, they hide the "
            "hours that the wind spends at each speed, so cycles cannot be counted from them. "
            "Give 10-minute or hourly means, several a day."
        )
    interval[interval > max(_LONGEST_BRIDGE_S, 1.5 * usual)] = usual
    return np.asarray((np.append(usual, interval) + np.append(interval, usual)) / 2)


def _histogram(group: IntArray, groups: int, level: IntArray, weight_s: FloatArray) -> FloatArray:
    levels = int(level.max()) + 1
    return np.bincount(group * levels + level, weight_s, groups * levels).astype(float).reshape(groups, -1)


def _by_sector(direction_deg: FloatArray, level: IntArray, weight_s: FloatArray) -> FloatArray:
    """A report whose class of directions straddles two sectors is shared between them."""
    known = np.isfinite(direction_deg)
    degree = np.where(known, np.rint(2 * direction_deg) % 720, 720).astype(np.intp)
    width = direction_step_deg(direction_deg[known])
    off_centre = np.abs((np.arange(720) / 2 - 45 * np.arange(8)[:, None] + 180) % 360 - 180)
    shares = np.zeros((len(SECTORS), 721))
    shares[:8, :720], shares[8, 720] = np.clip(0.5 + (22.5 - off_centre) / width, 0, 1), 1
    return shares @ _histogram(degree, 721, level, weight_s)


def _tally(seconds: FloatArray, step_mps: float) -> Tally:
    """A report stands for all speeds that round to it, and a calm for all below the lightest report."""
    edges = np.maximum(np.arange(seconds.shape[1] + 1) - 0.5, 0) * step_mps
    above = np.zeros((len(seconds), len(edges)))
    above[:, :-1] = np.cumsum(seconds[:, ::-1], axis=1)[:, ::-1]
    keep = np.ones(len(edges), dtype=bool)
    moving = np.flatnonzero(seconds[0, 1:]) + 1
    if len(moving) and moving[0] * step_mps <= _HIGHEST_STARTING_MPS:
        keep[1 : moving[0]] = False
    return Tally(edges[keep], above[:, keep], float(above[0, 0]))


def _daily_shortfall(second: NDArray[np.int64], weight_s: FloatArray) -> tuple[str, ...]:
    by_hour = np.bincount(second // _HOUR_S % 24, weight_s, 24)
    in_eight_hours = np.convolve(np.tile(by_hour, 2), np.ones(8), mode="valid")
    if in_eight_hours.min() >= 0.1 * by_hour.sum():
        return ()
    return ("The wind record leaves out part of each day, which biases the counts.",)
