"""The failure probability of any limit state: FORM, checked and corrected by importance sampling."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri, softmax
from scipy.stats.qmc import Sobol

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.expression import LimitState
from loadatlas.stats.reliability.form import breitung_index, design_points, gradient, smooth_near
from loadatlas.stats.reliability.joint import joint_law
from loadatlas.stats.reliability.laws import Law

_BATCH = 2**15
_WANTED_ERROR = 0.005
_LARGEST_ERROR = 0.10
# This share of the draws is spread in all directions, to catch a mode that no search found.
_WIDE_SHARE = 0.15


@dataclass(frozen=True)
class Solution:
    failure_probability: float
    """By importance sampling."""
    reliability_index: float
    sampling_error: float
    """The relative standard error that random draws would have; the Sobol points used do better."""
    samples: int
    form_index: float
    sorm_index: float
    """By Breitung's formula; NaN where that does not apply."""
    design_point: tuple[float, ...]
    """The values of the variables at the most likely failure."""
    importance: tuple[float, ...]
    """Each variable's share of the variance of the margin there."""
    modes: int
    """The number of separate design points."""

    @property
    def form_probability(self) -> float:
        return float(ndtr(-self.form_index))


def solve_limit_state(
    limit_state: LimitState,
    laws: Sequence[Law],
    correlation: ArrayLike | None = None,
    *,
    seed: int = 0,
    samples: int = 1_000_000,
) -> Solution:
    """P(limit_state < 0). Sampling stops at a standard error of 0.5 %, or once past ``samples`` draws."""
    joint, rng = joint_law(laws, correlation), np.random.default_rng(seed)
    with np.errstate(all="ignore"):
        at_medians = float(limit_state(joint.from_standard(np.zeros((1, len(laws)))))[0])
        if not math.isfinite(at_medians):
            raise RefusalError("the limit state has no value at the variables' medians. Check the formula.")
        # Where failure is the rule, the rare event to look for is survival.
        sign = 1.0 if at_medians >= 0 else -1.0

        def margin(u: FloatArray) -> FloatArray:
            return sign * limit_state(joint.from_standard(u))

        points = design_points(margin, len(laws), rng)
        rare, error, drawn = _sampled(margin, points, rng, samples)
        local = smooth_near(margin, points[0])
        sorm = breitung_index(local, points[0]) if len(points) == 1 else math.nan
        direction = np.linalg.solve(joint.mixing.T, gradient(local, points[0]))
    probability = rare if sign > 0 else 1 - rare
    return Solution(
        probability,
        -sign * float(ndtri(rare)),
        error * rare / probability,
        drawn,
        sign * float(np.linalg.norm(points[0])),
        sign * sorm,
        tuple(map(float, joint.from_standard(points[:1])[0])),
        tuple(map(float, direction**2 / (direction @ direction))),
        len(points),
    )


def _sampled(
    margin: LimitState, points: FloatArray, rng: np.random.Generator, most: int
) -> tuple[float, float, int]:
    """The probability of a negative margin, its relative standard error and the number of draws."""
    total = squares = undefined = 0.0
    drawn, error = 0, math.inf
    sequence = Sobol(points.shape[1] + 1, bits=52, rng=rng)
    while drawn < most and error > _WANTED_ERROR:
        u, weights = _draw(points, sequence.random(_BATCH))
        margins = margin(u)
        failed = weights[margins < 0]
        total, squares = total + failed.sum(), squares + float(failed @ failed)
        undefined += weights[np.isnan(margins)].sum()
        drawn += len(u)
        error = math.sqrt(max(0.0, squares / total**2 - 1 / drawn)) if total else math.inf
    if undefined > _WANTED_ERROR * total:
        raise RefusalError(
            "the limit state has no value for some likely values of the variables, as with the root or "
            "logarithm of a negative number. Give such variables a lognormal law."
        )
    if error > _LARGEST_ERROR or total >= drawn:
        raise RefusalError(
            f"importance sampling did not converge in {drawn:,} draws, so FORM's result cannot be confirmed. "
            "Split the limit state into its failure modes."
        )
    return float(total / drawn), error, drawn


def _draw(points: FloatArray, uniform: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Draws about the design points and widely about the origin, with their likelihood ratios."""
    size, distances = points.shape[1], np.linalg.norm(points, axis=1)
    shares = np.append((1 - _WIDE_SHARE) * softmax(log_ndtr(-distances)), _WIDE_SHARE)
    centres = np.vstack([points, np.zeros(size)])
    widths = np.append(np.ones(len(points)), math.sqrt(1 + distances[0] ** 2 / size))
    source = np.searchsorted(shares.cumsum()[:-1], uniform[:, 0])
    u = centres[source] + widths[source, None] * ndtri(uniform[:, 1:])
    squared = (u**2).sum(axis=1, keepdims=True)
    from_centres = squared - 2 * u @ centres.T + (centres**2).sum(axis=1)
    log_density = logsumexp(np.log(shares) - size * np.log(widths) - from_centres / (2 * widths**2), axis=1)
    return u, np.exp(-squared[:, 0] / 2 - log_density)
