"""The loads at any site, from the maps of a run."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.maps.atlas import Atlas, StoredMap, open_atlas, places_of
from loadatlas.pipelines.maps.sites.wording import Findings, site_warnings
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.surfaces.network import nearest
from loadatlas.stats.surfaces.places import Places, is_on_earth
from loadatlas.stats.zoning.characteristic import Candidates, DesignBy, DesignRule
from loadatlas.stats.zoning.margin import nearest_polygon
from loadatlas.stats.zoning.zone_map import OUTSIDE

OUTSIDE_STATUS = "outside the mapped region"
_ELEVATIONS_M = (-500, 9000)
_SWAPPED = "Latitude and longitude look swapped: the other way round, the site is on the map."


def site_values(
    run: Atlas | RunTables | Path | str,
    points: pd.DataFrame,
    loads: Sequence[str] | None = None,
    design_by: DesignBy | None = None,
) -> pd.DataFrame:
    """The characteristic value, estimate, bound and zones of each load at each point, in the points' order.

    ``points`` has latitude and longitude, and may have elevation_m and name. Without an elevation, a
    point takes that of the map's terrain. Outside the mapped region it has no number, and ``status``
    says so. Far beyond the stations it has no ``characteristic``, and ``characteristic_basis`` says so.
    ``design_by`` overrules the run's own setting.
    """
    atlas, given = open_atlas(run), _checked_places(points)
    elevation_m, is_given = given.elevation_m.copy(), np.isfinite(given.elevation_m)
    elevation_m[~is_given] = atlas.terrain_m(given.latitude[~is_given], given.longitude[~is_given])
    places = Places(given.latitude, given.longitude, elevation_m)
    ground_m = np.full(len(places), np.nan)
    ground_m[is_given] = atlas.ground_m(given.latitude[is_given], given.longitude[is_given])
    sites = pd.DataFrame(
        {
            "point": np.arange(len(places)),
            "name": points["name"].to_numpy() if "name" in points else "",
            "latitude": places.latitude,
            "longitude": places.longitude,
            "elevation_m": elevation_m,
        }
    )
    frames = [
        sites.join(_values(stored, _rule(stored, design_by), places, is_given, ground_m))
        for stored in atlas.maps_of(loads)
    ]
    return pd.concat(frames).sort_values("point", kind="stable", ignore_index=True)


def nearest_stations(stored: StoredMap, places: Places, count: int) -> pd.DataFrame:
    """The stations of a map that are nearest to each place, nearest first."""
    distance_km, index = nearest(stored.station_tree, places.xyz_km, count)
    columns = ["station_id", "elevation_m", "value", "standing"]
    found = stored.stations[columns].iloc[index.ravel()].reset_index(drop=True)
    return found.assign(
        point=np.repeat(np.arange(len(places)), index.shape[1]), distance_km=distance_km.ravel()
    )


def _checked_places(points: pd.DataFrame) -> Places:
    for name in ("latitude", "longitude"):
        if name not in points:
            raise InputError(f'the points have no column "{name}". Give latitude and longitude in degrees.')
    try:
        places = places_of(points.reindex(columns=["latitude", "longitude", "elevation_m"]).astype(float))
    except (TypeError, ValueError):
        raise InputError("the points' latitude, longitude and elevation_m must be numbers.") from None
    for row in np.flatnonzero(~is_on_earth(places.latitude, places.longitude)):
        latitude, longitude = places.latitude[row], places.longitude[row]
        remedy = (
            "They look swapped." if abs(longitude) <= 90 < abs(latitude) <= 180 else "Give both in degrees."
        )
        raise InputError(f"latitude {latitude:g}, longitude {longitude:g} is no place on the globe. {remedy}")
    for row in np.flatnonzero(
        (places.elevation_m < _ELEVATIONS_M[0]) | (places.elevation_m > _ELEVATIONS_M[1])
    ):
        raise InputError(f"no land lies at an elevation of {places.elevation_m[row]:g} m. Give it in metres.")
    return places


def _rule(stored: StoredMap, design_by: DesignBy | None) -> DesignRule:
    if design_by is None:
        return stored.rule
    if design_by not in get_args(DesignBy):
        raise InputError(f'design_by "{design_by}" is not known. {suggestion(design_by, get_args(DesignBy))}')
    if design_by == "code_zone" and stored.code_zones is None:
        remedy = "Design by the site, or run the project again with code zones."
        raise InputError(f"the {stored.load} map of this run has no code zones. {remedy}")
    return replace(stored.rule, design_by=design_by)


def _values(
    stored: StoredMap, rule: DesignRule, places: Places, is_given: BoolArray, ground_m: FloatArray
) -> pd.DataFrame:
    drawn, outside_km = nearest_polygon(stored.zones.shapes, places, stored.margin_km)
    inside = drawn != OUTSIDE
    value, upper, code_zone_value = np.full((3, len(places)), np.nan)
    found = stored.surface.predict(places[inside])
    value[inside], upper[inside] = found.value, found.upper
    zoning, closest = stored.zones.zoning(drawn, upper), nearest_stations(stored, places, 1)
    height_m = 1000 * stored.surface.network.heights_km(places)[0]
    is_beyond = rule.is_beyond(height_m.round(6), closest["distance_km"].to_numpy())
    code_zone = np.full(len(places), OUTSIDE)
    if stored.code_zones is not None:
        code_zone[inside] = nearest_polygon(stored.code_zones.shapes, places[inside], stored.margin_km)[0]
        code_zone_value[~is_beyond] = stored.code_zones.values(code_zone, height_m.round(6))[~is_beyond]
    numbers = Candidates(value, upper, zoning.value, code_zone_value)
    characteristic, basis = rule.characteristic(numbers, is_beyond)
    findings = Findings(
        places.elevation_m, is_given, ground_m, closest, numbers, zoning.shortfall, basis, outside_km
    )
    if_outside = np.where(_fits_if_swapped(stored, places, ~inside), _SWAPPED, "")
    return pd.DataFrame(
        {
            "load": stored.load,
            "value": value,
            "upper": upper,
            "zone": pd.arrays.IntegerArray(zoning.index.astype(np.int64) + 1, ~inside),
            "zone_value": zoning.value,
            "unit": stored.unit,
            "extrapolated": ~inside | stored.surface.network.is_extrapolated(places),
            "nearest_station": closest["station_id"],
            "nearest_km": closest["distance_km"],
            "status": np.where(inside, "ok", OUTSIDE_STATUS),
            "warning": np.where(inside, site_warnings(stored, rule, findings), if_outside),
            "characteristic": characteristic,
            "characteristic_basis": basis,
            "code_zone": pd.arrays.IntegerArray(code_zone.astype(np.int64) + 1, code_zone == OUTSIDE),
            "code_zone_value": code_zone_value,
        }
    )


def _fits_if_swapped(stored: StoredMap, places: Places, chosen: BoolArray) -> BoolArray:
    fits = np.zeros(len(places), dtype=bool)
    swapped = Places(places.longitude, places.latitude, places.elevation_m)[chosen]
    fits[chosen] = stored.zones.drawn_zones(swapped) != OUTSIDE
    return fits
