"""Environment Canada, NOAA's Local Climatological Data and the SNOTEL reports of the US NRCS."""

from loadatlas.datasets.readings import DAY_S, US_AVERAGING_S
from loadatlas.datasets.services.description import MISSING, Column, Service

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_CANADIAN_COLUMNS = (
    Column("snow on grnd|snow on ground|neige au sol", "snow_depth", "cm"),
    Column("wind spd|wind speed|vit du vent", "wind_speed", "km/h", US_AVERAGING_S),
    Column("spd of max gust|speed max gust|vit raf max", "wind_gust", "km/h"),
    Column("wind dir|wind direction|dir du vent", "wind_direction", "10 deg"),
    Column("dir of max gust|direction max gust|dir raf max", "wind_direction", "10 deg"),
    Column("temp", "temperature", "°C"),
    Column("mean temp(erature)?|temp moy", "temperature_mean", "°C"),
    Column("min temp(erature)?|temp min", "temperature_min", "°C"),
    Column("max temp(erature)?|temp max", "temperature_max", "°C"),
)
_CANADA = Service(
    "eccc",
    evidence=(
        "(date time|date heure)( lst| hnl| utc)?|local date",
        "climate id(entifier)?|id climatologique|(snow on grnd|wind spd) flag"
        "|(neige au sol|vit du vent) indicateur",
    ),
    clock=(("(date time|date heure)( lst| hnl| utc)?|local date",),),
    columns=_CANADIAN_COLUMNS,
    station="climate id(entifier)?|id climatologique",
    site=("station name|nom de la station", "latitude( y)?|y", "longitude( x)?|x", "elevation"),
    preamble=(
        r"^(Station Name|Nom de la Station)\|(?P<name>[^|\n]+)",
        r"^(Climate Identifier|Identification Climat)\|(?P<station>\w+)",
        rf"^Latitude\|(?P<latitude>{_NUMBER})",
        rf"^Longitude\|(?P<longitude>{_NUMBER})",
        rf"^(Elevation|Altitude)\|(?P<elevation>{_NUMBER})",
    ),
    quality="{} (flag|indicateur)",
    codes={"M|N|Y": MISSING},
)

_PRESSURE = "hourly (altimeter setting|station pressure)|daily average station pressure"
_LCD = Service(
    "noaa-lcd",
    evidence=(
        "station",
        "date",
        "report type",
        "(hourly|daily) (wind speed|peak wind speed|.*dry bulb temp.*)",
    ),
    clock=(("date",),),
    columns=(
        Column("daily snow depth", "snow_depth", sums_up_day=True),
        Column("hourly wind speed", "wind_speed", averaging_s=US_AVERAGING_S),
        Column(
            "daily sustained wind speed", "wind_speed", "", US_AVERAGING_S, is_peak=True, sums_up_day=True
        ),
        Column("daily average wind speed", "wind_speed", averaging_s=DAY_S, sums_up_day=True),
        Column("daily peak wind speed", "wind_gust", sums_up_day=True),
        Column("hourly wind gust speed", "wind_gust"),
        Column("hourly wind direction", "wind_direction", "deg"),
        Column("hourly dry bulb temperature", "temperature"),
        Column("daily average dry bulb temperature", "temperature_mean", sums_up_day=True),
        Column("daily minimum dry bulb temperature", "temperature_min", sums_up_day=True),
        Column("daily maximum dry bulb temperature", "temperature_max", sums_up_day=True),
    ),
    station="station",
    missing=("*",),
    # Version 1 has pressures in inches of mercury and version 2 in hPa. Neither states a unit.
    unit_systems=(
        (_PRESSURE, 15, 33, {"snow": "in", "wind": "mph", "temperature": "°F"}),
        (_PRESSURE, 500, 1100, {"wind": "m/s", "temperature": "°C"}),
    ),
)

_AT_DAWN = "( start of day values)?"
_SNOTEL = Service(
    "snotel",
    evidence=("date", ".* start of day values"),
    clock=(("date",),),
    columns=(
        Column(f"snow water equivalent{_AT_DAWN}", "snow_water_equivalent"),
        Column(f"snow depth{_AT_DAWN}", "snow_depth"),
        Column(f"air temperature observed{_AT_DAWN}", "temperature"),
        Column("air temperature average", "temperature_mean"),
        Column("air temperature minimum", "temperature_min"),
        Column("air temperature maximum", "temperature_max"),
    ),
    station="station id|site id|site name",
    station_in_name=r".+ \((?P<station>\d{1,5}|\d\d[A-Z]\d\d\w?)\) (?P<name>.+)",
)

SERVICES = (_CANADA, _LCD, _SNOTEL)
