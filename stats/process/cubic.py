"""The density exp(a0 + a1 x + a2 x² + a3 x³) on x ≥ 0 that has a given mean, deviation and skewness.

It is the density of greatest entropy with those moments, so its coefficients minimise a convex function.
All laws of a batch take Newton steps together, on one set of quadrature nodes scaled to each law's span.
"""

from functools import cache

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.degenerate import solve_each

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
_POWERS = _NODES[:, None] ** np.arange(7)
_HANKEL = np.add.outer(np.arange(1, 4), np.arange(1, 4))
_MOST_STEPS, _MOST_HALVINGS = 60, 30


def cubic_density(x: FloatArray, mean: FloatArray, std: FloatArray, skewness: FloatArray) -> FloatArray:
    """The density of one law per row of ``x``; NaN for a row whose moments no such law has."""
    low, high = np.maximum(mean - 9 * std, 0), mean + (9 + 2 * np.maximum(skewness, 0)) * std
    middle, half = (low + high) / 2, (high - low) / 2
    coefficients = np.full((len(mean), 3), np.nan)
    exists = _exists(std / mean, skewness)
    coefficients[exists] = _solve(((mean - middle) / half)[exists], (std / half)[exists], skewness[exists])
    # A law that rises at the end of its span has its moments only because it is cut off there.
    found = (coefficients[:, 2] <= 1e-6) & (coefficients @ (1, 2, 3) <= 0)
    a1, a2, a3 = coefficients[found].T[..., None]
    u = (x[found] - middle[found, None]) / half[found, None]
    exponent = u * (a1 + u * (a2 + u * a3)) - _log_total(coefficients[found])[:, None]
    density = np.full(x.shape, np.nan)
    density[found] = np.exp(exponent, out=np.zeros_like(u), where=np.abs(u) <= 1 + 1e-12) / half[found, None]
    return density


def _exists(variation: FloatArray, skewness: FloatArray) -> BoolArray:
    """Below V = 1 the skewness cannot pass that of the truncated normal law, where a3 reaches zero."""
    return np.asarray(skewness <= np.interp(variation, *_truncated_normal(), right=np.inf))


@cache
def _truncated_normal() -> tuple[FloatArray, FloatArray]:
    """The coefficient of variation, ascending, and the skewness of normal laws cut off at zero."""
    centre = np.concatenate([np.linspace(6, -4, 100), -np.geomspace(4.2, 60, 40)])[:, None]
    x = (_NODES + 1) / 2 * (centre + np.sqrt(np.minimum(centre, 0) ** 2 + 80))
    weight = _WEIGHTS * np.exp(centre * x - x**2 / 2)
    mean = np.average(x, axis=1, weights=weight)
    variance, third = (np.average((x - mean[:, None]) ** k, axis=1, weights=weight) for k in (2, 3))
    return np.sqrt(variance) / mean, third / variance**1.5


def _log_total(coefficients: FloatArray) -> FloatArray:
    exponent = coefficients @ _POWERS[:, 1:4].T
    top = exponent.max(axis=1, keepdims=True)
    return np.asarray(top[:, 0] + np.log(np.exp(exponent - top) @ _WEIGHTS))


def _solve(mean: FloatArray, std: FloatArray, skewness: FloatArray) -> FloatArray:
    """a1, a2 and a3 on the span −1 to 1; NaN where the steps do not settle."""
    target = np.column_stack([mean, mean**2 + std**2, mean**3 + 3 * mean * std**2 + skewness * std**3])
    # Start from a normal law that is too wide: a start with too thin a tail makes the first steps overshoot.
    wide = 3 * std**2
    coefficients = np.column_stack([mean / wide, -0.5 / wide, np.zeros(len(mean))])
    solved = np.full_like(coefficients, np.nan)
    active = np.arange(len(mean))
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        step, decrement = _newton_step(coefficients, target[active])
        done = decrement < 1e-11
        solved[active[done]] = coefficients[done]
        going = ~done & np.isfinite(decrement)
        active = active[going]
        coefficients = _descend(coefficients[going], step[going], target[active])
    return solved


def _newton_step(coefficients: FloatArray, target: FloatArray) -> tuple[FloatArray, FloatArray]:
    weights = np.exp(coefficients @ _POWERS[:, 1:4].T - _log_total(coefficients)[:, None]) * _WEIGHTS
    moments = weights @ _POWERS
    first = moments[:, 1:4]
    covariance = moments[:, _HANKEL] - first[:, :, None] * first[:, None, :] + 1e-13 * np.eye(3)
    step = solve_each(covariance, target - first)
    return step, np.abs(np.sum(step * (target - first), axis=1))


def _descend(coefficients: FloatArray, step: FloatArray, target: FloatArray) -> FloatArray:
    """Take each step, halved until it lowers the convex function."""
    before = _log_total(coefficients) - np.sum(coefficients * target, axis=1)
    rising = np.arange(len(step))
    for _ in range(_MOST_HALVINGS):
        trial = coefficients[rising] + step[rising]
        rising = rising[~(_log_total(trial) - np.sum(trial * target[rising], axis=1) <= before[rising])]
        if not len(rising):
            break
        step[rising] /= 2
    return coefficients + step
