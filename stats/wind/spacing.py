"""How much of a storm's peak falls between two reports of the wind.

A loss is the logarithm of the peak pressure of dense reports over that of sparse ones.
"""

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.blocks.calendar import DAY_S, Blocks, run_starts

HOUR_S = 3600.0

# The loss against an unbroken record of 10-minute means, from thinning real and simulated wind.
_STEPS_S = HOUR_S * np.array([1 / 6, 0.5, 1, 2, 3, 4, 6, 8, 12, 24])
_LOSSES = np.array([0, 0.066, 0.125, 0.172, 0.205, 0.235, 0.280, 0.315, 0.375, 0.50])
_LONGEST_STEP_S = 18 * HOUR_S
"""A longer interval is a gap in the record, which the rule on coverage judges."""
_NEGLIGIBLE = 0.01

_SPELL_S = 30 * DAY_S
_FEWEST_REPORTS = 60
_PRIOR_SPELLS = 12
_SHARPNESS_RANGE = (0.5, 1.5)
_MONTHLY_OVER_RARE = 1.15
"""A month's highest wind loses this much more than the 50-year wind does."""


def usual_loss(step_s: FloatArray | float, reference_s: float) -> FloatArray:
    """What reports at this step usually lose against those at the reference step; never below zero."""
    at_step, at_reference = (
        np.interp(np.log(each), np.log(_STEPS_S), _LOSSES) for each in (step_s, reference_s)
    )
    return np.asarray(np.maximum(at_step - at_reference, 0))


def block_spacing_s(
    stamps: IntArray, blocks: Blocks, reference_s: float, steps_s: FloatArray | None = None
) -> FloatArray:
    """For each block, the even step that would lose as much as its reports do; the reference if less.

    Each interval counts by its length. ``steps_s`` gives the step behind each value of a daily summary.
    """
    if steps_s is None:
        steps_s = np.diff(stamps, append=stamps[-1]).astype(float)
        steps_s[steps_s > _LONGEST_STEP_S] = 0
        weight = steps_s
    else:
        weight = np.isfinite(steps_s).astype(float)
    count = len(blocks.year)
    block = np.repeat(np.arange(count), blocks.sizes(stamps // DAY_S))
    sparse = np.flatnonzero(steps_s > reference_s)
    lost = np.bincount(block[sparse], weight[sparse] * usual_loss(steps_s[sparse], reference_s), count)
    loss = lost / np.maximum(np.bincount(block, weight, count), 1)
    step = np.exp(np.interp(loss + usual_loss(reference_s, _STEPS_S[0]), _LOSSES, np.log(_STEPS_S)))
    return np.where(loss < _NEGLIGIBLE, reference_s, step.round())


def hourly_or_densest_s(
    stamps: IntArray, blocks: Blocks, counts: BoolArray, least_s: float, steps_s: FloatArray | None = None
) -> float:
    """An hour, or the spacing of the densest block that counts if that is less, down to ``least_s``.

    Hourly years that were left below a station's denser ones would still fake a trend.
    """
    if least_s >= HOUR_S or not ((np.diff(stamps) if steps_s is None else steps_s) < HOUR_S).any():
        return HOUR_S
    densest_s = block_spacing_s(stamps, blocks, least_s, steps_s)[counts].min(initial=HOUR_S)
    return float(densest_s) if usual_loss(HOUR_S, densest_s) >= _NEGLIGIBLE else HOUR_S


def sharpness(stamps: IntArray, speed: FloatArray) -> float:
    """How much more than the usual a station loses between reports: under 1 where its storms last long.

    The record is thinned to every other report, and what its monthly highs then lose is set against what
    they usually do. A short record stays near 1.
    """
    starts = run_starts(stamps // _SPELL_S)
    reports = np.diff(starts, append=len(stamps))
    is_odd = np.arange(len(speed)) % 2 == 1
    odd, even = (np.maximum.reduceat(speed * half, starts) ** 2 for half in (is_odd, ~is_odd))
    step_s = _SPELL_S / reports
    used = (reports >= _FEWEST_REPORTS) & (step_s > 1.5 * HOUR_S) & (np.minimum(odd, even) > 0)
    if not used.any():
        return 1.0
    found = np.log(np.maximum(odd, even)[used].sum() / ((odd + even)[used].sum() / 2))
    usual = np.mean(usual_loss(2 * step_s[used], HOUR_S) - usual_loss(step_s[used], HOUR_S))
    trust = used.sum() / (used.sum() + _PRIOR_SPELLS)
    return float(np.clip(1 + trust * (found / usual / _MONTHLY_OVER_RARE - 1), *_SHARPNESS_RANGE))


def pressure_factors(spacing_s: FloatArray, reference_s: float, own_sharpness: float = 1.0) -> FloatArray:
    """The factors that bring the peak pressures of sparse reports to those at the reference step."""
    # Sparse reports cannot tell how sharp the peaks are within an hour.
    beyond_an_hour = usual_loss(spacing_s, max(reference_s, HOUR_S))
    return np.exp(usual_loss(spacing_s, reference_s) + (own_sharpness - 1) * beyond_an_hour).round(3)
