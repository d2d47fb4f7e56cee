"""Fitting the covariance by marginal likelihood, in which the trend is integrated out."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.linalg import cholesky, lapack
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.covariance import Covariance, Precision, Reals, shape_and_decay, terms
from loadatlas.stats.surfaces.kriging import Sample
from loadatlas.stats.surfaces.patches import MOST_AT_ONCE, compact_groups

_BLOCK_SIZE = 200
_MOST_BLOCKS = 10
_PRIOR_WIDTH = 0.7
"""Each parameter has a log-normal prior, a factor of two wide. It settles what few stations leave open."""
_PREDICTOR_WIDTHS = (0.7, 0.7, 0.07, 0.07)
"""The same for the drift, the effect and the two gains of a predictor."""
_FURTHEST_IN_WIDTHS = 8.0
_FLAT_ENOUGH = 2.0
_DRIFT, _EFFECT = 0.05, 0.07
"""The prior medians for each predictor, as shares of the values' spread: small, so a useless one is idle."""


class Block:
    """Stations whose joint density is taken exactly."""

    def __init__(self, sample: Sample, is_hurried: bool = False) -> None:
        self._sample, self._is_hurried, points = sample, is_hurried, sample.points
        self._apart: dict[Precision, tuple[Reals, Reals]] = {}
        self._terms, self._predictors = terms(points), points[:, 4:]

    def cost(self, c: Covariance) -> tuple[float, FloatArray, FloatArray]:
        """The negative log likelihood less its constant, with its gradient and curvature by ``c.logs``.

        The gradient is ½ tr(K⁻¹ ∂K) − ½ αᵀ ∂K α, Rasmussen and Williams (5.9). The curvature is the
        average information ½ (∂K α)ᵀ K⁻¹ (∂K α) of Gilmour, Thompson and Cullis, which comes almost free
        and needs a third of the steps of a quasi-Newton method.
        """
        points, f, x = self._sample.points, self._predictors, self._terms
        kind = c.precision(self._is_hurried)
        across, up = self._squares_apart(kind)
        local, local_decay = shape_and_decay(across * c.local_km**-2 + up * c.local_rise_km**-2)
        regional, regional_decay = shape_and_decay(across * c.regional_km**-2 + up * c.regional_rise_km**-2)
        scale: Reals = c.local_at(points).astype(kind)
        amplitude = np.einsum("i,j->ij", scale, scale)
        local *= amplitude
        local_decay *= amplitude
        varying = (x * c.drifts**2).astype(kind) @ x.T.astype(kind)
        regional_decay *= varying
        varying *= regional
        varying += local
        matrix = (x * c.effects**2) @ x.T
        matrix += varying
        nugget = c.nugget_at(points) ** 2
        matrix[np.diag_indices_from(matrix)] += nugget + self._sample.own_variance
        factor = cholesky(matrix.T, lower=True, overwrite_a=True, check_finite=False)
        log_determinant = np.log(factor.diagonal()).sum()
        half = lapack.dpotri(factor, lower=1, overwrite_c=1)[0]
        inverse = half.T + half
        inverse[np.diag_indices_from(inverse)] /= 2
        a = inverse @ self._sample.residual
        rough_inverse = inverse.astype(kind, copy=False)

        def times(square: Reals, columns: FloatArray) -> FloatArray:
            return np.asarray(square @ columns.astype(kind), dtype=np.float64)

        # For each parameter, tr(K⁻¹ ∂K) and ∂K α.
        def of_length(decay: Reals, apart: Reals, km: float) -> tuple[FloatArray, FloatArray]:
            change = decay * apart
            trace = np.array([np.vdot(rough_inverse, change)], dtype=np.float64)
            return trace / km**2, times(change, a)[:, None] / km**2

        ones_and_f = np.column_stack([np.ones(len(a)), f])
        local_a = times(local, ones_and_f * a[:, None])
        of_local = (
            2 * np.einsum("ij,ij->i", rough_inverse, local) @ ones_and_f,
            local_a + ones_and_f * local_a[:, :1],
        )
        of_nugget = 2 * (inverse.diagonal() * nugget) @ ones_and_f, 2 * (nugget * a)[:, None] * ones_and_f
        of_drifts = (
            2 * c.drifts**2 * (times(rough_inverse * regional, x) * x).sum(axis=0),
            2 * c.drifts**2 * x * times(regional, x * a[:, None]),
        )
        effects = 2 * np.square(c.effect)
        of_effects = effects * ((inverse @ f) * f).sum(axis=0), effects * f * (a @ f)
        first, second, rest, whole = slice(0, 1), slice(1, 2), slice(1, None), slice(None)
        ordered = [
            (of_local, first),
            (of_length(local_decay, across, c.local_km), whole),
            (of_length(local_decay, up, c.local_rise_km), whole),
            (of_drifts, first),
            (of_length(regional_decay, across, c.regional_km), whole),
            (of_length(regional_decay, up, c.regional_rise_km), whole),
            (of_drifts, second),
            (of_nugget, first),
            (of_drifts, slice(2, None)),
            (of_effects, whole),
            (of_local, rest),
            (of_nugget, rest),
        ]
        traces = np.concatenate([trace[part] for (trace, _), part in ordered])
        pushes = np.hstack([push[:, part] for (_, push), part in ordered])
        cost = a @ self._sample.residual / 2 + log_determinant
        return float(cost), (traces - a @ pushes) / 2, pushes.T @ inverse @ pushes / 2

    def _squares_apart(self, kind: Precision) -> tuple[Reals, Reals]:
        """Three times the squared distances between the stations, across and up."""
        if kind not in self._apart:
            points = np.sqrt(3) * self._sample.points
            across, up = (cdist(each, each, "sqeuclidean") for each in (points[:, :3], points[:, 3:4]))
            self._apart[kind] = across.astype(kind, copy=False), up.astype(kind, copy=False)
        return self._apart[kind]


