"""Thermal reliability of a layered wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loadatlas.constants import MONTH_DAYS
from loadatlas.design.reliability.member import Estimate
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.approximate import GUMBEL_SKEWNESS, GumbelGauss
from loadatlas.stats.reliability.exact import HIGHEST_INDEX, law_of_sum
from loadatlas.stats.reliability.laws import STANDARD_NODES, Fixed, Law, Moments, Tabulated


@dataclass(frozen=True)
class WallLayer:
    """Thickness and conductivity are normal and independent."""

    thickness_m: float
    conductivity_w_mk: float
    thickness_std_m: float = 0.0
    conductivity_variation: float = 0.0

    def __post_init__(self) -> None:
        if min(self.thickness_m, self.conductivity_w_mk) <= 0:
            raise RefusalError("a layer needs a positive thickness and conductivity.")
        if not all(
            0 <= variation <= 0.25 for variation in (self.thickness_variation, self.conductivity_variation)
        ):
            raise RefusalError("a normal thickness or conductivity can vary by 0 to 0.25 of its mean.")

    @property
    def thickness_variation(self) -> float:
        return self.thickness_std_m / self.thickness_m

    @property
    def resistance(self) -> float:
        return self.thickness_m / self.conductivity_w_mk

    def law(self) -> Law:
        """Of d/λ, which is under r when the normal d − r λ is negative."""
        v_d, v_l = self.thickness_variation, self.conductivity_variation
        if not (v_d or v_l):
            return Fixed(self.resistance)
        # Further out, the normal thickness or conductivity would reach zero.
        u = STANDARD_NODES[(STANDARD_NODES * v_d > -0.99) & (STANDARD_NODES * v_l < 0.95)]
        reach = 1 + np.abs(u) * np.sqrt(v_d**2 + v_l**2 - (u * v_d * v_l) ** 2)
        ratio = np.where(u < 0, (1 - (u * v_d) ** 2) / reach, reach / (1 - (np.maximum(u, 0) * v_l) ** 2))
        return Tabulated(u, self.resistance * ratio)


@dataclass(frozen=True)
class Wall:
    layers: Sequence[WallLayer]
    inside_w_m2k: float = 8.7
    """The heat transfer coefficient α of the inner surface."""
    outside_w_m2k: float = 23.0

    @property
    def surface_resistance(self) -> float:
        return 1 / self.inside_w_m2k + 1 / self.outside_w_m2k

    def linearised(self) -> Moments:
        """The mean and scatter of R in m²K/W, to first order."""
        stds = (
            each.resistance * math.hypot(each.thickness_variation, each.conductivity_variation)
            for each in self.layers
        )
        return Moments(
            self.surface_resistance + sum(each.resistance for each in self.layers), math.hypot(*stds), 0
        )

    def law(self) -> Law:
        """The exact law of R = 1/α_in + 1/α_out + Σ d/λ."""
        return law_of_sum(
            [(1.0, Fixed(self.surface_resistance)), *((1.0, each.law()) for each in self.layers)]
        )


def wall_estimates(wall: Wall, minimum_resistance_m2k_w: float) -> list[Estimate]:
    """P(R < R_min), which is the share of the wall's area that falls short: exact, then linearised."""
    index = -float(wall.law().to_standard(np.array(minimum_resistance_m2k_w)))
    first_order = wall.linearised()
    return [
        Estimate.of_index("exact", min(HIGHEST_INDEX, max(-HIGHEST_INDEX, index))),
        Estimate.of_index("linearised", (first_order.mean - minimum_resistance_m2k_w) / first_order.std),
    ]


def dew_point_c(air_c: float, relative_humidity: float) -> float:
    """By the Magnus formula, with the WMO's coefficients over water."""
    exponent = math.log(relative_humidity) + 17.62 * air_c / (243.12 + air_c)
    return 243.12 * exponent / (17.62 - exponent)


def cold_surface_share(wall: Wall, indoor_c: float, limit_c: float, months: Sequence[Moments]) -> float:
    """The share of the year for which a point of the inner surface is colder than ``limit_c``.

    Heat flow is steady. ``months`` describe the daily mean outdoor temperature, January first; each is
    taken as a Gumbel–Gauss mixture.
    """
    if len(months) != 12 or limit_c >= indoor_c:
        raise RefusalError("the share needs twelve months, and a surface limit below the indoor temperature.")
    weights = np.exp(-(STANDARD_NODES**2) / 2)
    critical_c = indoor_c - (indoor_c - limit_c) * wall.inside_w_m2k * wall.law().from_standard(
        STANDARD_NODES
    )
    laws = (
        GumbelGauss(Moments(each.mean, each.std, max(-GUMBEL_SKEWNESS, min(GUMBEL_SKEWNESS, each.skewness))))
        for each in months
    )
    shares = [np.average(law.below(critical_c), weights=weights) for law in laws]
    return round(float(np.average(shares, weights=MONTH_DAYS)), 12)
