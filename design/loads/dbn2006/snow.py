"""Snow loads, section 8: S = γ S0 μ C_e C_alt."""

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.design.loads.lookup import RETURN_PERIOD, TIME_SHARE, CodeTable, within
from loadatlas.stats.arrays import FloatArray

ALTITUDE_GAIN_PER_KM = 1.4

limit_factor = CodeTable(
    "DBN V.1.2-2 Table 8.1",
    RETURN_PERIOD,
    (1, 5, 10, 20, 40, 50, 60, 80, 100, 150, 200, 300, 500),
    (0.24, 0.55, 0.69, 0.83, 0.96, 1.00, 1.04, 1.10, 1.14, 1.22, 1.26, 1.34, 1.44),
)
"""γ_fm by mean return period."""

service_factor = CodeTable(
    "DBN V.1.2-2 Table 8.3",
    TIME_SHARE,
    (0.002, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.1),
    (0.88, 0.74, 0.62, 0.49, 0.40, 0.34, 0.28, 0.10),
)
"""γ_fe by the share η of the service life during which the load may be exceeded."""


def quasi_permanent_pa(characteristic_pa: ArrayLike) -> FloatArray:
    """0.4 S0 − 160 Pa, which is negative below S0 = 400 Pa. Unchecked against the official text."""
    return np.asarray(0.4 * np.asarray(characteristic_pa, dtype=float) - 160)


def altitude_factor(elevation_m: ArrayLike) -> FloatArray:
    """C_alt, for an S0 from the code's map. A station's own record already holds its altitude."""
    elevation_km = np.asarray(elevation_m, dtype=float) / 1000
    return np.where(elevation_km < 0.5, 1.0, ALTITUDE_GAIN_PER_KM * elevation_km + 0.3)


def roof_coefficient(pitch_deg: ArrayLike) -> FloatArray:
    """μ of a plain pitched roof under even snow: 1 up to 25°, falling to 0 at 60°."""
    pitch = within(pitch_deg, 0, 90, name="the roof pitch in degrees", source="DBN V.1.2-2 section 8")
    return np.asarray(np.interp(pitch, (25, 60), (1, 0)))
