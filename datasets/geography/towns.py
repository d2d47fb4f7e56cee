"""The built-in towns, and finding a town by its name."""

import math
from difflib import get_close_matches
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.countries import Country, all_countries
from loadatlas.datasets.geography.names import name_key
from loadatlas.datasets.geography.world import DATA, UNITS_PER_DEGREE

COLUMNS = ["name", "province", "country", "latitude", "longitude", "elevation_m", "population", "other_names"]
_KM_PER_DEGREE = 111.2
_HOME_SHARE = 0.05
_LEAST_CITY, _CITY_REACH_KM = 50_000, 15
_MOST_LISTED = 12
_MOST_SUGGESTED = 4
_BY_POSITION = "give the site's latitude and longitude"


def towns_in(region: BaseGeometry, margin_km: float = 0.0, country: Country | None = None) -> pd.DataFrame:
    """The towns of a region, largest first. ``other_names`` are joined by "|".

    The margin is for towns that a coarse outline leaves in the sea or abroad, so it adds none of a
    neighbouring country.
    """
    table = _all_towns()
    latitude, longitude = (table[name].to_numpy() / UNITS_PER_DEGREE for name in ("y", "x"))
    west, south, east, north = region.bounds
    beside = longitude - 360 * np.round((longitude - (west + east) / 2) / 360)
    margin = margin_km / _KM_PER_DEGREE
    wide = margin / max(math.cos(math.radians(max(-south, north))), 0.01)
    rows = np.flatnonzero(
        (latitude >= south - margin)
        & (latitude <= north + margin)
        & (beside >= west - wide)
        & (beside <= east + wide)
    )
    towns: pd.DataFrame = table.take(rows).to_pandas()
    towns = towns.assign(latitude=latitude[rows], longitude=longitude[rows], x=beside[rows])
    if country is not None:
        towns = towns[towns["country"] == country.iso]
    shapely.prepare(region)
    chosen = np.array(shapely.intersects_xy(region, towns["x"], towns["latitude"]))
    shares = towns["country"][chosen].value_counts(normalize=True)
    is_home = towns["country"].isin(shares.index[shares >= _HOME_SHARE]).to_numpy() | (not chosen.any())
    if margin > 0 and (doubtful := is_home & ~chosen).any():
        chosen[doubtful] = _is_near(region, towns[doubtful], margin)
    found = towns.loc[chosen, COLUMNS].astype({"elevation_m": "float64", "population": "int64"})
    return found.sort_values("population", ascending=False, kind="stable", ignore_index=True)


def is_district(towns: pd.DataFrame) -> pd.Series:
    """Whether a place is probably a part of a city, and so should not name it on a map.

    GeoNames files some districts as towns, even with more people than their city. They lack a height,
    and lie close to a town that has one and at least half their people.
    """
    cities = towns[towns["elevation_m"].notna() & (towns["population"] >= _LEAST_CITY)]
    doubtful, found = towns[towns["elevation_m"].isna()], pd.Series(False, index=towns.index)
    latitude, longitude, population = doubtful[["latitude", "longitude", "population"]].to_numpy(float).T
    near = np.zeros(len(doubtful), dtype=bool)
    for north, east, people in cities[["latitude", "longitude", "population"]].to_numpy(float):
        degrees = np.hypot(latitude - north, (longitude - east) * math.cos(math.radians(north)))
        near |= (degrees * _KM_PER_DEGREE < _CITY_REACH_KM) & (population < 2 * people)
    found[doubtful.index] = near
    return found


