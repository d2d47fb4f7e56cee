"""What is said about a site: the basis of its characteristic value, and what to bear in mind."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loadatlas.pipelines.maps.atlas import StoredMap, places_of
from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.zoning.characteristic import STUDY_NEEDED, Candidates, DesignRule

BASES = {
    "site": "the map's bound at the site's own position and height, rounded to the safe side",
    "code_zone": "the formula of the site's code zone, at its height",
    "zone": "the value of the site's zone",
    "estimate": "the best estimate, with no margin for its error",
    "minimum": "the least value that the project allows",
    "station": "the station's own best estimate, with no margin for its error",
    STUDY_NEEDED: "the map cannot support a value here",
}
"""Each ``characteristic_basis`` in words."""

MUCH_MILDER = 1.5


@dataclass(frozen=True)
class Findings:
    """What a map gives at some sites."""

    elevation_m: FloatArray
    is_height_given: BoolArray
    ground_m: FloatArray
    """The height that a given one is compared with."""
    closest: pd.DataFrame
    numbers: Candidates
    zone_shortfall: IntArray
    basis: NDArray[np.str_]
    outside_km: FloatArray


def site_cautions(stored: StoredMap, rule: DesignRule) -> dict[str, str]:
    """Each warning that a map can give, by its name.

    ``{km}`` stands for the distance from the outline, and ``{m}`` for the height of the ground.
    """
    network = stored.surface.network
    lowest_m, highest_m = network.elevation_range_m
    study = "A site study is needed: the map gives no characteristic value"
    instead = ", so the site's own bound is used" * (rule.design_by == "code_zone")
    return {
        "too_far": f"{study} more than {rule.farthest_km:g} km from a station.",
        "too_low": f"{study} below {rule.lowest_m:g} m.",
        "too_high": f"{study} above {rule.highest_m:g} m.",
        "far": f"Extrapolated: no station lies within {round(network.reach_km, 1):g} km.",
        "lower": f"Extrapolated: the site is lower than the lowest station, at {lowest_m:.0f} m.",
        "higher": f"Extrapolated: the site is higher than the highest station, at {highest_m:.0f} m.",
        "missed": "The nearest station is more severe than its zone; look at its value.",
        "terrain": "The elevation is that of the map's terrain; give the site's own.",
        "guessed": "The elevation is guessed from the stations around; give the site's own.",
        "ignored": "The map ignores elevation, as its stations have none.",
        "sunken": "The ground around here lies at about {m} m; check that the elevation is the site's "
        "height above sea level, and not the structure's.",
        "raised": "The site needs a more severe zone than the map draws here, and is given it.",
        "milder": "The plain zone is set by the ground around; the site's own bound is much milder.",
        "short": f"The code zone's formula falls short of the best estimate here{instead}.",
        "thin": "The code zone's formula leaves less than half the margin of the site's own bound.",
        "ample": "The code zone is set by the land around; the site's own bound is much milder.",
        "above_formula": "A site study is needed: the site is higher than its code zone's formula holds.",
        "margin": "The site lies up to {km} km outside the map's outline, and takes the nearest zone; "
        "check that it is not at sea or abroad.",
    }


def site_warnings(stored: StoredMap, rule: DesignRule, found: Findings) -> NDArray[np.object_]:
    cautions, whole_km = site_cautions(stored, rule), np.ceil(found.outside_km)
    named = _on_support(stored, rule, found)
    is_beyond = named["too_far"] | named["too_low"] | named["too_high"]
    named |= _on_height(stored, found)
    named |= {name: holds & ~is_beyond for name, holds in _on_zones(rule, found).items()}
    named["margin"] = (whole_km > 0) & np.isfinite(whole_km)
    text = np.full(len(found.basis), "", dtype=object)
    for name, holds in named.items():
        said = [cautions[name]]
        if "{" in said[0]:
            figures = zip(whole_km[holds], found.ground_m[holds], strict=True)
            said = [said[0].format(km=f"{km:g}", m=f"{m:.0f}") for km, m in figures]
        text[holds] = np.where(text[holds] == "", "", text[holds] + " ") + np.array(said, dtype=object)
    return text


def missed_stations(stored: StoredMap, among: pd.DataFrame) -> pd.Series:
    """The ids of those stations that are more severe than both their zone and the bound.

    A summit's station may exceed the zone around it, and yet be well served by the bound at its height.
    """
    unsafe = among["station_id"][among["standing"] == "unsafe"]
    stations = stored.stations[stored.stations["station_id"].isin(unsafe)]
    bound = stored.surface.predict(places_of(stations)).upper
    return stations["station_id"][stored.rule.sign * (stations["value"] - bound) > 0]


def _on_support(stored: StoredMap, rule: DesignRule, found: Findings) -> dict[str, BoolArray]:
    network, elevation_m, closest = stored.surface.network, found.elevation_m, found.closest
    lowest_m, highest_m = network.supported_range_m
    nearest_km = closest["distance_km"].to_numpy()
    is_far = nearest_km > network.reach_km
    return {
        "too_far": nearest_km > rule.farthest_km,
        "too_low": elevation_m < rule.lowest_m,
        "too_high": elevation_m > rule.highest_m,
        "far": is_far,
        "lower": elevation_m < lowest_m,
        "higher": elevation_m > highest_m,
        "missed": closest["station_id"].isin(missed_stations(stored, closest)).to_numpy() & ~is_far,
    }


def _on_height(stored: StoredMap, found: Findings) -> dict[str, BoolArray]:
    uses_height = stored.surface.network.has_elevations
    is_guessed = uses_height & np.isnan(found.elevation_m)
    # The height of a building, given in place of the ground's, would give a load that is too low.
    is_sunken = (found.ground_m - found.elevation_m > 100) & (found.elevation_m < found.ground_m / 2)
    return {
        "sunken": uses_height & is_sunken,
        "terrain": uses_height & ~found.is_height_given & ~is_guessed,
        "guessed": is_guessed,
        "ignored": found.is_height_given & (not uses_height),
    }


def _on_zones(rule: DesignRule, found: Findings) -> dict[str, BoolArray]:
    numbers, by_formula = found.numbers, rule.design_by == "code_zone"
    needed = rule.sign * np.fmax(rule.sign * numbers.bound, rule.sign * rule.minimum)

    def is_much_more(value: FloatArray) -> BoolArray:
        return rule.sign * (value - needed) > (MUCH_MILDER - 1) * np.abs(needed)

    is_short = rule.sign * (numbers.estimate - numbers.code_zone_value) > 0
    is_thin = rule.sign * ((numbers.estimate + numbers.bound) / 2 - numbers.code_zone_value) > 0
    is_milder = (found.zone_shortfall < 0) & is_much_more(numbers.zone_value)
    return {
        "raised": found.zone_shortfall > 0,
        "milder": is_milder | ((rule.design_by == "zone") & (found.zone_shortfall < -1)),
        "short": is_short,
        "thin": by_formula & is_thin & ~is_short,
        "ample": by_formula & is_much_more(numbers.code_zone_value),
        "above_formula": by_formula & np.isnan(numbers.code_zone_value),
    }
