"""The map that one method makes of a quantity."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loadatlas.design.codes import LOAD_CODES
from loadatlas.pipelines.maps.atlas import SURFACES
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.inputs import LayerInput, traits_of
from loadatlas.pipelines.project.settings.maps import ZoneSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.surface import Prediction, Surface
from loadatlas.stats.surfaces.validation import Validation, cross_validate
from loadatlas.stats.zoning.contours import draw_zones
from loadatlas.stats.zoning.scale import ZoneScale
from loadatlas.stats.zoning.zone_map import OUTSIDE, ZoneMap, Zoning


@dataclass(frozen=True)
class Draft:
    method: str
    surface: Surface
    at_nodes: Prediction
    zones: ZoneMap
    validation: Validation
    station_zones: Zoning
    standing: NDArray[np.str_]


def draft_map(layer: LayerInput, ground: Ground, method: str, scale: ZoneScale | None = None) -> Draft:
    """Fit, validate and zone. A rival of the adopted method is given that one's ``scale``."""
    traits, stations = traits_of(layer.load), layer.stations
    surface = SURFACES[method].fit(stations, traits, layer.probability)
    at_nodes = surface.predict(ground.places)
    bounds = at_nodes.upper[ground.is_inside]
    margin = float(np.median(np.abs(at_nodes.upper - at_nodes.value)))
    scale = (scale or _zone_scale(layer, bounds, margin)).extended_over(bounds)
    zones = draw_zones(ground.raster(at_nodes.upper), ground.lattice, ground.region, scale)
    station_zones = zones.zoning(zones.drawn_zones(stations.places), surface.predict(stations.places).upper)
    standings = scale.extended_over(np.append(bounds, stations.value)).standings(
        stations.value, station_zones.index
    )
    return Draft(
        method,
        surface,
        at_nodes,
        zones,
        cross_validate(SURFACES[method], stations, traits, layer.probability),
        station_zones,
        np.where(station_zones.index == OUTSIDE, "outside", standings),
    )


def listed_values(load: str, rule: ZoneSettings | None) -> tuple[float, ...] | None:
    """The zone values that a code or the user prescribes, if any."""
    if rule is None:
        return None
    return LOAD_CODES[rule.code].zones[load] if rule.code else rule.values


def _zone_scale(layer: LayerInput, bounds: FloatArray, margin: float) -> ZoneScale:
    traits, rule = traits_of(layer.load), layer.zones
    if values := listed_values(layer.load, rule):
        return ZoneScale.of(values, traits.sign)
    if rule and rule.step:
        return ZoneScale.by_step(bounds, rule.step, traits.sign)
    # Steps much finer than the bound's own margin would claim more than the stations can tell.
    return ZoneScale.automatic(bounds, traits.sign, traits.is_positive, finest=margin / 2)
