"""How an estimator errs: samples drawn from a known standard law, and fitted again.

Estimates move with the location and scale of the data, so their errors depend only on the record length
and the shape. Both are rounded to a ladder, and all series on one rung share one simulation. The rung and
the seed alone decide the draws, so a series' results do not depend on the others.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.extremes import laws
from loadatlas.stats.extremes.estimators import estimate
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import SHAPED_LAWS

_FINE_STEPS, _COARSE_STEPS = (1.15, 0.1), (1.5, 0.2)
"""The ratio of one rung's length to the last, and the step in shape."""
_LONGEST = 250
_WIDEST_SHAPE = 0.6
_SWEPT_SHAPES = np.linspace(-0.9, 0.9, 10)


@dataclass(frozen=True)
class Simulation:
    rows: IntArray
    """The series that share it."""
    standardised: FloatArray
    """The samples, ascending, each in the standard form of its own fit."""
    fitted_shape: FloatArray
    rung_errors: FloatArray

    def errors(self, length: int) -> FloatArray:
        """Errors of location (in true scales), of log scale and of shape, for a record of this length."""
        return np.asarray(self.rung_errors * np.sqrt(self.standardised.shape[1] / length))


@dataclass(frozen=True)
class ShapeSweep:
    """The same random numbers, turned into samples of one true shape after another."""

    rows: IntArray
    length: int
    rung_errors: FloatArray
    """``(3, shapes, samples)``."""

    def errors(self, length: int, fitted_shape: float) -> FloatArray:
        """The errors of each sample at the true shape for which it would give ``fitted_shape``."""
        errors = self.rung_errors * np.sqrt(self.length / length)
        overshoot = _SWEPT_SHAPES[:, None] + errors[2] - fitted_shape
        sample = np.arange(errors.shape[2])
        below = (np.count_nonzero(overshoot < 0, axis=0) - 1).clip(0, len(_SWEPT_SHAPES) - 2)
        low, high = overshoot[below, sample], overshoot[below + 1, sample]
        share = np.divide(low, low - high, out=np.sign(low), where=low != high).clip(0, 1)
        return np.asarray((1 - share) * errors[:, below, sample] + share * errors[:, below + 1, sample])


def is_pivotal(fits: Fits) -> bool:
    """Whether the errors are the same for every law of the family, so that the simulation is exact."""
    return fits.distribution not in SHAPED_LAWS and (fits.distribution != "lognormal" or fits.method == "mle")


def simulations(fits: Fits, samples: int, seed: int, *, coarse: bool = False) -> Iterator[Simulation]:
    """One simulation for each rung that holds a fitted series.

    The ``coarse`` ladder is for statistics that depend only faintly on the length and the shape.
    """
    length_ratio, shape_step = _COARSE_STEPS if coarse else _FINE_STEPS
    rungs = np.stack([_lengths(fits, length_ratio), *_true_law(fits, shape_step)])
    for rows, (length, scale, shape) in _on_each_rung(fits, rungs):
        drawn, estimates = _draw_and_fit(fits, (samples, int(length)), scale, shape, seed)
        kept = np.isfinite(estimates).all(axis=0)
        location, fitted_scale, fitted_shape = estimates[:, kept]
        yield Simulation(
            rows,
            laws.to_standard(fits.distribution, drawn[kept], location[:, None], fitted_scale[:, None]),
            fitted_shape,
            _errors(estimates[:, kept], scale, shape),
        )


def shape_sweeps(fits: Fits, samples: int, seed: int) -> Iterator[ShapeSweep]:
    """One sweep for each rung of length that holds a fitted series."""
    for rows, (length,) in _on_each_rung(fits, _lengths(fits, _FINE_STEPS[0])[None]):
        size = (samples, int(length))
        errors = [_errors(_draw_and_fit(fits, size, 1, shape, seed)[1], 1, shape) for shape in _SWEPT_SHAPES]
        yield ShapeSweep(rows, int(length), np.stack(errors, axis=1))


def _on_each_rung(fits: Fits, rungs: FloatArray) -> Iterator[tuple[IntArray, FloatArray]]:
    rows = np.flatnonzero(fits.ok)
    found, place = np.unique(rungs[:, rows], axis=1, return_inverse=True)
    return ((rows[place.ravel() == index], rung) for index, rung in enumerate(found.T))


def _draw_and_fit(
    fits: Fits, size: tuple[int, int], scale: float, shape: float, seed: int
) -> tuple[FloatArray, FloatArray]:
    """Ascending samples and their estimates. The random numbers are the same for every scale and shape."""
    uniform = np.random.default_rng([seed, size[1]]).random(size)
    standard = laws.standard_level(fits.distribution, 1 - np.sort(uniform, axis=1), shape)
    drawn = laws.from_standard(fits.distribution, standard, 0, scale)
    return drawn, estimate(fits.distribution, fits.method, drawn)


def _errors(estimates: FloatArray, scale: float, shape: float) -> FloatArray:
    return np.stack([estimates[0] / scale, np.log(estimates[1] / scale), estimates[2] - shape])


def _lengths(fits: Fits, ratio: float) -> FloatArray:
    return _ladder(fits.n_fitted, ratio).round().clip(max=_LONGEST)


def _ladder(value: FloatArray | IntArray, ratio: float) -> FloatArray:
    """The nearest power of the ratio."""
    return np.asarray(ratio ** np.rint(np.log(np.maximum(value, 1e-6)) / np.log(ratio)))


def _true_law(fits: Fits, shape_step: float) -> tuple[FloatArray, FloatArray]:
    """The scale and shape to draw from. Only the lognormal law changes its form with the scale."""
    follows_scale = fits.distribution == "lognormal" and not is_pivotal(fits)
    scale = _ladder(fits.scale, 1.2) if follows_scale else np.ones(len(fits))
    shape = np.clip(fits.shape, -_WIDEST_SHAPE, _WIDEST_SHAPE)
    return scale, np.rint(shape / shape_step) * shape_step + 0.0
