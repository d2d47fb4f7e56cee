"""The one value that a site is designed with, and the limits beyond which a map gives none."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.surfaces.network import Network

DesignBy = Literal["site", "code_zone", "zone", "estimate"]
STUDY_NEEDED = "site study needed"

_LEAST_HEIGHT_MARGIN_M = 300.0
_HEIGHT_MARGIN_SHARE = 0.2
_REACHES = 2.0
_LEAST_REACH_KM = 50.0


def rounded_up(values: FloatArray, step: float = math.nan) -> FloatArray:
    """The next number of two significant figures, or the next multiple of ``step`` if there is one."""
    if math.isnan(step):
        power = np.floor(np.log10(np.where(np.abs(values) > 1e-300, np.abs(values), 1.0))) - 1
        above, below = 10.0 ** np.maximum(power, 0), 10.0 ** np.maximum(-power, 0)
    else:
        above, below = np.float64(max(step, 1.0)), np.float64(max(1 / step, 1.0))
    # Dividing by a whole power of ten gives the float that prints as the round number.
    return np.asarray(np.ceil(np.round(values * below / above, 9)) * above / below + 0.0)


@dataclass(frozen=True)
class Candidates:
    """What a map says of some sites. NaN where it has no such number."""

    estimate: FloatArray
    bound: FloatArray
    zone_value: FloatArray
    code_zone_value: FloatArray


@dataclass(frozen=True)
class DesignRule:
    design_by: DesignBy
    minimum: float
    """The mildest value that any site is given; NaN if there is none."""
    sign: float
    """−1 where low values are severe."""
    step: float
    """The bound is rounded to a multiple of this; if it is NaN, to two figures."""
    lowest_m: float
    highest_m: float
    farthest_km: float
    """Beyond these heights, or this distance from a station, a site needs a study of its own."""

    @classmethod
    def of(cls, network: Network, design_by: DesignBy, minimum: float, sign: float, step: float) -> Self:
        """A network supports heights a little beyond its own, the more so the more relief it has seen."""
        lowest_m, highest_m = network.elevation_range_m
        margin_m = max(_LEAST_HEIGHT_MARGIN_M, _HEIGHT_MARGIN_SHARE * (highest_m - lowest_m))
        limits_m = (
            float(np.floor((lowest_m - margin_m) / 50) * 50),
            float(np.ceil((highest_m + margin_m) / 50) * 50),
        )
        farthest_km = float(rounded_up(np.array(max(_REACHES * network.reach_km, _LEAST_REACH_KM))))
        return cls(design_by, minimum, sign, step, *limits_m, farthest_km)

    def is_beyond(self, elevation_m: FloatArray, nearest_km: FloatArray) -> BoolArray:
        return (
            (elevation_m < self.lowest_m) | (elevation_m > self.highest_m) | (nearest_km > self.farthest_km)
        )

    def rounded(self, values: FloatArray) -> FloatArray:
        """To the severe side."""
        return self.sign * rounded_up(self.sign * values, self.step) + 0.0

    def characteristic(self, found: Candidates, is_beyond: BoolArray) -> tuple[FloatArray, NDArray[np.str_]]:
        """The value to design with and its basis. A site off the map has neither."""
        by_site = self.rounded(found.bound)
        value = {
            "site": by_site,
            "code_zone": found.code_zone_value,
            "zone": found.zone_value,
            "estimate": found.estimate,
        }[self.design_by]
        # A large zone can pass over a severe spot. A value that is more likely exceeded than not is no use.
        is_short = self.sign * value < self.sign * found.estimate
        value = np.where(is_short, by_site, value)
        is_raised = self.sign * value < self.sign * self.minimum
        needs_study = is_beyond | np.isnan(value)
        basis = np.select(
            [np.isnan(found.estimate), needs_study, is_raised, is_short],
            ["", STUDY_NEEDED, "minimum", "site"],
            self.design_by,
        )
        return np.where(needs_study, np.nan, np.where(is_raised, self.minimum, value)), basis
