"""The named places of the page: the towns to search for, and those that a present code gives a value."""

from typing import Any

import pandas as pd

from loadatlas.datasets.codes.cities import CLAUSE, city_at
from loadatlas.datasets.geography.countries import all_countries
from loadatlas.datasets.geography.names import name_key
from loadatlas.datasets.geography.towns import is_district
from loadatlas.outputs.tables.maps import CODE_COMPARISON
from loadatlas.outputs.tables.towns import TOWNS
from loadatlas.pipelines.report.contents import Contents

_TOWN_COLUMNS = ["name", "province", "latitude", "longitude", "elevation_m", "other_names", "country"]
_CODE_COLUMNS = [
    "load",
    "place",
    "latitude",
    "longitude",
    "code_value",
    "characteristic",
    "change",
    "change_percent",
]


def place_tables(contents: Contents) -> dict[str, pd.DataFrame]:
    """The towns are in the order of their size, the largest first."""
    towns, compared = contents[TOWNS], contents[CODE_COMPARISON].reindex(columns=_CODE_COLUMNS)
    return {
        "towns": towns[_TOWN_COLUMNS].assign(is_district=is_district(towns)),
        "code_comparison": compared.dropna(subset=["latitude", "longitude", "change"]),
    }


def place_data(contents: Contents) -> dict[str, Any]:
    return {
        "example": _example(contents),
        "countries": _country_keys(contents),
        "cities": _dbn_cities(contents),
    }


def _example(contents: Contents) -> str:
    """The largest town and its position, to show what may be typed."""
    towns = contents[TOWNS].head(1).to_dict("records")
    return "".join(f"{town['name']}, or {town['latitude']:.2f}, {town['longitude']:.2f}" for town in towns)


def _country_keys(contents: Contents) -> dict[str, str]:
    """The ISO code of each of the towns' countries, by the keys of its name and of that code."""
    codes = set(contents[TOWNS]["country"])
    own = [each for each in all_countries() if each.iso in codes]
    return {name_key(name): each.iso for each in own for name in (each.iso, each.name)}


def _dbn_cities(contents: Contents) -> dict[str, Any]:
    """What the DBN's table gives for the towns that it lists, by their row in ``towns``."""
    towns = contents[TOWNS].reset_index(drop=True)
    cities = {row: city_at(town) for row, town in towns[towns["country"] == "UA"].to_dict("index").items()}
    return {"clause": CLAUSE, "values": {str(row): city.values for row, city in cities.items() if city}}
