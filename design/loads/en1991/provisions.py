"""The design values that EN 1991 and EN 1990 derive from the 50-year value of each load."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from loadatlas.design.loads.dbn2006.wind import HALF_AIR_DENSITY
from loadatlas.design.loads.en1991 import snow, temperature, wind
from loadatlas.design.loads.rules import UNCHECKED, Caution, Provision, Rule, Sites, at, characteristic, fixed
from loadatlas.stats.arrays import FloatArray

_PRESSURE_SCALE = wind.AIR_DENSITY_KG_M3 / 2 / HALF_AIR_DENSITY
_PSI_KINDS = ("combination", "frequent", "quasi_permanent")
_PSI_CLAUSE = "EN 1990 Table A1.1"
_HIGH_SITE_M = 1000
_DESIGN = Provision("design", "EN 1990 Table A1.2(B)", fixed(1.5), note=UNCHECKED)
_ABOVE_SCOPE = Caution(
    f"EN 1991-1-3 leaves sites above {snow.HIGHEST_SITE_M:g} m to the national annex",
    lambda sites: sites.elevation_m > snow.HIGHEST_SITE_M,
)


def _others(periods: Sequence[float]) -> list[float]:
    return [years for years in periods if years != 50]


def _annex_d(years: float, sites: Sites) -> FloatArray:
    return snow.return_period_factor(years, sites.variation)


def _by_elevation(low: float, high: float, sites: Sites) -> FloatArray:
    return np.select(
        [sites.elevation_m <= _HIGH_SITE_M, sites.elevation_m > _HIGH_SITE_M], [low, high], np.nan
    )


def _snow(periods: Sequence[float], _: float) -> list[Provision]:
    found = [characteristic("EN 1991-1-3 4.1")]
    gap = "Annex D needs the coefficient of variation of winter maxima"
    for years in _others(periods):
        found.append(
            Provision("return_period", "EN 1991-1-3 (D.1)", partial(_annex_d, years), years, gap=gap)
        )
    found.append(_DESIGN)
    note = f"{UNCHECKED}; the Nordic countries take the factor for sites above 1000 m"
    gap = "the factor depends on the elevation, which is not known"
    for kind, low, high in zip(_PSI_KINDS, (0.5, 0.2, 0.0), (0.7, 0.5, 0.2), strict=True):
        found.append(Provision(kind, _PSI_CLAUSE, partial(_by_elevation, low, high), note=note, gap=gap))
    return [replace(each, caution=_ABOVE_SCOPE) for each in found]


def _pressure(periods: Sequence[float], _: float) -> list[Provision]:
    found = [characteristic("EN 1991-1-4 (4.10)", "0.625 v², where DBN takes 0.61 v²")]
    for years in _others(periods):
        factor = at(lambda period: wind.probability_factor(period) ** 2, years)
        found.append(Provision("return_period", "EN 1991-1-4 (4.2)", factor, years))
    found.append(_DESIGN)
    for kind, psi in zip(_PSI_KINDS, (0.6, 0.2, 0.0), strict=True):
        found.append(Provision(kind, _PSI_CLAUSE, fixed(psi), note=UNCHECKED))
    return [replace(each, scale=_PRESSURE_SCALE) for each in found]


def _speed(periods: Sequence[float], _: float) -> Iterator[Provision]:
    yield characteristic("EN 1991-1-4 4.2")
    for years in _others(periods):
        yield Provision("return_period", "EN 1991-1-4 (4.2)", at(wind.probability_factor, years), years)


def _temperature_ratio(years: float, is_maximum: bool, sites: Sites) -> FloatArray:
    if is_maximum:
        return np.where(sites.characteristic > 0, temperature.maximum_factor(years), np.nan)
    return np.where(sites.characteristic < 0, temperature.minimum_factor(years), np.nan)


def _temperature(periods: Sequence[float], _: float, *, is_maximum: bool) -> Iterator[Provision]:
    yield characteristic("EN 1991-1-5 A.1")
    gap = "the ratio holds only for a maximum above 0 °C and a minimum below it"
    for years in _others(periods):
        factor = partial(_temperature_ratio, years, is_maximum)
        yield Provision("return_period", "EN 1991-1-5 A.2", factor, years, gap=gap)


RULES: dict[str, Rule] = {
    "snow": _snow,
    "wind": _pressure,
    "wind_speed": _speed,
    "temperature_max": partial(_temperature, is_maximum=True),
    "temperature_min": partial(_temperature, is_maximum=False),
}
