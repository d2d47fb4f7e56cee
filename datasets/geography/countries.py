"""The built-in countries: their codes, names and outlines."""

import csv
import math
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import numpy as np
import pyarrow.parquet as pq
import shapely
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.boundary import side_by_side
from loadatlas.datasets.geography.names import name_key
from loadatlas.datasets.geography.world import DATA, UNITS_PER_DEGREE

_MOST_SUGGESTED = 4
_SMALL_SQUARE_DEG = 4.0
"""About 50,000 km²."""


@dataclass(frozen=True)
class Country:
    iso: str
    """The two letters of ISO 3166-1."""
    iso3: str
    noaa: str
    """The FIPS 10-4 code under which NOAA lists its stations; empty for a few territories."""
    name: str
    other_names: tuple[str, ...]


@cache
def all_countries() -> tuple[Country, ...]:
    with (DATA / "countries.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return tuple(
        Country(iso, iso3, noaa, name, tuple(filter(None, others.split("|"))))
        for iso, iso3, noaa, name, others in rows
    )


def find_country(name: str) -> Country:
    """The country with this ISO code, of two or three letters, or this English name."""
    key = name_key(name.strip().casefold().removeprefix("the "))
    if key in _by_key():
        return _by_key()[key]
    remedy = 'Give an ISO code, such as "PL", or an English name.'
    for country in all_countries():
        if key and key == country.noaa.casefold():
            cause = f'"{name}" is NOAA\'s code for {country.name}, and no ISO code.'
            raise InputError(f'{cause} Write "{country.iso}".')
    names = [each for each in _by_key() if len(each) > 3]
    close = [each for each in names if len(key) > 3 and key in each] or get_close_matches(
        key, names, cutoff=0.7
    )
    if offered := list(dict.fromkeys(_by_key()[each] for each in close))[:_MOST_SUGGESTED]:
        remedy = f"Did you mean {' or '.join(f'{each.name} ({each.iso})' for each in offered)}?"
    raise InputError(f'no country is called "{name}". {remedy}')


def country_parts(country: Country) -> list[BaseGeometry]:
    """The main land with its islands, and then each part that lies far from it, such as Alaska.

    All lie side by side: over the date line, longitudes run past 180°.
    """
    table = pq.read_table(DATA / "outlines.parquet", filters=[("country", "=", country.iso)])
    part, polygon, ring, x, y = (table[name].to_numpy() for name in ("part", "polygon", "ring", "x", "y"))
    rings = shapely.linearrings(np.column_stack([x, y]) / UNITS_PER_DEGREE, indices=ring)
    shapes = np.asarray(shapely.polygons(rings, indices=polygon[np.unique(ring, return_index=True)[1]]))
    shapes = np.array(side_by_side(list(shapes)))
    part = part[np.unique(polygon, return_index=True)[1]]
    return [_joined(list(shapes[part == number])) for number in range(part.max() + 1)]


def country_outline(country: Country) -> BaseGeometry:
    """All the parts of a country."""
    return shapely.MultiPolygon(list(shapely.get_parts(country_parts(country))))


def station_box(country: Country) -> tuple[float, float, float, float] | None:
    """West, south, east and north of a country too small for NOAA's stations in it to make a map; else None.

    The box reaches about 100 km beyond the country. Over the date line, its west is the greater.
    """
    main = country_parts(country)[0]
    west, south, east, north = main.bounds
    shrink = math.cos(math.radians((south + north) / 2))
    if country.noaa and main.area * shrink > _SMALL_SQUARE_DEG:
        return None
    west, east = ((edge + 180) % 360 - 180 for edge in (west - 1 / shrink, east + 1 / shrink))
    return round(west, 1), round(south - 1, 1), round(east, 1), round(north + 1, 1)


def _joined(polygons: list[shapely.Polygon]) -> BaseGeometry:
    """Polygons touch only where they were cut at the date line."""
    whole = shapely.MultiPolygon(polygons)
    return shapely.union_all(polygons) if whole.bounds[2] > 180 else whole


@cache
def _by_key() -> dict[str, Country]:
    return {
        name_key(name): country
        for country in all_countries()
        for name in (country.iso, country.iso3, country.name, *country.other_names)
    }
