"""The design values that DBN V.1.2-2 derives from the 50-year value of each load."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from loadatlas.design.loads.dbn2006 import ice, snow, wind
from loadatlas.design.loads.lookup import CodeTable
from loadatlas.design.loads.rules import UNCHECKED, Provision, Rule, Sites, at, characteristic, fixed
from loadatlas.stats.arrays import FloatArray


def _limits(table: CodeTable, periods: Sequence[float]) -> Iterator[Provision]:
    return (Provision("limit", table.clause, at(table, years), years) for years in periods)


def _serviceability(table: CodeTable, time_share: float) -> Provision:
    return Provision("serviceability", table.clause, at(table, time_share), time_share=time_share)


def _lasting_snow(sites: Sites) -> FloatArray:
    lasting_pa = snow.quasi_permanent_pa(sites.characteristic)
    return np.where(lasting_pa >= 0, lasting_pa, np.nan) / sites.characteristic


def _snow(periods: Sequence[float], time_share: float) -> Iterator[Provision]:
    clause = "DBN V.1.2-2 section 8"
    yield characteristic(clause)
    yield from _limits(snow.limit_factor, periods)
    yield _serviceability(snow.service_factor, time_share)
    gap = "0.4 S0 − 160 Pa is negative for an S0 below 400 Pa"
    yield Provision("quasi_permanent", clause, _lasting_snow, note=UNCHECKED, gap=gap)


def _wind(periods: Sequence[float], time_share: float) -> Iterator[Provision]:
    yield characteristic("DBN V.1.2-2 section 9")
    yield from _limits(wind.limit_factor, periods)
    yield _serviceability(wind.service_factor, time_share)


def _ice(table: CodeTable | None, periods: Sequence[float], _: float) -> Iterator[Provision]:
    yield characteristic("DBN V.1.2-2 section 10")
    if table is not None:
        yield from _limits(table, periods)


def _temperature_change(*_: object) -> Iterator[Provision]:
    clause, note = "DBN V.1.2-2 section 11", "in the shade"
    yield characteristic(clause, note)
    yield Provision("limit", clause, fixed(1.1), note=note)
    yield Provision("serviceability", clause, fixed(1), note=note)


RULES: dict[str, Rule] = {
    "snow": _snow,
    "wind": _wind,
    "ice": partial(_ice, None),
    "ice_weight": partial(_ice, ice.weight_limit_factor),
    "ice_surface": partial(_ice, ice.weight_limit_factor),
    "ice_wind": partial(_ice, ice.wind_limit_factor),
    "temperature_change_warm": _temperature_change,
    "temperature_change_cold": _temperature_change,
}
