"""The files of one map: for print, and for a GIS."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from loadatlas.datasets.geography.towns import is_district
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.figures.zone_colours import zone_colours
from loadatlas.outputs.figures.zoning.content import MapContent, Zone
from loadatlas.outputs.figures.zoning.sheet import print_map
from loadatlas.outputs.gis.polygons import to_geojson, to_geoparquet
from loadatlas.outputs.gis.raster import can_write_geotiff
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.drafts import Draft
from loadatlas.pipelines.maps.layers.grid import Cells, geotiff_of
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.stats.surfaces.places import KM_PER_DEGREE
from loadatlas.stats.zoning.code_form.sites import LEAST_RELIEF_M

_MOST_HATCHED_NODES = 1_000_000
_SMALL_SHARE = 0.02
_METHODS = {
    "gaussian_process": "Gaussian process in position and elevation",
    "smoothing": "Exponential smoothing with an altitude correction",
}


def layer_files(
    layer: LayerInput,
    ground: Ground,
    draft: Draft,
    tables: Mapping[str, pd.DataFrame],
    cells: Cells,
) -> dict[str, bytes]:
    png, svg = print_map(_content(layer, ground, draft, tables))
    columns = tables["zones"][["load", "zone", "zone_value", "unit", "area_km2"]].assign(
        simulated=layer.simulated
    )
    attributes, shapes = pa.Table.from_pydict(columns.to_dict("list")), list(draft.zones.shapes.values())
    files = {
        ".png": png,
        ".svg": svg,
        "_zones.geojson": to_geojson(attributes, shapes),
        "_zones.parquet": to_geoparquet(attributes, shapes),
    }
    if can_write_geotiff():
        ground.tidy_up()
        files[".tif"] = geotiff_of(layer, ground, cells)
    return {f"maps/{layer.load}{ending}": content for ending, content in files.items()}


def _content(
    layer: LayerInput,
    ground: Ground,
    draft: Draft,
    tables: Mapping[str, pd.DataFrame],
) -> MapContent:
    quantity, zones = QUANTITIES[layer.load], tables["zones"]
    columns = (
        zones["zone"],
        zones["zone_value"],
        zones["area_km2"],
        zone_colours(quantity.colours, len(zones)),
    )
    every = slice(None, None, math.ceil(math.sqrt(len(ground.rows) / _MOST_HATCHED_NODES)))
    printed = [Zone(*fields) for fields in zip(*columns, draft.zones.shapes.values(), strict=True)]
    notes = _notes(layer, ground, tables["map_validation"].iloc[0])
    if layer.zones is None and (milder := _limit_of_support(ground, draft)) is not None:
        printed[-1] = replace(printed[-1], beyond=milder)
        notes += f" Zone {printed[-1].number} is mostly extrapolated, so no value is printed for it."
    side = "lower" if quantity.is_minimum else "upper"
    return MapContent(
        title=quantity.title + (", 50-year value" if layer.is_return_level else ""),
        subtitle=f"Zones of the {100 * layer.probability:g} % {side} bound  ·  {layer.project_name}",
        unit=quantity.unit,
        notes=notes,
        simulated=layer.simulated,
        region=ground.region,
        zones=tuple(printed),
        station_longitude=layer.stations.places.longitude,
        station_latitude=layer.stations.places.latitude,
        station_is_unsafe=draft.standings.word == "unsafe",
        grid_longitudes=ground.lattice.longitudes[every],
        grid_latitudes=ground.lattice.latitudes[every],
        extrapolated=ground.raster(draft.is_extrapolated.astype(np.float64))[every, every].copy(),
        towns=ground.towns[~is_district(ground.towns)],
    )


def _limit_of_support(ground: Ground, draft: Draft) -> float | None:
    """The value at which the most severe zone begins, if it is small and most of it is extrapolated."""
    scale, top = draft.zones.scale, max(draft.zones.shapes)
    is_in_top = (scale.sign * draft.at_nodes.upper > scale.sign * scale.values[top - 1]) & ground.is_inside
    is_small = 0 < is_in_top.sum() < _SMALL_SHARE * ground.is_inside.sum()
    return (
        scale.values[top - 1] if top and is_small and draft.is_extrapolated[is_in_top].mean() > 0.5 else None
    )


def _notes(layer: LayerInput, ground: Ground, found: pd.Series) -> str:
    error = f"{float(f'{found.mae:.3g}'):g} {'' if found.unit == '1' else found.unit}".strip()
    cell_km = ground.lattice.latitude_step * KM_PER_DEGREE
    modelled = f" ({layer.n_modelled:,} of them modelled, not measured)" if layer.n_modelled else ""
    stations = f"{'simulated ' * layer.simulated}stations{modelled}"
    notes = [
        f"{_METHODS[layer.method]}, from {found.n_stations:,} {stations}, "
        f"on a {cell_km:.3g} km grid{' with no terrain' * bool(np.isnan(ground.elevation_m).all())}.",
        f"Ten-fold cross-validation: mean absolute error {error}; "
        f"the bound holds at {100 * found.coverage:.0f} % of held-out stations.",
    ]
    if np.isfinite(found.p1):
        notes.append(
            f"Stations more severe than the zone drawn around them (P1) {100 * found.p1:.0f} %, or "
            f"{100 * found.held_out_p1:.0f} % when held out; within it (P2) {100 * found.p2:.0f} %; "
            f"fit for a milder one (P3) {100 * found.p3:.0f} %."
        )
    if np.nanmax(ground.elevation_m, initial=0) - np.nanmin(ground.elevation_m, initial=9e3) > LEAST_RELIEF_M:
        notes.append(
            "The zones hold at the grid's mean heights: a summit or a valley floor can differ widely."
        )
    return " ".join(notes).replace(" %", "\xa0%")
