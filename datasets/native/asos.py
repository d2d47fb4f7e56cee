"""Airport reports from the Iowa Environmental Mesonet's ASOS download, decoded or as bare METARs."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.native import columns
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.native.noaa.reports import peak_wind_mps
from loadatlas.datasets.readings import GUST_S, WMO_AVERAGING_S, Element, Readings
from loadatlas.datasets.tables.times import Floats
from loadatlas.datasets.units import convert

_ELEMENTS = (
    Element("snowdepth", "snow_depth", "in"),
    Element("sknt", "wind_speed", "kt", WMO_AVERAGING_S),
    Element("sped", "wind_speed", "mph", WMO_AVERAGING_S),
    Element("metar", "wind_speed", "m/s", WMO_AVERAGING_S),
    Element("peak_wind_gust", "wind_gust", "kt", GUST_S),
    Element("gust", "wind_gust", "kt", GUST_S),
    Element("gust_mph", "wind_gust", "mph", GUST_S),
    Element("metar", "wind_gust", "m/s", GUST_S),
    Element("drct", "wind_direction", "deg"),
    Element("metar", "wind_direction", "deg"),
    Element("tmpf", "temperature", "°F"),
    Element("tmpc", "temperature", "°C"),
    Element("metar", "temperature", "°C"),
)
_START = re.compile(
    rb"(#.*\n)*station([,\t])valid\2(?=.*\b(%s)\b)" % "|".join(each.name for each in _ELEMENTS).encode()
)
# The archive drops the K from the codes of the contiguous states.
_IN_THE_US = re.compile(r"\w{3}|K\w{3}|P[AH]\w\w")
_WIND = r" (?P<direction>\d{3}|VRB)P?(?P<speed>\d{2,3})(?:GP?(?P<gust>\d{2,3}))?(?P<unit>KT|MPS|KMH)\b"


def _read(request: Request) -> Found:
    separator = "\t" if re.match(rb"(#.*\n)*station\t", request.source.data) else ","
    table = columns.read_columns(request, _START, separator, "station", "valid", "lat", "lon", "elevation")
    stations, time = columns.stations_in(table, "station"), columns.times_in(table, "valid")
    elements = columns.present(request, table)
    decoded = {element.variable for element in elements if element.name != "metar"}
    if "peak_wind_gust" not in table.names:
        decoded.discard("wind_gust")
    for element in (each for each in elements if each.name != "metar" or each.variable not in decoded):
        if element.name == "metar":
            value = _from_metar(table.cells("metar"), element.variable)
        else:
            value = columns.numbers_without(table, element.name, ["T"])
        value = columns.as_direction(value) if element.variable == "wind_direction" else value
        yield from Readings(element, stations, time, value).with_us_averaging(_IN_THE_US)
    yield from columns.sites_of(table, stations, "name", "lat", "lon", "elevation")


def _number(text: pa.Array) -> Floats:
    digits = pc.if_else(pc.utf8_is_decimal(text), text, None)
    return np.asarray(digits.cast(pa.float64()).to_numpy(zero_copy_only=False))


def _from_metar(reports: pa.Array, variable: str) -> Floats:
    """WMO code FM 15. What follows TEMPO or BECMG is a forecast."""
    observed = pc.replace_substring_regex(reports, " (TEMPO|BECMG|NOSIG|RMK).*", "")
    if variable == "temperature":
        in_tenths = _signed(reports, r" RMK.* T(?:0|(?P<minus>1))(?P<value>\d{3})(?:[01]\d{3})?(?: |$)") / 10
        whole = _signed(observed, r" (?P<minus>M?)(?P<value>\d\d)/(?:M?\d\d|//)?(?: |$)")
        return np.where(np.isnan(in_tenths), whole, in_tenths)
    direction, speed, gust, unit = pc.extract_regex(observed, _WIND).flatten()
    if variable == "wind_direction":
        return _number(direction)
    value = _number(gust if variable == "wind_gust" else speed)
    units = np.asarray(unit.fill_null(""))
    value = np.select(
        [units == "KT", units == "KMH"], [convert(value, "kt", "m/s"), convert(value, "km/h", "m/s")], value
    )
    return np.fmax(value, peak_wind_mps(reports)) if variable == "wind_gust" else value


def _signed(reports: pa.Array, pattern: str) -> Floats:
    minus, value = pc.extract_regex(reports, pattern).flatten()
    return _number(value) * np.where(np.asarray(minus.fill_null("")) == "", 1, -1)


FORMATS = (Format("iowa-asos", _START, _read, _ELEMENTS, resaved={"station": r"\w+", "valid": r".*\d.*"}),)
