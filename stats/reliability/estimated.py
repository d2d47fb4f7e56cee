"""Laws that were estimated from few values. Each acts as its estimate, and ``predictive`` adds its error."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, log_ndtr, ndtr, ndtri, stdtrit

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.families import Family, Weibull
from loadatlas.stats.reliability.laws import STANDARD_LIMIT, STANDARD_NODES, Law, Moments, Tabulated

_NODES = np.linspace(-STANDARD_LIMIT, STANDARD_LIMIT, 2401)
# Student's law of a few tests reaches 1e30 within the nodes. Nothing depends on how far out such values lie.
_FARTHEST = 1e6
_SIMULATED_SERIES = 4000
_MOST_SIMULATED_TESTS = 200


def error_nodes(step: float) -> tuple[FloatArray, FloatArray]:
    """Values of a standard normal error, and their weights."""
    errors = np.arange(-8, 8 + step / 2, step)
    weights = np.exp(-0.5 * errors**2)
    return errors, weights / weights.sum()


@dataclass(frozen=True, eq=False)
class Exact(Law):
    """An estimated law, taken as exact."""

    law: Law

    def from_standard(self, u: FloatArray) -> FloatArray:
        return self.law.from_standard(u)

    def to_standard(self, x: FloatArray) -> FloatArray:
        return self.law.to_standard(x)

    def moments(self) -> Moments:
        return self.law.moments()


@dataclass(frozen=True, eq=False)
class _Estimate(Exact):
    @property
    def is_estimated(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Tested(_Estimate):
    """A law with the mean and scatter of ``n`` tests.

    One more specimen follows Student's law with n − 1 degrees of freedom, widened by √(1 + 1/n): the basis
    of EN 1990 D.7. That holds for the values of a normal law and the logarithms of a lognormal one.
    """

    law: Family
    n: int

    def __post_init__(self) -> None:
        if self.n < 2:
            raise RefusalError("one test says nothing of the scatter. Test more specimens.")

    def predictive(self, count: float = 1.0) -> Law:
        if isinstance(self.law, Weibull):
            return _weibull_predictive(self.law, self.n).predictive(count)
        student = -np.sign(_NODES) * stdtrit(self.n - 1, ndtr(-np.abs(_NODES))) * math.sqrt(1 + 1 / self.n)
        reach = _FARTHEST * self.law.std
        with np.errstate(all="ignore"):
            values = self.law.from_standard(np.clip(student, -_FARTHEST, _FARTHEST))
        return Tabulated(_NODES, np.clip(values, self.law.mean - reach, self.law.mean + reach)).predictive(
            count
        )


def _weibull_predictive(law: Weibull, n: int) -> Law:
    """Student's argument, by simulating the errors that n tests make in scale and shape."""
    tests = np.random.default_rng(0).weibull(law.shape, (_SIMULATED_SERIES, min(n, _MOST_SIMULATED_TESTS)))
    mean, inverse = tests.mean(axis=1), np.geomspace(1e-6, 20, 2000)
    variation = np.sqrt(np.expm1(gammaln(1 + 2 * inverse) - 2 * gammaln(1 + inverse)))
    inverse_shape = np.interp(tests.std(axis=1, ddof=1) / mean, variation, inverse)
    log_scale = np.log(mean) - gammaln(1 + inverse_shape)
    reduced = np.sinh(np.linspace(-7, 3.5, 500))
    log_hazard = law.shape * (log_scale + inverse_shape * reduced[:, None])
    hazard = np.exp(np.minimum(log_hazard, 50))
    standard = _standard((-np.expm1(-hazard)).mean(axis=1), np.exp(-hazard).mean(axis=1))
    return Tabulated(standard, law.scale * np.exp(reduced / law.shape))


@dataclass(frozen=True, eq=False)
class Fitted(_Estimate):
    """A fitted law of annual maxima, all of whose levels are too high or too low together.

    ``errors`` are the standard errors of the levels at ``return_period_years``: of their logarithms if
    ``is_relative``. They are carried on to rarer levels in a straight line over the logarithm of the period.
    """

    return_period_years: FloatArray
    errors: FloatArray
    is_relative: bool = True

    @property
    def error(self) -> float:
        """That of the 50-year level."""
        return float(np.interp(math.log(50), np.log(self.return_period_years), self.errors))

    def off_by(self, error: float) -> Law:
        log_period, known = -log_ndtr(-_NODES), np.log(self.return_period_years)
        growth = (
            max(0.0, (self.errors[-1] - self.errors[-2]) / (known[-1] - known[-2])) if known[1:].size else 0
        )
        beyond = np.clip(log_period - known[-1], 0, math.log(_FARTHEST))
        shift = error * (np.interp(log_period, known, self.errors) + growth * beyond)
        levels = self.law.from_standard(_NODES)
        moved = levels * np.exp(np.clip(shift, -50, 50)) if self.is_relative else levels + shift
        return Tabulated(_NODES, np.maximum.accumulate(moved))

    def predictive(self, count: float = 1.0) -> Law:
        errors, weights = error_nodes(0.1)
        laws = [self.off_by(error).predictive(count) for error in errors]
        # These run through the mixture's whole range, whichever of its two scatters is the larger.
        levels = np.unique(
            [
                law.from_standard(error * np.linspace(0, 1.5, 7))
                for error, law in zip(errors, laws, strict=True)
            ]
        )
        levels = np.union1d(levels, self.law.predictive(count).from_standard(STANDARD_NODES))
        standard = np.array([law.to_standard(levels) for law in laws])
        mixed = _standard(weights @ ndtr(standard), weights @ ndtr(-standard))
        # The lowest level may be a point mass, as no snow is.
        return Tabulated(np.append(-STANDARD_LIMIT, mixed), np.append(levels[0], levels))


def _standard(below: FloatArray, above: FloatArray) -> FloatArray:
    """Rising standard normal values, from whichever of the two probabilities has kept its precision."""
    standard = np.where(below < above, ndtri(below), -ndtri(above))
    return np.maximum.accumulate(np.clip(standard, -STANDARD_LIMIT, STANDARD_LIMIT))
