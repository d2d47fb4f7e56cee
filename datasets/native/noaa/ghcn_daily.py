"""GHCN-Daily: .dly files, the long CSV by year or by station, and the station list. NOAA's readme.txt."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.native import columns
from loadatlas.datasets.native.fixed import Lines, Rows
from loadatlas.datasets.native.format import CUT_SHORT, Format, Found, Request
from loadatlas.datasets.native.noaa.reports import fastest_mile_s
from loadatlas.datasets.readings import DAY_S, GUST_S, Element, Readings, Stations
from loadatlas.datasets.series import Series
from loadatlas.datasets.tables.header import Header
from loadatlas.datasets.tables.times import Times, days_in_month
from loadatlas.datasets.units import convert

FASTEST_MILE = "WSFM"
ELEMENTS = (
    Element("WESD", "snow_water_equivalent", "0.1 mm"),
    Element("SNWD", "snow_depth", "mm"),
    Element("WSF2", "wind_speed", "0.1 m/s", 120.0, is_daily_peak=True),
    Element("WSF1", "wind_speed", "0.1 m/s", 60.0, is_daily_peak=True),
    Element(FASTEST_MILE, "wind_speed", "0.1 m/s", 60.0, is_daily_peak=True),
    Element("AWND", "wind_speed", "0.1 m/s", DAY_S),
    *(Element(name, "wind_gust", "0.1 m/s", GUST_S, is_daily_peak=True) for name in ("WSFG", "WSF5", "WSFI")),
    *(Element(name, "wind_direction", "deg") for name in ("WDF2", "WDF1", "WDFM", "WDFG")),
    Element("TAVG", "temperature_mean", "0.1 °C"),
    Element("TMIN", "temperature_min", "0.1 °C"),
    Element("TMAX", "temperature_max", "0.1 °C"),
)
STATION = rb"[A-Z]{2}[0-9A-Za-z_-]{9}"
PRESUMED_ZERO = "P"
"""The measurement flag of a zero that was written in for a missing value."""

_WIDTH, _DAYS, _FEWEST_DAYS, _MISSING = 269, 31, 28, -9999
_LONG_NAMES = ("ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME")
_LONG_START = re.compile(
    rb'("?ID"?,"?DATE"?,"?ELEMENT"?,.*\n)?'
    rb'"?%s"?,"?\d{8}"?,"?[A-Z][A-Z0-9*]{3}"?,"?-?\d+"?(,[^,\n]*){4}(\n|$)' % STATION
)
_LIST_LINE = rb"(%s) ([ \d-]{3}\.\d{4}) ([ \d-]{4}\.\d{4}) ([ \d-]{4}\.\d) .. (.{0,30})" % STATION


def _read_dly(request: Request) -> Found:
    """A line is one month of one element: 31 times a value and its measurement, quality and source flags."""
    lines = Lines(request.source, _WIDTH, shortest=_WIDTH - 3)
    lines.check_no_longer_than(_WIDTH)
    stations, names = lines.stations((1, 11)), lines.text(18, 21)
    lines.check(np.strings.str_len(np.strings.strip(names)) == 4, "the element is garbled")
    year, month = lines.integers(12, 15), lines.integers(16, 17)
    first_day = lines.times(year, month, 1)
    month_days = days_in_month(year, month)
    # Four bytes are compared faster as one number than as a text.
    codes = names.view(np.uint32)
    for element in request.elements:
        if len(rows := np.flatnonzero(codes == np.array(element.name, "S4").view(np.uint32))):
            for station_id, own in stations.take(rows).rows():
                at = rows[own]
                yield _days(lines, at, first_day[at], month_days[at], element, station_id)


def _days(
    lines: Lines,
    rows: Rows,
    first_day: Times,
    month_days: NDArray[np.int64],
    element: Element,
    station_id: str,
) -> Readings:
    days = lines.bytes[rows, 21:].reshape(len(rows), _DAYS, 8)
    values = lines.parsed(days[:, :, :5], f"a value of {element.name} is not a number", rows)
    observed = (values != _MISSING) & (days[:, :, 5] != ord(PRESUMED_ZERO))
    is_in_month = np.arange(_FEWEST_DAYS, _DAYS) < month_days[:, None]
    lines.check(~observed[:, _FEWEST_DAYS:] | is_in_month, "the date does not exist", rows)
    quality = days[:, :, 6][observed]
    is_flagged = quality != ord(" ")
    flag = (quality * is_flagged).astype(np.uint32).view("U1") if is_flagged.any() else None
    time = first_day.view(np.int64)[:, None] + np.arange(_DAYS) * int(DAY_S)
    when = time[observed].view("datetime64[s]")
    return timed(Readings(element, Stations([station_id]), when, values[observed].astype(np.float64), flag))


def _read_long(request: Request) -> Found:
    header = Header(_LONG_NAMES, last_line=int(request.source.data.startswith((b"ID", b'"ID"'))))
    table = columns.read_columns(replace(request, elements=()), header, ",", *_LONG_NAMES[:6])
    stations, time = columns.stations_in(table, "ID"), columns.times_in(table, "DATE")
    values, flags = table.numbers("DATA_VALUE"), columns.mapped(table, "Q_FLAG", str)
    if (measurement := columns.mapped(table, "M_FLAG", str)) is not None:
        values[measurement == PRESUMED_ZERO] = np.nan
    names, codes = table.labels("ELEMENT")
    for element in (each for each in request.elements if each.name in names):
        rows = np.flatnonzero(codes == names.index(element.name))
        own_flags = None if flags is None else flags[rows]
        yield timed(Readings(element, stations.take(rows), time[rows], values[rows], own_flags))


def timed(readings: Readings) -> Readings:
    """The fastest mile is averaged over the time in which a mile of wind passes."""
    if readings.element.name != FASTEST_MILE:
        return readings
    speed = convert(readings.value, readings.element.unit, "m/s")
    return replace(readings, each_averaging_s=fastest_mile_s(speed))


def review(series: Series) -> Series:
    """Some Canadian gusts are archived in km/h, and their directions in tens of degrees, against the readme.

    Canada reports gusts from 31 km/h on, so the fault shows as a median above 30 "m/s".
    """
    if not series.station_id.startswith("CA"):
        return series
    moving = series.value[series.value > 0]
    if series.variable == "wind_gust" and len(moving) and np.median(moving) > 30:
        return replace(series, flag=np.full(len(series.value), "km/h archived as m/s"))
    if series.variable == "wind_direction" and len(moving) >= 20 and moving.max() <= 36:
        return replace(series, flag=np.full(len(series.value), "tens of degrees archived as degrees"))
    return series


def _read_stations(request: Request) -> Found:
    pattern = re.compile(_LIST_LINE.decode())
    for number, line in enumerate(request.source.data.decode().split("\n"), 1):
        if not line.strip():
            continue
        match = pattern.match(line)
        if match is None or not all(re.fullmatch(r" *-?\d*\.\d+", match[k]) for k in (2, 3, 4)):
            raise request.source.error(f"the line is not a station: {CUT_SHORT}", number)
        yield columns.placed(match[1], match[5].strip(), float(match[2]), float(match[3]), float(match[4]))


FORMATS = (
    Format(
        "ghcn-dly",
        re.compile(rb"\s*%s\d{6}[A-Z][A-Z0-9*]{3}[ \d-]{4}\d" % STATION),
        _read_dly,
        ELEMENTS,
        review=review,
    ),
    Format("ghcn-csv", _LONG_START, _read_long, ELEMENTS, review=review),
    Format("ghcn-stations", re.compile(_LIST_LINE), _read_stations),
)
