"""The characteristic values that DBN V.1.2-2 gives for 164 cities."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.names import name_key
from loadatlas.datasets.geography.towns import town_label, towns_named

CLAUSE = "DBN V.1.2-2 Annex Е"
_FEWEST_PEOPLE = 6000
"""The smallest of the cities has about 8,000, and the largest namesake in a city's own province 5,400."""
_COLUMNS = {"snow": "snow_pa", "wind": "wind_pa", "ice": "ice_mm", "ice_wind": "ice_wind_pa"}


@dataclass(frozen=True)
class City:
    name: str
    province: str
    """The oblast; empty for Kyiv and Sevastopol."""
    values: Mapping[str, float]
    """By load: snow, wind and ice_wind in Pa, and ice in mm."""
    caution: str = ""
    high_m: float | None = None
    """Its rough elevation, if it lies where the code's altitude factors apply."""

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.name, self.province)))


@cache
def _table() -> pd.DataFrame:
    table = pd.read_csv(Path(__file__).with_name("dbn_cities.csv"), keep_default_na=False)
    return table.assign(
        country="UA", other_names=(table["name_in_code"] + "|" + table["other_names"]).str.rstrip("|")
    )


def _city(row: pd.Series) -> City:
    values = {load: float(row[column]) for load, column in _COLUMNS.items()}
    return City(row["name"], row["province"], values, row["caution"], float(row["high_m"] or 0) or None)


def all_cities() -> list[City]:
    return [_city(row) for _, row in _table().iterrows()]


def cities_named(name: str) -> list[City]:
    """The cities that a name can mean, old or new, in either script. An oblast may follow a comma."""
    if not name_key(name.partition(",")[0]):
        return []
    table = _table()
    found = towns_named(table, name)
    if found.empty:
        found = towns_named(table.assign(province=table["province_in_english"]), name)
    return [_city(row) for _, row in table.loc[found.index].iterrows()]


def city_at(town: pd.Series | Mapping[Hashable, Any]) -> City | None:
    """The city that one of the world's towns is. A village or a town elsewhere may only share its name."""
    if town["country"] != "UA" or town["population"] < _FEWEST_PEOPLE:
        return None
    own = _cities_in(town["province"])
    keys = map(name_key, (town["name"], *filter(None, town["other_names"].split("|"))))
    return next((own[key] for key in keys if key in own), None)


@cache
def _cities_in(province: str) -> dict[str, City]:
    """By the key of each spelling. One city's own name goes before another's other name."""
    table, key = _table(), name_key(province)
    is_own = [
        key.startswith(name_key(each)) and key.endswith("city") != bool(each)
        for each in table["province_in_english"].tolist()
    ]
    rows = [(_city(row), row["other_names"]) for _, row in table[is_own].iloc[::-1].iterrows()]
    others = {name_key(name): city for city, names in rows for name in filter(None, names.split("|"))}
    return others | {name_key(city.name): city for city, _ in rows}


def find_city(name: str) -> City:
    """The one city that a name means. The error lists those that share it, or offers similar names."""
    found = cities_named(name)
    if len(found) == 1:
        return found[0] if "," in name else _minding_namesake(found[0])
    if found:
        raise InputError(f'{len(found)} of the DBN\'s cities are called "{name}". Choose {_either(found)}.')
    town = name.partition(",")[0]
    similar = cities_named(town) or _similar(name_key(town))
    offer = f" Did you mean {_either(similar)}?" if similar else ""
    raise InputError(
        f'"{name[:80]}" is not among the 164 cities of {CLAUSE}.{offer} For another place, take the '
        "values from the code's maps or from the maps of a run."
    )


def _minding_namesake(city: City) -> City:
    table = _table()
    if oblast := table.loc[table["name"] == city.name, "namesake_in"].iloc[0]:
        caution = f"These values are not for the town of the same name in {oblast} oblast."
        return replace(city, caution=caution)
    return city


def _either(cities: list[City]) -> str:
    return " or ".join(f'"{city.label}"' for city in cities)


def _similar(key: str) -> list[City]:
    labels = {
        name_key(spelling): town_label(row)
        for _, row in _table().iterrows()
        for spelling in (row["name"], *row["other_names"].split("|"))
    }
    close = [each for each in labels if len(key) > 3 and each.startswith(key)]
    close += get_close_matches(key, labels, n=3, cutoff=0.7)
    return [find_city(label) for label in dict.fromkeys(labels[each] for each in close)][:3]
