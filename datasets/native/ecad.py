"""European Climate Assessment & Dataset: daily series and stations.txt. Each file gives its format."""

import re

import numpy as np

from loadatlas.datasets.coordinates import degrees
from loadatlas.datasets.native import columns
from loadatlas.datasets.native.format import CUT_SHORT, Format, Found, Request
from loadatlas.datasets.readings import DAY_S, GUST_S, Element, Readings, Stations
from loadatlas.datasets.tables import Table

_ELEMENTS = (
    Element("SD", "snow_depth", "cm"),
    Element("FG", "wind_speed", "0.1 m/s", DAY_S),
    Element("FX", "wind_gust", "0.1 m/s", GUST_S, is_daily_peak=True),
    Element("DD", "wind_direction", "deg"),
    Element("TG", "temperature_mean", "0.1 °C"),
    Element("TN", "temperature_min", "0.1 °C"),
    Element("TX", "temperature_max", "0.1 °C"),
)
_PREAMBLE = rb"(EUROPEAN CLIMATE ASSESSMENT.*\n(.*\n){0,60}?)? *STAID,"
# A custom query has no column of stations. Its preamble and its file's name give the one that it holds.
_SERIES_START = re.compile(
    rb"(EUROPEAN CLIMATE ASSESSMENT.*\n(.*\n){0,60}?)?( *STAID,( *SOUID,)?| *SOUID,) *DATE, *\w\w, *Q_"
)
_STATION = re.compile(r"STAID:? *0*(\d+)")
_LIST_START = re.compile(_PREAMBLE + rb"( *SOUID, *SOU| *STA)NAME *,CN, *LAT, *LON, *HG(HT|TH)")
_VALID, _SUSPECT, _MISSING = 0, 1, 9


def _read_series(request: Request) -> Found:
    header = columns.header_at(request.source, _SERIES_START, ",")
    table = columns.read_columns(request, header, ",", "STAID", "DATE", header.names[-1])
    stations, time = _stations(request, table), columns.times_in(table, "DATE")
    quality = table.numbers(header.names[-1])
    if (unknown := ~np.isin(quality, (_VALID, _SUSPECT, _MISSING))).any():
        raise table.error(int(np.argmax(unknown)), f"the quality code is not 0, 1 or 9: {CUT_SHORT}")
    for element in columns.present(request, table):
        value = np.where(quality == _MISSING, np.nan, columns.values_of(table, element))
        yield Readings(element, stations, time, value, np.where(quality == _SUSPECT, "suspect", ""))


def _stations(request: Request, table: Table) -> Stations:
    if "STAID" in table.names:
        return columns.stations_in(table, "STAID")
    named = _STATION.search(f"{request.source.data[:4000].decode(errors='ignore')} {request.source.stem}")
    return Stations([named[1] if named else request.source.stem])


def _read_stations(request: Request) -> Found:
    header = columns.header_at(request.source, _LIST_START, ",")
    table = columns.read_columns(request, header, ",", *header.names[:7])
    names = table.text("STANAME" if "STANAME" in table.names else "SOUNAME")
    latitude, longitude = degrees(table, "LAT", "latitude"), degrees(table, "LON", "longitude")
    elevation = table.numbers("HGHT" if "HGHT" in table.names else "HGTH")
    for station_id, row in columns.stations_in(table, "STAID").last_rows():
        yield columns.placed(
            station_id, str(names[row]), *(float(each[row]) for each in (latitude, longitude, elevation))
        )


FORMATS = (
    Format("ecad", _SERIES_START, _read_series, _ELEMENTS),
    Format("ecad-stations", _LIST_START, _read_stations),
)
