"""The named places of the page: the towns to search for, and those that a present code gives a value."""

from typing import Any

import pandas as pd

from loadatlas.datasets.geography.names import FIRST_LETTERS, PLAIN_LETTERS
from loadatlas.outputs.tables.maps import CODE_COMPARISON
from loadatlas.outputs.tables.towns import TOWNS
from loadatlas.pipelines.report.contents import Contents

SPELLING: dict[str, Any] = {"letters": PLAIN_LETTERS, "first_letters": FIRST_LETTERS}
"""With these the page compares names as ``name_key`` does."""

_TOWN_COLUMNS = ["name", "province", "latitude", "longitude", "elevation_m", "other_names"]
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
    compared = contents[CODE_COMPARISON].reindex(columns=_CODE_COLUMNS)
    return {
        "towns": contents[TOWNS][_TOWN_COLUMNS],
        "code_comparison": compared.dropna(subset=["latitude", "longitude", "change"]),
    }


def example_place(contents: Contents) -> str:
    """The largest town and its position, to show what may be typed."""
    towns = contents[TOWNS].head(1).to_dict("records")
    return "".join(f"{town['name']}, or {town['latitude']:.2f}, {town['longitude']:.2f}" for town in towns)
