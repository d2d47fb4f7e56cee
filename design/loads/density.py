"""From the depth of snow on the ground to its water equivalent. Depths and results are in mm."""

from typing import Literal

import numpy as np

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.stats.arrays import FloatArray

PA_PER_MM = GRAVITY_MPS2
"""The load of 1 mm of water."""

REGIONAL_ERROR, STATION_ERROR = 0.15, 0.10
"""How far a model's 50-year load strays in a region where it is not calibrated, and how far at one station
within a region, as standard deviations of the logarithm. They are round figures from Poland and Colorado."""

SnowClass = Literal["alpine", "maritime", "prairie", "tundra", "taiga"]

# ρ_max and ρ_0 in g/cm³, k1 per cm, k2 per day.
_STURM = {
    "alpine": (0.5975, 0.2237, 0.0012, 0.0038),
    "maritime": (0.5979, 0.2578, 0.0010, 0.0038),
    "prairie": (0.5940, 0.2332, 0.0016, 0.0031),
    "tundra": (0.3630, 0.2425, 0.0029, 0.0049),
    "taiga": (0.2170, 0.2170, 0.0, 0.0),
}
_DAYS_TO_NEW_YEAR = 92


def jcss_water_mm(depth_mm: FloatArray) -> FloatArray:
    """JCSS Probabilistic Model Code: the unit weight grows from 1.7 to 5 kN/m³ on a scale of 0.85 m."""
    relative = depth_mm / 850
    load_kpa = 0.85 * 5 * np.logaddexp(np.log(1 - 1.7 / 5), np.log(1.7 / 5) + relative)
    return np.asarray(np.where(depth_mm > 0, load_kpa * 1000 / PA_PER_MM, 0.0))


def iso4355_water_mm(depth_mm: FloatArray) -> FloatArray:
    """ISO 4355:1998: ρ = 300 − 200 exp(−1.5 d) kg/m³, with d in m. Unchecked against the official text."""
    return depth_mm * (0.3 - 0.2 * np.exp(-1.5 * depth_mm / 1000))


def sturm_water_mm(depth_mm: FloatArray, winter_day: FloatArray, snow_class: SnowClass) -> FloatArray:
    """Sturm et al. (2010): density grows with depth and season. ``winter_day`` is 1 on 1 October.

    The model covers October to June; a day outside takes the density of the nearer end.
    """
    densest, initial, per_cm, per_day = _STURM[snow_class]
    from_new_year = np.clip(winter_day - _DAYS_TO_NEW_YEAR - (winter_day <= _DAYS_TO_NEW_YEAR), -92, 181)
    settled = -np.expm1(-per_cm * depth_mm / 10 - per_day * from_new_year)
    return np.asarray(depth_mm * (initial + (densest - initial) * settled))


def hill_water_mm(
    depth_mm: FloatArray, winter_day: FloatArray, precipitation_mm: float, temperature_range_c: float
) -> FloatArray:
    """Hill et al. (2019). ``winter_day`` is 1 on 1 October.

    The climate enters by the normal precipitation of the three winter months, and by the difference between
    the warmest and the coldest monthly mean temperature.
    """
    day = np.maximum(winter_day, 1)
    growing = 0.0533 * depth_mm**0.948 * precipitation_mm**0.1701 * temperature_range_c**-0.1314 * day**0.2922
    melting = (
        0.0481 * depth_mm**1.0395 * precipitation_mm**0.1699 * temperature_range_c**-0.0461 * day**0.1804
    )
    late = (1 + np.tanh(0.01 * (day - 180))) / 2
    return np.asarray((1 - late) * growing + late * melting)
