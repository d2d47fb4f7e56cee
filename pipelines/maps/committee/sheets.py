"""The printed sheets of the code zones, and of the change against a present code."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.ndimage import distance_transform_edt

from loadatlas.datasets.geography.towns import is_district
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.figures.zone_colours import zone_colours
from loadatlas.outputs.figures.zoning.change_sheet import print_change_map
from loadatlas.outputs.figures.zoning.code_sheet import Limits, PrintedFormula, print_code_map
from loadatlas.outputs.figures.zoning.content import MapContent, Zone
from loadatlas.pipelines.maps.atlas import rule_of
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.pipelines.maps.sites.wording import BASES
from loadatlas.stats.arrays import BoolArray
from loadatlas.stats.surfaces.network import nearest
from loadatlas.stats.surfaces.surface import Surface
from loadatlas.stats.zoning.code_form.formula import Formula
from loadatlas.stats.zoning.code_form.sites import Land
from loadatlas.stats.zoning.code_form.zones import CodeZones


def code_sheet(
    layer: LayerInput,
    ground: Ground,
    land: Land,
    surface: Surface,
    zones: CodeZones,
    rows: pd.DataFrame,
    is_unsafe: BoolArray,
    is_flat: bool,
) -> tuple[bytes, bytes]:
    """``rows`` are those of ``code_zones``."""
    colours = zone_colours(QUANTITIES[layer.load].colours, len(rows))
    columns = (rows["code_zone"], rows["minimum"], rows["area_km2"], colours, zones.shapes.values())
    side = "lower" if QUANTITIES[layer.load].is_minimum else "upper"
    notes = (
        f"The formulas follow the {100 * layer.probability:g}\xa0% {side} bound of a surface through "
        f"{len(layer.stations):,} {'simulated ' * layer.simulated}stations. Of the "
        f"{rows['n_stations'].sum():,} in the region, {rows['n_unsafe'].sum():,} are more severe than their "
        "zone's formula at their height; the map has seen them all."
        + " There is too little relief for an altitude formula." * is_flat
        + " Each district lies wholly in one zone." * bool(layer.districts)
    )
    content = replace(
        _bare(layer, ground, "Zones in a code’s form", notes),
        zones=tuple(Zone(*fields, is_numbered=True) for fields in zip(*columns, strict=True)),
        station_is_unsafe=is_unsafe,
        grid_longitudes=land.lattice.longitudes,
        grid_latitudes=land.lattice.latitudes,
        extrapolated=land.raster(surface.network.is_extrapolated(land.places).astype(np.float64)),
    )
    lowest_m = np.clip(surface.network.elevation_range_m[0], 0, None) // 100 * 100
    formulas = [_printed(formula, lowest_m) for formula in zones.formulas.values()]
    return print_code_map(
        content, formulas, _limits(layer, land, surface), [each.shape for each in layer.districts]
    )


def _limits(layer: LayerInput, land: Land, surface: Surface) -> Limits:
    """Summits are left to the heights of the formulas, as a valley between them does have a value."""
    network, rule = surface.network, rule_of(layer.load, surface, "site", None)
    kinds = {
        f"below {rule.lowest_m:g} m": 1000 * network.heights_km(land.places)[0] < rule.lowest_m,
        f"over {rule.farthest_km:g} km from a station": (
            nearest(network.tree, land.places.xyz_km, 1)[0][:, 0] > rule.farthest_km
        ),
    }
    raster = land.raster(np.any(list(kinds.values()), axis=0).astype(np.float64))
    inland = distance_transform_edt(np.isnan(raster), return_distances=False, return_indices=True)
    return Limits(", or ".join(words for words, cells in kinds.items() if cells.any()), raster[tuple(inland)])


def _printed(formula: Formula, lowest_m: float) -> PrintedFormula:
    heights_m = np.linspace(min(lowest_m, formula.highest_m), formula.highest_m, 60)
    text = "" if formula.form == "constant" else formula.text
    return PrintedFormula(text, formula.from_m, formula.highest_m, heights_m, formula.at(heights_m))


def change_sheet(
    layer: LayerInput, ground: Ground, rows: pd.DataFrame, design_by: str
) -> tuple[bytes, bytes]:
    """``rows`` are those of ``code_comparison`` that have a position."""
    quantity = QUANTITIES[layer.load]
    change = rows["change_percent"] / 100 if quantity.is_positive else quantity.sign * rows["change"]
    median = (
        f"{100 * change.median():+.0f}\xa0%"
        if quantity.is_positive
        else f"{change.median():+.2g} {quantity.unit}"
    )
    notes = (
        f"The new characteristic value is {BASES[design_by]}. A positive change makes it more severe. At "
        f"the code's {len(rows):,} places the median change is {median}; the value is more severe at "
        f"{(change > 0).sum():,} and milder at {(change < 0).sum():,}."
    )
    content = replace(
        _bare(layer, ground, "Change against the present code", notes),
        station_longitude=rows["longitude"].to_numpy(np.float64),
        station_latitude=rows["latitude"].to_numpy(np.float64),
    )
    return print_change_map(content, change.to_numpy(np.float64), quantity.is_positive)


def _bare(layer: LayerInput, ground: Ground, subtitle: str, notes: str) -> MapContent:
    quantity, nothing = QUANTITIES[layer.load], np.empty(0)
    return MapContent(
        title=quantity.title + (", 50-year value" if layer.is_return_level else ""),
        subtitle=f"{subtitle}  ·  {layer.project_name}",
        unit=quantity.unit,
        notes=notes,
        simulated=layer.simulated,
        region=ground.region,
        zones=(),
        station_longitude=layer.stations.places.longitude,
        station_latitude=layer.stations.places.latitude,
        station_is_unsafe=np.zeros(len(layer.stations), dtype=bool),
        grid_longitudes=nothing,
        grid_latitudes=nothing,
        extrapolated=nothing,
        towns=ground.towns[~is_district(ground.towns)],
    )
