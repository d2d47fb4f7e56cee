"""Ice loads, section 10."""

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.design.loads.lookup import HEIGHT, RETURN_PERIOD, CodeTable
from loadatlas.stats.arrays import FloatArray

_ICE_WEIGHT_N_M3 = 900 * GRAVITY_MPS2
_PERIODS_YEARS = (5, 10, 15, 25, 40, 50, 70, 100, 150, 200, 300, 500)

weight_limit_factor = CodeTable(
    "DBN V.1.2-2 Table 10.4",
    RETURN_PERIOD,
    _PERIODS_YEARS,
    (0.46, 0.63, 0.72, 0.84, 0.95, 1.00, 1.08, 1.16, 1.25, 1.32, 1.42, 1.53),
)
"""γ_fm on the weight of ice."""

wind_limit_factor = CodeTable(
    "DBN V.1.2-2 Table 10.5",
    RETURN_PERIOD,
    _PERIODS_YEARS,
    (0.45, 0.61, 0.71, 0.83, 0.95, 1.00, 1.08, 1.16, 1.26, 1.33, 1.43, 1.55),
)
"""γ_fw on the wind pressure during icing."""

_height_factor = CodeTable(
    "the ice height factor of DBN V.1.2-2",
    HEIGHT,
    (5, 10, 20, 30, 50, 70, 100),
    (0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0),
)
_diameter_factor = CodeTable(
    "the ice diameter factor of DBN V.1.2-2",
    "the diameter in mm",
    (5, 10, 20, 30, 50, 70),
    (1.1, 1.0, 0.9, 0.8, 0.7, 0.6),
)


def line_weight_n_m(thickness_mm: ArrayLike, diameter_mm: float = 10, height_m: float = 10) -> FloatArray:
    """π b k μ1 (d + b k μ1) ρ g on a round member. The table of μ1 is unchecked against the official text."""
    wall_mm = np.asarray(thickness_mm, dtype=float) * _height_factor(height_m) * _diameter_factor(diameter_mm)
    return np.asarray(np.pi * wall_mm * (diameter_mm + wall_mm) * 1e-6 * _ICE_WEIGHT_N_M3)


def surface_load_pa(thickness_mm: ArrayLike, height_m: float = 10) -> FloatArray:
    """b k μ2 ρ g with μ2 = 0.6, on members that are not round or are over 70 mm across."""
    return np.asarray(
        np.asarray(thickness_mm, dtype=float) / 1000 * _height_factor(height_m) * 0.6 * _ICE_WEIGHT_N_M3
    )
