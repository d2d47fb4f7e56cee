"""How the stations stand against the zones as they are drawn."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.surfaces.surface import Stations, Surface
from loadatlas.stats.zoning.zone_map import OUTSIDE, ZoneMap


@dataclass(frozen=True)
class Standings:
    zone: IntArray
    """The polygon around each station, or ``OUTSIDE``."""
    zone_value: FloatArray
    word: NDArray[np.str_]
    """unsafe, fits, wasteful or outside."""
    site_zone_value: FloatArray
    """That of a site at the station, which is raised where the bound at its own height needs it."""
    is_unsafe_held_out: BoolArray

    def shares(self) -> dict[str, float]:
        """Of the stations on the map: P1, P2, P3, and P1 with each station held out."""
        inside = self.zone != OUTSIDE
        counted = {
            "p1": self.word == "unsafe",
            "p2": self.word == "fits",
            "p3": self.word == "wasteful",
            "held_out_p1": self.is_unsafe_held_out,
        }
        return {
            name: float(each[inside].mean()) if inside.any() else np.nan for name, each in counted.items()
        }


def standings(
    zones: ZoneMap,
    surface: Surface,
    stations: Stations,
    ground_m: FloatArray,
    held_out_bound: FloatArray,
    is_positive: bool,
) -> Standings:
    """``ground_m`` is the height at which the map was drawn around each station.

    The zone that a station would lie in had it been held out is that of the drawn bound, moved by as
    much as holding it out moves the bound at the station itself.
    """
    drawn, own = zones.drawn_zones(stations.places), surface.predict(stations.places).upper
    inside, on_ground = (
        drawn != OUTSIDE,
        surface.predict(replace(stations.places, elevation_m=ground_m)).upper,
    )
    moved = on_ground + held_out_bound - own
    if is_positive:
        moved = np.divide(on_ground * held_out_bound, own, out=moved, where=own > 0)
    scale = zones.scale.extended_over(np.concatenate([stations.value, moved, on_ground]))
    held_out = np.maximum(drawn + scale.index(moved) - scale.index(on_ground), 0)
    return Standings(
        drawn,
        np.where(inside, np.array(scale.values)[drawn], np.nan),
        np.where(inside, scale.standings(stations.value, drawn), "outside"),
        zones.zoning(drawn, own).value,
        scale.index(stations.value) > held_out,
    )
