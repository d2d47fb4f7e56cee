"""What NOAA's archives of hourly reports share: quality codes, calms and station ids."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from loadatlas.datasets.readings import DAY_S, Stations
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.times import Floats, Times
from loadatlas.datasets.units import convert

QUALITY_FLAGS = {"2": "suspect", "3": "erroneous", "6": "suspect", "7": "erroneous"}

AVERAGING_CODES = {"H": 300.0, "R": 3600.0, "T": 10_800.0}
"""The types of a wind report that state its averaging time, in seconds."""

# Canada had parts of the blocks 72 and 74, and the block 69 holds military sites all over the world.
_CANADIAN = r"72(62|7[0-2]|8|9[0-6])|74(0[3-9]|1)"
IN_THE_US = re.compile(
    r"US\w{9}"
    rf"|((?!{_CANADIAN})(7[02]|74[0-8]|A\d)\d{{3,4}}|911[6-9]\d\d|9128\d\d|99[2478]\d{{3}})(-\d{{5}})?"
    r"|(69|7[024]|99)\d{4}-(?!99999)\d{5}"
)
"""A GHCN id of the United States, a USAF number in its blocks, or one near them with a WBAN number."""
_COUNTRY = re.compile(r", ([A-Z]{2} )?(?P<country>[A-Z]{2})\s*$")
_US_AND_TERRITORIES = ("US", "RQ", "VQ", "GQ", "CQ", "AQ")
_MILE_M, _LONGEST_MILE_S = 1609.344, 3600.0


def by_names(table: Table, stations: Stations) -> dict[str, bool]:
    """Whether stations are in the US, where their names end with a country, as in "AKRON, OH US"."""
    names = table.cells("NAME") if "NAME" in table.names else None
    ends = {name: _COUNTRY.search(names[row].as_py()) for name, row in stations.last_rows()} if names else {}
    return {name: end["country"] in _US_AND_TERRITORIES for name, end in ends.items() if end}


def by_call_sign(sign: str) -> bool | None:
    """Whether a station is in the US; None unless it has an ICAO code of the US or of Canada.

    Codes in KQ are those of military stations anywhere.
    """
    return sign[0] != "C" if re.fullmatch("(K[A-PR-Z]|P[AH]|C[WYZ])[A-Z]{2}", sign.strip()) else None


def fastest_mile_s(speed_mps: Floats) -> Floats:
    return np.asarray(_MILE_M / np.maximum(speed_mps, _MILE_M / _LONGEST_MILE_S)).round(1)


def averaging_by_code(codes: NDArray[np.str_]) -> Floats | None:
    """NaN where a report's type says nothing of its averaging time; None if none does."""
    stated = [codes == code for code in AVERAGING_CODES]
    return np.select(stated, list(AVERAGING_CODES.values()), np.nan) if np.any(stated) else None


def peak_wind_mps(metars: pa.Array) -> Floats:
    """The highest gust since the last routine report, which a METAR's remarks give in knots."""
    knots = pc.extract_regex(metars, r" PK WND \d{3}(?P<knots>\d{2,3})/\d{2,4}\b").flatten()[0]
    knots = knots.cast(pa.large_string()).cast(pa.float64())
    return convert(knots.to_numpy(zero_copy_only=False), "kt", "m/s")


def usaf_wban(station: str) -> str:
    """The eleven characters of an ISD id, with the hyphen that NOAA's file names have."""
    return f"{station.zfill(11)[:6]}-{station[-5:]}" if station.isalnum() and len(station) <= 11 else station


def with_calms(speed: Floats, marked_calm: NDArray[np.bool_], time: Times, stations: Stations) -> Floats:
    """Zero for a report that is marked calm but has no speed.

    Since 2013 NOAA writes true calms so, but also the reports of stations with no anemometer. A calm
    therefore counts only within a day of a measured speed.
    """
    lacking = marked_calm & np.isnan(speed)
    if not lacking.any():
        return speed
    clock = time.view(np.int64) + (0 if stations.codes is None else stations.codes.astype(np.int64) << 40)
    measured = np.sort(clock[~np.isnan(speed)])
    nearby = np.searchsorted(measured, clock + DAY_S, "right") > np.searchsorted(measured, clock - DAY_S)
    return np.where(lacking & nearby, 0.0, speed)
