"""FMI, SMHI and MET Norway, in their own languages and in English."""

from dataclasses import replace

from loadatlas.datasets.readings import DAY_S, WMO_AVERAGING_S
from loadatlas.datasets.services.description import HOUR_S, NEXT_COLUMN, Column, Service

_FMI_STATION = "observation station|havaintoasema|observationsstation"
_FMI_TIME = "(time|aika|tid) (local time|paikallinen aika|lokal tid|utc)"
_FMI_MEAN = "air temperature( mean)?|average temperature|ilman (keski)?lämpötila|lämpötilan keskiarvo"
_FINLAND = Service(
    "fmi",
    evidence=(_FMI_STATION, _FMI_TIME),
    clock=(
        ("year|vuosi|år", "month|kuukausi|månad|m|kk", "day|päivä|dag|d|pv", f"{_FMI_TIME}|time|klo|tid"),
    ),
    columns=(
        Column("snow depth|lumensyvyys|snödjup", "snow_depth"),
        Column(
            "maximum wind speed|kovin keskituulen nopeus", "wind_speed", "", WMO_AVERAGING_S, is_peak=True
        ),
        Column("wind speed|tuulen nopeus|vindhastighet", "wind_speed", "", WMO_AVERAGING_S, daily=False),
        Column("average wind speed|keskituulen nopeus", "wind_speed", "", HOUR_S, daily=False),
        Column(
            "(maximum )?gust speed|(kovin )?puuska(nopeus)?|tuulen puuska|vindby(hastighet)?", "wind_gust"
        ),
        Column("(average )?wind direction|tuulen (suunta|suunnan keskiarvo)|vindriktning", "wind_direction"),
        Column(f"{_FMI_MEAN}|lufttemperatur|medeltemperatur", "temperature", daily=False),
        Column(f"{_FMI_MEAN}|lufttemperatur|medeltemperatur", "temperature_mean", daily=True),
        Column("minimum temperature|alin lämpötila|lägsta temperatur", "temperature_min", daily=True),
        Column("maximum temperature|ylin lämpötila|högsta temperatur", "temperature_max", daily=True),
    ),
    station=_FMI_STATION,
    zero=("-1",),
    stamps_days=True,
)
_FINLAND_OLDER = replace(
    _FINLAND, evidence=("time zone|aikavyöhyke|tidszon", "year|vuosi|år", "m|kk", "d|pv")
)

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_SWEDEN = Service(
    "smhi",
    evidence=("datum", "tid utc", "kvalitet"),
    clock=(("datum", "tid utc"),),
    columns=(
        Column("snödjup", "snow_depth", "m"),
        Column("max av medel ?vindhastighet", "wind_speed", "m/s", WMO_AVERAGING_S, is_peak=True),
        Column("vindhastighet", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column("byvind", "wind_gust", "m/s"),
        Column("vindriktning", "wind_direction", "deg"),
        Column("lufttemperatur", "temperature_min", "°C", about=r"^min\b"),
        Column("lufttemperatur", "temperature_max", "°C", about=r"^max\b"),
        Column("lufttemperatur", "temperature_mean", "°C", about="^medelvärde 1 dygn"),
        Column("lufttemperatur", "temperature", "°C", daily=False),
    ),
    preamble=(
        r"^Stationsnamn\|.*\n(?P<name>[^|\n]+)\|(?P<station>\d+)",
        rf":\d\d\|(?P<elevation>{_NUMBER})\|(?P<latitude>{_NUMBER})\|(?P<longitude>{_NUMBER})(\||$)",
    ),
    legend=r"^(?P<name>[^|\n]+)\|(?P<about>[^|\n]*)\|(?P<unit>[^|\n]+)$",
    quality=NEXT_COLUMN,
    codes={"Y": "Y", "R": "R"},
    zero=("-0.01", "-0.02"),
)
# Y stands for "suspect or aggregated", and daily values are aggregates.
_SWEDEN_DAILY = replace(
    _SWEDEN, evidence=("representativt dygn", "kvalitet"), clock=(("representativt dygn",),), codes={"R": "R"}
)

_NORWEGIAN_TIME = "tid norsk normaltid|time norwegian (mean|standard) time"
_DAY, _SHORTER = " (døgn|24 h)", r" (\d+ (t|h|min))"
_HIGHEST_MEAN = "(høyeste middelvind|(maximum|highest) mean wind( speed)?)"
_NORWAY = Service(
    "met-norway",
    evidence=(_NORWEGIAN_TIME,),
    clock=((_NORWEGIAN_TIME,),),
    columns=(
        Column("snødybde|snow depth", "snow_depth", "cm"),
        Column(f"{_HIGHEST_MEAN}({_DAY}|{_SHORTER})", "wind_speed", "m/s", WMO_AVERAGING_S, is_peak=True),
        Column("middelvind|mean wind speed", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column(f"(gjennomsnittlig middelvind|middel av middelvind.*){_DAY}", "wind_speed", "m/s", DAY_S),
        Column(f"(høyeste vindkast|(maximum|highest) wind gust)({_DAY}|{_SHORTER})", "wind_gust", "m/s"),
        Column("vindretning|wind direction", "wind_direction", "deg"),
        Column("lufttemperatur|air temperature", "temperature", "°C"),
        Column(f"(middeltemperatur|mean air temperature){_DAY}", "temperature_mean", "°C"),
        Column(f"(minimumstemperatur|minimum air temperature){_DAY}", "temperature_min", "°C"),
        Column(f"(maksimumstemperatur|maximum air temperature){_DAY}", "temperature_max", "°C"),
    ),
    station="stasjon|station",
    site=("navn|name", "", "", ""),
    zero=("-1",),
)

SERVICES = (_FINLAND, _FINLAND_OLDER, _SWEDEN, _SWEDEN_DAILY, _NORWAY)
