"""What is said about a site: the basis of its characteristic value, and what to bear in mind."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadatlas.pipelines.maps.atlas import StoredMap, places_of
from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.zoning.characteristic import STUDY_NEEDED, Candidates, DesignRule

BASES = {
    "site": "the map's bound at the site's own position and height, rounded up",
    "code_zone": "the formula of the site's code zone, at its height",
    "zone": "the value of the site's zone",
    "estimate": "the best estimate, with no margin for its error",
    "minimum": "the least value that the project allows",
    "station": "the station's own best estimate, with no margin for its error",
    STUDY_NEEDED: "the map cannot support a value here",
}
"""Each ``characteristic_basis`` in words."""

_MUCH_MILDER = 1.5


@dataclass(frozen=True)
class Findings:
    """What a map gives at some sites."""

    elevation_m: FloatArray
    is_height_given: BoolArray
    closest: pd.DataFrame
    numbers: Candidates
    zone_shortfall: IntArray
    basis: NDArray[np.str_]
    outside_km: FloatArray


def site_warnings(stored: StoredMap, rule: DesignRule, found: Findings) -> NDArray[np.object_]:
    messages = _on_support(stored, rule, found) | _on_height(stored, found) | _on_zones(stored, rule, found)
    messages |= _on_margin(found)
    text = np.full(len(found.basis), "", dtype=object)
    for message, holds in messages.items():
        text[holds] = np.where(text[holds] == "", message, text[holds] + f" {message}")
    return text


def _on_support(stored: StoredMap, rule: DesignRule, found: Findings) -> dict[str, BoolArray]:
    network, elevation_m = stored.surface.network, found.elevation_m
    lowest_m, highest_m = network.elevation_range_m
    nearest_km = found.closest["distance_km"].to_numpy()
    is_far, is_lower, is_higher = (
        nearest_km > network.reach_km,
        elevation_m < lowest_m,
        elevation_m > highest_m,
    )
    study = "A site study is needed: the map gives no characteristic value"
    return {
        f"{study} more than {rule.farthest_km:g} km from a station.": nearest_km > rule.farthest_km,
        f"{study} below {rule.lowest_m:g} m.": elevation_m < rule.lowest_m,
        f"{study} above {rule.highest_m:g} m.": elevation_m > rule.highest_m,
        f"Extrapolated: no station lies within {round(network.reach_km, 1):g} km.": is_far,
        f"Extrapolated: the site is lower than the lowest station, at {lowest_m:.0f} m.": is_lower,
        f"Extrapolated: the site is higher than the highest station, at {highest_m:.0f} m.": is_higher,
        "The nearest station is more severe than its zone; look at its value.": (
            _is_missed(stored, rule, found.closest) & ~is_far
        ),
    }


def _is_missed(stored: StoredMap, rule: DesignRule, closest: pd.DataFrame) -> BoolArray:
    """A summit's station may exceed the zone around it, and yet be well served by the bound at its height."""
    unsafe = closest["station_id"][closest["standing"] == "unsafe"]
    stations = stored.stations[stored.stations["station_id"].isin(unsafe)]
    bound = stored.surface.predict(places_of(stations)).upper
    missed = stations["station_id"][rule.sign * (stations["value"] - bound) > 0]
    return closest["station_id"].isin(missed).to_numpy()


def _on_margin(found: Findings) -> dict[str, BoolArray]:
    whole_km = np.ceil(found.outside_km)
    remedy = "and takes the nearest zone; check that it is not at sea or abroad."
    return {
        f"The site lies up to {km:g} km outside the map's outline, {remedy}": whole_km == km
        for km in np.unique(whole_km[(whole_km > 0) & np.isfinite(whole_km)])
    }


def _on_height(stored: StoredMap, found: Findings) -> dict[str, BoolArray]:
    uses_height = stored.surface.network.has_elevations
    is_guessed = uses_height & np.isnan(found.elevation_m)
    is_terrain = uses_height & ~found.is_height_given & ~is_guessed
    return {
        "The elevation is that of the map's terrain; give the site's own.": is_terrain,
        "The elevation is guessed from the stations around; give the site's own.": is_guessed,
        "The map ignores elevation, as its stations have none.": found.is_height_given & (not uses_height),
    }


def _on_zones(stored: StoredMap, rule: DesignRule, found: Findings) -> dict[str, BoolArray]:
    numbers, by_code = found.numbers, rule.design_by == "code_zone"
    is_milder = found.zone_shortfall < -1
    if rule.design_by != "zone":
        is_milder &= np.abs(numbers.zone_value) > _MUCH_MILDER * np.abs(numbers.bound)
    is_short = rule.sign * (numbers.estimate - numbers.code_zone_value) > 0
    instead = ", so the site's own bound is used" * by_code
    return {
        "The site needs a more severe zone than the map draws here, and is given it.": found.zone_shortfall
        > 0,
        "The zone is set by the ground around; the site's own bound is much milder.": is_milder,
        f"The code zone's formula falls short of the best estimate here{instead}.": is_short,
        "A site study is needed: the site is higher than its code zone's formula holds.": (
            by_code & np.isnan(numbers.code_zone_value)
        ),
    }
