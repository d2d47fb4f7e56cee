"""Exports of rp5.ua, from weather stations or airports, in Russian, Ukrainian or English. Times are local."""

import re

import numpy as np

from loadatlas.datasets.compass import directions
from loadatlas.datasets.native import columns
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.readings import GUST_S, WMO_AVERAGING_S, Element, Readings, Site, Stations
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.times import Floats

_ELEMENTS = (
    Element("sss", "snow_depth", "cm"),
    Element("Ff", "wind_speed", "m/s", WMO_AVERAGING_S),
    Element("ff3", "wind_gust", "m/s", GUST_S),
    Element("ff10", "wind_gust", "m/s", GUST_S),
    Element("DD", "wind_direction", "deg"),
    Element("T", "temperature", "°C"),
    Element("Tn", "temperature_min", "°C"),
    Element("Tx", "temperature_max", "°C"),
    Element("WW", "ice_thickness", "mm"),
)
_START = re.compile(rb'("?#.*\n|;*\n)*[^\n;]*;"?T"?;"?P[o0]"?;"?P"?;')
_LOCAL_TIME = re.compile("local time in|местное время|місцевий час")
_STATION = re.compile(r"# *(?:Weather station|Метеостанц\w+)? *([^,\n]*).*?(?:WMO_ID|METAR)=(\w+)")
_DEPOSIT = re.compile(
    r"(?=[^.]*(?:отложени|відклад|deposit))[^.]*(?:диаметр|діаметр|diameter)[^.\d]*(\d+) ?(?:мм|mm)", re.I
)
_DEPOSIT_FLAG = "deposit diameter, not wall thickness"


def _read(request: Request) -> Found:
    table = columns.read_columns(request, _START, ";")
    about = _STATION.search(request.source.data[:2000].decode(errors="ignore"))
    stations = Stations([about[2] if about else request.source.stem.partition(".")[0]])
    time = columns.times_in(table, table.names[0])
    for element in columns.present(request, table):
        value = _IN_WORDS.get(element.name, Table.numbers)(table, element.name)
        flag = np.where(np.isnan(value), "", _DEPOSIT_FLAG) if element.name == "WW" else None
        yield Readings(element, stations, time, value, flag)
    if about:
        yield Site(about[2], about[1].strip())


def _depths(table: Table, column: str) -> Floats:
    """Less than 0.5 cm counts as 0. Patchy cover and an impossible measurement give no depth."""
    texts, codes = table.labels(column)
    worded = [text for text in texts if text[:1].isalpha()]
    is_trace = np.array([text in worded and re.search("0[.,]5", text) is not None for text in texts])
    return np.where(is_trace[codes], 0.0, columns.numbers_without(table, column, worded))


def _deposits(table: Table, column: str) -> Floats:
    """The present weather may end with the diameter of glaze, rime or wet snow on a wire."""
    texts, codes = table.labels(column)
    return np.array([max(map(float, _DEPOSIT.findall(text[:1000])), default=np.nan) for text in texts])[codes]


_IN_WORDS = {"DD": directions, "sss": _depths, "WW": _deposits}


def _is_copy(table: Table) -> bool:
    """T, P, DD and FF are in many tables. Only rp5 has its local time, or Po, before them."""
    names = [name.casefold() for name in table.names]
    return names[1:3] in (["t", "po"], ["t", "p0"]) or _LOCAL_TIME.match(names[0]) is not None


_RESAVED = dict.fromkeys(("T", "P", "DD", "Ff"), "(?s).*")
FORMATS = (Format("rp5", _START, _read, _ELEMENTS, _RESAVED, confirm=_is_copy),)