def fit_covariance(sample: Sample, gap_km: float, slope_spread: float) -> Covariance:
    """The most probable covariance, given the usual gap between stations and the doubt about the slope."""
    return most_probable(_parts(sample), _prior(sample, gap_km, slope_spread))


def most_probable(parts: Sequence[Sample], prior: Covariance, narrowing: float = 1.0) -> Covariance:
    """The covariance that best explains independent parts, under priors with the given medians."""
    blocks, centre = [Block(part, is_hurried=len(parts) > 1) for part in parts], prior.logs
    of_predictors = np.repeat(_PREDICTOR_WIDTHS, len(prior.effect))
    widths = narrowing * np.append(np.full(len(centre) - len(of_predictors), _PRIOR_WIDTH), of_predictors)

    def covariance_at(scores: FloatArray) -> Covariance:
        return prior.with_logs(centre + widths * scores.clip(-_FURTHEST_IN_WIDTHS, _FURTHEST_IN_WIDTHS))

    @lru_cache(maxsize=2)
    def evaluated(key: bytes) -> tuple[float, FloatArray, FloatArray]:
        scores = np.frombuffer(key)
        found = zip(*(block.cost(covariance_at(scores)) for block in blocks), strict=True)
        cost, gradient, curvature = (np.sum(each, axis=0) for each in found)
        free = widths * (np.abs(scores) < _FURTHEST_IN_WIDTHS)
        curvature = curvature * np.outer(free, free) + np.eye(len(scores))
        return float(cost + scores @ scores / 2), gradient * free + scores, curvature

    def curvature_at(scores: FloatArray) -> FloatArray:
        return evaluated(scores.tobytes())[2]

    def cost_at(scores: FloatArray) -> tuple[float, FloatArray]:
        return evaluated(scores.tobytes())[:2]

    options: Any = {"gtol": _FLAT_ENOUGH, "initial_trust_radius": 2.0, "maxiter": 25}
    found = minimize(
        cost_at,
        np.zeros(len(centre)),
        jac=True,
        hess=curvature_at,
        method="trust-exact",
        options=options,
    )
    # So near the top, one more step can be taken without checking where it leads.
    _, gradient, curvature = evaluated(found.x.tobytes())
    return covariance_at(found.x - found.success * np.linalg.solve(curvature, gradient))


def _prior(sample: Sample, gap_km: float, slope_spread: float) -> Covariance:
    """The medians of the priors. They scale with the network and its values."""
    spread, count = max(float(sample.residual.std()), 1e-9), sample.points.shape[1] - 4
    xyz_km = sample.points[:, :3]
    radius_km = float(np.median(np.linalg.norm(xyz_km - np.median(xyz_km, axis=0), axis=1)))
    return Covariance(
        local=0.4 * spread,
        local_km=2 * gap_km,
        local_rise_km=1.0,
        regional=0.8 * spread,
        regional_km=1.5 * max(radius_km, 2 * gap_km),
        regional_rise_km=2.0,
        regional_slope=0.35 * slope_spread,
        nugget=0.2 * spread,
        level=3 * spread,
        slope=slope_spread,
        drift=(_DRIFT * spread,) * count,
        effect=(_EFFECT * spread,) * count,
        local_gain=(1.0,) * count,
        nugget_gain=(1.0,) * count,
    )


def _parts(sample: Sample) -> list[Sample]:
    """The whole sample, or for a large one a composite: compact blocks, and one spread over all of it."""
    if len(sample) <= MOST_AT_ONCE:
        return [sample]
    groups = compact_groups(sample.points[:, :3], _BLOCK_SIZE)
    scattered = np.concatenate(groups)[:: math.ceil(len(sample) / _BLOCK_SIZE)]
    chosen = groups[:: math.ceil(len(groups) / _MOST_BLOCKS)]
    return [sample[scattered], *(sample[np.setdiff1d(group, scattered)] for group in chosen)]
