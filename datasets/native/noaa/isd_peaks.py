"""ISD's groups of peak winds: OA and OD for the hours before a report, and OE for the day."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.native.noaa import reports
from loadatlas.datasets.readings import DAY_S, Element, Readings, Stations
from loadatlas.datasets.tables.times import Floats, Times

# Each group without its commas. OA is the older form of OD, with no direction.
_FIELDS = {
    "OA": r"(?P<type>\d)\d\d(?P<value>\d{4})(?P<quality>\w)",
    "OD": r"(?P<type>\d)\d\d(?P<value>\d{4})(?P<quality>\w)\d{3}",
    "OE": r"(?P<type>\d)\d\d(?P<value>\d{5})\d{3}(?P<clock>\d{4})(?P<quality>\w)",
}
_WIDTHS = {"OA": 8, "OD": 11, "OE": 16}
GROUPS = tuple(f"{kind}{k}" for kind in _FIELDS for k in (1, 2, 3))
SHAPES = {name: (_WIDTHS[name[:2]], r"\d\w*") for name in GROUPS}
"""The length and the pattern of each group in a fixed-width report."""
_FASTEST_MILE = 0.0
# By group and variable: each type that is a peak, with its averaging time where the type fixes it.
_TYPES = {
    ("OD", "wind_gust"): {"3": np.nan, "4": np.nan},
    ("OD", "wind_speed"): {"5": np.nan, "6": 60.0},
    ("OE", "wind_gust"): {"1": np.nan},
    ("OE", "wind_speed"): {"2": 120.0, "4": 300.0, "5": _FASTEST_MILE},
}


def peaks(
    element: Element, groups: Mapping[str, pa.Array], stations: Stations, time: Times
) -> Iterator[Readings]:
    kinds, types = (
        ("OE",) if element.name == "OE" else ("OA", "OD"),
        _TYPES.get((element.name, element.variable), {}),
    )
    for name in (name for name in GROUPS if name[:2] in kinds and name in groups and types):
        rows = np.flatnonzero(np.asarray(groups[name].is_valid()))
        # Most groups are of a type that is no peak, or have no speed.
        is_peak = pc.match_substring_regex(groups[name].take(rows), f"^[{''.join(types)}]..9?[0-8]")
        if not len(rows := rows[np.asarray(is_peak)]):
            continue
        found = pc.extract_regex(groups[name].take(rows), f"^{_FIELDS[name[:2]]}$")
        rows, found = rows[np.asarray(found.is_valid())], found.drop_null()
        fields = {each.name: np.asarray(found.field(each.name)).astype(str) for each in found.type}
        speed = fields["value"].astype(np.float64) / (100 if name[:2] == "OE" else 10)
        own_s = np.select([fields["type"] == each for each in types], list(types.values()), np.nan)
        own_s = np.where(own_s == _FASTEST_MILE, reports.fastest_mile_s(speed), own_s)
        flags = reports.QUALITY_FLAGS
        flag = np.select([fields["quality"] == each for each in flags], list(flags.values()), "")
        when = _occurred(time[rows], fields["clock"].astype(np.float64)) if "clock" in fields else time[rows]
        yield Readings(
            element, stations.take(rows), when, speed, flag, None if np.isnan(own_s).all() else own_s
        )


def _occurred(reported: Times, clock: Floats) -> Times:
    """The last time before the day's summary at which the clock showed HHMM. 9999 is not known."""
    of_day = np.where(clock < 2400, clock // 100 * 3600 + clock % 100 * 60, np.nan)
    earlier = np.nan_to_num((reported.view(np.int64) - of_day) % DAY_S)
    return np.asarray(reported - earlier.astype("timedelta64[s]"))
