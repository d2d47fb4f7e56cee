"""The map that one method makes of a quantity."""

from dataclasses import dataclass

import numpy as np

from loadatlas.design.codes import LOAD_CODES
from loadatlas.pipelines.maps.atlas import SURFACES
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.inputs import LayerInput, traits_of
from loadatlas.pipelines.project.settings.maps import ZoneSettings
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.surfaces.surface import Prediction, Surface
from loadatlas.stats.surfaces.validation import Validation, cross_validate
from loadatlas.stats.zoning.contours import draw_zones
from loadatlas.stats.zoning.lattice import bilinear
from loadatlas.stats.zoning.scale import ZoneScale
from loadatlas.stats.zoning.standings import Standings, standings
from loadatlas.stats.zoning.zone_map import ZoneMap


@dataclass(frozen=True)
class Draft:
    method: str
    surface: Surface
    at_nodes: Prediction
    is_extrapolated: BoolArray
    zones: ZoneMap
    validation: Validation
    standings: Standings


def draft_map(layer: LayerInput, ground: Ground, method: str, scale: ZoneScale | None = None) -> Draft:
    """Fit, validate and zone. A rival of the adopted method is given that one's ``scale``."""
    traits, stations = traits_of(layer.load), layer.stations
    surface = SURFACES[method].fit(stations, traits, layer.probability)
    at_nodes, is_extrapolated = _at_nodes(surface, ground)
    bounds = at_nodes.upper[ground.is_inside]
    if scale is None:
        margin = float(np.median(np.abs(at_nodes.upper - at_nodes.value), overwrite_input=True))
        scale = _zone_scale(layer, bounds, margin, ~is_extrapolated[ground.is_inside])
    scale = scale.extended_over(bounds)
    zones = draw_zones(ground.raster(at_nodes.upper), ground.lattice, ground.region, scale)
    validation = cross_validate(SURFACES[method], stations, traits, layer.probability)
    at = ground.lattice.position(stations.places.latitude, stations.places.longitude)
    ground_m = bilinear(ground.raster(ground.elevation_m), *at)
    found = standings(zones, surface, stations, ground_m, validation.held_out.upper, traits.is_positive)
    return Draft(method, surface, at_nodes, is_extrapolated, zones, validation, found)


def _at_nodes(surface: Surface, ground: Ground) -> tuple[Prediction, BoolArray]:
    count = len(ground.rows)
    value, upper, is_extrapolated = np.empty(count), np.empty(count), np.empty(count, dtype=bool)
    for tile, places in ground.tiles():
        found = surface.predict(places)
        value[tile], upper[tile] = found.value, found.upper
        is_extrapolated[tile] = surface.network.is_extrapolated(places)
    return Prediction(value, upper), is_extrapolated


def listed_values(load: str, rule: ZoneSettings | None) -> tuple[float, ...] | None:
    """The zone values that a code or the user prescribes, if any."""
    if rule is None:
        return None
    return LOAD_CODES[rule.code].zones[load] if rule.code else rule.values


def _zone_scale(layer: LayerInput, bounds: FloatArray, margin: float, is_supported: BoolArray) -> ZoneScale:
    traits, rule = traits_of(layer.load), layer.zones
    if values := listed_values(layer.load, rule):
        return ZoneScale.of(values, traits.sign)
    if rule and rule.step:
        return ZoneScale.by_step(bounds, rule.step, traits.sign)
    # Steps much finer than the bound's own margin would claim more than the stations can tell.
    return ZoneScale.automatic(bounds, traits.sign, traits.is_positive, margin / 2, is_supported)
