"""A grid, and where some places lie in it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

OFF_RASTER = -2.0


@dataclass(frozen=True)
class Raster:
    """Values with NaN for none, and each place's fractional row and column among them."""

    values: Floats
    rows: Floats
    columns: Floats
    unit: str = ""
    notes: tuple[str, ...] = ()
    """Warnings for the user."""
