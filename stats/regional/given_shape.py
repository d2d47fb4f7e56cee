"""Location and scale of a GEV by maximum likelihood, when its shape comes from elsewhere."""

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.degenerate import inverse_if_definite
from loadatlas.stats.extremes.likelihood.derivatives import Derivatives, log_likelihood
from loadatlas.stats.extremes.likelihood.newton import Range, maximise
from loadatlas.stats.extremes.models import Fits


def refit_with_shape(
    start: Fits, plausible_shape: FloatArray, generator: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """The ``(3, series)`` estimates at the shapes of ``start``, and a plausible law for each plausible shape.

    A plausible law follows the ridge of the likelihood to its shape, and undoes an error of location and
    scale drawn from the information that is left.
    """
    noise = generator.standard_normal((2, plausible_shape.shape[1]))
    found, plausible = np.full((3, len(start)), np.nan), np.full((3, *plausible_shape.shape), np.nan)
    for group, sample in start.groups():
        with np.errstate(all="ignore"):
            point, hessian, converged = _maximum(start.take(group).standardised(sample), start.shape[group])
        hessian = np.moveaxis(hessian, -1, 0)
        covariance = inverse_if_definite(-hessian[:, :2, :2])
        usable = converged & np.isfinite(covariance[:, 0, 0])
        rows, (location, log_scale) = group[usable], point[:, usable, None]
        hessian, covariance = hessian[usable], covariance[usable]
        ridge = covariance @ hessian[:, :2, 2:] * (plausible_shape[rows] - start.shape[rows, None])[:, None]
        error = np.linalg.cholesky(covariance) @ noise
        # The likelihood's scale is too small by about 1/n, as the normal law's is.
        stretch = np.exp(ridge[:, 1] - error[:, 1] + 1 / sample.shape[1])
        origin, unit = start.location[rows, None], start.scale[rows, None]
        location, scale = origin + unit * location, unit * np.exp(log_scale)
        found[:, rows] = location[:, 0], scale[:, 0], start.shape[rows]
        shift = unit * (ridge[:, 0] - error[:, 0] * stretch)
        plausible[:, rows] = location + shift, scale * stretch, plausible_shape[rows]
    return found, plausible


def _maximum(x: FloatArray, shape: FloatArray) -> tuple[FloatArray, FloatArray, BoolArray]:
    def by_all_three(rows: IntArray, point: FloatArray) -> Derivatives:
        return log_likelihood(x, rows, np.vstack([point, shape[rows]]), peaks=False)

    def objective(rows: IntArray, point: FloatArray) -> Derivatives:
        value, gradient, hessian = by_all_three(rows, point)
        return value, gradient[:2], hessian[:2, :2]

    covering_scale = np.maximum(1, 1.5 * np.maximum(-shape * x[:, 0], -shape * x[:, -1]))
    best = maximise(
        objective, np.stack([np.zeros(len(x)), np.log(covering_scale)]), (Range(), Range(reach=1))
    )
    return best.point, by_all_three(np.arange(len(x)), best.point)[2], best.converged