def towns_named(towns: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows that a name can mean. "Springfield, Illinois" means those of one province or country.

    Only the column ``name`` is needed. A town's other name counts unless a larger town bears it as its own.
    """
    found = _named(towns, name_key(name), own_first=False)
    town, comma, area = name.partition(",")
    if len(found) or not comma:
        return found
    return _named(_in_area(towns, name_key(area)), name_key(town), own_first=True)


def find_town(towns: pd.DataFrame, name: str) -> pd.Series:
    """The one town that a name means. The error lists the places that share it, or offers similar names."""
    found = towns_named(towns, name)
    if len(found) == 1:
        return found.iloc[0]
    if len(found):
        remedy = f'Add the province, as in "{town_label(found.iloc[0])}", or {_BY_POSITION}.'
        if len({town_label(town) for _, town in found.iterrows()}) == 1:
            remedy = f"They lie in one province, so {_BY_POSITION}."
        raise InputError(f'{len(found)} places are called "{name}". {remedy}{_listing(found)}')
    town, _, area = name.partition(",")
    if len(elsewhere := towns_named(towns, town)):
        raise InputError(
            f'no "{town}" is known in "{area.strip()}". The name is known here:{_listing(elsewhere)}'
        )
    remedy = f"For a village or a place in the open, {_BY_POSITION}."
    if similar := _similar(towns, name_key(town)):
        remedy = f"Did you mean {' or '.join(similar)}? If not, {_BY_POSITION}."
    raise InputError(f'no town called "{name}" is known in the mapped region. {remedy}')


def town_label(town: pd.Series) -> str:
    """The name and the province, which ``find_town`` takes back."""
    return ", ".join(filter(None, (town["name"], town.get("province"))))


@cache
def _all_towns() -> pa.Table:
    return pq.read_table(DATA / "towns.parquet")


def _is_near(region: BaseGeometry, towns: pd.DataFrame, margin_deg: float) -> list[bool]:
    """Distances are taken in belts of latitude, in which a degree of longitude is about one length."""
    is_near = pd.Series(False, index=towns.index)
    for _, belt in towns.groupby((towns["latitude"] / 2).round()):
        shrink = math.cos(math.radians(belt["latitude"].mean()))
        shapely.prepare(flat := affinity.scale(region, shrink, 1, origin=(0, 0)))
        points = shapely.points(belt["x"].to_numpy() * shrink, belt["latitude"].to_numpy())
        is_near[belt.index] = np.asarray(shapely.dwithin(flat, points, margin_deg))
    return is_near.tolist()


def _spellings(towns: pd.DataFrame) -> list[list[str]]:
    """The keys of each town: that of its own name, and then the others."""
    others = towns["other_names"].fillna("") if "other_names" in towns else [""] * len(towns)
    return [
        [name_key(each) for each in (name, *filter(None, more.split("|")))]
        for name, more in zip(towns["name"], others, strict=True)
    ]


def _named(towns: pd.DataFrame, key: str, *, own_first: bool) -> pd.DataFrame:
    spellings = _spellings(towns)
    is_own = np.array([keys[0] == key for keys in spellings], dtype=bool)
    counts = np.array([key in keys for keys in spellings], dtype=bool)
    if is_own.any():
        population = towns["population"].to_numpy() if "population" in towns else np.zeros(len(towns))
        counts &= is_own | ((population > population[is_own].max()) & (not own_first))
    return towns[counts]


def _in_area(towns: pd.DataFrame, key: str) -> pd.DataFrame:
    """The towns of a province or a country, or else of the provinces whose names begin so."""
    areas = towns.reindex(columns=["province", "country"]).fillna("")
    provinces = {name: name_key(name) for name in areas["province"].unique()}
    codes = [each.iso for each in all_countries() if key in (name_key(each.iso), name_key(each.name))]
    named = [name for name, its_key in provinces.items() if its_key == key]
    if not named and len(key) > 2:
        named = [
            name
            for name, each in provinces.items()
            if each and (each.startswith(key) or key.startswith(each))
        ]
    return towns[areas["province"].isin(named) | areas["country"].isin(codes)]


def _similar(towns: pd.DataFrame, key: str) -> list[str]:
    names: dict[str, str] = {}
    for name, keys in zip(towns["name"], _spellings(towns), strict=True):
        for each in keys:
            names.setdefault(each, name)
    close = [each for each in names if len(key) > 3 and each.startswith(key)]
    close = close or get_close_matches(key, names, n=_MOST_SUGGESTED, cutoff=0.8)
    return [f'"{name}"' for name in dict.fromkeys(names[each] for each in close)][:_MOST_SUGGESTED]


def _listing(towns: pd.DataFrame) -> str:
    lines = [
        f"\n  {town_label(town)} ({town['country']}): latitude {town['latitude']:g}, "
        f"longitude {town['longitude']:g}, {town['population']:,} people"
        for _, town in towns.head(_MOST_LISTED).iterrows()
    ]
    return "".join(lines) + f"\n  and {len(towns) - _MOST_LISTED} smaller ones" * (len(towns) > _MOST_LISTED)
