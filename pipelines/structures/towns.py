"""The DBN's own values for a city, with the design values that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from loadatlas.datasets.codes.cities import CLAUSE, City, city_at, find_city
from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.geography.towns import find_town
from loadatlas.design.codes import LOAD_CODES
from loadatlas.design.loads.catalogue import QUANTITIES, conversions
from loadatlas.design.loads.dbn2006 import snow, wind
from loadatlas.design.phrases import phrase
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.loads.codes import site_design_values

_ALTITUDE_FACTORS = {"snow": snow.altitude_factor, "wind": wind.altitude_factor}
_LOWEST_SITE_BELOW_M = 100


@dataclass(frozen=True)
class TownValues:
    values: pd.DataFrame
    """A row for each load, with the table's ``code_value`` and the site's ``characteristic``."""
    design_values: pd.DataFrame
    """The DBN's design values. ``quantity`` is the load, or what follows from it."""
    warning: str = ""


def town_values(
    name: str, elevation_m: float | None = None, loads: Sequence[str] | None = None
) -> TownValues:
    """What DBN V.1.2-2 gives for one of its 164 cities, by any usual spelling of its old or new name.

    From 500 m up, ``elevation_m`` raises snow and wind by the code's altitude factors.
    """
    city = find_city(name)
    if unknown := [load for load in loads or () if load not in city.values]:
        raise InputError(f'the DBN\'s table has no "{unknown[0]}". {suggestion(unknown[0], city.values)}')
    factors, rows = altitude_factors(elevation_m), []
    for load in dict.fromkeys(loads or city.values):
        factor, value, unit = factors.get(load, 1.0), city.values[load], QUANTITIES[load].unit
        rows.append((city.name, city.province, load, value, factor, round(value * factor, 6), unit, CLAUSE))
    columns = [
        "town",
        "province",
        "load",
        "code_value",
        "altitude_factor",
        "characteristic",
        "unit",
        "clause",
    ]
    values = pd.DataFrame(rows, columns=columns)
    design = site_design_values(dict(zip(values["load"], values["characteristic"], strict=True)), elevation_m)
    design = design[design["code"] == LOAD_CODES["dbn"].title].rename(columns={"load": "quantity"})
    sources = {load: source for source, load, _ in conversions(for_design=True) if load not in city.values}
    design.insert(0, "load", design["quantity"].replace(sources))
    warning = " ".join(filter(None, (city.caution, elevation_doubt(city, elevation_m))))
    if city.high_m and elevation_m is None:
        warning = f"{needs_elevation(city)} These values hold no such factor. Give it as --elevation."
    return TownValues(values, design.reset_index(drop=True), warning)


def altitude_factors(elevation_m: float | None) -> dict[str, float]:
    """What the DBN raises a city's snow and wind by."""
    if elevation_m is not None and not -500 <= elevation_m <= 2100:
        raise InputError(f"no site in Ukraine lies at {elevation_m:g} m. Give the elevation in metres.")
    return {load: float(factor(elevation_m or 0.0)) for load, factor in _ALTITUDE_FACTORS.items()}


def needs_elevation(city: City) -> str:
    return (
        f"{city.name} lies at about {city.high_m:g} m and above, where the DBN raises snow and wind by a "
        "factor that needs the elevation of the site."
    )


def elevation_doubt(city: City, elevation_m: float | None) -> str:
    """A structure's height in place of the ground's would take away a high city's altitude factors."""
    if not city.high_m or elevation_m is None or elevation_m > city.high_m - _LOWEST_SITE_BELOW_M:
        return ""
    doubt = (
        "{name} lies at about {high:g} m and above; check that {given:g} m is the site's height above sea "
        "level, and not the structure's."
    )
    return phrase(doubt, name=city.name, high=city.high_m, given=elevation_m)


def code_values_beside(run: RunTables, name: str) -> Mapping[str, float]:
    """The DBN's values by load for a town of a run's maps, if it is one of the DBN's cities."""
    from loadatlas.pipelines.maps.towns import map_towns

    city = city_at(find_town(map_towns(run), name))
    return city.values if city else {}
