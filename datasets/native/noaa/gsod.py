"""Global Surface Summary of the Day, as CSV or the older .op text. NOAA's GSOD readme."""

import re

import numpy as np

from loadatlas.datasets.native import columns
from loadatlas.datasets.native.fixed import Lines
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.native.noaa.reports import IN_THE_US, by_names, usaf_wban
from loadatlas.datasets.readings import DAY_S, GUST_S, WMO_AVERAGING_S, Element, Readings, Stations
from loadatlas.datasets.tables.times import Floats, Times

_ELEMENTS = (
    Element("SNDP", "snow_depth", "in"),
    Element("MXSPD", "wind_speed", "kt", WMO_AVERAGING_S, is_daily_peak=True),
    Element("WDSP", "wind_speed", "kt", DAY_S),
    Element("GUST", "wind_gust", "kt", GUST_S, is_daily_peak=True),
    Element("TEMP", "temperature_mean", "°F"),
    Element("MIN", "temperature_min", "°F"),
    Element("MAX", "temperature_max", "°F"),
)
_COLUMNS = {
    "TEMP": (25, 30),
    "WDSP": (79, 83),
    "MXSPD": (89, 93),
    "GUST": (96, 100),
    "MAX": (103, 108),
    "MIN": (111, 116),
    "SNDP": (126, 130),
}
_WIDTH, _MISSING = 138, (999.9, 9999.9)
_COUNT, _COUNT_COLUMNS, _HOURLY = "WDSP_ATTRIBUTES", (85, 86), 24
_CSV_START = re.compile(rb'"?STATION"?,(?=.*\bDATE\b)(?=.*\b(FRSHTT|MXSPD|SNDP)\b)')
_SITE = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")


def _readings(
    element: Element, stations: Stations, time: Times, numbers: Floats, reports: Floats
) -> Readings:
    """MXSPD is the highest of the day's ``reports`` of wind. Uncounted ones are taken as hourly."""
    value = np.where(np.isin(numbers, _MISSING), np.nan, numbers)
    step_s = DAY_S / np.where(reports > 0, reports, _HOURLY) if element.name == "MXSPD" else None
    return Readings(element, stations, time, value, report_step_s=step_s)


def _read_op(request: Request) -> Found:
    lines = Lines(request.source, _WIDTH, header=b"STN---")
    lines.check_no_longer_than(_WIDTH)
    stations = lines.stations((1, 6), (8, 12))
    time = lines.times(lines.integers(15, 18), lines.integers(19, 20), lines.integers(21, 22))
    reports = lines.integers(*_COUNT_COLUMNS).astype(np.float64)
    for element in request.elements:
        readings = _readings(element, stations, time, lines.tenths(*_COLUMNS[element.name]), reports)
        yield from readings.with_us_averaging(IN_THE_US)


def _read_csv(request: Request) -> Found:
    table = columns.read_columns(request, _CSV_START, ",", "STATION", "DATE", _COUNT, *_SITE)
    stations, time = columns.stations_in(table, "STATION", usaf_wban), columns.times_in(table, "DATE")
    reports = table.numbers(_COUNT) if _COUNT in table.names else np.zeros(len(table))
    said = by_names(table, stations)
    for element in columns.present(request, table):
        readings = _readings(element, stations, time, table.numbers(element.name), reports)
        yield from readings.with_us_averaging(IN_THE_US, said)
    yield from columns.sites_of(table, stations, *_SITE)


FORMATS = (
    Format("gsod-op", re.compile(rb"STN--- WBAN   YEARMODA"), _read_op, _ELEMENTS),
    Format(
        "gsod",
        _CSV_START,
        _read_csv,
        _ELEMENTS,
        resaved={"STATION": r"\w{6,11}", "DATE": ".*", "MXSPD": ".*"},
    ),
)
