"""Random variables, each described by its monotone map to and from a standard normal one.

The map keeps its precision in both tails, where a distribution function rounds to 0 or 1.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError

STANDARD_LIMIT = 12.0
"""Standard normal values beyond this, with a probability of 2e-33, are left out of all integrals."""

STANDARD_NODES = np.linspace(-STANDARD_LIMIT, STANDARD_LIMIT, 601)

# A moment that still grows out here is infinite, or as good as.
_FAR_TAIL = 10.0


@dataclass(frozen=True)
class Moments:
    """NaN stands for a moment that the law does not have."""

    mean: float
    std: float
    skewness: float


class Law(ABC):
    @abstractmethod
    def from_standard(self, u: FloatArray) -> FloatArray:
        """The value with the same probability of not being exceeded as the standard normal ``u``."""

    @abstractmethod
    def to_standard(self, x: FloatArray) -> FloatArray:
        """Φ⁻¹(F(x)); infinite outside the range of the law."""

    @property
    def is_estimated(self) -> bool:
        """Whether the law was estimated with an error, which ``predictive`` adds."""
        return False

    def predictive(self, count: float = 1.0) -> "Law":
        """The law of the largest of ``count`` future values, with the estimate's error drawn once for all."""
        return self if count == 1 else Maximum(self, count)

    def off_by(self, error: float) -> "Law":
        """What a fitted law of maxima would be if the truth lay so many standard errors above it."""
        return self

    def quantile(self, probability: float) -> float:
        return float(self.from_standard(np.array(ndtri_exp(math.log(probability)))))

    def moments(self) -> Moments:
        x = self.from_standard(STANDARD_NODES)
        mean = _expectation(x)
        variance = _expectation((x - mean) ** 2)
        skewness = _expectation((x - mean) ** 3) / variance**1.5 if variance else 0.0
        return Moments(mean, math.sqrt(variance), skewness)


def _expectation(values: FloatArray) -> float:
    weights = np.exp(-0.5 * STANDARD_NODES**2)
    terms = values * weights / weights.sum()
    far = np.abs(terms[np.abs(STANDARD_NODES) > _FAR_TAIL]).sum()
    return float(terms.sum()) if far <= 1e-3 * np.abs(terms).sum() else math.nan


@dataclass(frozen=True)
class Fixed(Law):
    """A number that is known exactly."""

    value: float

    def from_standard(self, u: FloatArray) -> FloatArray:
        return np.full_like(u, self.value)

    def to_standard(self, x: FloatArray) -> FloatArray:
        return np.where(x >= self.value, np.inf, -np.inf)

    def moments(self) -> Moments:
        return Moments(self.value, 0.0, 0.0)


@dataclass(frozen=True)
class Scaled(Law):
    """``factor`` times a variable. The factor may be negative, but not zero."""

    law: Law
    factor: float

    def from_standard(self, u: FloatArray) -> FloatArray:
        return self.factor * self.law.from_standard(math.copysign(1, self.factor) * u)

    def to_standard(self, x: FloatArray) -> FloatArray:
        return math.copysign(1, self.factor) * self.law.to_standard(x / self.factor)

    @property
    def is_estimated(self) -> bool:
        return self.law.is_estimated

    def predictive(self, count: float = 1.0) -> Law:
        if self.factor < 0:
            return Law.predictive(Scaled(self.law.predictive(), self.factor), count)
        return Scaled(self.law.predictive(count), self.factor)

    def off_by(self, error: float) -> Law:
        return Scaled(self.law.off_by(math.copysign(1, self.factor) * error), self.factor)


@dataclass(frozen=True)
class Maximum(Law):
    """The largest of ``count`` independent values, such as the 50 annual maxima of a service life."""

    law: Law
    count: float

    def __post_init__(self) -> None:
        if not self.count > 0:
            raise RefusalError(f"a maximum needs a positive number of blocks, not {self.count:g}.")

    def from_standard(self, u: FloatArray) -> FloatArray:
        return self.law.from_standard(ndtri_exp(log_ndtr(u) / self.count))

    def to_standard(self, x: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.asarray(ndtri_exp(log_ndtr(self.law.to_standard(x)) * self.count))


@dataclass(frozen=True, eq=False)
class Tabulated(Law):
    """A law given at ascending nodes and linear between them. A run of equal values is a point mass."""

    standard: FloatArray
    values: FloatArray

    def from_standard(self, u: FloatArray) -> FloatArray:
        return np.asarray(np.interp(u, self.standard, self.values))

    def to_standard(self, x: FloatArray) -> FloatArray:
        return np.asarray(np.interp(x, self.values, self.standard, left=-np.inf, right=np.inf))
