"""Newton's method on many small problems at once, with bounds and backtracking."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.degenerate import inverse_if_definite
from loadatlas.stats.extremes.likelihood.derivatives import Derivatives

Objective = Callable[[IntArray, FloatArray], Derivatives]
"""Takes the positions of some problems and a point ``(k, problems)`` for each."""

_TOLERANCE = 1e-6
_MOST_EVALUATIONS = 150
_BACKTRACK = 0.35
_SHORTEST_STEP = 1e-9


@dataclass(frozen=True)
class Range:
    """The bounds of a parameter, and how far one step may move it. Equal bounds hold it fixed."""

    lowest: float = -np.inf
    highest: float = np.inf
    reach: float = np.inf


@dataclass(frozen=True)
class Optimum:
    point: FloatArray
    value: FloatArray
    """The highest value reached; −∞ if the start was infeasible."""
    converged: BoolArray
    """The point is a local maximum within the bounds: no slope is left and the curvature is negative."""

    def overwrite(self, rows: IntArray, other: "Optimum", its_rows: IntArray | slice) -> None:
        """Take some results from another search."""
        self.point[:, rows], self.value[rows] = other.point[:, its_rows], other.value[its_rows]
        self.converged[rows] = other.converged[its_rows]


def maximise(objective: Objective, start: FloatArray, ranges: tuple[Range, ...]) -> Optimum:
    """Climb from each column of ``start``. Problems drop out of the batch as they finish."""
    lowest, highest, reach = np.array([(r.lowest, r.highest, r.reach) for r in ranges]).T[:, :, None]
    count = start.shape[1]
    found = Optimum(start.copy(), np.full(count, -np.inf), np.zeros(count, dtype=bool))
    rows, point, trial = np.arange(count), start, start
    best, length, step = np.full(count, -np.inf), np.ones(count), np.zeros_like(start)
    for left in reversed(range(_MOST_EVALUATIONS)):
        value, gradient, hessian = objective(rows, trial)
        held = ((trial <= lowest) & (gradient <= 0)) | ((trial >= highest) & (gradient >= 0))
        direction, gain, is_concave = _newton_step(gradient, hessian, held)
        better = (value >= best) & np.isfinite(value + gain)
        point, best = np.where(better, trial, point), np.where(better, value, best)
        step = np.where(better, direction / np.maximum((np.abs(direction) / reach).max(axis=0), 1), step)
        length = np.where(better, 1, length * _BACKTRACK)
        trial = np.clip(point + length * step, lowest, highest)
        converged = better & is_concave & (gain < _TOLERANCE)
        finished = converged | (length < _SHORTEST_STEP) | np.isinf(best) | (left == 0)
        if finished.any():
            done, going = np.flatnonzero(finished), np.flatnonzero(~finished)
            # So close to the top, the last step needs no check and doubles the correct digits.
            found.point[:, rows[done]] = np.where(converged, trial, point).take(done, axis=1)
            found.value[rows[done]], found.converged[rows[done]] = best[done], converged[done]
            rows, point, trial, step = rows[going], point[:, going], trial[:, going], step[:, going]
            best, length = best[going], length[going]
        if not rows.size:
            break
    return found


def covariance_at_maximum(hessian: FloatArray, ranges: tuple[Range, ...]) -> FloatArray:
    """The ``(problems, k, k)`` inverse of the observed information; zero for fixed parameters.

    A problem whose likelihood is flat in some direction gets NaN.
    """
    free = np.flatnonzero([each.lowest < each.highest for each in ranges])
    information = -np.moveaxis(hessian[np.ix_(free, free)], -1, 0)
    covariance = np.zeros((hessian.shape[-1], len(ranges), len(ranges)))
    covariance[:, free[:, None], free] = inverse_if_definite(information)
    return covariance


def _newton_step(
    gradient: FloatArray, hessian: FloatArray, held: BoolArray
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """The step, twice the gain that it promises, and whether the Hessian is negative definite.

    Gaussian elimination, unrolled over the few parameters. Pivots of the wrong sign are flipped, so the
    step always leads uphill. A parameter that is held gets an infinite pivot and so does not move.
    """
    size = len(gradient)
    matrix, step = -hessian, gradient.copy()
    is_concave = np.ones(gradient.shape[1], dtype=bool)
    for i in range(size):
        pivot = np.where(held[i], np.inf, matrix[i, i])
        is_concave &= pivot > 0
        matrix[i, i] = pivot = np.abs(pivot)
        for j in range(i + 1, size):
            factor = matrix[i, j] / pivot
            matrix[j, j:] -= factor * matrix[i, j:]
            step[j] -= factor * step[i]
    for i in reversed(range(size)):
        for j in range(i + 1, size):
            step[i] -= matrix[i, j] * step[j]
        step[i] /= matrix[i, i]
    return step, (step * gradient).sum(axis=0), is_concave
