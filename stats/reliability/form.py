"""Design points: the most likely failures, in the space of independent standard normal variables."""

import math

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import NonlinearConstraint, minimize
from scipy.special import ndtr, ndtri

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.exact import HIGHEST_INDEX
from loadatlas.stats.reliability.expression import LimitState

_SCOUT_SCALES = np.repeat([1.0, 2.0, 3.0, 5.0], 1500)
_MOST_STARTS = 12
# A failure mode this much further out than the nearest adds under a percent.
_RELEVANT_REACH = 2.5
_RAY_STEPS = np.arange(1, 33) / 32
_RAY_ROUNDS = 9


def design_points(margin: LimitState, size: int, rng: np.random.Generator) -> FloatArray:
    """The nearest point of each failure mode, nearest first. The origin must be safe.

    One search finds one mode, so searches start from failures that are scouted in different directions.
    """
    found: list[FloatArray] = []
    for start in (np.zeros(size), *_scouted_starts(margin, size, rng)):
        point = _nearest_failure(margin, start)
        # A start is a failure itself, so a search that ends further out has strayed to another mode.
        if start.any() and (point is None or np.linalg.norm(point) > np.linalg.norm(start) + 0.01):
            found += [point] if point is not None and _is_new(point, found) else []
            point = _nearest_failure(_radial(margin), start)
        if point is not None and _is_new(point, found):
            found.append(point)
    if not found:
        raise RefusalError(
            "the search for the design point did not converge. Check that the limit state is continuous, "
            f"and that its sign can change within a reliability index of {HIGHEST_INDEX:g}."
        )
    points = np.array(sorted(found, key=lambda point: float(point @ point)))
    distances = np.linalg.norm(points, axis=1)
    return np.asarray(points[distances <= distances[0] + _RELEVANT_REACH])


def smooth_near(margin: LimitState, point: FloatArray) -> LimitState:
    """A margin with the same failures whose slopes at a design point are those of that point's mode."""
    if not (distance := np.linalg.norm(point)):
        return margin
    inside, outside = margin(point * (1 + np.array([[-0.1], [0.1]]) / distance))
    return margin if abs(inside + outside) < 0.5 * abs(inside - outside) else _radial(margin)


def _is_new(point: FloatArray, found: list[FloatArray]) -> bool:
    return all(np.linalg.norm(point - other) > 0.3 for other in found)


def _radial(margin: LimitState) -> LimitState:
    """The distance left to the first failure on each point's ray from the origin.

    It rests on the margin's sign alone, so modes of unlike scale under ``min`` cannot mislead a search.
    """

    def distance_left(u: FloatArray) -> FloatArray:
        distance = np.linalg.norm(u, axis=1)
        rays = u / np.maximum(distance, 1e-12)[:, None]
        safe, reach, rows = np.zeros(len(u)), 2 * HIGHEST_INDEX, np.arange(len(u))
        for _ in range(_RAY_ROUNDS):
            radii = safe[:, None] + reach * _RAY_STEPS
            fails = margin((radii[:, :, None] * rays[:, None]).reshape(-1, u.shape[1])) < 0
            fails = fails.reshape(radii.shape) | (_RAY_STEPS == 1)
            reach /= len(_RAY_STEPS)
            safe = radii[rows, fails.argmax(axis=1)] - reach
        return np.asarray(safe - distance)

    return distance_left


def gradient(margin: LimitState, point: FloatArray, step: float = 1e-4) -> FloatArray:
    steps = step * np.eye(len(point))
    ahead, behind = margin(np.vstack([point + steps, point - steps])).reshape(2, -1)
    return np.asarray((ahead - behind) / (2 * step))


def breitung_index(margin: LimitState, point: FloatArray) -> float:
    """The second-order index from the curvatures at a design point; NaN where the formula fails."""
    step, index, slope = 0.05, float(np.linalg.norm(point)), gradient(margin, point)
    if not (np.isfinite(slope).all() and slope.any()):
        return math.nan
    steps = step * np.eye(len(point))
    rows = [gradient(margin, point + each, step) - gradient(margin, point - each, step) for each in steps]
    tangents = null_space(slope[None])
    bending = tangents.T @ np.array(rows) @ tangents / (2 * step * np.linalg.norm(slope))
    if (
        not np.isfinite(bending).all()
        or (factors := 1 + index * np.linalg.eigvalsh(bending)).min(initial=1) < 0.05
    ):
        return math.nan
    return -float(ndtri(ndtr(-index) / np.sqrt(factors.prod())))


def _scouted_starts(margin: LimitState, size: int, rng: np.random.Generator) -> list[FloatArray]:
    scouts = rng.standard_normal((len(_SCOUT_SCALES), size)) * _SCOUT_SCALES[:, None]
    failing = scouts[margin(scouts) < 0]
    if not len(failing):
        return []
    safe = np.zeros_like(failing)
    for _ in range(12):
        middle = (safe + failing) / 2
        fails = (margin(middle) < 0)[:, None]
        safe, failing = np.where(fails, safe, middle), np.where(fails, middle, failing)
    failing = failing[np.argsort(np.linalg.norm(failing, axis=1))]
    starts: list[FloatArray] = []
    while len(failing) and len(starts) < _MOST_STARTS:
        starts.append(nearest := failing[0])
        failing = failing[failing @ nearest < 0.8 * np.linalg.norm(failing, axis=1) * np.linalg.norm(nearest)]
    return starts


def _nearest_failure(margin: LimitState, start: FloatArray) -> FloatArray | None:
    steepness = float(np.linalg.norm(gradient(margin, start)))
    if not 0 < steepness < math.inf:
        return None
    on_surface = NonlinearConstraint(
        lambda u: margin(u[None]) / steepness, 0.0, 0.0, jac=lambda u: gradient(margin, u)[None] / steepness
    )
    search = minimize(
        _half_square,
        start,
        jac=True,
        method="SLSQP",
        constraints=on_surface,
        tol=1e-9,
        options={"maxiter": 100},
    )
    point = np.asarray(search.x, dtype=float)
    if not search.success or not np.linalg.norm(point) <= HIGHEST_INDEX:
        return None
    is_on_surface = abs(margin(point[None])[0]) <= 1e-4 * np.linalg.norm(gradient(margin, point))
    return point if is_on_surface else None


def _half_square(u: FloatArray) -> tuple[float, FloatArray]:
    return float(u @ u) / 2, u
