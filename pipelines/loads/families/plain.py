"""Loads that are the yearly extreme of one recorded variable, and so need no module of their own."""

from collections.abc import Mapping

from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.loads.families.common import LoadRecord, load_rows
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.loads.units import in_load_unit
from loadatlas.pipelines.project.settings.loads import LoadSettings
from loadatlas.stats.blocks.calendar import daily_maxima
from loadatlas.stats.blocks.maxima import annual_maxima


def reduce_plain(load: str, series: Mapping[str, Series], settings: LoadSettings) -> list[Rows]:
    """From the first of the load's variables that the station has."""
    quantity = QUANTITIES[load]
    given = next(series[name] for name in quantity.variables if name in series)
    time, value = daily_maxima(given.time, quantity.sign * in_load_unit(given.value, given.unit, load))
    maxima = annual_maxima(time, value, min_coverage=settings.min_coverage)
    return load_rows(LoadRecord(load, time, value, maxima), settings)
