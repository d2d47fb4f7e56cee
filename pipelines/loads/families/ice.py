"""The thickness of ice, and the wind pressure while it lasts."""

from collections.abc import Mapping

import numpy as np

from loadatlas.datasets.series import Series
from loadatlas.design.loads.dbn2006.wind import pressure_pa
from loadatlas.pipelines.loads.families.common import LoadRecord, load_rows, refused
from loadatlas.pipelines.loads.families.wind import watched
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.loads.wind import standard_speed_and_origin
from loadatlas.pipelines.project.settings.loads import IceSettings, WindSettings
from loadatlas.stats.arrays import BoolArray
from loadatlas.stats.blocks.calendar import Blocks, daily_maxima, day_numbers, quiet_month, years
from loadatlas.stats.blocks.maxima import seasonal_maxima
from loadatlas.stats.blocks.silence import reported_only_when_present
from loadatlas.stats.errors import RefusalError


def reduce_ice(series: Mapping[str, Series], settings: IceSettings, wind: WindSettings) -> list[Rows]:
    if not (ice := series.get("ice_thickness")):
        return []
    time, thickness = daily_maxima(ice.time, ice.value)
    day = day_numbers(time)
    blocks = years(day, quiet_month(time, thickness))
    # In a list of icing events, a winter with an event was watched throughout; one without is missing.
    listed = reported_only_when_present(blocks, day, thickness) & (blocks.sizes(day[thickness > 0]) > 0)
    seen = blocks.marked(day) | np.repeat(listed, np.diff(blocks.edges))
    maxima = seasonal_maxima(time, thickness, blocks, seen, settings.min_coverage)
    rows = load_rows(LoadRecord("ice", time, thickness, maxima), settings)
    if "wind_speed" not in series and "wind_gust" not in series:
        return rows
    try:
        speed, origin = standard_speed_and_origin(series, wind)
        record = _wind_on_ice(speed, origin, blocks, blocks.marked(day[thickness > 0]), seen, settings)
    except RefusalError as refusal:
        return [*rows, refused("ice_wind", str(refusal))]
    return rows + load_rows(record, settings)


def _wind_on_ice(
    speed: Series, origin: str, blocks: Blocks, iced: BoolArray, seen: BoolArray, settings: IceSettings
) -> LoadRecord:
    """The highest pressure of each day with ice, and zero on the other days, where both were observed."""
    speed = speed.take(watched(speed))
    time, highest = daily_maxima(speed.time, speed.value)
    offset = day_numbers(time) - blocks.edges[0]
    both = (offset >= 0) & (offset < blocks.days) & seen.take(offset, mode="clip")
    if not both.any():
        raise RefusalError("wind and ice were never observed on the same day")
    time, pressure = time[both], pressure_pa(highest[both]) * iced[offset[both]]
    day = day_numbers(time)
    shared = years(day, blocks.start_month)
    maxima = seasonal_maxima(time, pressure, shared, shared.marked(day), settings.min_coverage)
    return LoadRecord("ice_wind", time, pressure, maxima, origin)
