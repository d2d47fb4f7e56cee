"""DWD's and KNMI's hourly files, IMGW, Météo-France and MeteoSwiss."""

from dataclasses import replace

from loadatlas.datasets.readings import DAY_S, WMO_AVERAGING_S
from loadatlas.datasets.services.description import HOUR_S, MISSING, NEXT_COLUMN, ZERO, Column, Service

_DWD = Service(
    "dwd-hourly",
    evidence=("stations id", "mess datum", r"qn( \d)?"),
    clock=(("mess datum",),),
    columns=(
        Column("fmx 10", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column("ff( 10)?", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column("f", "wind_speed", "m/s", HOUR_S),
        Column("fx (911|10)", "wind_gust", "m/s"),
        Column("dd?|dd 10", "wind_direction", "deg"),
        Column("tt( tu| 10)?", "temperature", "°C"),
    ),
    station="stations id",
    id_digits=5,
)

_KNMI = Service(
    "knmi-hourly",
    evidence=("(# )?stn", "yyyymmdd( hh)?", "hh?|yyyymmdd hh", "dd|fh|ff|fx|t"),
    clock=(("yyyymmdd", "hh?"), ("yyyymmdd hh",)),
    columns=(
        Column("ff", "wind_speed", "0.1 m/s", WMO_AVERAGING_S),
        Column("fh", "wind_speed", "0.1 m/s", HOUR_S),
        Column("fx", "wind_gust", "0.1 m/s"),
        Column("dd", "wind_direction", "deg"),
        Column("t", "temperature", "0.1 °C"),
    ),
    station="(# )?stn",
    preamble=(
        r"^# *(?P<station>\d{3}):? +(?P<longitude>-?\d+\.\d+) +(?P<latitude>\d+\.\d+)"
        r" +(?P<elevation>-?\d+\.\d+) +(?P<name>[^|\n]*)",
    ),
)

_IMGW_DAY = rb'"?\d{9}"?,"?[^",\n]+"?,"?\d{4}"?,"?\d\d?"?,"?\d\d?"?'
_IMGW_PAIR, _IMGW_KIND = rb',"?[-\d.]*"?,"?[89]?"?', rb',"?[SW ]?"?'
_IMGW_PLACE = ("Kod stacji", "Nazwa stacji", "Rok", "Miesiąc", "Dzień")
_IMGW_SNOW = ("SMDB", "WSMDB", "ROOP", "PKSN", "WPKSN")
_IMGW = Service(
    "imgw",
    evidence=(),
    clock=(("rok", "miesiąc", "dzień"),),
    columns=(
        Column("rwsn", "snow_water_equivalent", "mm", times="pksn"),
        Column("pksn", "snow_depth", "cm"),
        Column("std", "temperature_mean", "°C"),
        Column("tmin", "temperature_min", "°C"),
        Column("tmax", "temperature_max", "°C"),
    ),
    station="kod stacji",
    site=("nazwa stacji", "", "", ""),
    quality=NEXT_COLUMN,
    codes={"8": MISSING, "9": ZERO},
    encoding="cp1250",
    first_row=_IMGW_DAY + 5 * _IMGW_PAIR + _IMGW_KIND + _IMGW_PAIR + rb"(,|\r?$)",
    names=(
        *_IMGW_PLACE,
        *("TMAX", "WTMAX", "TMIN", "WTMIN", "STD", "WSTD", "TMNG", "WTMNG"),
        *(*_IMGW_SNOW, "RWSN", "WRWSN"),
    ),
)
_IMGW_RAIN_GAUGES = replace(
    _IMGW,
    first_row=_IMGW_DAY + _IMGW_PAIR + _IMGW_KIND + 4 * _IMGW_PAIR + rb"\r?$",
    names=(*_IMGW_PLACE, *_IMGW_SNOW),
)

_FRANCE = Service(
    "meteo-france",
    evidence=("(num )?poste", "aaaammjj(hh)?|date", "q(fx[iy]|ffm?|t[nxm]?|neigetot(x|06)?)|nom usuel"),
    clock=(("aaaammjj(hh)?|date",),),
    columns=(
        Column("neigetotx", "snow_depth", "cm"),
        Column("neigetot(06)?", "snow_depth", "cm"),
        Column("fxy", "wind_speed", "m/s", WMO_AVERAGING_S, is_peak=True),
        Column("ff", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column("ffm", "wind_speed", "m/s", DAY_S),
        Column("fxi", "wind_gust", "m/s"),
        Column("fxi3s", "wind_gust", "m/s"),
        Column("dxy", "wind_direction", "deg"),
        Column("dd", "wind_direction", "deg"),
        Column("t", "temperature", "°C"),
        Column("tm", "temperature_mean", "°C", daily=True),
        Column("tntxm", "temperature_mean", "°C", daily=True),
        Column("tn", "temperature_min", "°C", daily=True),
        Column("tx", "temperature_max", "°C", daily=True),
    ),
    station="(num )?poste",
    id_digits=8,
    site=("nom usuel", "lat", "lon", "alti"),
    quality="q{}",
    codes={"2": "doubtful"},
)

# The seventh sign of a code is its step (z and s: ten minutes), and the last its statistic.
_SWISS_STEPS = (("z", WMO_AVERAGING_S), ("h", HOUR_S), ("d", DAY_S))
_SWISS_WINDS = (("fkl010", "m/s"), ("fve010", "m/s"), ("fu3010", "km/h"))
_SWISS_STATION = "station location|(station )?abbr|stn"
_SWITZERLAND = Service(
    "meteoswiss",
    evidence=(_SWISS_STATION, "(tre200|hto000|htoaut|fkl010|fu3010|dkl010)[dhsz][013nx]"),
    clock=(("date|time|reference timestamp",),),
    columns=(
        Column("hto000[dhs]0", "snow_depth", "cm"),
        Column("htoaut[dhs][0s]", "snow_depth", "cm"),
        *(
            Column(f"{code}{step}0", "wind_speed", unit, seconds)
            for step, seconds in _SWISS_STEPS
            for code, unit in _SWISS_WINDS
        ),
        *(Column(f"{code}[dhz]1", "wind_gust", unit) for code, unit in _SWISS_WINDS),
        *(Column(f"{code}[dhz]3", "wind_gust", unit) for code, unit in _SWISS_WINDS),
        Column("dkl010[dhz]0", "wind_direction", "deg"),
        Column("tre200[hs]0", "temperature", "°C"),
        Column("tre200d0", "temperature_mean", "°C"),
        Column("tre200dn", "temperature_min", "°C"),
        Column("tre200dx", "temperature_max", "°C"),
    ),
    station=_SWISS_STATION,
)

SERVICES = (_DWD, _KNMI, _IMGW, _IMGW_RAIN_GAUGES, _FRANCE, _SWITZERLAND)
