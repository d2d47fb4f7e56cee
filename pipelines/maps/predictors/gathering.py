"""Reading the terrain around the region and the project's covariates onto grids that the run keeps."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import shapely
from scipy.ndimage import distance_transform_edt

from loadatlas.datasets.geography.terrain import read_terrain
from loadatlas.datasets.geography.world import world_heights_m
from loadatlas.datasets.grids.reading import read_grid
from loadatlas.outputs.tables.surfaces import MAP_PREDICTOR_GRIDS, MAP_PREDICTORS
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.predictors.stored import COVARIATE, TERRAIN, predictors_of
from loadatlas.pipelines.project.settings.maps import CovariateSettings, MapSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.predictors import relief
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places, wrapped
from loadatlas.stats.surfaces.scaling import FEWEST_STATIONS
from loadatlas.stats.surfaces.surface import Predictor
from loadatlas.stats.zoning.lattice import Lattice, bilinear

_MOST_NODES = 400_000
_SAMPLED_CELLS = 200_000
_CARRIED_KM = 25.0
"""A climate model's coast is never the real one, so a covariate is carried this far into its gaps."""
_OFFSHORE_KM = 10.0
_SHARE_WORTH_A_WARNING = 0.001


def gather_predictors(
    workspace: Workspace, settings: MapSettings, ground: Ground, stations: Places, loads: Sequence[str]
) -> dict[str, tuple[Predictor, ...]]:
    """The predictors of each load. Their grids are added to the run."""
    common: tuple[Predictor, ...] = ()
    has_terrain = not np.isnan(ground.elevation_m).all()
    if settings.terrain_predictors and has_terrain and len(stations) >= FEWEST_STATIONS:
        terrain = _terrain(settings, _lattice(ground, stations, relief.STEP_KM, relief.MARGIN_KM))
        terrain = _with_islets(terrain, ground, stations)
        _store(workspace, terrain, _share_missed(terrain, ground))
        common = predictors_of([terrain])
    predictors = dict.fromkeys(loads, common)
    step_km = ground.lattice.latitude_step * KM_PER_DEGREE
    for covariate in settings.covariates:
        if not (served := [load for load in loads if load in (covariate.loads or loads)]):
            workspace.warn(f'The covariate "{covariate.label}" is not used, as none of its loads is mapped.')
            continue
        lattice = _lattice(ground, stations, step_km, settings.outline_margin_km)
        grid = _covariate(workspace, covariate, lattice, ground)
        predictors |= {load: (*predictors[load], grid) for load in served}
    return predictors


def _lattice(ground: Ground, stations: Places, step_km: float, margin_km: float) -> Lattice:
    """Over the region and the stations. A continent gets a longer step."""
    west, south, east, north = ground.region.bounds
    longitude = wrapped(stations.longitude, (west + east) / 2 - 180)
    up = margin_km / KM_PER_DEGREE
    south, north = (
        max(min(south, stations.latitude.min()) - up, -90),
        min(max(north, stations.latitude.max()) + up, 90),
    )
    across = up / max(math.cos(math.radians(max(-south, north))), 0.2)
    west, east = min(west, longitude.min()) - across, max(east, longitude.max()) + across
    bounds = float(west), float(south), float(east), float(north)
    nodes = math.prod(Lattice.covering(bounds, step_km).shape)
    return Lattice.covering(bounds, step_km * math.ceil(4 * math.sqrt(max(nodes / _MOST_NODES, 1))) / 4)


def _nodes(lattice: Lattice) -> tuple[FloatArray, FloatArray]:
    latitude, longitude = lattice.centres(*np.indices(lattice.shape).reshape(2, -1))
    return latitude.clip(-90, 90), longitude


def _terrain(settings: MapSettings, lattice: Lattice) -> Field:
    if settings.elevation:
        found = read_terrain(settings.elevation, *_nodes(lattice))
        heights_m = bilinear(found.heights_m, found.rows, found.columns)
    else:
        heights_m = world_heights_m(*_nodes(lattice))
    return Field(TERRAIN, lattice, heights_m.round().reshape(lattice.shape))


def _with_islets(terrain: Field, ground: Ground, stations: Places) -> Field:
    """An island too small for the terrain is flat land at sea level, not land of which nothing is known."""
    lattice, is_blank = terrain.lattice, np.isnan(terrain.values)
    if not is_blank.any():
        return terrain
    x, y = shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(ground.region))).T
    latitude, longitude = np.append(y, stations.latitude), np.append(x, stations.longitude)
    at = np.rint(lattice.position(latitude, longitude)).astype(np.intp)
    node = np.ravel_multi_index(tuple(at), lattice.shape, mode="clip")
    away_km = distance_transform_edt(is_blank).flat[node] * lattice.latitude_step * KM_PER_DEGREE
    heights_m = terrain.values.copy()
    heights_m.flat[node[(away_km > _OFFSHORE_KM) & np.isnan(world_heights_m(latitude, longitude))]] = 0.0
    return replace(terrain, values=heights_m)


def _covariate(workspace: Workspace, settings: CovariateSettings, lattice: Lattice, ground: Ground) -> Field:
    found = read_grid(
        workspace.track(settings.path),
        *_nodes(lattice),
        variable=settings.variable,
        band=settings.band,
        options=settings.table_options(),
    )
    for note in found.notes:
        workspace.warn(note)
    values = bilinear(found.values, found.rows, found.columns).reshape(lattice.shape)
    grid = Field(COVARIATE + settings.label, lattice, values)
    if (share := _share_missed(grid, ground)) >= _SHARE_WORTH_A_WARNING:
        outcome = (
            f"Within {_CARRIED_KM:g} km of a value that value is used; further off the bound is widened."
            if share < 1
            else "Check its coordinate system, and that latitude and longitude are not swapped."
        )
        workspace.warn(
            f'The covariate "{settings.label}" ({settings.path}) misses {share:.1%} of the map. {outcome}'
        )
    if np.isnan(values).any() and np.isfinite(values).any():
        cells, (row, column) = distance_transform_edt(np.isnan(values), return_indices=True)
        is_near = cells * lattice.latitude_step * KM_PER_DEGREE <= _CARRIED_KM
        grid = replace(grid, values=np.where(is_near, values[row, column], np.nan))
    _store(workspace, grid, share)
    return grid


def _share_missed(grid: Field, ground: Ground) -> float:
    inside = np.flatnonzero(ground.is_inside)
    inside = inside[:: math.ceil(len(inside) / _SAMPLED_CELLS)]
    rows, columns = ground.rows[inside], ground.columns[inside]
    values = grid.at(Places(*ground.lattice.centres(rows, columns), ground.elevation_m[inside]))
    return float(np.average(np.isnan(values), weights=ground.lattice.cell_areas_km2()[rows]))


def _store(workspace: Workspace, grid: Field, share_missed: float) -> None:
    layout = {"predictor": grid.name, **asdict(grid.lattice), "share_missed": share_missed}
    workspace.add(MAP_PREDICTOR_GRIDS, pd.DataFrame([layout]))
    rows, columns = np.nonzero(np.isfinite(grid.values))
    nodes = {"predictor": grid.name, "row": rows, "column": columns, "value": grid.values[rows, columns]}
    workspace.add(MAP_PREDICTORS, pd.DataFrame(nodes))
