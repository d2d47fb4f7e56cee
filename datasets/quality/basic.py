"""Checks that need no judgement of the weather: flags, impossible values, repeats, stuck instruments."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.quality.findings import Finding
from loadatlas.datasets.quality.years import DAY_S, seconds
from loadatlas.datasets.series import Series

# Each bound lies just outside what has ever been measured on Earth.
PHYSICAL_RANGE = {
    "snow_water_equivalent": (0.0, 7_000.0),
    "snow_depth": (0.0, 12_000.0),
    "wind_speed": (0.0, 90.0),
    "wind_gust": (0.0, 115.0),
    "wind_direction": (0.0, 360.0),
    "temperature": (-90.0, 57.0),
    "temperature_mean": (-90.0, 57.0),
    "temperature_min": (-90.0, 57.0),
    "temperature_max": (-90.0, 57.0),
    "ice_thickness": (0.0, 500.0),
}

# Two reports of one reading differ by a knot, half a degree Celsius or a step of the vane.
_ROUNDING = 0.6
_ROUNDING_DEG = 10.0

_STUCK_VALUES = 20
_STUCK_DAYS = 3
_STUCK_LIGHT_WIND_DAYS = 30
_LIGHT_WIND_MPS = 3.0
_STUCK_SNOW_DAYS = 120


def publisher_flag(series: Series) -> Iterator[Finding]:
    """Values that their publisher rejects or doubts."""
    if series.flag is None:
        return
    flagged = np.flatnonzero(series.flag != "")
    for flag in np.unique(series.flag[flagged]):
        at = flagged[series.flag[flagged] == flag]
        yield Finding("publisher_flag", "set_aside", f"the publisher flags it: {flag}", at)


def physical_range(series: Series) -> Iterator[Finding]:
    """Values that cannot occur, which are mostly codes for a missing value."""
    low, high = PHYSICAL_RANGE[series.variable]
    (at,) = ((series.value < low) | (series.value > high)).nonzero()
    if len(at):
        yield Finding("physical_range", "set_aside", f"outside {low:g} to {high:g} {series.unit}", at)


def displaced(series: Series) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """The values that give way to another at the same time, and which of them differ beyond rounding.

    The most severe value stands, so that the doubt never lowers a load.
    """
    clock = seconds(series.time)
    (repeats,) = (clock[1:] == clock[:-1]).nonzero()
    if not len(repeats):
        return repeats, np.array([], dtype=bool)
    shared = np.union1d(repeats, repeats + 1)
    clock, value = clock[shared], series.value[shared]
    centre = np.median(series.value) if series.variable.startswith("temperature") else 0.0
    standing = shared[np.lexsort((value, -np.abs(value - centre), clock))][np.searchsorted(clock, clock)]
    rounding = _ROUNDING_DEG if series.variable == "wind_direction" else _ROUNDING
    gives_way = shared != standing
    return shared[gives_way], (np.abs(value - series.value[standing]) > rounding)[gives_way]


def duplicate_time(series: Series) -> Iterator[Finding]:
    """Different values for one time."""
    at, differs = displaced(series)
    if len(at) and differs.any():
        yield Finding(
            "duplicate_time", "set_aside", "a more severe value is given for the same time", at[differs]
        )


def stuck_value(series: Series) -> Iterator[Finding]:
    """One reading repeated for longer than the weather holds still."""
    value = series.value
    same = np.concatenate([[False], value[1:] == value[:-1], [False]])
    (edges,) = (same[1:] != same[:-1]).nonzero()
    first, last = edges[::2], edges[1::2]
    long_enough = last - first + 1 >= _STUCK_VALUES
    first, last = first[long_enough], last[long_enough]
    days = (seconds(series.time[last]) - seconds(series.time[first])) / DAY_S
    stuck = days >= _longest_steady_days(series.variable, value[first])
    # A cold, dry winter does leave snow unchanged for months.
    is_snow = series.variable.startswith("snow")
    for start, end, length in zip(first[stuck], last[stuck], days[stuck], strict=True):
        reason = f"the same value {end - start + 1} times in a row, over {length:.0f} days"
        yield Finding("stuck_value", "doubted" if is_snow else "set_aside", reason, np.arange(start, end + 1))


def _longest_steady_days(variable: str, level: NDArray[np.float64]) -> NDArray[np.float64]:
    if variable.startswith("temperature"):
        return np.full(len(level), _STUCK_DAYS)
    if variable in ("wind_speed", "wind_gust"):
        # Archives write a zero gust when there was none to report.
        is_no_gust = (level == 0) & (variable == "wind_gust")
        days = np.where(level <= _LIGHT_WIND_MPS, _STUCK_LIGHT_WIND_DAYS, _STUCK_DAYS)
        return np.where(is_no_gust, np.inf, days)
    return np.where((level > 0) & variable.startswith("snow"), _STUCK_SNOW_DAYS, np.inf)
