"""What a reader finds in a file, and how that becomes series in fixed units."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.series import Series
from loadatlas.datasets.units import to_variable

GUST_S = 3.0
WMO_AVERAGING_S = 600.0
US_AVERAGING_S = 120.0
DAY_S = 86_400.0
_MEANS_S = (15.0, 3 * 3600.0)
"""Between gusts and daily means lie the averaging times that a factor brings to ten minutes."""


@dataclass(frozen=True)
class Site:
    """A station's name and position. What is not known is ``""`` or NaN."""

    station_id: str
    name: str = ""
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan


MODELLED_MARK = "(modelled)"
MODELLED_NOTE = (
    "the values are modelled, not measured, and their stations are named so. A model's cell smooths away "
    "local peaks of snow and wind; compare it with stations before you design with it."
)


def modelled(site: Site) -> Site:
    """A model's cell or point. The mark is in its name, so that it shows wherever the station does."""
    return replace(site, name=f"{site.name or site.station_id} {MODELLED_MARK}".strip())


@dataclass(frozen=True)
class Element:
    """A column or code in a file, and what its numbers mean."""

    name: str
    variable: str
    unit: str
    averaging_s: float | None = None
    is_daily_peak: bool = False


class Stations(NamedTuple):
    """Which station each row belongs to."""

    ids: Sequence[str]
    codes: NDArray[np.intp] | None = None
    """Positions in ``ids``. None: all rows belong to the one station."""

    def take(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Stations":
        return self if self.codes is None else Stations(self.ids, self.codes[rows])

    def rows(self) -> Iterator[tuple[str, NDArray[np.intp] | slice]]:
        if self.codes is None or len(self.ids) == 1:
            yield self.ids[0], slice(None)
            return
        # Narrow codes are sorted by radix, in linear time.
        order = np.argsort(self.codes.astype(np.min_scalar_type(len(self.ids))), kind="stable")
        ends = np.cumsum(np.bincount(self.codes, minlength=len(self.ids)))
        for station_id, rows in zip(self.ids, np.split(order, ends[:-1]), strict=True):
            if len(rows):
                yield station_id, rows

    def last_rows(self) -> list[tuple[str, int]]:
        return [(name, -1 if isinstance(rows, slice) else int(rows[-1])) for name, rows in self.rows()]


@dataclass(frozen=True, eq=False)
class Readings:
    """One element as the file has it: in its own unit and order, with NaN for a missing value."""

    element: Element
    stations: Stations
    time: NDArray[np.datetime64]
    value: NDArray[np.float64]
    flag: NDArray[np.str_] | None = None
    each_averaging_s: NDArray[np.float64] | None = None
    """NaN where a value has the element's averaging time."""
    report_step_s: NDArray[np.float64] | None = None

    def with_us_averaging(
        self, us_station: re.Pattern[str], said: Mapping[str, bool | None] | None = None
    ) -> Iterator["Readings"]:
        """Sustained winds are 10-minute means, but 2-minute means in the United States.

        The pattern of ids decides for the stations of whose country nothing is ``said``.
        """
        known = ((name, (said or {}).get(name)) for name in self.stations.ids)
        in_us = np.array([bool(us_station.fullmatch(name)) if it is None else it for name, it in known])
        if self.element.averaging_s != WMO_AVERAGING_S or not in_us.any():
            yield self
            return
        is_us = in_us[0] if len(in_us) == 1 else in_us[self.stations.codes]
        element = replace(self.element, averaging_s=US_AVERAGING_S)
        if in_us.all():
            yield replace(self, element=element)
            return
        yield replace(self, element=element, value=np.where(is_us, self.value, np.nan))
        yield replace(self, value=np.where(is_us, np.nan, self.value))


def series_in(readings: Readings, source: str) -> Iterator[Series]:
    """A series in fixed units for each station that has a value."""
    element, flags, own_s = readings.element, readings.flag, readings.each_averaging_s
    values = to_variable(readings.value, element.unit, element.variable)
    if own_s is not None:
        own_s = np.where(np.isnan(own_s), element.averaging_s or np.nan, own_s)
    for station_id, rows in readings.stations.rows():
        series = Series(
            station_id,
            element.variable,
            readings.time[rows],
            values[rows],
            None if flags is None else flags[rows],
            element.averaging_s,
            element.is_daily_peak,
            source,
            element.name,
            None if own_s is None else own_s[rows],
            None if readings.report_step_s is None else readings.report_step_s[rows],
        )
        if (missing := np.isnan(series.value)).any():
            series = series.take(~missing)
        if len(series.value):
            is_flagged = series.flag is not None and (series.flag != "").any()
            series = series if is_flagged or flags is None else replace(series, flag=None)
            yield _in_order(series if own_s is None else _with_usual_averaging(series))


def _with_usual_averaging(series: Series) -> Series:
    """With one averaging time for all values, where that is so."""
    own_s = series.each_averaging_s
    if own_s is None or not len(own_s) or np.isnan(own_s).any() or (own_s != own_s[0]).any():
        return series
    is_mean = _MEANS_S[0] <= own_s[0] < 60  # A single fastest mile is no gust.
    return series if is_mean else replace(series, averaging_s=float(own_s[0]), each_averaging_s=None)


def are_one_kind(one: Series, other: Series) -> bool:
    """Whether two series of a variable may be one record, each value with its own averaging time."""
    if (one.is_daily_peak, one.report_step_s is None) != (other.is_daily_peak, other.report_step_s is None):
        return False
    return one.averaging_s == other.averaging_s or all(
        _MEANS_S[0] <= (each.averaging_s or 0) <= _MEANS_S[1] for each in (one, other)
    )


def _in_order(series: Series) -> Series:
    seconds = series.time.view(np.int64)
    return series if (seconds[1:] >= seconds[:-1]).all() else series.take(np.argsort(seconds, kind="stable"))


def joined(*parts: Series) -> Series:
    """Parts of one record, all of one kind, as a single series."""

    def whole(name: str, default: Callable[[Series], object]) -> Any:
        arrays = ((getattr(part, name), part) for part in parts)
        return np.concatenate([np.full(len(p.time), default(p)) if a is None else a for a, p in arrays])

    series = replace(
        max(parts, key=lambda part: len(part.time)),
        source=parts[0].source,
        time=np.concatenate([part.time for part in parts]),
        value=np.concatenate([part.value for part in parts]),
    )
    if any(part.flag is not None for part in parts):
        series = replace(series, flag=whole("flag", lambda _: ""))
    if series.report_step_s is not None:
        series = replace(series, report_step_s=whole("report_step_s", lambda _: np.nan))
    if any(p.each_averaging_s is not None or p.averaging_s != series.averaging_s for p in parts):
        own_s = whole("each_averaging_s", lambda part: part.averaging_s or np.nan)
        series = _with_usual_averaging(replace(series, each_averaging_s=own_s))
    return _in_order(series)
