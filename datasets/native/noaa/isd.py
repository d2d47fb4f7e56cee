"""The Integrated Surface Database, fixed-width or CSV, and its history list. NOAA's ISD format document."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.native import columns
from loadatlas.datasets.native.fixed import Lines
from loadatlas.datasets.native.format import CUT_SHORT, Format, Found, Request
from loadatlas.datasets.native.noaa import isd_peaks, reports
from loadatlas.datasets.readings import GUST_S, US_AVERAGING_S, WMO_AVERAGING_S, Element, Readings, Stations
from loadatlas.datasets.tables.times import Times

_ELEMENTS = (
    Element("AJ1", "snow_water_equivalent", "0.1 mm"),
    Element("AJ1", "snow_depth", "cm"),
    Element("WND", "wind_speed", "0.1 m/s", WMO_AVERAGING_S),
    Element("OE", "wind_speed", "m/s", US_AVERAGING_S, is_daily_peak=True),
    Element("OD", "wind_speed", "m/s", WMO_AVERAGING_S, is_daily_peak=True),
    Element("OC1", "wind_gust", "0.1 m/s", GUST_S),
    *(Element(name, "wind_gust", "m/s", GUST_S) for name in ("OD", "OE", "REM")),
    Element("WND", "wind_direction", "deg"),
    Element("TMP", "temperature", "0.1 °C"),
)
# Each group without its commas. A number of all nines is missing.
_FIELDS = {
    ("AJ1", "snow_water_equivalent"): r"^\d{4}..(?P<value>\d{6}).(?P<quality>.)$",
    ("AJ1", "snow_depth"): r"^(?P<value>\d{4}).(?P<quality>.)\d{6}..$",
    ("WND", "wind_speed"): r"^\d{3}..(?P<value>\d{4})(?P<quality>.)$",
    ("OC1", "wind_gust"): r"^(?P<value>\d{4})(?P<quality>.)$",
    ("WND", "wind_direction"): r"^(?P<value>\d{3})(?P<quality>.).\d{4}.$",
    ("TMP", "temperature"): r"^\+?(?P<value>-?\d{4})(?P<quality>.)$",
}
_ADDITIONAL = {"AJ1": r"AJ1(?P<group>\d{4}..\d{6}..)", "OC1": r"OC1(?P<group>\d{4}.)"}
_MANDATORY_WIDTH, _TRAILING_BLANKS = 105, 8
_CSV_START = re.compile(rb'"?STATION"?,(?=.*\bDATE\b)(?=.*\bREPORT_TYPE\b)(?=.*\b(WND|TMP)\b)')
_HISTORY_START = re.compile(rb'"?USAF"?,"?WBAN"?,"?STATION NAME"?,')
_SITE = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")


@dataclass(frozen=True)
class _Reports:
    stations: Stations
    time: Times
    groups: Mapping[str, pa.Array]
    """Null where a report does not have the group."""
    remarks: pa.Array | None
    error: Callable[[int, str], InputError]


def _decode(found: _Reports, request: Request) -> Found:
    for element in request.elements:
        if element.name in ("OD", "OE"):
            yield from isd_peaks.peaks(element, found.groups, found.stations, found.time)
        elif element.name == "REM" and found.remarks is not None and b"PK WND" in request.source.data:
            yield Readings(element, found.stations, found.time, reports.peak_wind_mps(found.remarks))
        if element.name not in found.groups:
            continue
        if (element.name, element.variable) not in _FIELDS:
            raise request.source.error(f"{element.name} does not hold {element.variable}. Leave out column.")
        group = found.groups[element.name]
        fields = pc.extract_regex(group, _FIELDS[element.name, element.variable])
        if fields.null_count > group.null_count:
            row = pc.index(pc.and_(group.is_valid(), fields.is_null()), True).as_py()
            raise found.error(row, f"the group {element.name} is garbled")
        text, quality = fields.flatten()
        text = pc.if_else(pc.match_substring_regex(text, "^9+$"), None, text)
        value = text.cast(pa.float64()).to_numpy(zero_copy_only=False)
        own_s = None
        if element.variable == "wind_speed":
            if pc.any(pc.match_substring_regex(group, "^....[HRT]")).as_py():
                own_s = reports.averaging_by_code(
                    np.asarray(pc.utf8_slice_codeunits(group, 4, 5).fill_null(""))
                )
            value = reports.with_calms(value, _marked_calm(found), found.time, found.stations)
        elif element.variable == "wind_direction":
            value = columns.as_direction(value)
        codes = pc.index_in(quality, pa.array(list(reports.QUALITY_FLAGS))).fill_null(-1).to_numpy()
        flag = np.array([*reports.QUALITY_FLAGS.values(), ""])[codes] if codes.max() >= 0 else None
        yield from Readings(element, found.stations, found.time, value, flag, own_s).with_us_averaging(
            reports.IN_THE_US
        )


def _marked_calm(found: _Reports) -> NDArray[np.bool_]:
    """Unless the original SYNOP, which the remarks may quote, has slashes for the wind."""
    is_calm = np.asarray(pc.match_substring_regex(found.groups["WND"], "^....C").fill_null(False))
    if found.remarks is None or not is_calm.any():
        return is_calm
    is_slashed = pc.match_substring_regex(found.remarks, r"SYN\d{8} \S{5} .//// ")
    return np.where(np.asarray(is_slashed), False, is_calm)


def _read_fixed(request: Request) -> Found:
    lines = Lines(request.source, _MANDATORY_WIDTH)
    lacking = _MANDATORY_WIDTH + lines.integers(1, 4) - lines.lengths
    is_whole = np.abs(lacking) <= _TRAILING_BLANKS
    is_whole[-1] &= lacking[-1] <= 0 or request.source.data.endswith(b"\n")
    lines.check(is_whole, "the line is not as long as its first four digits say")
    time = lines.times(lines.integers(16, 19), *(lines.integers(k, k + 1) for k in (20, 22, 24, 26)))
    stations = lines.stations((5, 10), (11, 15))
    offsets = pa.py_buffer(np.append(lines.starts, len(request.source.data)).astype(np.int64))
    text = pa.Array.from_buffers(
        pa.large_binary(), len(time), [None, offsets, pa.py_buffer(request.source.data)]
    )
    # Remarks are free text, in which anything may look like a group.
    additional = pc.replace_substring_regex(
        pc.binary_slice(text, _MANDATORY_WIDTH, 2**20), "(?s)(REM|EQD|QNN).*", ""
    )
    groups = {
        name: pc.extract_regex(additional, pattern).flatten()[0] for name, pattern in _ADDITIONAL.items()
    }
    if any(element.name in ("OD", "OE") for element in request.elements):
        groups |= isd_peaks.groups_in(additional)
    groups |= {"WND": pc.binary_slice(text, 60, 70), "TMP": pc.binary_slice(text, 87, 93)}
    lines.check(lines.bytes < 128, "the line is garbled")
    groups = {name: group.cast(pa.large_string(), safe=False) for name, group in groups.items()}
    yield from _decode(_Reports(stations, time, groups, text, lines.error), request)
    latitude, longitude, elevation = lines.integers(29, 34), lines.integers(35, 41), lines.integers(47, 51)
    for station_id, row in stations.last_rows():
        yield columns.placed(
            station_id, "", int(latitude[row]) / 1000, int(longitude[row]) / 1000, float(elevation[row])
        )


def _read_csv(request: Request) -> Found:
    table = columns.read_columns(
        request, _CSV_START, ",", "STATION", "DATE", "REM", *isd_peaks.GROUPS, *_SITE
    )
    stations, groups = columns.stations_in(table, "STATION", reports.usaf_wban), {}
    wanted = {*isd_peaks.GROUPS, *(element.name for element in request.elements)} - {"REM"}
    for name in wanted.intersection(table.names):
        cells = table.cells(name)
        groups[name] = pc.if_else(pc.equal(cells, ""), None, pc.replace_substring(cells, ",", ""))
    time = columns.times_in(table, "DATE")
    remarks = table.cells("REM") if "REM" in table.names else None
    found = _Reports(
        stations, time, groups, remarks, lambda row, cause: table.error(row, f"{cause}: {CUT_SHORT}")
    )
    yield from _decode(found, request)
    yield from columns.sites_of(table, stations, *_SITE)


def _read_history(request: Request) -> Found:
    site = ("STATION NAME", "LAT", "LON", "ELEV(M)")
    table = columns.read_columns(request, _HISTORY_START, ",", "USAF", "WBAN", *site)
    ids = [
        f"{usaf:0>6}-{wban:0>5}" for usaf, wban in zip(table.text("USAF"), table.text("WBAN"), strict=True)
    ]
    distinct, codes = np.unique(ids, return_inverse=True)
    yield from columns.sites_of(table, Stations(distinct.tolist(), codes), *site)


FORMATS = (
    Format("isd", re.compile(rb"\s*\d{4}\w{6}\d{17}.[-+]\d{5}[-+]\d{6}"), _read_fixed, _ELEMENTS),
    Format("isd-csv", _CSV_START, _read_csv, _ELEMENTS),
    Format("isd-history", _HISTORY_START, _read_history),
)
