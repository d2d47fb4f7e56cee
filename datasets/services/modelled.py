"""Open-Meteo's tables of reanalysis and forecast data, for one place or several."""

from loadatlas.datasets.readings import DAY_S
from loadatlas.datasets.services.description import Column, Service

_NUMBER = r"-?\d+\.\d+"
_OPEN_METEO = Service(
    "open-meteo",
    evidence=("time",),
    signature=r"elevation\|utc_offset_seconds",
    clock=(("time",),),
    columns=(
        Column("snow depth( max)?", "snow_depth"),
        Column("wind ?speed 10m max", "wind_speed", is_peak=True),
        Column("wind ?speed 10m", "wind_speed"),
        Column("wind ?speed 10m mean", "wind_speed", averaging_s=DAY_S),
        Column("wind ?gusts 10m( max)?", "wind_gust"),
        Column("wind ?direction 10m( dominant)?", "wind_direction", "deg"),
        Column("temperature 2m", "temperature"),
        Column("temperature 2m mean", "temperature_mean"),
        Column("temperature 2m min", "temperature_min"),
        Column("temperature 2m max", "temperature_max"),
    ),
    station="location id",
    preamble=(
        rf"^((?P<station>\d+)\|)?(?P<latitude>{_NUMBER})\|(?P<longitude>{_NUMBER})\|(?P<elevation>-?[\d.]+)\|",
    ),
    is_modelled=True,
)

SERVICES = (_OPEN_METEO,)
