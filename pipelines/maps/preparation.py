"""From the ``[map]`` settings to the ground that is mapped, and the stations that stand on it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.boundary import read_boundary
from loadatlas.datasets.geography.countries import Country, country_parts, find_country
from loadatlas.datasets.geography.towns import towns_in
from loadatlas.datasets.geography.world import terrain_misfit
from loadatlas.pipelines.maps.atlas import places_of
from loadatlas.pipelines.maps.extent import check_grid_size, default_resolution_km, region_around
from loadatlas.pipelines.maps.ground import Ground, add_terrain, add_world_terrain
from loadatlas.pipelines.maps.positions import has_station_near, usable_stations
from loadatlas.pipelines.project.settings.maps import MapSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.surface import check_enough
from loadatlas.wording import some

Warn = Callable[[str], None]

_HILLY_M = 300


def prepare_ground(
    workspace: Workspace, settings: MapSettings, station_ids: set[str], layers: int
) -> tuple[Ground, pd.DataFrame]:
    """Raises a RefusalError where no map can be drawn."""
    try:
        boundary = read_boundary(workspace.track(settings.boundary)) if settings.boundary else None
    except InputError as error:
        raise RefusalError(str(error)) from None
    if not station_ids:
        raise RefusalError("too few stations: none has a value. The status in station_values says why.")
    stations = workspace.table("stations")
    stations = stations[stations["station_id"].isin(station_ids)]
    country = find_country(settings.country) if settings.country else None
    if boundary is None and country is not None:
        boundary = _outline(country, stations, workspace.warn)
    stations = usable_stations(stations, boundary, workspace.warn)
    check_enough(places_of(stations))
    region = region_around(places_of(stations)) if boundary is None else boundary
    resolution_km = settings.resolution_km or default_resolution_km(region)
    check_grid_size(workspace.project_file, region, resolution_km, layers)
    ground = Ground.over(region, resolution_km)
    if not ground.is_inside.any():
        raise RefusalError(f"no cell of {resolution_km:g} km lies in the region. Lower resolution_km.")
    ground = replace(ground, towns=towns_in(region, settings.outline_margin_km, country))
    return _with_heights(workspace, settings, ground, stations)


def _outline(country: Country, stations: pd.DataFrame, warn: Warn) -> BaseGeometry:
    """A far part, such as Alaska or the Azores, is mapped only if a station speaks for it."""
    parts = country_parts(country)
    is_mapped = [len(parts) > 1 and has_station_near(part, stations) for part in parts]
    is_mapped[0] |= not any(is_mapped)
    towns = [towns_in(part, 0, country) for part, kept in zip(parts, is_mapped, strict=True) if not kept]
    if largest := [each["name"].iloc[0] for each in towns if len(each)]:
        warn(f"The maps leave out the land around {some(largest)}, as no station lies near it.")
    return shapely.MultiPolygon(list(shapely.get_parts(np.array(parts)[is_mapped])))


def _with_heights(
    workspace: Workspace, settings: MapSettings, ground: Ground, stations: pd.DataFrame
) -> tuple[Ground, pd.DataFrame]:
    has_terrain = settings.elevation is not False
    if settings.elevation is None:
        places = places_of(stations)
        if misfit := terrain_misfit(places.latitude, places.longitude, places.elevation_m):
            workspace.warn(
                f"The built-in terrain is not used: {misfit} Correct the station list, or set elevation "
                "under [map] to a file or to false."
            )
            has_terrain = False
    _warn_of_unknown_heights(stations, has_terrain, workspace.warn)
    if settings.elevation:
        return add_terrain(ground, stations, workspace.track(settings.elevation), workspace.warn)
    return add_world_terrain(ground, stations) if has_terrain else (ground, stations)


def _warn_of_unknown_heights(stations: pd.DataFrame, has_terrain: bool, warn: Warn) -> None:
    known, unknown = stations["elevation_m"].dropna(), stations["station_id"][stations["elevation_m"].isna()]
    if not has_terrain and len(known) < 2:
        warn("The stations have no elevations and [map] names no terrain, so the maps ignore elevation.")
        return
    if len(unknown):
        source = "the terrain" if has_terrain else "the stations around"
        warn(f"The maps take the elevation of {some(unknown.tolist())} from {source}, for want of their own.")
    if not has_terrain and known.max() - known.min() > _HILLY_M:
        warn(
            "The maps have no terrain, so they show the loads at about the height of the nearby stations. "
            "Set elevation under [map], and give sites their own elevation."
        )
