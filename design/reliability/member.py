"""A member's failure probability, exactly and by the approximations of hand calculation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from loadatlas.stats.reliability.ageing import Recurring, ageing_probabilities, ages
from loadatlas.stats.reliability.approximate import GUMBEL_SKEWNESS, GumbelGauss, moments_of_sum
from loadatlas.stats.reliability.exact import HIGHEST_INDEX, Term, reliability_index
from loadatlas.stats.reliability.laws import Law

_UNAGED_SPANS = 6


@dataclass(frozen=True)
class Estimate:
    method: str
    failure_probability: float
    reliability_index: float

    @classmethod
    def of_index(cls, method: str, index: float) -> "Estimate":
        return cls(method, float(ndtr(-index)), index)

    @classmethod
    def of_probability(cls, method: str, probability: float) -> "Estimate":
        return cls(method, probability, -float(ndtri(probability)))


@dataclass(frozen=True)
class Year:
    """One year in the life of a member that ages."""

    year: float
    failure_probability: float
    """Of failing by the end of this year."""
    reliability_index: float
    annual_probability: float
    """Of failing in this year, having lasted until it."""


def member_estimates(
    resistance: Law, loads: Sequence[Term], with_error: tuple[Law, Sequence[Term]] | None = None
) -> list[Estimate]:
    """The exact estimate, then those of the normal and Gumbel–Gauss approximations that exist.

    A variable load enters as its maximum over the service life. ``with_error`` is the same member with the
    error of its estimates, for the exact estimate; hand calculations leave that error out.
    """
    predictive = reliability_index(*(with_error or (resistance, loads)))
    estimates = [Estimate.of_index("exact", predictive)]
    excess = moments_of_sum([*loads, (-1.0, resistance)])
    if math.isfinite(excess.std):
        estimates.append(Estimate.of_index("normal", -excess.mean / excess.std))
    if abs(excess.skewness) <= GUMBEL_SKEWNESS:
        estimates.append(Estimate.of_probability("gumbel_gauss", float(GumbelGauss(excess).above(0.0))))
    return estimates


def ageing_member(
    resistance: Law,
    lasting: Sequence[Term],
    recurring: Sequence[Recurring],
    loss_per_year: float,
    life_years: float,
) -> list[Year]:
    """Each year of a member whose resistance falls steadily. See ``ageing_probabilities``."""
    failed = ageing_probabilities(resistance, lasting, recurring, loss_per_year, life_years)
    if len(recurring) > 1:
        # Without ageing, several loads are added at their maxima over the life. Ageing must not look safer.
        spans = np.unique(np.geomspace(min(1.0, life_years), life_years, _UNAGED_SPANS))
        unaged = [
            reliability_index(
                resistance, [*lasting, *((a, law.predictive(k * span)) for a, law, k in recurring)]
            )
            for span in spans
        ]
        failed = np.maximum(failed, ndtr(-np.interp(np.log(ages(life_years)), np.log(spans), unaged)))
    index = np.clip(-ndtri(failed), -HIGHEST_INDEX, HIGHEST_INDEX)
    before = np.append(0.0, failed[:-1])
    annual = np.divide(failed - before, 1 - before, out=np.ones(len(failed)), where=before < 1)
    return [
        Year(*map(float, each)) for each in zip(ages(life_years), ndtr(-index), index, annual, strict=True)
    ]
