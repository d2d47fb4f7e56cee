"""Vortex resonance by DBN V.1.2-2:2006, clause 9.17 and Annex K of Amendment 2."""

import math

from loadatlas.design.loads.dbn2006.wind import Terrain, height_factor
from loadatlas.design.towers.structure.sections import Shape

LOAD_FACTOR = 0.75 * math.pi
"""The official text was not seen, and one transcription has no π. With it the load is on the safe side."""


def strouhal_number(shape: Shape) -> float:
    return 0.11 if shape == "rectangular" else 0.2


def shedding_height_factor(height_m: float, terrain: Terrain, period_s: float) -> float:
    """C_h at 0.8 of the height."""
    return float(height_factor(0.8 * height_m, terrain, period_s))


def highest_speed_mps(pressure_pa: float, c_h: float) -> float:
    """V_max = 1.28 √(C_h W0). Resonance at a higher speed is excluded."""
    return 1.28 * math.sqrt(c_h * pressure_pa)


def force_coefficient(shape: Shape, critical_over_highest_speed: float) -> float:
    """C_cr. Where the highest speed is not known (NaN), it is the larger value."""
    if critical_over_highest_speed > 1:
        return 0.0
    if shape != "rectangular":
        return 0.3
    return 0.6 if critical_over_highest_speed >= 0.8 else 1.1


def peak_load_n_per_m(
    critical_speed_mps: float, coefficient: float, width_m: float, log_decrement: float, factor: float
) -> float:
    """The cross-wind load where the mode shape is 1; elsewhere it follows the shape."""
    return factor * critical_speed_mps**2 * coefficient * width_m / log_decrement
