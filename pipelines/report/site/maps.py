"""The rules, zones and terrain of a run's maps, for the page's script ``site/answer.js``."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import shapely

from loadatlas.outputs.report.packing import exact_array, without_nan
from loadatlas.outputs.tables.maps import MAP_LAYERS, MAP_TERRAIN
from loadatlas.pipelines.maps.atlas import Atlas, StoredMap, stations_of
from loadatlas.pipelines.maps.predictors.stored import TERRAIN
from loadatlas.pipelines.maps.sites.wording import BASES, MUCH_MILDER, missed_stations, site_cautions
from loadatlas.pipelines.report.contents import Contents
from loadatlas.pipelines.report.site.design import design_data
from loadatlas.pipelines.report.site.surfaces import raster_data, surface_data
from loadatlas.stats.predictors.fields import Field

MOST_TERRAIN_NODES = 1_000_000
"""On a finer map, a site without a height takes that of the page's thinned grid, and is told so."""
_UNITS_PER_DEGREE = 10**7


def site_data(contents: Contents, manifest: Mapping[str, Any]) -> dict[str, Any]:
    atlas = Atlas(contents.tables)
    design, layers = design_data(atlas, manifest), contents[MAP_LAYERS]
    has_terrain = contents.tables.has(MAP_TERRAIN.name)
    is_held = has_terrain and (layers["n_rows"] * layers["n_columns"]).max() <= MOST_TERRAIN_NODES
    data = {
        "bases": BASES,
        "much_milder": MUCH_MILDER,
        "has_terrain": has_terrain,
        "terrain": raster_data(Field(TERRAIN, *atlas.terrain)) if is_held else None,
        "rasters": {grid.name: raster_data(grid) for grid in atlas.predictor_grids},
        "maps": {each.load: _map(each) | {"design": design.get(each.load)} for each in atlas.maps_of(None)},
    }
    return {name: without_nan(part) for name, part in data.items()}


def _map(stored: StoredMap) -> dict[str, Any]:
    stations, code_zones = stored.stations, stored.code_zones
    return {
        "surface": surface_data(stored.surface),
        "rule": asdict(stored.rule),
        "margin_km": stored.margin_km,
        "cautions": site_cautions(stored, stored.rule),
        "station_ids": stations["station_id"].iloc[stations_of(stations).distinct].tolist(),
        "missed": missed_stations(stored, stations).tolist(),
        "scale": stored.zones.scale.values,
        "zones": _outlines(stored.zones.shapes),
        "formulas": [asdict(each) for each in code_zones.formulas.values()] if code_zones else [],
        "code_zones": _outlines(code_zones.shapes) if code_zones else [],
    }


def _outlines(shapes: Mapping[int, shapely.MultiPolygon]) -> list[dict[str, Any]]:
    """Each zone's longitudes and latitudes in turn, to a centimetre, and the lengths of its rings."""
    outlines = []
    for index, shape in sorted(shapes.items()):
        rings = shapely.get_rings(shapely.get_parts(shape))
        vertices = np.rint(shapely.get_coordinates(rings) * _UNITS_PER_DEGREE)
        lengths = shapely.get_num_coordinates(rings)
        outlines.append({"index": index, "vertices": exact_array(vertices), "rings": lengths.tolist()})
    return outlines
