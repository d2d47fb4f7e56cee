"""Constant series and singular matrices, recognised alike on every processor.

Whether a sum of squares is exactly zero, or a pivot is, depends on the order in which a processor rounds.
These tests leave a margin instead, and judge each member of a batch by itself.
"""

from contextlib import suppress

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray

ROUNDING = 1e-12
"""A difference below this share of the values is put down to rounding."""


def is_constant(values: FloatArray) -> BoolArray:
    """Whether the values along the last axis are equal but for rounding."""
    return np.asarray(np.ptp(values, axis=-1) <= ROUNDING * np.abs(values).max(axis=-1))


def inverse_if_definite(matrices: FloatArray) -> FloatArray:
    """The inverse of each symmetric matrix of a stack; NaN for one that is not clearly positive definite."""
    with np.errstate(all="ignore"):
        root = np.sqrt(np.diagonal(matrices, axis1=1, axis2=2))
        scaled = matrices / root[:, :, None] / root[:, None, :]
    usable = np.flatnonzero(np.isfinite(scaled).all(axis=(1, 2)))
    usable = usable[np.linalg.eigvalsh(scaled[usable])[:, 0] > ROUNDING]
    inverse = np.full(matrices.shape, np.nan)
    inverse[usable] = np.linalg.inv(matrices[usable])
    return inverse


def solve_each(matrices: FloatArray, vectors: FloatArray) -> FloatArray:
    """Solve a stack of systems, however ill-conditioned. A singular one gives NaN and spares the others."""
    with suppress(np.linalg.LinAlgError):
        return np.asarray(np.linalg.solve(matrices, vectors[..., None])[..., 0])
    solved = np.full(vectors.shape, np.nan)
    for row, (matrix, vector) in enumerate(zip(matrices, vectors, strict=True)):
        with suppress(np.linalg.LinAlgError):
            solved[row] = np.linalg.solve(matrix, vector)
    return solved
