"""The Japan Meteorological Agency's download service, and the Australian Bureau of Meteorology."""

from loadatlas.datasets.readings import DAY_S, WMO_AVERAGING_S
from loadatlas.datasets.services.description import MISSING, Column, Service

_JMA = Service(
    "jma",
    evidence=("年月日時?|年",),
    clock=(("年月日時?",), ("年", "月", "日", "時"), ("年", "月", "日")),
    columns=(
        Column("最深積雪|積雪", "snow_depth", "cm"),
        Column("最大風速", "wind_speed", "m/s", WMO_AVERAGING_S, is_peak=True),
        Column("風速", "wind_speed", "m/s", WMO_AVERAGING_S),
        Column("平均風速", "wind_speed", "m/s", DAY_S),
        Column("最大瞬間風速", "wind_gust", "m/s"),
        Column("(最大)?風速 風向", "wind_direction", "deg"),
        Column("気温", "temperature", "°C"),
        Column("平均気温", "temperature_mean", "°C"),
        Column("最低気温", "temperature_min", "°C"),
        Column("最高気温", "temperature_max", "°C"),
    ),
    station_in_name="(?P<station>[^,]+), (?P<name>.+)",
    quality="{} 品質情報",
    # 4 and 5 mark days with gaps. Their peaks did occur, and a storm is a usual cause of the gap.
    codes={"0|1": MISSING, "2": "doubtful"},
    missing=("×",),
    zero=("--",),
    has_stacked_header=True,
)

_BUREAU = Service(
    "bom",
    evidence=("bureau of meteorology station number",),
    clock=(("year", "month", "day"),),
    columns=(
        Column("minimum temperature", "temperature_min", "°C"),
        Column("maximum temperature", "temperature_max", "°C"),
    ),
    station="bureau of meteorology station number",
    id_digits=6,
)

SERVICES = (_JMA, _BUREAU)
