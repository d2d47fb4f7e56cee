"""The stage that maps each load."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from loadatlas.datasets.readings import MODELLED_MARK
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.tables import all_schemas
from loadatlas.outputs.tables.maps import GRID, MAP_LAYERS, MAP_TERRAIN
from loadatlas.outputs.tables.towns import TOWNS
from loadatlas.pipelines.maps.atlas import places_of, stations_of
from loadatlas.pipelines.maps.committee.districts import districts_in
from loadatlas.pipelines.maps.committee.listings import add_listings
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.grid import grid_tiles
from loadatlas.pipelines.maps.layers.inputs import LayerInput, chosen_loads, station_values
from loadatlas.pipelines.maps.layers.making import Layer, made_layers
from loadatlas.pipelines.maps.positions import MOST_NAMED
from loadatlas.pipelines.maps.predictors.gathering import gather_predictors
from loadatlas.pipelines.maps.preparation import prepare_ground
from loadatlas.pipelines.project.settings.maps import MapSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.surface import Predictor
from loadatlas.wording import some


def map_loads(workspace: Workspace) -> None:
    """Add the tables and files of each map. What stops a map is a warning: the station tables still stand."""
    settings = workspace.project.map
    assert settings is not None
    values = station_values(workspace)
    if not (loads := chosen_loads(settings, values)):
        workspace.warn(
            "No map is drawn: no station has a value. Add [[records]], [[maxima]] or [[station_values]]."
        )
        return
    for what, given in (("zones", settings.zones), ("a minimum", settings.minimum)):
        if unused := [load for load in given if load not in loads]:
            workspace.warn(f"[map] sets {what} for {', '.join(unused)}, but maps only {', '.join(loads)}.")
    values = values[values["load"].isin(loads)]
    _name_those_without_a_value(workspace, values)
    values = values[np.isfinite(values["value"])]
    try:
        ground, stations = prepare_ground(workspace, settings, set(values["station_id"]), len(loads))
    except RefusalError as error:
        workspace.warn(f"No map is drawn: {error}")
        workspace.add(MAP_LAYERS, _layer_rows(settings, loads, status=str(error)))
        return

    placed = values.merge(stations, on="station_id")
    predictors = gather_predictors(workspace, settings, ground, places_of(stations), loads)
    inputs = [
        _layer_input(workspace, settings, load, placed[placed["load"] == load], predictors[load])
        for load in loads
    ]
    districts = districts_in(workspace, settings, ground.region)
    inputs = [replace(each, districts=districts) for each in inputs]
    layers = made_layers(workspace, ground, inputs)
    counts, statuses = [len(each.stations) for each in inputs], [layer.status for layer in layers]
    workspace.add(
        MAP_LAYERS, _layer_rows(settings, loads, n_stations=counts, status=statuses, **asdict(ground.lattice))
    )
    for load, layer in zip(loads, layers, strict=True):
        _add_layer(workspace, ground, load, layer)
    workspace.add(TOWNS, ground.towns)
    for tile, places in ground.tiles():
        nodes = {"row": ground.rows[tile], "column": ground.columns[tile], "elevation_m": places.elevation_m}
        if (is_known := np.isfinite(places.elevation_m)).any():
            terrain = pd.DataFrame(nodes, copy=False)
            workspace.add(MAP_TERRAIN, terrain if is_known.all() else terrain[is_known])
    drawn = [each for each, layer in zip(inputs, layers, strict=True) if layer.status == "ok"]
    add_listings(workspace, settings, ground, stations, drawn)
    ground.tidy_up()


def _name_those_without_a_value(workspace: Workspace, values: pd.DataFrame) -> None:
    has_value = np.isfinite(values["value"]).groupby([values["load"], values["station_id"]]).any()
    for load, stations in has_value[~has_value].reset_index().groupby("load"):
        names = some(stations["station_id"].tolist(), MOST_NAMED)
        workspace.warn(
            f"Left off the {load} map for want of a value: {names}. The status in station_values says why."
        )


def _layer_input(
    workspace: Workspace,
    settings: MapSettings,
    load: str,
    rows: pd.DataFrame,
    predictors: tuple[Predictor, ...],
) -> LayerInput:
    shared_error = rows["shared_error"].to_numpy(np.float64)
    stations = workspace.table("stations")
    modelled = stations[stations["name"].str.endswith(MODELLED_MARK, na=False)]
    return LayerInput(
        load=load,
        station_ids=rows["station_id"].tolist(),
        stations=replace(stations_of(rows), shared_error=shared_error, predictors=predictors),
        method=settings.method,
        probability=settings.probability,
        zones=settings.zones.get(load),
        project_name=workspace.project.name,
        simulated=workspace.project.simulated,
        n_modelled=int(rows["station_id"].isin(modelled["station_id"]).sum()),
        minimum=settings.minimum.get(load),
        most_code_zones=settings.most_code_zones * QUANTITIES[load].is_designed_with,
    )


def _layer_rows(settings: MapSettings, loads: list[str], **columns: object) -> pd.DataFrame:
    units = [QUANTITIES[load].unit for load in loads]
    rows = {"load": loads, "method": settings.method, "probability": settings.probability, "unit": units}
    rule = {"design_by": settings.design_by, "minimum": [settings.minimum.get(load) for load in loads]}
    margin = {"margin_km": settings.outline_margin_km}
    return pd.DataFrame(rows | rule | margin | columns).reindex(columns=MAP_LAYERS.names)


def _add_layer(workspace: Workspace, ground: Ground, load: str, layer: Layer) -> None:
    if layer.status != "ok":
        workspace.warn(f"No {load} map is drawn: {layer.status}")
    for tile in grid_tiles(load, ground, layer.cells) if layer.cells else ():
        workspace.add(GRID, tile)
    schemas = all_schemas()
    for name, frame in layer.tables.items():
        workspace.add(schemas[name], frame)
    for name, content in layer.files.items():
        workspace.add_file(name, content)
    for message in layer.warnings:
        workspace.warn(message)
