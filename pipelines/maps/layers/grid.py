"""The cells of one map. They are worked through in tiles, so that a continent fits in memory."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.gis.raster import to_geotiff
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.drafts import Draft
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.zoning.zone_map import OUTSIDE

_BANDS = ("value", "upper", "zone_value", "extrapolated")


@dataclass(frozen=True)
class Cells:
    """What the ``grid`` table has beyond the ground."""

    is_mapped: BoolArray
    """For each node of the ground. The other fields are for the mapped nodes alone."""
    value: FloatArray
    upper: FloatArray
    zone_value: FloatArray
    extrapolated: BoolArray


def cells_of(ground: Ground, draft: Draft) -> Cells:
    is_mapped, zone_values = ground.is_inside.copy(), []
    for tile, places in ground.tiles():
        drawn = draft.zones.drawn_zones(places)
        is_mapped[tile] &= drawn != OUTSIDE
        zone_values.append(draft.zones.zoning(drawn, draft.at_nodes.upper[tile]).value[is_mapped[tile]])
    value, upper = draft.at_nodes.value[is_mapped], draft.at_nodes.upper[is_mapped]
    return Cells(is_mapped, value, upper, np.concatenate(zone_values), draft.is_extrapolated[is_mapped])


def grid_tiles(load: str, ground: Ground, cells: Cells) -> Iterator[pd.DataFrame]:
    """The rows of ``grid``, a tile at a time."""
    areas_km2, start = ground.lattice.cell_areas_km2(), 0
    for tile, places in ground.tiles():
        mapped = cells.is_mapped[tile]
        rows, places = ground.rows[tile][mapped], places[mapped]
        own = slice(start, start := start + len(rows))
        columns = {
            "load": load,
            "row": rows,
            "column": ground.columns[tile][mapped],
            "latitude": places.latitude,
            "longitude": places.longitude,
            "elevation_m": places.elevation_m,
            "area_km2": areas_km2[rows],
            "unit": QUANTITIES[load].unit,
        }
        yield pd.DataFrame(columns | {name: getattr(cells, name)[own] for name in _BANDS}, copy=False)


def geotiff_of(layer: LayerInput, ground: Ground, cells: Cells) -> bytes:
    lattice, is_mapped = ground.lattice, np.zeros(ground.lattice.shape, dtype=bool)
    is_mapped[ground.rows, ground.columns] = cells.is_mapped
    bands = np.full((len(_BANDS), *lattice.shape), np.nan, dtype=np.float32)
    for band, name in zip(bands, _BANDS, strict=True):
        band[is_mapped] = getattr(cells, name)
    return to_geotiff(
        dict(zip(_BANDS, bands, strict=True)),
        (lattice.south, lattice.west),
        (lattice.latitude_step, lattice.longitude_step),
        {"load": layer.load, "unit": QUANTITIES[layer.load].unit, "simulated": str(layer.simulated).lower()},
    )
