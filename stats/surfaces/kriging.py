"""Exact prediction from one group of stations."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, cholesky, lapack

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.covariance import Covariance

# The matrices of one chunk then stay in the processor's cache.
_CHUNK_ENTRIES = 40_000
_FEWEST_IN_CHUNK = 128


@dataclass(frozen=True)
class Sample:
    """Stations on the scale of the process, less the expected trend."""

    points: FloatArray
    residual: FloatArray
    own_variance: FloatArray

    def __len__(self) -> int:
        return len(self.residual)

    def __getitem__(self, chosen: IntArray) -> "Sample":
        return Sample(self.points[chosen], self.residual[chosen], self.own_variance[chosen])


class Kriging:
    """Means, and variances that hold the nugget but no sampling error."""

    def __init__(self, sample: Sample, covariance: Covariance, is_hurried: bool = False) -> None:
        self._sample, self._covariance, self._is_hurried = sample, covariance, is_hurried
        matrix = covariance.between(sample.points, sample.points, is_hurried)
        matrix[np.diag_indices_from(matrix)] += covariance.nugget_at(sample.points) ** 2 + sample.own_variance
        self._whitening, _ = lapack.dtrtri(cholesky(matrix, lower=True, check_finite=False), lower=1)
        self._weights = self._whitening.T @ (self._whitening @ sample.residual)

    def predict(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        mean, explained = np.empty(len(points)), np.empty(len(points))
        size = max(_CHUNK_ENTRIES // len(self._sample), _FEWEST_IN_CHUNK)
        crosses = self._covariance.in_chunks(points, self._sample.points, size, self._is_hurried)
        for number, cross in enumerate(crosses):
            chunk = slice(number * size, (number + 1) * size)
            mean[chunk] = cross @ self._weights
            whitened = blas.dtrmm(1.0, self._whitening, cross.T, lower=1, overwrite_b=1)
            explained[chunk] = np.einsum("ij,ij->j", whitened, whitened)
        unexplained = np.maximum(self._covariance.variance(points) - explained, 0)
        return mean, unexplained + self._covariance.nugget_at(points) ** 2

    def weights(self, point: FloatArray) -> FloatArray:
        """What each station's residual counts for in the mean at one point, given as a single row."""
        cross = self._covariance.between(point, self._sample.points, self._is_hurried)[0]
        return np.asarray(self._whitening.T @ (self._whitening @ cross))

    def leave_one_out(self) -> tuple[FloatArray, FloatArray]:
        """Each station as the others predict it. Rasmussen and Williams (5.12)."""
        precision = np.einsum("ij,ij->j", self._whitening, self._whitening)
        nugget = self._covariance.nugget_at(self._sample.points)
        variance = np.maximum(1 / precision - self._sample.own_variance, nugget**2)
        return self._sample.residual - self._weights / precision, variance
