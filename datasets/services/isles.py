"""Met Éireann, and the Met Office's MIDAS Open and historic station data."""

from loadatlas.datasets.readings import DAY_S, WMO_AVERAGING_S
from loadatlas.datasets.services.description import HOUR_S, Column, Service

_NUMBER = r"-?\d+(?:\.\d+)?"

_IRELAND = Service(
    "met-eireann",
    evidence=("date", "ind", "maxtp|maxt|wdsp|hg|wetb"),
    clock=(("date",),),
    columns=(
        Column("dos", "snow_depth", "cm"),
        Column("hm", "wind_speed", "kt", WMO_AVERAGING_S, is_peak=True),
        Column("wdsp", "wind_speed", "kt", DAY_S, daily=True),
        Column("wdsp", "wind_speed", "kt", HOUR_S, daily=False),
        Column("hg", "wind_gust", "kt"),
        Column("ddhm|wddir", "wind_direction", "deg"),
        Column("temp", "temperature", "°C"),
        Column("mintp?", "temperature_min", "°C"),
        Column("maxtp?", "temperature_max", "°C"),
    ),
    preamble=(
        r"^Station Name: *(?P<name>[^|\n]+)",
        rf"^Station Height: *(?P<elevation>{_NUMBER})",
        rf"^Latitude: *(?P<latitude>{_NUMBER})\W+?Longitude: *(?P<longitude>{_NUMBER})",
    ),
    legend=r"^(?P<name>\w+):.*\((?P<unit>[^()]+)\)",
)

_MIDAS = Service(
    "midas",
    evidence=("ob (end )?time", "src id"),
    clock=(("ob (end )?time",),),
    columns=(
        Column("snow depth", "snow_depth", "cm"),
        Column("mean wind speed", "wind_speed", "kt", HOUR_S, hours="ob hour count"),
        Column("wind speed", "wind_speed", "kt", WMO_AVERAGING_S),
        Column("max gust speed|q10mnt mxgst spd", "wind_gust", "kt"),
        Column("mean wind dir|wind direction", "wind_direction", "deg"),
        Column("air temperature", "temperature", "°C"),
        Column("min air temp", "temperature_min", "°C"),
        Column("max air temp", "temperature_max", "°C"),
    ),
    station="src id",
    preamble=(
        r"^observation_station\|G\|(?P<name>[^|\n]+)",
        rf"^location\|G\|(?P<latitude>{_NUMBER})\|(?P<longitude>{_NUMBER})",
        rf"^height\|G\|(?P<elevation>{_NUMBER})\|m",
    ),
    legend=r"^long_name\|(?P<name>\w+)\|.*\|(?P<unit>[^|\n]+)$",
    quality="{} q",
    # Of a code's five digits, the third is the status.
    codes={r"\d{0,2}1\d\d": "suspect"},
    superseded=("version num", "0"),
)

_MONTHLY = "a monthly mean, not a daily extreme"
_STATION_TEXT = Service(
    "met-office-monthly",
    evidence=("yyyy", "mm", "tmax", "tmin", "af"),
    clock=(("yyyy", "mm"),),
    columns=(
        Column("tmin", "temperature_min", "°C", flag=_MONTHLY),
        Column("tmax", "temperature_max", "°C", flag=_MONTHLY),
    ),
    preamble=(
        r"\A(?P<name>[^|\n]+)",
        rf"Lat (?P<latitude>{_NUMBER}) Lon (?P<longitude>{_NUMBER})\W+(?P<elevation>\d+) ?m",
    ),
    is_monthly=True,
)

SERVICES = (_IRELAND, _MIDAS, _STATION_TEXT)
