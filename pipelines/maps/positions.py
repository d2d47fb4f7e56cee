"""Which stations have a position that a map can use."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from loadatlas.pipelines.maps.atlas import places_of
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.places import Places, arc_km, is_on_earth, wrapped
from loadatlas.wording import some

_FURTHEST_OUTSIDE_KM = 300.0
"""Stations across a border improve a map. Further off they would only tune it to another climate."""
MOST_NAMED = 100
"""Of the stations that are left off a map, a warning names this many."""
_NEAR_KM = 100.0
_STRAY_KM = 500.0

_WARNINGS = {
    "unplaced": "Left off the maps for want of a latitude and longitude: {}.",
    "swapped": "Latitude and longitude look swapped at {}. They are left off the maps until corrected.",
    "impossible": "Left off the maps, as their latitude and longitude are not degrees: {}.",
    "far": f"Left off the maps, as they lie over {_FURTHEST_OUTSIDE_KM:g} km outside the boundary: {{}}.",
    "outside": "Stations outside the boundary inform the maps but have no zone: {}.",
    "stray": "The maps stretch to stations far from the rest: {}. Check their positions, or set a boundary.",
}
_USABLE = ("inside", "outside", "stray")


def usable_stations(
    stations: pd.DataFrame, boundary: BaseGeometry | None, warn: Callable[[str], None]
) -> pd.DataFrame:
    """The stations to map, with a warning that names each kind of doubtful one."""
    verdict = _verdicts(places_of(stations), boundary)
    ids = {kind: stations["station_id"][verdict == kind].tolist() for kind in _WARNINGS}
    named = {kind: some(each) for kind, each in ids.items()}
    if (verdict == "unplaced").all():
        raise RefusalError("no station has a position. List their latitudes and longitudes under [stations].")
    if 2 * (verdict == "swapped").sum() > (verdict != "unplaced").sum():
        where = "the station list" if boundary is None else "the station list, or else in the boundary"
        raise RefusalError(
            f"latitude and longitude look swapped at {named['swapped']}. Correct them in {where}."
        )
    for kind, message in _WARNINGS.items():
        if named[kind]:
            warn(message.format(named[kind] if kind in _USABLE else some(ids[kind], MOST_NAMED)))
    is_usable = np.isin(verdict, _USABLE)
    if named["far"] and not is_usable.any():
        raise RefusalError(
            "every station lies far outside the boundary. Check both, and the sign of the longitudes."
        )
    return stations[is_usable]


def has_station_near(region: BaseGeometry, stations: pd.DataFrame) -> bool:
    """Whether any station is near enough to inform a map of the region."""
    places = places_of(stations)
    places = places[is_on_earth(places.latitude, places.longitude)]
    return bool((_outside_km(region, places.latitude, places.longitude) <= _FURTHEST_OUTSIDE_KM).any())


def _verdicts(places: Places, boundary: BaseGeometry | None) -> NDArray[np.str_]:
    away_km, swapped_away_km = _distances_km(places, boundary)
    has_boundary = boundary is not None
    tests = {
        "unplaced": np.isnan(places.latitude) | np.isnan(places.longitude),
        "swapped": _is_swapped(away_km, swapped_away_km, _NEAR_KM if has_boundary else _STRAY_KM),
        "impossible": ~is_on_earth(places.latitude, places.longitude),
        "far": has_boundary & (away_km > _FURTHEST_OUTSIDE_KM),
        "outside": has_boundary & (away_km > 0),
        "stray": away_km > _STRAY_KM,
    }
    return np.select(list(tests.values()), list(tests), "inside")


def _is_swapped(away_km: FloatArray, swapped_away_km: FloatArray, far_km: float) -> BoolArray:
    """Near the line where latitude equals longitude, a true neighbour can look swapped.

    So a station must be far off as written, unless nearly all would come inside by swapping.
    """
    comes_inside = (away_km > 0) & (swapped_away_km == 0)
    is_the_rule = comes_inside.sum() > 3 * (away_km == 0).sum()
    return np.asarray(((away_km > far_km) & (swapped_away_km < _NEAR_KM)) | (comes_inside & is_the_rule))


def _distances_km(places: Places, boundary: BaseGeometry | None) -> tuple[FloatArray, FloatArray]:
    """How far each station is from the region, as written and swapped. Infinite if not on the globe."""
    readings = ((places.latitude, places.longitude), (places.longitude, places.latitude))
    possible = [is_on_earth(*reading) for reading in readings]
    likely = 0 if 2 * possible[0].sum() >= possible[1].sum() else 1
    away_km = np.full((2, len(places)), np.inf)
    for row, (latitude, longitude), known in zip(away_km, readings, possible, strict=True):
        if known.any() and boundary is not None:
            row[known] = _outside_km(boundary, latitude[known], longitude[known])
        elif known.any():
            network = _flat(*(each[possible[likely]] for each in readings[likely]))
            row[known] = _beyond_km(network, _flat(latitude[known], longitude[known]))
    return away_km[0], away_km[1]


def _flat(latitude: FloatArray, longitude: FloatArray) -> Places:
    return Places(latitude, longitude, np.zeros(len(latitude)))


def _outside_km(boundary: BaseGeometry, latitude: FloatArray, longitude: FloatArray) -> FloatArray:
    west, _, east, _ = boundary.bounds
    shapely.prepare(boundary)
    lines = shapely.shortest_line(
        boundary, shapely.points(wrapped(longitude, (west + east) / 2 - 180), latitude)
    )
    nearest, station = shapely.get_coordinates(lines).reshape(-1, 2, 2).transpose(1, 2, 0)
    chords = _flat(nearest[1], nearest[0]).xyz_km - _flat(station[1], station[0]).xyz_km
    return arc_km(np.linalg.norm(chords, axis=1))


def _beyond_km(network: Places, places: Places) -> FloatArray:
    """With no boundary, the region is a circle twice as wide as the one around most of the stations."""
    centre = np.median(network.xyz_km, axis=0)
    radius_km = 2 * np.quantile(np.linalg.norm(network.xyz_km - centre, axis=1), 0.6)
    return np.asarray(np.maximum(np.linalg.norm(places.xyz_km - centre, axis=1) - radius_km, 0))
