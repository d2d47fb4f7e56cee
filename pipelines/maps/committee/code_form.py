"""One map's zones in a code's form: their tables, files and warnings."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.gis.outlines import areas_km2, to_vertices
from loadatlas.outputs.gis.polygons import to_geojson, to_geoparquet
from loadatlas.outputs.tables.committee import CODE_ZONES, DISTRICT_ZONES
from loadatlas.pipelines.maps.atlas import places_of, rule_of
from loadatlas.pipelines.maps.extent import area_km2
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.stats.arrays import BoolArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.surface import Surface
from loadatlas.stats.zoning.code_form.sites import LEAST_RELIEF_M, Land, has_relief
from loadatlas.stats.zoning.code_form.zones import CodeZones, code_zones
from loadatlas.stats.zoning.lattice import bilinear
from loadatlas.stats.zoning.zone_map import OUTSIDE

_CELLS = 6000
"""Large zones need no finer grid, whatever that of the map."""
_MOST_NODES = 60_000
_MOST_TOWNS = 2000
_MANY_UNSAFE = 2.0


@dataclass(frozen=True)
class CodeForm:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def code_form(layer: LayerInput, ground: Ground, surface: Surface) -> CodeForm:
    if not layer.most_code_zones:
        return CodeForm()
    from loadatlas.pipelines.maps.committee.sheets import code_sheet

    quantity, land = QUANTITIES[layer.load], coarse_land(ground)
    rule = rule_of(layer.load, surface, "site", layer.minimum)
    districts = [district.shape for district in layer.districts]
    try:
        zones = code_zones(surface, rule, land, quantity.is_positive, layer.most_code_zones, districts)
    except RefusalError as error:
        return CodeForm(warnings=(f"The {layer.load} map has no code zones: {error}",))
    places = layer.stations.places
    zone = zones.zones_at(places)
    values = zones.values(zone, (1000 * surface.network.heights_km(places)[0]).round(6))
    is_unsafe = rule.sign * (layer.stations.value - values) > 0
    tables = _tables(layer, zones, zone, is_unsafe)
    rows = tables["code_zones"].assign(simulated=layer.simulated)
    attributes, shapes = pa.Table.from_pandas(rows, preserve_index=False), list(zones.shapes.values())
    is_flat = not has_relief(surface.network, land)
    png, svg = code_sheet(layer, ground, land, surface, zones, rows, is_unsafe, is_flat)
    files = {
        "png": png,
        "svg": svg,
        "geojson": to_geojson(attributes, shapes),
        "parquet": to_geoparquet(attributes, shapes),
    }
    return CodeForm(
        tables,
        {f"maps/{layer.load}_code_zones.{ending}": content for ending, content in files.items()},
        tuple(_warnings(layer, rows, is_flat)),
    )


def coarse_land(ground: Ground) -> Land:
    """The region on a grid of a few thousand cells, and fewer where it is scattered over a wide sea."""
    region = ground.region
    cell_km2 = max(area_km2(region) / _CELLS, area_km2(region.envelope) / _MOST_NODES)
    coarse = Ground.over(region, float(np.sqrt(cell_km2)))
    rows, columns = coarse.rows[coarse.is_inside], coarse.columns[coarse.is_inside]
    if not len(rows):
        rows, columns = coarse.rows, coarse.columns
    at = ground.lattice.position(*coarse.lattice.centres(rows, columns))
    heights_m = bilinear(ground.raster(ground.elevation_m), *at)
    towns = places_of(ground.towns.dropna(subset="elevation_m")[:_MOST_TOWNS])
    return Land(region, coarse.lattice, rows, columns, heights_m, towns)


def _tables(
    layer: LayerInput, zones: CodeZones, zone: IntArray, is_unsafe: BoolArray
) -> dict[str, pd.DataFrame]:
    count, shapes = len(zones.shapes), list(zones.shapes.values())
    rows = pd.DataFrame([asdict(each) | {"formula": each.text} for each in zones.formulas.values()]).assign(
        load=layer.load,
        code_zone=np.arange(count) + 1,
        unit=QUANTITIES[layer.load].unit,
        area_km2=areas_km2(shapes),
        n_pieces=[len(shape.geoms) for shape in shapes],
        n_stations=np.bincount(zone[zone != OUTSIDE], minlength=count),
        n_unsafe=np.bincount(zone[is_unsafe], minlength=count),
    )
    outlines = to_vertices(dict(enumerate(shapes, 1))).rename(columns={"zone": "code_zone"})
    tables = {"code_zones": rows[CODE_ZONES.names], "code_zone_outlines": outlines.assign(load=layer.load)}
    if layer.districts:
        named = rows.iloc[list(zones.of_districts)].assign(district=[each.name for each in layer.districts])
        tables["district_zones"] = named[DISTRICT_ZONES.names]
    return tables


def _warnings(layer: LayerInput, rows: pd.DataFrame, is_flat: bool) -> Iterator[str]:
    subject = f"The code zones of the {layer.load} map"
    if is_flat:
        yield (
            f"{subject} are constant: the stations or the land span less than {LEAST_RELIEF_M:g} m, which "
            "is too little relief for an altitude formula."
        )
    unsafe, stations = rows["n_unsafe"].sum(), rows["n_stations"].sum()
    if unsafe > _MANY_UNSAFE * (1 - layer.probability) * stations + 1:
        yield (
            f"{subject} are exceeded at {unsafe} of {stations} stations. Raise most_code_zones, or design "
            "by the site."
        )
