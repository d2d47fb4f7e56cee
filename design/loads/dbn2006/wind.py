"""Wind loads, section 9: W = γ W0 C_aer C_h C_alt C_rel C_dir C_d."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.design.loads.lookup import HEIGHT, RETURN_PERIOD, TIME_SHARE, CodeTable, within
from loadatlas.stats.arrays import FloatArray

Terrain = Literal["I", "II", "III", "IV"]
"""Sea or open plain; farmland; suburb or forest; dense town."""

HALF_AIR_DENSITY = 0.61
ALTITUDE_GAIN_PER_KM = 2.0

limit_factor = CodeTable(
    "DBN V.1.2-2 Table 9.1",
    RETURN_PERIOD,
    (5, 10, 15, 25, 40, 50, 70, 100, 150, 200, 300, 500),
    (0.55, 0.69, 0.77, 0.87, 0.96, 1.00, 1.07, 1.14, 1.22, 1.28, 1.35, 1.45),
)
"""γ_fm by mean return period."""

service_factor = CodeTable(
    "DBN V.1.2-2 Table 9.3",
    TIME_SHARE,
    (0.002, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.1),
    (0.42, 0.33, 0.27, 0.21, 0.18, 0.16, 0.14, 0.09),
)
"""γ_fe by the share η of the service life during which the load may be exceeded."""

_HEIGHTS_M = (5, 10, 20, 40, 60, 80, 100, 150, 200)
_STIFF = {
    "I": (0.90, 1.20, 1.35, 1.60, 1.75, 1.90, 1.95, 2.15, 2.30),
    "II": (0.70, 0.90, 1.15, 1.45, 1.65, 1.75, 1.85, 2.10, 2.20),
    "III": (0.40, 0.60, 0.85, 1.15, 1.35, 1.50, 1.60, 1.85, 2.05),
    "IV": (0.20, 0.40, 0.65, 1.00, 1.10, 1.20, 1.25, 1.35, 1.45),
}
_FLEXIBLE = {
    "I": (1.40, 1.80, 1.95, 2.25, 2.45, 2.65, 2.70, 2.95, 3.10),
    "II": (1.20, 1.50, 1.85, 2.20, 2.45, 2.60, 2.70, 3.00, 3.15),
    "III": (0.90, 1.20, 1.55, 2.00, 2.25, 2.45, 2.60, 2.90, 3.20),
    "IV": (0.60, 1.00, 1.40, 1.95, 2.25, 2.50, 2.70, 3.10, 3.40),
}


def pressure_pa(speed_mps: ArrayLike) -> FloatArray:
    """W = 0.61 v², with v the 10-minute mean."""
    return np.asarray(HALF_AIR_DENSITY * np.square(np.asarray(speed_mps, dtype=float)))


def speed_mps(pressure_pa: ArrayLike) -> FloatArray:
    """The 10-minute mean speed that gives a pressure."""
    return np.asarray(np.sqrt(np.asarray(pressure_pa, dtype=float) / HALF_AIR_DENSITY))


def height_factor(height_m: ArrayLike, terrain: Terrain, period_s: float) -> FloatArray:
    """C_h up to 200 m. Table 9.01 for a first natural period up to 0.25 s, else Table 9.02."""
    number, rows = ("9.01", _STIFF) if period_s <= 0.25 else ("9.02", _FLEXIBLE)
    height = within(height_m, 0, _HEIGHTS_M[-1], name=HEIGHT, source=f"DBN V.1.2-2 Table {number}")
    return np.asarray(np.interp(height, _HEIGHTS_M, rows[terrain]))


def altitude_factor(elevation_m: ArrayLike) -> FloatArray:
    """C_alt, for a W0 from the code's map. A station's own record already holds its altitude."""
    return np.asarray(np.maximum(ALTITUDE_GAIN_PER_KM * np.asarray(elevation_m, dtype=float) / 1000, 1.0))
