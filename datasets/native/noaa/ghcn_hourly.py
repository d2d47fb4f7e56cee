"""GHCN-hourly, pipe-separated or Parquet, by station or by year. NOAA's GHCNh documentation."""

import re

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.native import columns
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.native.noaa import reports
from loadatlas.datasets.readings import GUST_S, WMO_AVERAGING_S, Element, Readings
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.numbers import is_missing

_ELEMENTS = (
    Element("snow_depth", "snow_depth", "mm"),
    Element("wind_speed", "wind_speed", "m/s", WMO_AVERAGING_S),
    Element("wind_gust", "wind_gust", "m/s", GUST_S),
    Element("wind_direction", "wind_direction", "deg"),
    Element("temperature", "temperature", "°C"),
)
_START = re.compile(rb"(Station_ID|STATION)\|(?=.*_Quality_Code\|)")
_CLOCK = ("Year", "Month", "Day", "Hour", "Minute")
_SITE = ("Station_name", "Latitude", "Longitude", "Elevation")
_TYPE = "wind_speed_Measurement_Code"
# Values that a validator accepted or edited. In sources taken over from ISD, so are U and C.
_ACCEPTED = ("A", "P", "I", "M", "R")
_ISD_SOURCES = range(313, 349)
# Where a source's digit means something else than it does in ISD.
_OWN_DIGITS = {source: {"5": "removed"} for source in (220, 221, 222, 223, 347, 348)} | {
    345: {"1": "overflow"}
}


def _read(request: Request) -> Found:
    header = None if request.table else columns.header_at(request.source, _START, "|")
    names = request.table.names if request.table else header.names if header else ()
    site = [next((name for name in names if name.lower() == each.lower()), each) for each in _SITE]
    clock = ("DATE",) if "DATE" in names else _CLOCK
    if not {*clock} <= {*names}:
        raise request.source.error("the header names no date. Download the file again.", 1)
    codes = [f"{each.name}_{kind}_Code" for each in request.elements for kind in ("Quality", "Source")]
    station = next((name for name in names if name in ("STATION", "Station_ID")), names[0])
    table = columns.read_columns(request, header or _START, "|", station, *clock, *site, _TYPE, *codes)
    stations, time = columns.stations_in(table, station), columns.times_in(table, *clock)
    for element in columns.present(request, table):
        value, own_s = columns.numbers_without(table, element.name, ["VRB", "-None"]), None
        if element.name == "wind_direction":
            value = columns.as_direction(value)
        if element.name == "wind_speed" and (kind := columns.mapped(table, _TYPE, _letter)) is not None:
            value, own_s = (
                reports.with_calms(value, kind == "C", time, stations),
                reports.averaging_by_code(kind),
            )
        readings = Readings(element, stations, time, value, _flags(table, element.name), own_s)
        yield from readings.with_us_averaging(reports.IN_THE_US)
    yield from columns.sites_of(table, stations, *site)


def _letter(code: str) -> str:
    """``C`` of ``C-Calm``."""
    return "" if is_missing(code) else code[:1]


def _flags(table: Table, name: str) -> NDArray[np.str_] | None:
    if (column := f"{name}_Quality_Code") not in table.names:
        return None
    codes, rows = table.labels(column)
    has_sources = f"{name}_Source_Code" in table.names
    sources, of_rows = table.labels(f"{name}_Source_Code") if has_sources else ([""], np.zeros_like(rows))
    flags = np.array([[_flag(code, int(s) if s.isdecimal() else 0) for s in sources] for code in codes])
    return flags[rows, of_rows] if (flags != "").any() else None


def _flag(code: str, source: int) -> str:
    """A digit is the source's own code. A letter names the check of GHCNh that the value failed."""
    if code.isdecimal():
        return _OWN_DIGITS.get(source, {}).get(code) or reports.QUALITY_FLAGS.get(code, "")
    is_accepted = code in _ACCEPTED or (source in _ISD_SOURCES and code in ("U", "C"))
    return "" if is_accepted or is_missing(code) else code


FORMATS = (
    Format(
        "ghcn-hourly",
        _START,
        _read,
        _ELEMENTS,
        resaved={"temperature_Quality_Code": ".*", "temperature_Source_Code": ".*"},
    ),
)
