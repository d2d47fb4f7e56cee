"""Making one map, on any worker, or taking it from the cache."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from xxhash import xxh3_128_hexdigest

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.gis.raster import can_write_geotiff
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.maps.atlas import SURFACES
from loadatlas.pipelines.maps.committee.code_form import code_form
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.cautions import zone_cautions
from loadatlas.pipelines.maps.layers.drafts import draft_map, listed_values
from loadatlas.pipelines.maps.layers.grid import Cells, cells_of
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.pipelines.maps.layers.scores import idle_covariates, score_table
from loadatlas.pipelines.maps.layers.tables import layer_tables
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.surface import check_enough
from loadatlas.wording import some

_FEW_STATIONS = 20
_LARGE_SHARE = 0.25
_MOST_RIVAL_NODES = 100_000
"""The zones of a method that is not published serve only to count P1, P2 and P3."""


@dataclass(frozen=True)
class Layer:
    status: str
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    cells: Cells | None = None


@dataclass(frozen=True)
class Job:
    """The inputs wait in the cache, so that a batch stays small."""

    cache: Cache
    input_key: str
    result_key: str


def made_layers(workspace: Workspace, ground: Ground, inputs: Sequence[LayerInput]) -> list[Layer]:
    """A map is made afresh only if its own stations, its settings or the ground have changed."""
    cache = workspace.cache
    shared = [
        xxh3_128_hexdigest(ground.region.wkb + ground.elevation_m.tobytes()),
        ground.lattice,
        ground.towns["name"].tolist(),
        can_write_geotiff(),
    ]
    keys = [cache.key("map", shared, layer.content()) for layer in inputs]
    layers = {key: cache.get(key) for key in keys}
    jobs = []
    for key, layer in zip(keys, inputs, strict=True):
        if layers[key] is None:
            jobs.append(Job(cache, cache.key("map input", key), key))
            cache.put(jobs[-1].input_key, (layer, ground))
    ground.tidy_up()
    workspace.map(make_into_cache, jobs, "maps")
    ground.tidy_up()
    return [layers[key] or _stored(cache, key) for key in keys]


def make_into_cache(job: Job) -> None:
    job.cache.put(job.result_key, make_layer(*_stored(job.cache, job.input_key)))


def _stored(cache: Cache, key: str) -> Any:
    if (found := cache.get(key)) is None:
        raise RunError(f"{cache.folder}: an entry was lost during the run. Run again.")
    return found


def make_layer(layer: LayerInput, ground: Ground) -> Layer:
    try:
        check_enough(layer.stations.places)
        adopted = draft_map(layer, ground, layer.method)
        others = [method for method in SURFACES if method != layer.method]
        coarse = ground.coarsened(_MOST_RIVAL_NODES)
        rivals = [draft_map(layer, coarse, method, adopted.zones.scale) for method in others]
    except RefusalError as error:
        return Layer(str(error))
    # Imported here, so that a run whose maps are all cached does not load matplotlib.
    from loadatlas.pipelines.maps.layers.files import layer_files

    ground.tidy_up()
    cells = cells_of(ground, adopted)
    tables = layer_tables(layer, [adopted, *rivals])
    files = layer_files(layer, ground, adopted, tables, cells)
    ground.tidy_up()
    tables["map_scores"] = score_table(layer, adopted.surface, adopted.validation)
    coded = code_form(layer, ground, adopted.surface)
    warnings = (
        *_warnings(layer, tables, cells),
        *idle_covariates(layer, adopted.surface),
        *zone_cautions(layer, adopted, tables["zones"]),
        *coded.warnings,
    )
    return Layer("ok", tables | coded.tables, files | coded.files, warnings, cells)


def _warnings(layer: LayerInput, tables: dict[str, pd.DataFrame], cells: Cells) -> Iterator[str]:
    subject, unit, zones = f"The {layer.load} map", QUANTITIES[layer.load].unit, tables["zones"]
    if len(layer.stations) < _FEW_STATIONS:
        yield f"{subject} rests on only {len(layer.stations)} stations, so its bound is itself uncertain."
    if (values := listed_values(layer.load, layer.zones)) and zones["zone"].max() > len(set(values)):
        yield (
            f"{subject} goes beyond the given zone values, {min(values):g} to {max(values):g} {unit}. "
            f"Zones were added up to {zones['zone_value'].iloc[-1]:g} {unit}."
        )
    if (share := cells.extrapolated.mean()) > _LARGE_SHARE:
        yield f"{subject} is extrapolated over {share:.0%} of its area. See grid.extrapolated."
    if outliers := tables["zone_outliers"]["station_id"].tolist():
        yield (
            f"{subject} has stations far from their zone: {some(outliers)}. See zone_outliers, and remove "
            "any that is faulty, as it blurs the whole map."
        )
