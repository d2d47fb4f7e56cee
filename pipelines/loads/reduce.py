"""From one station's screened records to its rows of the run's tables."""

from collections.abc import Callable, Mapping

from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import families
from loadatlas.pipelines.loads.families.ice import reduce_ice
from loadatlas.pipelines.loads.families.plain import reduce_plain
from loadatlas.pipelines.loads.families.snow import reduce_snow
from loadatlas.pipelines.loads.families.temperature import reduce_temperature
from loadatlas.pipelines.loads.families.wind import reduce_wind
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.project.settings.loads import (
    IceSettings,
    LoadsSettings,
    SnowSettings,
    TemperatureSettings,
    WindSettings,
)

_OWN_RULES: dict[str, Callable[[Mapping[str, Series], LoadsSettings], list[Rows]]] = {
    "snow": lambda series, loads: reduce_snow(series, loads.snow or SnowSettings()),
    "wind": lambda series, loads: reduce_wind(series, loads.wind or WindSettings()),
    "ice": lambda series, loads: reduce_ice(series, loads.ice or IceSettings(), loads.wind or WindSettings()),
    "temperature": lambda series, loads: reduce_temperature(
        series, loads.temperature or TemperatureSettings()
    ),
}
"""By family, what gives the loads that are defined with ``has_own_rule``."""


def needed_variables(loads: LoadsSettings) -> frozenset[str]:
    """The variables that the project's loads can use."""
    quantities = (each for family in loads.families for each in families()[family].values())
    return frozenset(name for each in quantities for name in (*each.variables, *each.also_reads))


def reduce_station(series: Mapping[str, Series], loads: LoadsSettings) -> list[Rows]:
    """One station's maxima, dropped blocks, peaks and process statistics, from its series by variable."""
    series = {name: each for name, each in series.items() if len(each.value)}
    rows, defined = [], families()
    for family in loads.families:
        if any(quantity.has_own_rule for quantity in defined[family].values()):
            rows += _OWN_RULES[family](series, loads)
        for load, quantity in defined[family].items():
            if not quantity.has_own_rule and series.keys() & quantity.variables:
                rows += reduce_plain(load, series, loads.table(family))
    return rows
