"""The failure probability, year by year, of a resistance that falls with age."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import log_ndtr, ndtr

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.reliability.estimated import error_nodes
from loadatlas.stats.reliability.exact import Term, law_of_sum
from loadatlas.stats.reliability.laws import STANDARD_LIMIT, Fixed, Law

_NODES = np.linspace(-STANDARD_LIMIT, STANDARD_LIMIT, 2401)
_WEIGHTS = np.exp(-0.5 * _NODES**2) / np.exp(-0.5 * _NODES**2).sum()

Recurring = tuple[float, Law, float]
"""A variable load's influence, the law of its maximum in a block, and the blocks in a year."""


def ages(life_years: float) -> FloatArray:
    """The end of each year of a life, the last of which may be cut short."""
    return np.asarray(np.minimum(np.arange(1.0, math.ceil(life_years) + 1), life_years))


def ageing_probabilities(
    resistance: Law,
    lasting: Sequence[Term],
    recurring: Sequence[Recurring],
    loss_per_year: float,
    life_years: float,
) -> FloatArray:
    """The probability of failure by each of ``ages``: year t's maximum meets R − loss × t.

    The resistance and the lasting loads are drawn once. So is the error of the fitted laws, which are taken
    to err together. The year's maxima of several loads are added.
    """
    terms, years = [(1.0, resistance), *((-factor, law) for factor, law in lasting)], ages(life_years)
    is_fixed = all(isinstance(law, Fixed) for factor, law in terms if factor)
    if not (recurring := [each for each in recurring if each[0]]):
        return np.asarray(ndtr(law_of_sum(terms).to_standard(loss_per_year * years)))
    reserve = Fixed(sum(k * law.moments().mean for k, law in terms if k)) if is_fixed else law_of_sum(terms)
    reserves, spans = reserve.from_standard(_NODES), np.diff(years, prepend=0.0)
    is_estimated = any(law.is_estimated for _, law, _ in recurring)
    errors, weights = error_nodes(0.25) if is_estimated else (np.zeros(1), np.ones(1))
    failed = np.zeros(len(years))
    for error, weight in zip(errors, weights, strict=True):
        yearly = law_of_sum([(k, law.off_by(error).predictive(blocks)) for k, law, blocks in recurring])
        log_survived = np.zeros(len(reserves))
        for year, (age, span) in enumerate(zip(years, spans, strict=True)):
            log_survived += span * log_ndtr(yearly.to_standard(reserves - loss_per_year * age))
            failed[year] -= weight * (_WEIGHTS @ np.expm1(log_survived))
    return np.minimum(failed, 1.0)
