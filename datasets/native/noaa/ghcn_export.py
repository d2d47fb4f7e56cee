"""GHCN-Daily with an element to a column: Climate Data Online exports and NCEI's CSV by station.

The file does not say whether it is in metric units, US units or the archive's tenths. The way its
numbers are written does, and where it does not, the user is asked.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import pyarrow.compute as pc

from loadatlas.datasets.native import columns
from loadatlas.datasets.native.format import Format, Found, Request
from loadatlas.datasets.native.noaa import ghcn_daily
from loadatlas.datasets.readings import Element, Readings
from loadatlas.datasets.tables import Table

_ARCHIVE_UNITS = {element.name: element.unit for element in ghcn_daily.ELEMENTS}
_ELEMENTS = tuple(replace(element, unit="") for element in ghcn_daily.ELEMENTS)
_METRIC = {"0.1 mm": "mm", "0.1 m/s": "m/s", "0.1 °C": "°C"}
_US = {"0.1 mm": "in", "mm": "in", "0.1 m/s": "mph", "0.1 °C": "°F"}
_TEMPERATURES = ("TAVG", "TMIN", "TMAX", "TOBS")
_ANY_ELEMENT = "|".join(_ARCHIVE_UNITS).encode()
_START = re.compile(
    rb'"?STATION"?,(?=.*\bDATE\b)(?=.*\b(%s)\b)(?=.*\n"?(GHCND:)?%s"?,)' % (_ANY_ELEMENT, ghcn_daily.STATION)
)
_RESAVED = {"STATION": ghcn_daily.STATION.decode(), "DATE": ".*"}
_SITE = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")


def _read(request: Request) -> Found:
    flags = [f"{element.name}_ATTRIBUTES" for element in request.elements]
    table = columns.read_columns(
        request, _START, ",", "STATION", "DATE", "PRCP", *_TEMPERATURES, *_SITE, *flags
    )
    stations = columns.stations_in(table, "STATION", lambda text: text.removeprefix("GHCND:"))
    time, units = columns.times_in(table, "DATE"), _unit_system(table)
    for element in columns.present(request, table):
        attributes, values = f"{element.name}_ATTRIBUTES", table.numbers(element.name)
        if (measurement := columns.mapped(table, attributes, lambda text: text[:1])) is not None:
            values[measurement == ghcn_daily.PRESUMED_ZERO] = float("nan")
        flag = columns.mapped(table, attributes, _quality_flag)
        yield ghcn_daily.timed(Readings(_in_units(table, element, units), stations, time, values, flag))
    yield from columns.sites_of(
        replace(table, options=replace(table.options, missing=("unknown",))), stations, *_SITE
    )


def _quality_flag(attributes: str) -> str:
    """The second of the measurement, quality and source flags."""
    return "".join(attributes.split(",")[1:2]).strip()


def _unit_system(table: Table) -> dict[str, str] | None:
    """What each of the archive's units has become; None if the file does not show it."""

    def written_as(pattern: str, names: Sequence[str]) -> bool:
        cells = (table.cells(name) for name in names if name in table.names)
        return any(pc.any(pc.match_substring_regex(each, pattern)).as_py() for each in cells)

    measured = [*_ARCHIVE_UNITS, "PRCP"]
    if written_as(r"^  +-?\d+$", measured) and not written_as("[.,]", measured):
        return {}
    if written_as(r"[.,][1-9]", _TEMPERATURES):
        return _METRIC
    if written_as(r"[.,]\d\d$", ["PRCP"]):
        return _US
    if table.names[:2] != ("STATION", "NAME"):
        return None
    if written_as(r"\d", _TEMPERATURES) and not written_as("[.,]", _TEMPERATURES):
        return _US
    return _METRIC if written_as(r"[.,][1-9]$", ["PRCP"]) and not written_as(r"^\d+$", ["PRCP"]) else None


def _in_units(table: Table, element: Element, units: dict[str, str] | None) -> Element:
    archive = _ARCHIVE_UNITS[element.name]
    if element.unit or archive == "deg":
        return replace(element, unit=element.unit or archive)
    if units is None:
        metric = _METRIC.get(archive, archive)
        cause = f'the export does not show whether {element.name} is in "{metric}" or "{_US[archive]}".'
        remedy = f'variables.{element.variable} = {{ unit = "…" }} (--variable {element.variable}:UNIT)'
        raise table.error(0, f"{cause} Set {remedy}.")
    return replace(element, unit=units.get(archive, archive))


FORMATS = (Format("ghcn-export", _START, _read, _ELEMENTS, _RESAVED, review=ghcn_daily.review),)
