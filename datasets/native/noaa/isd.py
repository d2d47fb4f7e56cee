"""The Integrated Surface Database, fixed-width or CSV, and its history list. NOAA's ISD format document."""

import re
from collections.abc import Callable, Iterator, Mapping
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
from loadatlas.datasets.native.noaa.isd_groups import Tails, as_texts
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
_ADDITIONAL = {"AJ1": (14, r"\d{4}..\d{6}.."), "OC1": (5, r"\d{4}.")}
_PEAK_WIND = "PK WND"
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
    peak_rows: NDArray[np.intp]
    """The reports whose remarks give a peak wind."""
    in_the_us: Mapping[str, bool | None]
    """What the file itself says of each station."""
    error: Callable[[int, str], InputError]


def _decode(found: _Reports, request: Request) -> Found:
    for readings in _readings(found, request):
        yield from readings.with_us_averaging(reports.IN_THE_US, found.in_the_us)


def _readings(found: _Reports, request: Request) -> Iterator[Readings]:
    for element in request.elements:
        if element.name in ("OD", "OE"):
            yield from isd_peaks.peaks(element, found.groups, found.stations, found.time)
        elif element.name == "REM" and found.remarks is not None and len(rows := found.peak_rows):
            speed = reports.peak_wind_mps(found.remarks.take(rows))
            yield Readings(element, found.stations.take(rows), found.time[rows], speed)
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
        yield Readings(element, found.stations, found.time, value, flag, own_s)


def _marked_calm(found: _Reports) -> NDArray[np.bool_]:
    """Calm with no speed, unless a SYNOP that the remarks quote has slashes for the wind."""
    is_calm = np.asarray(pc.match_substring_regex(found.groups["WND"], "^....C9999").fill_null(False))
    if found.remarks is None or not is_calm.any():
        return is_calm
    rows = np.flatnonzero(is_calm)
    is_slashed = pc.match_substring_regex(found.remarks.take(rows), r"SYN\d{8} \S{5} .//// ")
    return np.isin(np.arange(len(is_calm)), rows[~np.asarray(is_slashed)])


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
    lines.check(lines.bytes < 128, "the line is garbled")
    tails, wanted = Tails(lines, _MANDATORY_WIDTH), {element.name for element in request.elements}
    shapes = {name: shape for name, shape in _ADDITIONAL.items() if name in wanted}
    shapes |= isd_peaks.SHAPES if wanted & {"OD", "OE"} else {}
    groups = {name: found for name, shape in shapes.items() if (found := tails.group(name, *shape))}
    groups |= {"WND": as_texts(lines.bytes[:, 60:70]), "TMP": as_texts(lines.bytes[:, 87:93])}
    peak_rows = tails.rows_with(_PEAK_WIND.encode()) if "REM" in wanted else np.zeros(0, np.intp)
    call_signs = lines.text(52, 56)
    said = {name: reports.by_call_sign(call_signs[row].decode()) for name, row in stations.last_rows()}
    yield from _decode(_Reports(stations, time, groups, text, peak_rows, said, lines.error), request)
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
    has_peak = [] if remarks is None else pc.match_substring(remarks, _PEAK_WIND)
    peak_rows, said = np.flatnonzero(np.asarray(has_peak)), reports.by_names(table, stations)
    found = _Reports(
        stations,
        time,
        groups,
        remarks,
        peak_rows,
        said,
        lambda row, cause: table.error(row, f"{cause}: {CUT_SHORT}"),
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
